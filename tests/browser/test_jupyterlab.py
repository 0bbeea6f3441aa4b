"""A slider in a real JupyterLab, with a real kernel behind it."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

CELL = """import frictionbook as fb

def laminar(reynolds=1000):
    f = fb.darcy(reynolds, model="laminar")
    return {"Your pipe": (reynolds, f)}, f"f = {f:.3f}"

fb.explore(laminar, reynolds=[800, 1000, 1600], background=fb.plots.moody_chart)"""
PATIENCE = 90  # seconds, for a busy machine


@pytest.fixture
def notebook_url(chromium, tmp_path):
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(CELL)],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )
    nbformat.write(notebook, tmp_path / "slider.ipynb")
    token = secrets.token_hex()
    folders = (
        "JUPYTER_CONFIG_DIR",
        "JUPYTER_DATA_DIR",
        "JUPYTER_RUNTIME_DIR",
        "IPYTHONDIR",
    )
    private = dict.fromkeys(folders, str(tmp_path / "jupyter"))
    server = subprocess.Popen(
        [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            *("--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
            "--LabApp.extension_manager=readonly",
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ],
        cwd=tmp_path,
        env=os.environ | private | {"JUPYTER_TOKEN": token, "FRICTIONBOOK_STATIC": "0"},
    )
    try:
        yield f"{address(server, tmp_path)}lab/tree/slider.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def address(server, folder):
    """Wait for the server to write down the port that it chose."""
    note = folder / f"jupyter/jpserver-{server.pid}.json"
    for _ in range(10 * PATIENCE):
        assert server.poll() is None, "JupyterLab stopped"
        if note.exists() and note.read_text().endswith("}"):
            return json.loads(note.read_text())["url"]
        time.sleep(0.1)
    pytest.fail("JupyterLab did not start")


def test_slider_redraws_in_jupyterlab(notebook_url, new_page):
    page = new_page()
    page.set_default_timeout(1000 * PATIENCE)
    page.goto(notebook_url)
    page.wait_for_function("""window.jupyterapp?.shell.currentWidget?.sessionContext
        ?.session?.kernel?.status === "idle" """)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

    readout = page.locator(".jp-OutputArea .widget-label", has_text="f = ")
    expect(readout).to_have_text("f = 0.064", timeout=1000 * PATIENCE)
    image = page.locator("img.widget-image")
    before = image.screenshot()
    page.locator(".jp-OutputArea [role=slider]").press("ArrowRight")
    expect(readout).to_have_text("f = 0.040", timeout=1000 * PATIENCE)  # 64 / 1600
    expect(page.locator(".widget-readout")).to_have_text("1,600")
    image.evaluate("image => image.decode()")
    assert image.screenshot() != before
    assert page.locator(".jp-OutputArea-output").count() == 1
