"""Cutting one line of a table into cells. Nothing is cut inside brackets or quotation marks."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from functools import cache

from sage_cf.tables.rows import Row
from sage_cf.tables.text_files import MAX_BYTES, from_spreadsheet

ALIGNED = r"\t\s*|\s{2,}"
# A single blank separates two values, unless an operator or a lone x stands beside it.
BLANK = (
    r"(?<![-+*/^=:,\s\u00d7\u2295])(?!(?<=\sx)\s+[CZ(])\s+(?![+*/^=:\s\u00d7\u2295]|-\s|x\s+[CZ(])"
)

_COMMENT = re.compile(
    r"\s*(?:#+(?=\s|$)|##+|//+|\\\\(?=\s|$|[A-Za-z]{3})|%+(?![,;\t|])|```\w*)(.*)"
)
_WRAPPED = re.compile(
    r'=HYPERLINK\(.*[,;] *"(.*)"\)|\[([^][]*|\[.*\])\]\([a-z]+://[^ ]*\)|`(.*)`|\*\*([^*]*)\*\*',
    re.IGNORECASE,
)


def comment_in(line: str) -> str | None:
    """Return the text of a line that is a comment. ``#1`` and ``#NAME?`` are cells."""
    return found[1].strip() if (found := _COMMENT.match(line)) else None


def comments_down_to(text: str, last_line: int) -> Iterator[Row]:
    """Yield the comments at the top of a text, since one of them may be its header."""
    for number, line in enumerate(text.split("\n", last_line)[:last_line], 1):
        if comment := comment_in(line):
            yield Row(number, [comment], is_comment=True)


def cleaned(cell: str) -> str:
    """Return a cell without the marks of a spreadsheet or of Markdown."""
    cell = from_spreadsheet(cell)
    return found[found.lastindex or 1].strip() if (found := _WRAPPED.fullmatch(cell)) else cell


@cache
def _marks(separator: str) -> re.Pattern[str]:
    return re.compile(rf'"[^"]*"|(?P<open>[(\[{{<])|(?P<close>[)\]}}>])|(?P<cut>{separator})')


def cut_with_positions(line: str, separator: str) -> list[tuple[int, str]]:
    """Return where each cell starts, and its text. ``separator`` is a regular expression."""
    cells, start, depth = [], 0, 0
    for mark in _marks(separator).finditer(line):
        depth = max(0, depth + (mark.lastgroup == "open") - (mark.lastgroup == "close"))
        if mark.lastgroup == "cut" and not depth:
            cells.append((start, line[start : mark.start()]))
            start = mark.end()
    return [*cells, (start, line[start:])]


def cut(line: str, separator: str) -> list[str]:
    """Return the cells between the matches of a regular expression."""
    return [cleaned(cell) for _, cell in cut_with_positions(line, separator)]


def csv_cells(line: str, delimiter: str) -> list[str] | None:
    """Return the cells of a line of CSV, or ``None`` if its quotation marks do not pair off."""
    if '"' not in line:
        cells = line.split(delimiter)
    else:
        csv.field_size_limit(MAX_BYTES)
        # Strict reading refuses the blanks that people leave after a closing quotation mark.
        line = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line)
        try:
            (cells,) = csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
        except (csv.Error, ValueError):
            return None
    return [cleaned(cell) for cell in _rejoined(cells, delimiter)]


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Join the cells of a point or a list that was typed without quotation marks."""
    joined: list[list[str]] = []
    depth = 0
    for cell in cells:
        if depth <= 0:
            joined.append([])
        joined[-1].append(cell)
        depth = max(depth, 0) + sum(map(cell.count, "([")) - sum(map(cell.count, ")]"))
    return cells if depth > 0 else [delimiter.join(parts) for parts in joined]
