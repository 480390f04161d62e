"""
The rows of a program or of JSON, found in its tree.

They are the records, if there are any, or else the entries of the lists that hold curves. Each
other statement is reported.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from sage_cf.tables import nodes
from sage_cf.tables.cells import comments_down_to
from sage_cf.tables.list_rows import list_rows
from sage_cf.tables.literals import Node, statements
from sage_cf.tables.program_lists import (
    CurveList,
    as_assignments,
    curve_lists,
    is_long,
    is_table,
    require_equal_lengths,
)
from sage_cf.tables.records import IsRecord, has_record, holds_a_curve, record_rows
from sage_cf.tables.rows import Cutting, Row
from sage_cf.tables.shapes import degree_in, shape_of

_JSON_KEY = re.compile(r'^[ \t\[{,]*"[^"\n]*"\s*:', re.MULTILINE)
_ASSIGNED_OR_MAPPING = re.compile(
    r"^[ \t,{]*(?:[\w ]+(?::.*|\+)?=\s*(?:[\[{]|\($)|\{)", re.MULTILINE
)
_LINE_WITH_LIST = re.compile(r"^[ \t]*\[.*", re.MULTILINE)
_PART_OF_RECORD = re.compile(r'(?!return|yield)[^(=]*" *:')
_CURVE_OF_NUMBERS = re.compile(r"(?:Curve|ellinit) ?\([][0-9/, -]+\)")
_TOP_OF_FILE = 2000  # In characters.


def is_elliptic_download(text: str) -> bool:
    """Tell whether the LMFDB says that the curves of a file are elliptic."""
    return "Elliptic curves downloaded from the LMFDB" in text[:_TOP_OF_FILE]


def _may_have_data(text: str) -> bool:
    """Tell at a glance a text with lists or mappings from a table whose lines start with a list."""
    lines = _LINE_WITH_LIST.findall(text)
    runs_on = any(line.count("[") > line.count("]") or "{" in line for line in lines)
    return len(lines) == 1 or runs_on or bool(_ASSIGNED_OR_MAPPING.search(text))


def _has_data_mapping(value: Node) -> bool:
    return nodes.has_mapping(value) and (value.key is None or holds_a_curve(value))


def _is_written_out(value: Node) -> bool:
    """Tell a further curve from the code that makes one out of each row."""
    is_formula = degree_in(value.text) > 2 and nodes.has_formula(value)
    return is_formula or bool(_CURVE_OF_NUMBERS.search(value.text))


class Program:
    """The statements of a text that has records or lists. Any other is not parsed."""

    def __init__(self, text: str, is_record: IsRecord, choice: str | None) -> None:
        self._text, self._is_record, self._choice = text, is_record, choice
        self._statements = list(statements(text)) if _may_have_data(text) else []
        mappings = [i for i, values in enumerate(self._statements) if values[0].kind == "mapping"]
        if len(mappings) == 1:
            mapping, *rest = self._statements[mappings[0]]
            if not mapping.problem and not rest:
                assigned = as_assignments(mapping, has_record(mapping, is_record))
                self._statements[mappings[0] : mappings[0] + 1] = [[value] for value in assigned]
        self._values = [value for statement in self._statements for value in statement]

    def records(self) -> list[Row]:
        """Return the rows with their own headings, unless the text has its curves elsewhere."""
        firsts = [values[0] for values in self._statements if _has_data_mapping(values[0])]
        if not any(has_record(value, self._is_record) for value in firsts):
            is_json = firsts and _JSON_KEY.search(self._text) and not self._lists()
            if not is_json:
                return []
        # A program may assign other mappings, but in JSON each is meant as a row.
        roots = [value for value in self._values if _has_data_mapping(value)]
        roots = [root for root in roots if not root.key or has_record(root, self._is_record)]
        rows = [row for root in roots for row in record_rows(root, self._is_record, [])]
        return sorted([*rows, *self._rest(roots, has_records=True)], key=lambda row: row.line)

    def list_cuttings(self, needs_claim: bool) -> list[Cutting]:
        """Return the ways to read the lists that hold curves, if there are any."""
        if not (lists := self._lists()):
            return []
        require_equal_lengths(lists, self._values, needs_claim)
        for found in lists:
            nodes.mark_lists_of_two_curves(found.node)
        return [partial(self._list_rows, lists, splits) for splits in (False, True)]

    def _lists(self) -> list[CurveList]:
        loose = (value for value in self._values if not value.key and not is_long(value))
        if len(self._values) > 1 and any(map(nodes.has_curve, loose)):
            # The lines are the rows, and the lists in them are cells.
            return curve_lists([value for value in self._values if value.key])
        return curve_lists(self._values)

    def _list_rows(self, lists: Sequence[CurveList], splits: bool, _: Row | None) -> Iterator[Row]:
        read = [node for found in lists for node in (found.node, *found.beside)]
        columns = next((value for value in self._values if value.key == "columns"), None)
        header = self._described_header(lists[0].node.line)
        if columns is not None:
            header = Row(columns.line, [item.text for item in columns.items])
            read.append(columns)
        yield from comments_down_to(self._text, lists[0].node.items[0].line)
        for found in lists:
            yield from list_rows(found, header, splits, self._choice or "")
        yield from self._rest(read, has_records=False)

    def _described_header(self, line: int) -> Row | None:
        """Return the header that comments describe in the LMFDB's old lists of elliptic curves."""
        top = self._text[:_TOP_OF_FILE] if is_elliptic_download(self._text) else ""
        if "[[field_poly]," in top:
            return Row(line, ["field", "ainvs"])
        return Row(line, ["ainvs"]) if re.search(r"\[(a1, ?a2|Weierstrass Coeff)", top) else None

    def _rest(self, read: Iterable[Node], has_records: bool) -> Iterator[Row]:
        """Report each statement that is not read: as a broken row if it may be one, or as code."""
        known = set(map(id, read))
        for statement in self._statements:
            values = [value for value in statement if id(value) not in known]
            shapes = (shape_of(node.text) for v in values if is_table(v) for node in v.walk())
            if any(map(_is_written_out, values)) or {"five numbers", "model"} & set(shapes):
                yield Row(values[0].line, [], "this curve is outside the lists that are read")
            elif has_records and any(not v.key and _PART_OF_RECORD.match(v.text) for v in values):
                yield Row(values[0].line, [], "this line is no whole record")
            elif values:
                yield from nodes.code_rows(values)
