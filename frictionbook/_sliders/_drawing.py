"""The matplotlib figure behind the sliders: fixed axes, with a line for each curve."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .._checks import Array
from ..plots import use_style
from ._frames import Frame, refuse_unknown


@contextmanager
def _book_style() -> Iterator[None]:
    with matplotlib.rc_context({"svg.fonttype": "path"}):
        use_style()
        yield


class Drawing:
    """A figure whose limits, legend and layout suit every frame, and never move."""

    def __init__(
        self,
        frames: Collection[Frame],
        background: Callable[[Axes], object] | None,
        styles: Mapping[str, Mapping[str, Any]],
    ) -> None:
        names = dict.fromkeys(name for frame in frames for name in frame.curves)
        if not names:
            raise ValueError("The function returned no curves to draw.")
        refuse_unknown("styles", styles, names)
        if not (background is None or callable(background)):
            raise ValueError(
                "background must be a function that draws on the axes it is given; "
                f"got {background!r:.60}."
            )
        with _book_style():
            # Not through pyplot, which would show the figure a second time.
            self.figure = Figure(figsize=(6.4, 4.4))
            FigureCanvasAgg(self.figure)
            self.ax = self.figure.add_subplot()
            if background:
                background(self.ax)
            fixed = self._take_fixed_entries()
            self.lines = {
                name: self._add_line(name, frames, styles.get(name, {}))
                for name in names
            }
            self._add_legend(fixed + [(v, v.get_label()) for v in self.lines.values()])
            self.ax.autoscale_view()  # leaves alone any limit that the background set
            self.ax.set_autoscale_on(False)
            self.figure.draw_without_rendering()
            self.figure.set_layout_engine("none")

    def _take_fixed_entries(self) -> list[tuple[Any, Any]]:
        """List the background's legend entries, and remove any legend that it drew."""
        entries: list[tuple[Any, Any]] = []
        for ax in self.figure.axes:
            if legend := ax.get_legend():
                labels = [text.get_text() for text in legend.get_texts()]
                entries += zip(legend.legend_handles, labels, strict=True)
                legend.remove()
            else:
                entries += zip(*ax.get_legend_handles_labels(), strict=True)
        return entries

    def _add_line(
        self, name: str, frames: Collection[Frame], style: Mapping[str, Any]
    ) -> Line2D:
        """Plot the curve's points from all frames at once, so the limits hold them."""
        pairs = [frame.curves[name] for frame in frames if name in frame.curves]
        look: dict[str, Any] = {"label": name, "zorder": 3}
        if all(x.ndim == 0 for x, _ in pairs):
            look |= {"marker": "o", "markersize": 8, "linestyle": "none", "zorder": 4}
        look |= normalize_kwargs(dict(style), Line2D)
        if name.startswith("_"):
            look["label"] = name
        x, y = self._drawable(*map(np.hstack, zip(*pairs, strict=True)))
        (line,) = self.ax.plot(x, y, **look)
        line.set_data([], [])
        return line

    def _add_legend(self, entries: list[tuple[Any, Any]]) -> None:
        """Put the legend above the axes, in as few rows as fit, and make room."""
        shown = {label: artist for artist, label in entries if label[:1] not in "_"}
        for columns in range(len(shown), 0, -1):
            legend = self.figure.legend(
                shown.values(),
                shown.keys(),
                loc="outside upper center",
                ncols=columns,
                columnspacing=1.4,
            )
            box = legend.get_window_extent()
            if box.width < 0.97 * self.figure.bbox.width or columns == 1:
                extra = box.height / self.figure.dpi
                self.figure.set_figheight(self.figure.get_figheight() + extra)
                return
            legend.remove()

    def _drawable(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Put NaN, which breaks a line, wherever the axes have no place for a point."""
        good = np.isfinite(x) & np.isfinite(y)
        for values, scale in ((x, self.ax.get_xscale()), (y, self.ax.get_yscale())):
            if scale == "log":
                good &= values > 0
        return np.where(good, x, np.nan), np.where(good, y, np.nan)

    def show(self, frame: Frame) -> None:
        """Move the lines to the frame's curves."""
        for name, line in self.lines.items():
            pair = frame.curves.get(name, (np.empty(0), np.empty(0)))
            line.set_data(*self._drawable(*map(np.atleast_1d, pair)))

    def save(self, kind: str) -> bytes:
        """Return the figure as it stands, as a "png" or an "svg" file."""
        file = BytesIO()
        with _book_style(), matplotlib.rc_context({"savefig.bbox": "standard"}):
            self.figure.savefig(file, format=kind)
        return file.getvalue()
