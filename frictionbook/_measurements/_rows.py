"""Tell measurements from the other rows, and question cells that may have shifted."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ._headers import is_note, words
from ._numbers import Cell, is_missing, readings
from ._table import Row, Table

_UNIT = re.compile(r"[-–—]?|[(\[].*[)\]]|\w+less")
_SUMMARY = re.compile(
    r"(mean|average|avg|median|std?\.? ?dev\w*|std|sd|sem|standard (dev|err)\w*"
    r"|variance|sum|total|mittelwert)s?\b[.:]?",
    re.IGNORECASE,
)
# These can also be a student's name, or the setting of a valve.
_MAYBE_SUMMARY = re.compile(r"(m(in|ax)(imum)?|range|count|(25|50|75)%)[.:]?", re.I)


def sort_rows(
    body: list[Row], places: tuple[int, int]
) -> tuple[list[Row], dict[str, list[Row]]]:
    """Return the rows to read, and by reason those that only look like measurements."""
    rows = [row for row in body if not row.is_blank()]
    if rows and _is_units(rows[0], places):
        rows = rows[1:]
    comments = []
    if 0 in places or not all(row.is_comment() for row in rows):  # not runs #1, #2...
        comments = [
            row
            for row in rows
            if row.is_comment() and re.search(r"\d", "".join(map(str, row.cells)))
        ]
        rows = [row for row in rows if not row.is_comment()]
    summaries = _summaries(rows)
    lines = {row.line for row in summaries}
    rows = [row for row in rows if row.line not in lines]
    return rows, {"commented out": comments, "summary of other rows": summaries}


def splits_a_number(cells: Sequence[Cell]) -> bool:
    """Tell whether two neighbors could be one number with a comma in it."""
    return any(
        re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?|0,\d+", f"{left},{right}")
        for left, right in pairwise(cells)
    )


def refuse_shifts(table: Table, rows: list[Row], places: tuple[int, int]) -> None:
    """Refuse a row of separated text that seems to have gained or lost a cell."""
    header, last = table.header.cells, max(places)
    rows = [row for row in rows if not any(is_missing(row.cell(p)) for p in places)]
    commas = table.separator == ","
    split = {r.line for r in rows if commas and splits_a_number(r.cells[: last + 2])}
    whole = [row for row in rows if row.line not in split]
    for place in range(last + 1, len(header)):
        name = header[place]
        if _holds_numbers(whole or rows, place) and not is_note(name):
            for row in rows:
                cell = row.cell(place)
                held = readings(cell) or cell and is_missing(cell)
                if len(row.cells) < len(header) and not held:
                    raise ValueError(
                        f"line {row.line} has {len(row.cells)} cells of {len(header)} "
                        f"and no number under {name!r}, so its values may have "
                        "shifted. Write NA in the place of each missing value."
                    )
            continue
        for row in rows:
            if row.line in split and readings(row.cell(place)):
                raise ValueError(
                    f"line {row.line} has a number under {name!r}, so a comma may have "
                    "split a number and shifted the rest. Put quotation marks around "
                    f"that number, or else clear the cell under {name!r}."
                )


def _holds_numbers(rows: list[Row], place: int) -> bool:
    """Tell whether at least half of the values in a column are numbers."""
    cells = [row.cell(place) for row in rows if not is_missing(row.cell(place))]
    return 2 * sum(bool(readings(cell)) for cell in cells) >= len(cells) > 0


def _summaries(rows: list[Row]) -> list[Row]:
    """Return the rows labelled as a mean, a deviation or the like, unless all are."""
    sure, maybe, others = [], [], []
    for row in rows:
        label, *rest = [str(cell) for cell in row.cells if cell != ""]
        if _SUMMARY.match(label) or any(map(_SUMMARY.fullmatch, rest)):
            sure.append(row)
        elif _MAYBE_SUMMARY.fullmatch(label):
            maybe.append(row)
        else:
            others.append(row)
    if maybe and (sure or _holds_numbers(others, 0)):
        sure += maybe
    return sorted(sure) if others else []


def _is_units(row: Row, places: tuple[int, int]) -> bool:
    """Tell whether the row only says that both columns are dimensionless."""
    cells = [str(row.cell(place)) for place in places]
    marked = any(cells) and all(_UNIT.fullmatch(c) and not words(c) for c in cells)
    return marked and not any(map(readings, row.cells))
