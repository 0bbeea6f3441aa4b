"""Make the student copy of a master, with nbgrader's own steps."""

from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils

from . import GradingError
from .masters import TOPIC, Master, cell_name


def student_copy(master: Master) -> NotebookNode:
    """Take out the solutions, hidden tests, mark schemes and outputs."""
    notebook: NotebookNode = deepcopy(master.notebook)
    try:
        for step in (
            preprocessors.LockCells,
            preprocessors.ClearSolutions,
            preprocessors.ClearHiddenTests,
            preprocessors.ClearMarkScheme,
            preprocessors.ClearOutput,
        ):
            step().preprocess(notebook, {})
    except RuntimeError as error:
        raise GradingError(f"In the master of {master.name}: {error}") from error
    for cell in notebook.cells:
        cell.source = cell.source.rstrip()
        if (
            cell.cell_type == "code"
            and utils.is_grade(cell)
            and TOPIC.search(cell.source)
        ):
            raise GradingError(
                f"In the master of {master.name}, the cell {cell_name(cell)!r} has a "
                "topic that students would see. Move it inside the hidden tests."
            )
    preprocessors.ComputeChecksums().preprocess(notebook, {})
    return notebook


def write_student_copy(master: Master) -> Path:
    path = master.root / "release" / master.name / f"{master.name}.ipynb"
    notebook = student_copy(master)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    return path
