"""Read and write grades.csv, which a spreadsheet may have saved in between."""

import codecs
import csv
import hashlib
import io
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from . import GradingError

AFTER_QUESTIONS = ["total", "out_of", "status", "comment", "file", "key"]
OWN_COLUMNS = ["student", *AFTER_QUESTIONS]
NAMES = ("student", "file")

CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac_roman", "latin-1"]
MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
NOT_TEXT = re.compile(rf"[\W\d]|(true|false)$|({MONTHS})[a-z]*[\W\d]*\d$", re.I)


@dataclass
class Sheet:
    columns: list[str] = field(default_factory=list)
    rows: dict[str, dict[str, str]] = field(default_factory=dict)  # by student's key
    delimiter: str = ","

    def number(self, value: float) -> str:
        """Spreadsheets that separate with semicolons expect decimal commas."""
        text = f"{round(value, 6):.10g}"
        return text.replace(".", ",") if self.delimiter == ";" else text


def student_key(name: str) -> str:
    """Label a row in plain ASCII, which survives a save that garbles the name."""
    plain = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return "k" + hashlib.sha256(plain.encode()).hexdigest()[:10]


def to_number(text: str) -> float | None:
    if re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", text.strip()):
        return float(text.replace(",", "."))
    return None


def read_sheet(path: Path, names: Iterable[str] = ()) -> Sheet:
    """Read the sheet, if there is one. The students' `names` tell its encoding."""
    if not path.exists():
        return Sheet()
    text = _decode(path.read_bytes(), list(names))
    first = re.split(r"[\r\n]", text, maxsplit=1)[0]
    delimiter = max(",;\t", key=first.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        header, *lines = list(reader) or [[]]
    except csv.Error as error:
        raise GradingError(f"{path}, line {reader.line_num}: {error}.") from error

    header = [
        h.lower() if h.lower() in OWN_COLUMNS else h for h in map(str.strip, header)
    ]
    if "student" not in header:
        raise GradingError(
            f"{path} has no 'student' column in its first line. Put that heading back, "
            "or move the file away if it is not this folder's sheet of marks."
        )
    columns = [title or f"column {i}" for i, title in enumerate(header, 1)]
    for column in columns:
        if columns.count(column) > 1:
            raise GradingError(f"{path} has two columns headed {column!r}.")

    sheet = Sheet(columns, delimiter=delimiter)
    for number, line in enumerate(lines, 2):
        if not "".join(line).strip():
            continue
        if "".join(line[len(columns) :]).strip():
            raise GradingError(
                f"{path}, row {number}, has more cells than there are headings. "
                f"A mark or comment that contains {delimiter!r} needs double quotes."
            )
        row = dict(zip(columns, line + [""] * len(columns), strict=False))
        row.update({c: row[c].removeprefix("'") for c in NAMES if c in row})
        key = row.get("key", "").strip()
        if not (key or row["student"].strip()):
            raise GradingError(f"{path}, row {number}, names no student.")
        key = key or student_key(row["student"])
        if key in sheet.rows:
            raise GradingError(
                f"{path}, row {number}, is a second row for "
                f"{sheet.rows[key]['student']}. Remove one, or clear the key of a row "
                "that you copied for another student."
            )
        sheet.rows[key] = row
    return sheet


def sheet_bytes(sheet: Sheet) -> bytes:
    """Write UTF-8 with a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO(newline="")
    writer = csv.DictWriter(text, sheet.columns, delimiter=sheet.delimiter)
    writer.writeheader()
    for row in sheet.rows.values():
        writer.writerow(row | {column: _as_text(row[column]) for column in NAMES})
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _as_text(name: str) -> str:
    """Keep a spreadsheet from taking a name for a formula, a number or a date."""
    return f"'{name}" if NOT_TEXT.match(name) else name


def _decode(content: bytes, names: list[str]) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    readings = []
    for encoding in ["utf-16" if wide else "utf-8-sig", *CODE_PAGES]:
        try:
            readings.append(content.decode(encoding))
        except UnicodeError:
            continue
        if encoding.startswith("utf"):
            break
    return max(readings, key=lambda text: sum(name in text for name in names))
