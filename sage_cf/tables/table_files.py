"""A file of any shape as rows of named cells: the choice of its reader."""

from __future__ import annotations

import hashlib
import itertools
import re
from collections.abc import Callable, Iterator, Sequence

from sage_cf.formulas.grammar import excerpt
from sage_cf.tables import columns as naming
from sage_cf.tables import programs, scripts, text_tables, workbooks
from sage_cf.tables.fragments import without_fragments
from sage_cf.tables.headers import Layout, LayoutFinder
from sage_cf.tables.mentions import mentions_in
from sage_cf.tables.named_rows import RowNamer, columns_of
from sage_cf.tables.rows import Cutting, NamedRow, Row
from sage_cf.tables.shapes import may_be_curve
from sage_cf.tables.text_files import decoded, read_bytes

_LATEX_TABLE = re.compile(r"\\begin\{(\w*tabular|longtable|array|tblr)|(?<!&)&(?!& ).*\\\\")
_OPENS_ENVIRONMENT = re.compile(r"^ *\\begin\{", re.MULTILINE)
_ASSIGNS_LIST = re.compile(r"^\w+ *:?= *\{?\[", re.MULTILINE)


class TableFile:
    """
    The rows of a file, one at a time. Without ``needs_claim`` it is a list of curves.

    ``note`` is told how the file was read, wherever the file does not say so itself.
    """

    def __init__(
        self,
        name: str,
        note: Callable[[str], None],
        *,
        columns: str | None = None,
        separator: str | None = None,
        encoding: str | None = None,
        claim: str | None = None,
        has_field: bool = False,
        needs_claim: bool = True,
    ) -> None:
        self._note, self._choice = note, columns
        self._finder = LayoutFinder(columns, claim, needs_claim, has_field, note)
        self._namer = RowNamer(columns, needs_claim, False, note)
        self.lines: int | None = None
        data = read_bytes(name)
        self.digest = hashlib.sha256(data).hexdigest()
        if workbooks.is_workbook(data):
            self._rows = self._workbook_rows(workbooks.sheets(data, name))
        else:
            text = decoded(data, name, encoding)
            self.lines = text.count("\n") + 1
            self._namer = self._namer._replace(is_elliptic=programs.is_elliptic_download(text))
            self._rows = _with_mentions(self._text_rows(text, separator), text)

    def __iter__(self) -> Iterator[NamedRow]:
        return self._rows

    def _text_rows(self, text: str, separator: str | None) -> Iterator[NamedRow]:
        lines = text_tables.lines_of(text)
        if separator:
            return self._table_rows([text_tables.cutting_at(lines, separator)])
        separated = text_tables.separated_cuttings(lines)
        if text_tables.is_markdown(lines) and self._finder.has_header(separated[:1]):
            return self._table_rows(separated[:1])
        if rows := _latex_rows(text):
            named = self._namer.rows(self._finder.find([_cutting_of(rows)]))
            return without_fragments(row._replace(omits_repeats=True) for row in named)
        program = programs.Program(text, self._is_record, self._choice)
        if records := program.records():
            return self._namer.rows(Layout(_cutting_of(records), [], Row(0, []), 0))
        if cuttings := program.list_cuttings(self._finder.needs_claim):
            return self._namer.rows(self._finder.find(cuttings))
        script = scripts.Script(text)
        if script.is_linked and not self._finder.has_header(separated):
            return self._table_rows(script.cuttings())
        code = script.cuttings()
        ways = [*code, *separated] if script.looks_like_code else [*separated, *code]
        return self._table_rows([*ways, text_tables.blank_cutting(lines)])

    def _workbook_rows(self, sheets: dict[str, list[Row]]) -> Iterator[NamedRow]:
        found, problems = {}, {}
        for title, rows in sheets.items():
            text = "\n".join([title, *(" ".join(row.cells) for row in rows)])
            try:
                found[excerpt(title)] = _with_mentions(self._table_rows([_cutting_of(rows)]), text)
            except ValueError as error:
                problems[excerpt(title)] = error
        for title, problem in problems.items():
            if not found:
                raise problem
            self._note(f"the sheet {title} is not read: {problem}")
        if len(found) > 1:
            self._note(f"the sheets {', '.join(found)} are read in turn")
        return itertools.chain(*found.values())

    def _is_record(self, headings: Sequence[str]) -> bool:
        return naming.has_curve(columns_of(headings, self._choice))

    def _table_rows(self, cuttings: Sequence[Cutting]) -> Iterator[NamedRow]:
        return without_fragments(self._namer.rows(self._finder.find(cuttings)))


def _latex_rows(text: str) -> list[Row]:
    """Return the rows of LaTeX. A program or another table that only quotes some has none."""
    if not _LATEX_TABLE.search(text) or re.match(r'[\s\[]*\{\s*"', text):
        return []
    from sage_cf.tables.latex_tables import latex_rows  # Its parser is slow to load.

    rows = latex_rows(text)
    has_curves = any(len(row.cells) > 1 and any(map(may_be_curve, row.cells)) for row in rows)
    is_document = _OPENS_ENVIRONMENT.search(text) and not _ASSIGNS_LIST.search(text)
    return rows if has_curves or is_document else []


def _with_mentions(rows: Iterator[NamedRow], text: str) -> Iterator[NamedRow]:
    mentions = mentions_in(text)
    return (row._replace(mentions=[*row.mentions, *mentions]) for row in rows) if mentions else rows


def _cutting_of(rows: Sequence[Row]) -> Cutting:
    return lambda _: iter(rows)
