"""Turn a drawing into an SVG picture whose curves a script can move.

matplotlib draws the picture once. Each curve becomes a ``<path>`` for its line and
another for its markers, so that a frame is no more than a list of path strings.
"""

from uuid import uuid4
from xml.etree.ElementTree import Element, SubElement, fromstring

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from ._drawing import Drawing
from ._frames import Frame

_STEPS = 10  # coordinates are rounded to a tenth of a point


class Picture:
    """An ``<svg>`` element, `root`, and the elements in it that move, `paths`."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        height, dpi = drawing.figure.bbox.height, drawing.figure.dpi
        # SVG counts in points, downward from the top.
        self._to_svg = Affine2D().translate(0, -height).scale(72 / dpi, -72 / dpi)

        # A short stroke in mid-axes makes matplotlib write out each curve's style.
        ax = drawing.ax
        stroke = (ax.transAxes - ax.transData).transform([(0.4, 0.4), (0.6, 0.6)])
        for number, line in enumerate(drawing.lines.values()):
            line.set(data=stroke.T, gid=f"moving-{number}")
        self.root = _embeddable(drawing.save("svg").decode())

        self.paths: list[Element] = []
        self._sources: list[tuple[Line2D, bool]] = []
        for name, line in drawing.lines.items():
            for group in self.root.findall(f".//g[@id='{line.get_gid()}']"):
                group.set("data-curve", name)
                for path in group.findall("path"):
                    self.paths.append(path)
                    self._sources.append((line, False))
                for holder in group.findall("g[use]"):
                    self.paths.append(_marker_path(holder, f"{line.get_gid()}-marker"))
                    self._sources.append((line, True))
        _make_ids_unique(self.root)

    def trace(self, frame: Frame) -> list[str]:
        """Return the ``d`` attribute that each of `paths` has in this frame."""
        self._drawing.show(frame)
        return [self._trace(line, markers) for line, markers in self._sources]

    def _trace(self, line: Line2D, markers: bool) -> str:
        # Keep a margin, so that the visible cut is made by the axes' own clipping.
        box = self._drawing.ax.bbox.transformed(self._to_svg)
        left, right = box.xmin - 20, box.xmax + 20
        top, bottom = box.ymin - 20, box.ymax + 20
        transform = line.get_transform() + self._to_svg
        if markers:
            points = transform.transform(np.asarray(line.get_xydata()))
            inside = ((points > (left, top)) & (points < (right, bottom))).all(axis=1)
            return _path_string(np.vstack([(0, 0), points[inside]]))
        path = transform.transform_path(line.get_path())
        pieces: list[list[object]] = []
        for point, code in path.iter_segments(
            clip=(left, top, right, bottom), simplify=True
        ):
            if code == Path.MOVETO:
                pieces.append([])
            pieces[-1].append(point)
        return "".join(_path_string(np.array(piece)) for piece in pieces)


def _path_string(points: np.ndarray) -> str:
    """Join the points with straight lines, written as steps because those are short."""
    if len(points) < 2:
        return ""
    steps = np.diff(np.rint(points * _STEPS), axis=0, prepend=0) / _STEPS
    x, y, *rest = (f"{step:g}" for step in steps.flat)
    return f"M{x} {y}l{' '.join(rest)}".replace(" -", "-")


def _marker_path(holder: Element, name: str) -> Element:
    """Swap matplotlib's markers for a path with one at each point after its first."""
    symbol = holder[0]
    del holder[:], symbol.attrib["x"], symbol.attrib["y"]
    marker = SubElement(
        holder, "marker", id=name, overflow="visible", markerUnits="userSpaceOnUse"
    )
    marker.append(symbol)
    link = f"url(#{name})"
    return SubElement(
        holder, "path", {"fill": "none", "marker-mid": link, "marker-end": link}
    )


def _embeddable(svg: str) -> Element:
    """Parse an SVG file, and drop what does not belong inside an HTML page."""
    root = fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {
            key.rpartition("}")[2]: " ".join(value.split())
            for key, value in element.attrib.items()
        }
        element.text = element.tail = None
    # matplotlib's style sheet would apply to the whole page.
    for element in root.findall("metadata") + root.findall("defs[style]"):
        root.remove(element)
    root.attrib = {"viewBox": root.attrib["viewBox"], "stroke-linejoin": "round"}
    return root


def _make_ids_unique(root: Element) -> None:
    """Rename the ids, since all the pictures on a page share one set of names."""
    prefix = f"s{uuid4().hex[:8]}-"
    for element in root.iter():
        if element.tag == "g":  # nothing refers to a group
            element.attrib.pop("id", None)
        for key, value in element.attrib.items():
            if key == "id":
                element.set(key, prefix + value)
            elif key == "href" and value.startswith("#"):
                element.set(key, f"#{prefix}{value[1:]}")
            elif key != "data-curve":
                element.set(key, value.replace("url(#", f"url(#{prefix}"))
