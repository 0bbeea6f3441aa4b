"""Find the header among a file's rows, each of which keeps its line number."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ._headers import Wanted
from ._numbers import Cell, readings

HEADER_WITHIN = 200  # rows


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]

    def cell(self, place: int) -> Cell:
        return self.cells[place] if place < len(self.cells) else ""

    def is_blank(self) -> bool:
        """Tell whether the row is empty, or only a ruled line."""
        return not any(str(cell).strip("-–—─=_+|:` ") for cell in self.cells)

    def is_comment(self) -> bool:
        """Tell whether the row starts with #, other than in an error like #DIV/0!."""
        return bool(re.match(r"#(?![A-Z/0]+[!?]|N/A)", str(self.cell(0))))


class Table(NamedTuple):
    header: Row
    body: list[Row]
    line_word: str = "line"
    separator: str = ""


def find_header(rows: Iterable[Row], wanted: Wanted) -> Row | None:
    """Return the last header above the numbers, since a title can look like one."""
    header = None
    for row in islice(rows, HEADER_WITHIN):
        if wanted.is_header(row.cells):
            header = row
        elif header and any(map(readings, row.cells)):
            break
    return header


def no_header(rows: Iterable[Row], wanted: Wanted) -> ValueError:
    """Explain what was looked for, and quote the row that comes closest."""
    top = [row for row in islice(rows, HEADER_WITHIN) if not row.is_blank()]
    if not top:
        return ValueError("there is nothing in it.")
    closest = max(top, key=lambda row: any(wanted.candidates(row.cells)))
    reynolds = repr(wanted.reynolds) if wanted.reynolds else "a Reynolds number (Re)"
    friction = repr(wanted.friction) if wanted.friction else "a friction factor (Darcy)"
    return ValueError(
        f"no header row names both {reynolds} and {friction}. Line {closest.line} has "
        f"{list(closest.cells)!r:.200}. Add a header, or name the columns with "
        'reynolds="..." and friction="...". Their values must not be scaled.'
    )
