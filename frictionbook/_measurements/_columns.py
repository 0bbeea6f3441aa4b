"""Turn two columns of a table into numbers, accounting for every row."""

import re

import pandas as pd

from ._headers import Wanted, words
from ._numbers import is_missing, marks_shown, readings, to_number
from ._table import Row, Table

_UNIT = re.compile(r"[-–—]?|[(\[].*[)\]]|\w+less")


def to_frame(
    table: Table, wanted: Wanted, decimal: str | None
) -> tuple[pd.DataFrame, str]:
    """Return the measurements, and a note on the rows left out, which may be empty."""
    places = wanted.columns(table.header.cells)
    to_darcy = wanted.to_darcy(table.header.cells[places[1]])
    rows, comments = _measurement_rows(table.body, places)

    evidence = _decimal_marks(rows, places, table.separator)
    points = []
    for row in rows:
        point = []
        for place, marks in zip(places, evidence, strict=True):
            cell = row.cell(place)
            try:
                missing = is_missing(cell)
                point += [None if missing else to_number(cell, marks, decimal)]
            except ValueError as error:
                where = f"{table.line_word} {row.line}"
                name = table.header.cells[place]
                raise ValueError(f"{where}, column {name!r}: {error}") from None
        points.append(point)

    frame = pd.DataFrame(points, columns=["reynolds", "darcy"], dtype=float)
    frame["darcy"] *= to_darcy
    incomplete = frame.isna().any(axis=1)
    if incomplete.all():
        raise ValueError(
            f"no row below the header on {table.line_word} {table.header.line} has "
            "both a Reynolds number and a friction factor."
        )
    gaps = [row for row, gap in zip(rows, incomplete, strict=True) if gap]
    notes = [
        f"{table.line_word}{'s' * (len(left) > 1)} "
        f"{', '.join(str(row.line) for row in left)} ({why})"
        for left, why in ((gaps, "a value is missing"), (comments, "commented out"))
        if left
    ]
    return frame[~incomplete].reset_index(drop=True), " and ".join(notes)


def _measurement_rows(
    body: list[Row], places: tuple[int, int]
) -> tuple[list[Row], list[Row]]:
    """Return the rows to read, and the comments that may have been measurements."""
    rows = [row for row in body if not row.is_blank()]
    if rows and _is_units(rows[0], places):
        rows = rows[1:]
    if all(row.is_comment() for row in rows) and 0 not in places:
        return rows, []  # these are runs labelled #1, #2 and so on
    comments = [
        row
        for row in rows
        if row.is_comment() and any(map(str.isdigit, "".join(map(str, row.cells))))
    ]
    return [row for row in rows if not row.is_comment()], comments


def _decimal_marks(
    rows: list[Row], places: tuple[int, int], separator: str
) -> list[set[str]]:
    """Return the decimal marks that each column may use, by the nearest evidence."""
    columns = [[row.cell(place) for row in rows] for place in places]
    own = [marks_shown(column) for column in columns]
    others = own[0] | own[1] or marks_shown(c for row in rows for c in row.cells)
    if not others and separator == ",":
        has_comma = any("," in str(cell) for column in columns for cell in column)
        others = set() if has_comma else {"."}
    return [marks or others for marks in own]


def _is_units(row: Row, places: tuple[int, int]) -> bool:
    """Tell whether the row only says that both columns are dimensionless."""
    cells = [str(row.cell(place)) for place in places]
    marked = any(cells) and all(_UNIT.fullmatch(c) and not words(c) for c in cells)
    return marked and not any(map(readings, row.cells))
