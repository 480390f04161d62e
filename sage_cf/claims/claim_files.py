"""Tables of torsion claims in CSV, TSV, JSON or JSON Lines, read one row at a time."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage_cf.reading.text_files import MAX_BYTES, from_spreadsheet

# Each column, and the other headings that mean it.
COLUMNS = {
    "label": ("name", "id"),
    "f": ("fx", "curve", "polynomial", "equation", "eqn"),
    "h": ("hx",),
    "field": ("basefield",),
    "place": ("u", "ux", "divisor", "class", "d", "p"),
    "root": ("v", "vx", "y", "y0"),
    "x": ("x0",),
    "point": (),
    "against": (),
    "order": ("claimedorder", "claimed", "claim"),
}
_COLUMN_OF = {name: column for column, others in COLUMNS.items() for name in (column, *others)}
_DELIMITERS = ",;\t|"
_LINES_IN_A_ROW = 20  # A quoted cell may hold line breaks.
_JSON_START = re.compile(r'\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*$')
_JSON_LINE = re.compile(r'^[^\S\n]*,?[^\S\n]*\{\s*"', re.MULTILINE)
_JSON_GAP = re.compile(r"(?:[\s,]|#[^\n]*)*")
_NOT_DATA = re.compile(r"^ *(```|//).*", re.MULTILINE)  # The fence of pasted text, or a comment.


class Claim(NamedTuple):
    """The cells of one row under their columns, or the ``problem`` that spoils the row."""

    line: int
    cells: dict[str, str]
    problem: str | None = None


def column_of(heading: str) -> str | None:
    """Return the column that a heading names, whatever its case and punctuation."""
    return _COLUMN_OF.get(re.sub(r"[\W_]", "", heading).lower())


def read_claims(text: str, ignored: set[str]) -> list[Claim]:
    """Return the rows, and add to ``ignored`` the headings that name no column."""
    text = _NOT_DATA.sub("", text)
    rows = _json_rows(text) if _JSON_START.match(text) else _table_rows(text)
    if rows is None and _JSON_LINE.search(text):  # The first line may be the broken one.
        rows = _json_rows(text)
    if rows is None:
        raise ValueError("no header was found: a table of claims needs the columns f and order")
    claims = []
    for line, row in rows:
        if isinstance(row, str):
            claims.append(Claim(line, {}, row))
        else:
            ignored.update(name for name, cell in row if cell and not column_of(name))
            claims.append(_claim(line, row))
    return claims


Row = list[tuple[str, str]] | str  # Pairs of a heading and a cell, or a problem.


def _claim(line: int, row: Sequence[tuple[str, str]]) -> Claim:
    cells: dict[str, str] = {}
    problem = None
    for heading, cell in row:
        if (column := column_of(heading)) is None or (column == "label" and cells.get(column)):
            continue
        if cell and cells.get(column, "") not in ("", cell):
            problem = f"two columns give different values for {column}"
        cells[column] = cell or cells.get(column, "")
    # Fedorov calls his place h, and the LMFDB the coefficient of y.
    if cells.get("h") and not {"place", "x", "point"} & set(cells):
        if "root" not in cells:
            problem = "h is ambiguous: rename it place, or for y^2 + h y = f add a column place"
        cells["place"] = cells.pop("h")
    for column in ("order", "f"):
        if not cells.get(column):
            problem = problem or f"the row has no {column}"
    return Claim(line, cells, problem)


def _table_rows(text: str) -> Iterator[tuple[int, Row]] | None:
    csv.field_size_limit(MAX_BYTES)
    lines = text.split("\n")
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            header = _cells(line, delimiter) or []
            if {"f", "order"} <= set(map(column_of, header)):
                return _rows_below(lines, index + 1, header, delimiter)
    return None


def _rows_below(
    lines: Sequence[str], index: int, header: list[str], delimiter: str
) -> Iterator[tuple[int, Row]]:
    while index < len(lines):
        cells, length = _cells(lines[index], delimiter), 1
        if cells is None:
            for count in range(2, _LINES_IN_A_ROW + 1):
                longer = _cells("\n".join(lines[index : index + count]), delimiter)
                if longer is not None and len(longer) == len(header):
                    cells, length = longer, count
                    break
        number, index = index + 1, index + length
        if cells is None:
            yield number, "a quotation mark is not closed, or text follows it"
        elif any(cells) and not _is_furniture(cells, header):
            cells = _rejoined(cells, delimiter)
            if any(cells[len(header) :]):
                yield number, f"the row has {len(cells)} cells, and the header {len(header)}"
            else:
                yield number, list(zip(header, cells + [""] * len(header)))


def _is_furniture(cells: list[str], header: list[str]) -> bool:
    """Tell whether a row is a comment, a rule or the header again."""
    is_comment = cells[0].startswith("#") and not re.search("[0-9]", "".join(cells[1:]))
    is_rule = all(re.fullmatch(r"(:?-{3,}:?)?", cell) for cell in cells)
    return is_comment or is_rule or [c.lower() for c in cells] == [c.lower() for c in header]


def _cells(line: str, delimiter: str) -> list[str] | None:
    # Strict reading refuses the blanks that people leave after a closing quotation mark.
    line = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line)
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return [from_spreadsheet(cell) for cell in cells]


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


def _json_rows(text: str) -> Iterator[tuple[int, Row]]:
    """Decode one value after another, and after a broken one go on at the next line's object."""
    decoder = json.JSONDecoder(
        object_pairs_hook=tuple, parse_int=str, parse_float=str, parse_constant=str, strict=False
    )
    position, line, counted, is_open = 0, 1, 0, False
    while (position := _skip(_JSON_GAP, text, position)) < len(text):
        line, counted = line + text.count("\n", counted, position), position
        if text[position] == ("]" if is_open else "["):
            position, is_open = position + 1, not is_open
        elif inner := _wrapped_list(text, position, decoder):
            for number, row in _json_rows(text[inner[0] : inner[1]]):
                yield line + text.count("\n", position, inner[0]) + number - 1, row
            position = inner[2]
        else:
            try:
                value, position = decoder.raw_decode(text, position)
                is_object = isinstance(value, tuple)
                row = [(k, _json_text(v)) for k, v in value] if is_object else "not a JSON object"
            except (json.JSONDecodeError, RecursionError) as error:
                row = f"broken JSON: {getattr(error, 'msg', 'it nests too deeply')}"
                position = _after_broken(text, position, is_open)
            yield line, row
    if is_open:
        yield line, "the JSON list is not closed; the file may be cut short"


def _skip(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return position if found is None else found.end()


def _after_broken(text: str, position: int, is_open: bool) -> int:
    if not is_open and not re.match(r"\{\s*\n", text[position : position + 80]):
        return _skip(re.compile(r"[^\n]*"), text, position)
    following = re.compile(r'\{\s*"|\]\s*\Z').search(text, position + 1)
    return len(text) if following is None else following.start()


def _wrapped_list(text: str, start: int, decoder: json.JSONDecoder) -> tuple[int, int, int] | None:
    """For ``{"claims": [{...}]}``, return where the list starts and ends, and the object ends."""
    try:
        value, end = decoder.raw_decode(text, start)
    except (json.JSONDecodeError, RecursionError):
        return None
    if not isinstance(value, tuple) or any(column_of(key) == "f" for key, _ in value):
        return None
    keys = [key for key, v in value if v and isinstance(v, list) and isinstance(v[0], tuple)]
    opening = re.compile(r'"\s*:\s*(\[\s*\{)').search(text, start, end)
    if len(keys) != 1 or opening is None:
        return None
    return opening.start(1), decoder.raw_decode(text, opening.start(1))[1], end


def _json_text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_json_text, value))}]"
    return "" if value is None else str(value).strip()
