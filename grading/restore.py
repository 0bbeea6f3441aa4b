"""Put the master's locked cells back into a hand-in, however it was edited."""

from nbgrader import utils

from .handins import Cell
from .masters import Master


def restore(
    cells: list[Cell], master: Master, handout: dict[str, str]
) -> tuple[list[Cell], list[str]]:
    """Return the cells to run, and what was amiss. `handout` is the student copy."""
    originals = master.cells
    last = {cell.name: index for index, cell in enumerate(cells)}
    kept, edited = [], []
    for index, cell in enumerate(cells):
        original = originals.get(cell.name)
        if original is None:
            kept.append(cell)
        elif utils.is_solution(original):
            kept.append(Cell(cell.name, original.cell_type, cell.source))
        elif index == last[cell.name]:
            kept.append(Cell(cell.name, original.cell_type, original.source))
            intact = (handout[cell.name].split(), original.source.split())
            if original.cell_type == "code" and cell.source.split() not in intact:
                edited.append(cell.name)
        elif cell.kind == "code" and not utils.is_grade(original):
            kept.append(Cell(cell.name, "code", original.source))  # needed this early

    order, deleted = list(originals), []
    for position, (name, original) in enumerate(originals.items()):
        if name in last:
            continue
        if original.cell_type == "code" or utils.is_solution(original):
            deleted.append(name)
        if utils.is_solution(original):
            continue
        present = [cell.name for cell in kept]
        if utils.is_grade(original):
            # A test goes as late as it can, after any cell that replaces the answer.
            later = set(order[position:])
            at = min((i for i, n in enumerate(present) if n in later), default=None)
        else:
            earlier = set(order[:position])
            at = max((i + 1 for i, n in enumerate(present) if n in earlier), default=0)
        cell = Cell(name, original.cell_type, original.source)
        kept.insert(len(kept) if at is None else at, cell)

    problems = []
    if deleted:
        problems.append(f"deleted cells: {', '.join(deleted)}")
    if edited:
        problems.append(f"edits to locked cells ignored: {', '.join(edited)}")
    return kept, problems
