"""Going down a table whose layout is known. Each line is a row, a comment, or reported."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_cf.tables import columns as naming
from sage_cf.tables import row_kinds
from sage_cf.tables.columns import Column
from sage_cf.tables.headers import Layout, without_heading
from sage_cf.tables.rows import Cell, Mention, NamedRow, Remark, Row
from sage_cf.tables.shapes import may_be_claim

_RANGES_SHOWN = 10


def record_row(line: int, pairs: Iterable[tuple[str, str]], choice: str | None = None) -> NamedRow:
    """Return the row of a mapping, whose keys are its headings. ``choice`` is ``--columns``."""
    texts = list(pairs)
    columns = columns_of([heading for heading, _ in texts], choice)
    return NamedRow(line, naming.named_cells(columns, [text for _, text in texts], False))


def columns_of(headings: Sequence[str], choice: str | None) -> list[Column]:
    """Return the columns of a header or a record, as far as it has those of ``--columns``."""
    if not choice:
        return naming.named_columns(headings)
    return naming.chosen_columns(choice, headings, must_all_be_found=False)


class RowNamer(NamedTuple):
    """Names the cells of rows. ``choice`` is ``--columns``, and ``note`` is told of other lines."""

    choice: str | None
    needs_claim: bool
    is_elliptic: bool
    note: Callable[[str], None]

    def rows(self, layout: Layout) -> Iterator[NamedRow]:
        """Go down the rows, and account for each one."""
        columns, header, prose = layout.columns, layout.header, []
        unread_header: list[Mention] = []
        # Without a header, --columns may dismiss the last cells, however many they are.
        unused = (None,) if self.needs_claim else (None, *naming.CLAIMS)
        is_ragged = self.choice and columns and not header.line and columns[-1].name in unused
        for index, row in enumerate(layout.cutting(header)):
            is_above, beyond = index < layout.skipped, row.cells[len(header.cells) :]
            if row.is_comment or _is_rule_or_header(row, header):
                continue
            is_in_table = not (is_above and header.line)
            if is_in_table and self._may_be_header(row, columns):
                headings = ", ".join(filter(None, row.cells))
                unread_header = [Mention("heading", headings, is_likely=bool(self.choice))]
            if row.problem:
                yield NamedRow(row.line, [], row.problem)
            elif row.headings is not None:
                yield record_row(row.line, zip(row.headings, row.cells), self.choice)
            elif is_above and not row.is_prose and self._is_data(row):
                yield NamedRow(row.line, [], f"the row is above the header on line {header.line}")
            elif not is_above and self._is_header(row, columns):  # Another table follows.
                columns, header, unread_header = columns_of(row.cells, self.choice), row, []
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
        has_claim = any(map(may_be_claim, row.cells)) or not self.needs_claim
        return has_claim and row_kinds.has_curve(row.cells)

    def _may_be_header(self, row: Row, columns: Sequence[Column]) -> bool:
        """With ``--columns``, a header matters only if it lacks the headings that are named."""
        if self.choice and not (naming.names_a_heading(self.choice) and row_kinds.is_title(row)):
            return False
        return row_kinds.may_be_header(row, columns)

    def _is_header(self, row: Row, columns: Sequence[Column]) -> bool:
        if row.is_prose or not row_kinds.is_title(row):
            return False
        if self.choice:
            headings = (c.heading for c in columns if c.name in naming.CURVES and c.heading)
            return any(heading in row.cells for heading in headings)
        return naming.has_curve(naming.named_columns(row.cells))

    def _named(self, row: Row, columns: list[Column], has_header: bool) -> Iterator[list[Cell]]:
        """Yield the row, or its parts if the page has several tables side by side."""
        blocks = _blocks(columns)
        for block in blocks:
            texts = row.cells if block is blocks[-1] else row.cells[: block[-1].position + 1]
            cells = naming.named_cells(block, texts, self.is_elliptic)
            if not has_header:
                cells = [c._replace(text=without_heading(c.text, c.column)) for c in cells]
            if len(blocks) == 1 or any(cell.text for cell in cells):
                yield cells

    def _beside(self, row: Row) -> Iterator[Cell]:
        """Yield the cells of parallel lists. ``--columns`` dismisses all but `h` and the field."""
        for heading, text in row.beside:
            column = naming.column_of(heading)
            is_dismissed = bool(self.choice) and column not in ("h", "field")
            yield Cell(heading, None if self.choice else column, text, is_dismissed)

    def _report(self, lines: list[int]) -> None:
        """Say which lines are no rows."""
        runs = itertools.groupby(enumerate(sorted(set(lines))), key=lambda pair: pair[1] - pair[0])
        ranges = [[line for _, line in run] for _, run in runs]
        shown = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in ranges]
        if shown:
            more = ", ..." if len(shown) > _RANGES_SHOWN else ""
            listed = ", ".join(shown[:_RANGES_SHOWN]) + more
            self.note(f"these lines are taken for prose or code, and not read: {listed}")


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
