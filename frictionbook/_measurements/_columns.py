"""Turn two columns of a table into numbers, accounting for every row."""

import pandas as pd

from ._headers import Wanted, ask_which
from ._numbers import is_missing, marks_shown, readings, rounding, to_number
from ._rows import refuse_shifts, sort_rows
from ._table import Row, Table


def to_frame(
    table: Table, wanted: Wanted, decimal: str | None
) -> tuple[pd.DataFrame, str]:
    """Return the measurements, and a note on the rows left out, which may be empty."""
    reynolds, friction, twin = wanted.columns(table.header.cells)
    places = reynolds, friction
    to_darcy = wanted.to_darcy(table.header.cells[friction])
    rows, left_out = sort_rows(table.body, places)
    if table.separator:
        refuse_shifts(table, rows, places)
    if twin is not None:
        darcy, fanning = (friction, twin) if to_darcy == 1 else (twin, friction)
        if not _four_times(rows, darcy, fanning):
            names = [table.header.cells[place] for place in sorted((friction, twin))]
            question = ask_which("friction", names)
            raise ValueError(f"Darcy is not 4 times Fanning here, so {question}")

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
        for why, left in {"a value is missing": gaps, **left_out}.items()
        if left
    ]
    return frame[~incomplete].reset_index(drop=True), " and ".join(notes)


def _four_times(rows: list[Row], darcy: int, fanning: int) -> bool:
    """Tell whether the two columns hold the same factors, to the digits they give."""
    pairs = [(row.cell(darcy), row.cell(fanning)) for row in rows]
    agree = [
        any(
            abs(d - 4 * f) <= rounding(d_cell, d) + 4 * rounding(f_cell, f)
            for d in readings(d_cell).values()
            for f in readings(f_cell).values()
            if 0 < d < float("inf") and 0 < f < float("inf")
        )
        for d_cell, f_cell in pairs
        if not (is_missing(d_cell) or is_missing(f_cell))
    ]
    return bool(agree) and all(agree)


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
