"""Split text whose columns are set apart by spaces."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from ._headers import Wanted
from ._numbers import readings
from ._table import Row

_Pieces: TypeAlias = list[re.Match[str]]

_PHRASE = re.compile(r'"[^"]*"|[^ ]+(?: [^ ]+)*')  # runs up to a double space
_WORD = re.compile(r'"[^"]*"|[^ ]+')
_NAME = re.compile(  # a word, with the words and the unit that belong to it
    r'"[^"]*"|(?:(?:darcy|fanning|moody)[^ ]* (?=f\b|friction))?[^ ]+'
    r"(?: (?:number|no\.|factor|\([^()]*\)|\[[^][]*\])(?![^ ]))*",
    re.IGNORECASE,
)


def as_headers(lines: list[str], wanted: Wanted) -> Iterator[Row]:
    """Split every line as if it were the header."""
    for number, line in enumerate(lines, 1):
        yield Row(number, _texts(_names(line, wanted)))


def rows_below(header: Row, lines: list[str], wanted: Wanted) -> Iterator[Row]:
    names = _names(lines[header.line - 1], wanted)
    for number, line in enumerate(lines[header.line :], header.line + 1):
        whole = Row(number, [line.strip()])
        if whole.is_blank() or whole.is_comment():
            yield whole
        elif cells := _split(line.expandtabs(), names):
            yield Row(number, cells)
        else:
            raise ValueError(
                f"line {number} does not line up with the {len(names)} columns "
                f"{_texts(names)}. Leave two spaces between columns, and write NA "
                "for a missing value."
            )


def _names(line: str, wanted: Wanted) -> _Pieces:
    line = line.expandtabs()
    start = re.match(r"(#(?= ?[^ ]))?", line)  # NumPy writes its header as a comment
    offset = start.end() if start else 0
    phrases = list(_PHRASE.finditer(line, offset))
    if wanted.is_header(_texts(phrases)):
        return phrases
    return list(_NAME.finditer(line, offset))


def _split(line: str, names: _Pieces) -> list[str] | None:
    """Give each column its cell, by counting or else by position."""
    phrases = list(_PHRASE.finditer(line))
    if len(phrases) == len(names):
        return _texts(phrases)
    words = _texts(list(_WORD.finditer(line)))
    placed = _by_position(phrases, names)
    if placed and (len(phrases) > 1 or readings(line.strip())):
        return placed
    if len(words) == len(names):
        return words
    if len(words) > len(names) and not readings(words[len(names) - 1]):
        return words[: len(names)]  # the last column is a remark of several words
    return words if len(words) == 1 else None


def _by_position(phrases: _Pieces, names: _Pieces) -> list[str] | None:
    """Put each phrase under the one header that it overlaps, if that can be done."""
    cells = [""] * len(names)
    for phrase in phrases:
        above = [
            place
            for place, name in enumerate(names)
            if name.start() < phrase.end() and phrase.start() < name.end()
        ]
        if len(above) != 1 or cells[above[0]]:
            return None
        cells[above[0]] = phrase[0].strip('"')
    return cells


def _texts(pieces: _Pieces) -> list[str]:
    return [piece[0].strip('"') for piece in pieces]
