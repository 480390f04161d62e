"""The ways to cut lines of text into cells: at a separator, or at blanks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sage_cf.tables.cells import ALIGNED, BLANK, comment_in, csv_cells, cut, cut_with_positions
from sage_cf.tables.rows import Cutting, Row

_DELIMITERS = "\t|;,"
_LINES_IN_A_ROW = 20  # A quoted cell may hold line breaks.
_MARKDOWN_RULE = re.compile(r" *\|?( *:?-+:? *\|)+( *:?-+:?)? *")
_NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "colon": ":"}


def lines_of(text: str) -> list[str]:
    """Return the lines. One that ends in a backslash, as Magma wraps them, takes in the next."""
    lines = text.split("\n")
    for index in reversed(range(len(lines) - 1) if "\\\n" in text else ()):
        if re.search(r"(?<![\\\[])\\$", lines[index]) and comment_in(lines[index]) is None:
            lines[index : index + 2] = lines[index][:-1] + lines[index + 1].lstrip(), ""
    return lines


def is_markdown(lines: Sequence[str]) -> bool:
    """Tell whether a table of Markdown starts near the top."""
    return any(map(_MARKDOWN_RULE.fullmatch, lines[:200]))


def separated_cuttings(lines: Sequence[str]) -> list[Cutting]:
    """Return the cuttings at the usual separators, and at runs of blanks."""
    delimiters = _DELIMITERS.replace("\t", "") if _is_padded_with_tabs(lines[:200]) else _DELIMITERS
    return [
        *([partial(_markdown_rows, lines)] if is_markdown(lines) else []),
        *(partial(_delimited_rows, lines, delimiter) for delimiter in delimiters),
        partial(_line_rows, lines, lambda line, _: cut(line, ":(?!=)")),
        partial(_line_rows, lines, partial(_aligned_cells, lines)),
    ]


def _is_padded_with_tabs(lines: Sequence[str]) -> bool:
    """Tell tabs that line up the columns from those that have an empty cell between them."""
    rows = [line.rstrip() for line in lines if "\t" in line.strip() and comment_in(line) is None]
    if len({row.count("\t") for row in rows}) < 2:
        return False
    has_gap_in_header = "\t\t" in rows[0].lstrip() and "^" not in rows[0]
    return has_gap_in_header or len({len(re.findall("\t+", row)) for row in rows}) == 1


def blank_cutting(lines: Sequence[str]) -> Cutting:
    """Return the cutting at each blank that is not inside a formula."""
    return partial(_line_rows, lines, lambda line, _: cut(line.strip(), BLANK))


def cutting_at(lines: Sequence[str], separator: str) -> Cutting:
    """Return the cutting that ``--separator`` names."""
    separator = _NAMED_SEPARATORS.get(separator.lower(), separator)
    if separator.lower() in (" ", "blank", "space"):
        return blank_cutting(lines)
    if separator in tuple(_DELIMITERS):
        return partial(_delimited_rows, lines, separator)
    return partial(_line_rows, lines, lambda line, _: cut(line, re.escape(separator)))


def _line_rows(
    lines: Sequence[str], cut: Callable[[str, Row | None], list[str]], header: Row | None
) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if (comment := comment_in(line)) is not None:
            yield Row(number, [comment], is_comment=True)
        elif line.strip():
            yield Row(number, cut(line, header))


def _markdown_rows(lines: Sequence[str], header: Row | None) -> Iterator[Row]:
    """Yield the cells between the outer bars. A line without a bar is outside the table."""
    inner = [re.sub(r"^ *\|(.*?)\|? *$", r'""|\1', line.replace(r"\|", "\u2223")) for line in lines]
    for row in _delimited_rows(inner, "|", None):
        line = lines[row.line - 1]
        if "|" not in line and not row.is_comment:
            yield Row(row.line, [line.strip()], is_prose=True)
        elif not _MARKDOWN_RULE.fullmatch(line):
            yield row._replace(cells=row.cells[1:]) if line.lstrip()[:1] == "|" else row


def _aligned_cells(lines: Sequence[str], line: str, header: Row | None) -> list[str]:
    cells = cut(line.strip(), ALIGNED)
    if header is None or len(cells) >= len(header.cells):
        return cells
    if len(closer := cut(line.strip(), BLANK)) == len(header.cells):
        return closer  # A long cell has left one blank only.
    spans = _spans(lines[header.line - 1])
    if len(spans) != len(header.cells):
        return cells
    placed = [""] * len(spans)  # Some cells are empty, so each goes under the nearest heading.
    for (start, end), cell in zip(_spans(line), cells):
        gaps = [max(first - end, start - last) for first, last in spans]
        if placed[index := gaps.index(min(gaps))]:
            return cells
        placed[index] = cell
    return placed


def _spans(line: str) -> list[tuple[int, int]]:
    found = ((len(line[:at].expandtabs()), cell) for at, cell in cut_with_positions(line, ALIGNED))
    return [(start, start + len(cell)) for start, cell in found if cell.strip()]


def _delimited_rows(lines: Sequence[str], delimiter: str, header: Row | None) -> Iterator[Row]:
    index = 0
    while index < len(lines):
        number, line, length = index + 1, lines[index], 1
        if (comment := comment_in(line)) is not None:
            yield Row(number, [comment], is_comment=True)
        elif line.strip():
            cells = csv_cells(line, delimiter)
            while cells is None and length < _LINES_IN_A_ROW:
                length += 1
                cells = csv_cells("\n".join(lines[index : index + length]), delimiter)
            if length > 1 and (cells is None or not header or len(cells) != len(header.cells)):
                cells, length = None, 1
            problem = "a quotation mark is not closed, or text follows it"
            yield Row(number, cells or [], problem if cells is None else None)
        index += length
