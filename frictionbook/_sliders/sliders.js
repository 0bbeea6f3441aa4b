// Show the stored frame that the sliders point to. Python computed all of them.
(() => {
  const root = document.currentScript.parentElement;
  const data = JSON.parse(root.querySelector("script[type$=json]").textContent);
  const inputs = [...root.querySelectorAll("input")];
  const values = root.querySelectorAll(".fb-value");

  function show(position) {
    let frame = 0;
    position.forEach((step, i) => {
      frame = frame * data.texts[i].length + Number(step);
      values[i].textContent = data.texts[i][step];
      inputs[i].setAttribute("aria-valuetext", data.texts[i][step]);
    });
    for (const path of root.querySelectorAll("[data-part]")) {
      path.setAttribute("d", data.shapes[data.frames[frame][path.dataset.part]]);
    }
    root.querySelector(".fb-readout").textContent = data.readouts[frame];
  }
  const showCurrent = () => show(inputs.map((input) => input.value));

  root.addEventListener("input", showCurrent);
  // The caption describes the starting view, so that is the one to print.
  addEventListener("beforeprint", () => show(inputs.map((i) => i.defaultValue)));
  addEventListener("afterprint", showCurrent);
  for (const input of inputs) input.disabled = false;
})();
