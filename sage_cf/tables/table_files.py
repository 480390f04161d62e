"""A file of any shape as rows of named cells. Each line is a row, a comment, or reported."""

from __future__ import annotations

import hashlib
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from sage_cf.formulas.grammar import excerpt
from sage_cf.tables import columns as naming
from sage_cf.tables import programs, row_kinds, scripts, text_tables, workbooks
from sage_cf.tables.columns import Column
from sage_cf.tables.fragments import without_fragments
from sage_cf.tables.headers import Layout, LayoutFinder, without_heading
from sage_cf.tables.mentions import mentions_in
from sage_cf.tables.rows import Cell, Cutting, Mention, NamedRow, Remark, Row
from sage_cf.tables.shapes import may_be_claim, may_be_curve
from sage_cf.tables.text_files import decoded, read_bytes

_RANGES_SHOWN = 10
_LATEX_TABLE = re.compile(r"\\begin\{(\w*tabular|longtable|array|tblr)|(?<!&)&(?!& ).*\\\\")
_OPENS_ENVIRONMENT = re.compile(r"^ *\\begin\{", re.MULTILINE)
_ASSIGNS_LIST = re.compile(r"^\w+ *:?= *\{?\[", re.MULTILINE)


def record_row(line: int, pairs: Iterable[tuple[str, str]], choice: str | None = None) -> NamedRow:
    """Return the row of a mapping, whose keys are its headings. ``choice`` is ``--columns``."""
    texts = list(pairs)
    columns = _columns_of([heading for heading, _ in texts], choice)
    return NamedRow(line, naming.named_cells(columns, [text for _, text in texts], False))


def _columns_of(headings: Sequence[str], choice: str | None) -> list[Column]:
    if not choice:
        return naming.named_columns(headings)
    return naming.chosen_columns(choice, headings, must_all_be_found=False)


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
        self._is_elliptic = False
        self.lines: int | None = None
        data = read_bytes(name)
        self.digest = hashlib.sha256(data).hexdigest()
        if workbooks.is_workbook(data):
            self._rows = self._workbook_rows(workbooks.sheets(data, name))
        else:
            text = decoded(data, name, encoding)
            self.lines = text.count("\n") + 1
            self._is_elliptic = programs.is_elliptic_download(text)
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
            named = self._rows_as_cut(self._finder.find([_cutting_of(rows)]))
            return without_fragments(row._replace(omits_repeats=True) for row in named)
        program = programs.Program(text, self._is_record, self._choice)
        if records := program.records():
            return self._rows_as_cut(Layout(_cutting_of(records), [], Row(0, []), 0))
        if cuttings := program.list_cuttings(self._finder.needs_claim):
            return self._rows_as_cut(self._finder.find(cuttings))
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
        return naming.has_curve(_columns_of(headings, self._choice))

    def _table_rows(self, cuttings: Sequence[Cutting]) -> Iterator[NamedRow]:
        return without_fragments(self._rows_as_cut(self._finder.find(cuttings)))

    def _rows_as_cut(self, layout: Layout) -> Iterator[NamedRow]:
        """Go down the rows, and account for each one."""
        columns, header, prose = layout.columns, layout.header, []
        unread_header: list[Mention] = []
        # Without a header, --columns may dismiss the last cells, however many they are.
        unused = (None,) if self._finder.needs_claim else (None, *naming.CLAIMS)
        is_ragged = self._choice and columns and not header.line and columns[-1].name in unused
        for index, row in enumerate(layout.cutting(header)):
            is_above, beyond = index < layout.skipped, row.cells[len(header.cells) :]
            if row.is_comment or _is_rule_or_header(row, header):
                continue
            is_in_table = not (is_above and header.line)
            if is_in_table and self._may_be_header(row, columns):
                headings = ", ".join(filter(None, row.cells))
                unread_header = [Mention("heading", headings, is_likely=bool(self._choice))]
            if row.problem:
                yield NamedRow(row.line, [], row.problem)
            elif row.headings is not None:
                yield record_row(row.line, zip(row.headings, row.cells), self._choice)
            elif is_above and not row.is_prose and self._is_data(row):
                yield NamedRow(row.line, [], f"the row is above the header on line {header.line}")
            elif not is_above and self._is_header(row, columns):  # Another table follows.
                columns, header, unread_header = _columns_of(row.cells, self._choice), row, []
            elif (
                is_above
                or row_kinds.is_prose(row, len(columns))
                or row_kinds.has_only_failed_formulas(row, columns)
            ):
                prose.append(row.line)
            elif not is_ragged and any(c and not isinstance(c, Remark) for c in beyond):
                problem = f"the row has {len(row.cells)} cells, and the header {len(header.cells)}"
                yield NamedRow(row.line, [], problem)
            else:
                for cells in self._named(row, columns, has_header=bool(header.line)):
                    yield NamedRow(row.line, [*cells, *self._beside(row)], mentions=unread_header)
        self._report(prose)

    def _is_data(self, row: Row) -> bool:
        has_claim = any(map(may_be_claim, row.cells)) or not self._finder.needs_claim
        return has_claim and row_kinds.has_curve(row.cells)

    def _may_be_header(self, row: Row, columns: Sequence[Column]) -> bool:
        """With ``--columns``, a header matters only if it lacks the headings that are named."""
        if self._choice and not (naming.names_a_heading(self._choice) and row_kinds.is_title(row)):
            return False
        return row_kinds.may_be_header(row, columns)

    def _is_header(self, row: Row, columns: Sequence[Column]) -> bool:
        if row.is_prose or not row_kinds.is_title(row):
            return False
        if self._choice:
            headings = (c.heading for c in columns if c.name in naming.CURVES and c.heading)
            return any(heading in row.cells for heading in headings)
        return naming.has_curve(naming.named_columns(row.cells))

    def _named(self, row: Row, columns: list[Column], has_header: bool) -> Iterator[list[Cell]]:
        """Yield the row, or its parts if the page has several tables side by side."""
        blocks = _blocks(columns)
        for block in blocks:
            texts = row.cells if block is blocks[-1] else row.cells[: block[-1].position + 1]
            cells = naming.named_cells(block, texts, self._is_elliptic)
            if not has_header:
                cells = [c._replace(text=without_heading(c.text, c.column)) for c in cells]
            if len(blocks) == 1 or any(cell.text for cell in cells):
                yield cells

    def _beside(self, row: Row) -> Iterator[Cell]:
        """Yield the cells of parallel lists. ``--columns`` dismisses all but `h` and the field."""
        for heading, text in row.beside:
            column = naming.column_of(heading)
            is_dismissed = bool(self._choice) and column not in ("h", "field")
            yield Cell(heading, None if self._choice else column, text, is_dismissed)

    def _report(self, lines: list[int]) -> None:
        """Say which lines are no rows."""
        runs = itertools.groupby(enumerate(sorted(set(lines))), key=lambda pair: pair[1] - pair[0])
        ranges = [[line for _, line in run] for _, run in runs]
        shown = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in ranges]
        if shown:
            more = ", ..." if len(shown) > _RANGES_SHOWN else ""
            listed = ", ".join(shown[:_RANGES_SHOWN]) + more
            self._note(f"these lines are taken for prose or code, and not read: {listed}")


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


def _is_rule_or_header(row: Row, header: Row) -> bool:
    if row.problem or row.is_prose or row.headings is not None:
        return False
    cells, headings = ([cell.lower() for cell in each.cells] for each in (row, header))
    return cells == headings or row_kinds.is_furniture(row.cells)


def _blocks(columns: list[Column]) -> list[list[Column]]:
    """Return the columns of each of the tables that stand side by side under the same headings."""
    titled = [column for column in columns if column.heading]
    headings = [column.heading for column in titled]
    width = len(set(headings))
    if width == len(headings) or headings != headings[:width] * (len(headings) // width):
        return [columns]
    return [titled[start : start + width] for start in range(0, len(titled), width)]


def _cutting_of(rows: Sequence[Row]) -> Cutting:
    return lambda _: iter(rows)
