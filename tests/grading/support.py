"""Make hand-ins, and read and edit a sheet of marks as an instructor would."""

import csv
import hashlib
from copy import deepcopy
from pathlib import Path

import nbformat

from grading.masters import cell_name, load_master
from grading.release import student_copy

ROOT = Path(__file__).parents[2]
FIXTURES = Path(__file__).parent / "fixtures"
TINY = load_master("tiny", FIXTURES / "course")  # 2 and 3 points, and 4 written


def solved(master=TINY, **answers):
    """The student copy, filled in with the master's answers or with those given."""
    notebook = student_copy(master)
    given = {name.replace("_", "-"): text for name, text in answers.items()}
    assert set(given) <= set(master.cells)
    for cell in notebook.cells:
        name = cell_name(cell)
        if name in given:
            cell.source = given[name]
        elif name and cell.metadata.nbgrader.solution:
            lines = master.cells[name].source.splitlines()
            cell.source = "\n".join(line for line in lines if " SOLUTION" not in line)
    return notebook


def with_cell(notebook, after, source, kind="code"):
    notebook = deepcopy(notebook)
    names = [cell_name(cell) for cell in notebook.cells]
    cell = getattr(nbformat.v4, f"new_{kind}_cell")(source)
    notebook.cells.insert(names.index(after) + 1, cell)
    return notebook


def without(notebook, *names):
    notebook = deepcopy(notebook)
    notebook.cells = [c for c in notebook.cells if cell_name(c) not in names]
    return notebook


def hand_in(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def read_rows(folder, delimiter=","):
    with open(folder / "grades.csv", encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, delimiter=delimiter)
        return {row["student"]: row for row in rows}


def save_rows(folder, rows, encoding="utf-8-sig", **dialect):
    rows = list(rows.values())
    columns = list(dict.fromkeys(column for row in rows for column in row))
    path = folder / "grades.csv"
    with open(path, "w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, columns, **dialect)
        writer.writeheader()
        writer.writerows(rows)


def enter(folder, name, **cells):
    rows = read_rows(folder)
    rows[name].update(cells)
    save_rows(folder, rows)


def page(folder, student):
    return (folder / "feedback" / f"{student}.html").read_text("utf-8")


def checksums(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in files}
