"""Write the students' feedback pages, and the instructor's page of written answers."""

from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from .files import write_safely
from .handins import HandIn
from .masters import Master
from .record import Record, Result

TEMPLATES = Environment(
    loader=PackageLoader("grading"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def write_pages(
    folder: Path, master: Master, handins: dict[str, HandIn], record: Record
) -> None:
    students = []
    for key, line in record.lines.items():
        handin = handins.get(key)
        if handin is None and not line.handin:
            continue  # a row that the instructor added
        fault = handin.fault if handin else ""
        result = record.results[key] if key in record.results and not fault else None
        student = {"line": line, "fault": fault, "result": result or Result("", "")}
        students.append(student)
        name = line.cells["student"]
        name = name if len(name.encode()) <= 240 else f"{name[:50]} {key}"
        _write(folder / "feedback" / f"{name}.html", "feedback", master, **student)
    _write(folder / "marking" / "written.html", "written", master, students=students)


def _write(path: Path, template: str, master: Master, **values: object) -> None:
    page = TEMPLATES.get_template(f"{template}.html").render(master=master, **values)
    write_safely(path, page.encode(errors="replace"))
