"""A table of Sage objects that prints aligned in a terminal and typeset in Jupyter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from sage.misc.latex import latex

from sage_cf.core.pickling import Storable
from sage_cf.core.types import Int

_WHOLE_UP_TO = 60  # Longer tables print their two ends.

Row = tuple[Any, ...]  # Each table has its own kinds of cell.


class Table(Storable):
    r"""
    Rows under a header. Indexing and iteration give the rows, as tuples.

    EXAMPLES::

        sage: from sage_cf.core.table import Table
        sage: table = Table(["n", "a_n"], [(0, 1/2), (1, 10)]); table
        n  a_n
        0  1/2
        1  10
        sage: table[1]
        (1, 10)
    """

    def __init__(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[object]],
        latex_header: Sequence[str] | None = None,
    ) -> None:
        self._header = tuple(header)
        self._rows = tuple(tuple(row) for row in rows)
        self._latex_header = tuple(latex_header or header)

    def _arguments(self) -> tuple[object, ...]:
        return self._header, self._rows, self._latex_header

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Int | slice) -> Row:
        return self._rows[index]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def _cells(self, render: Callable[[object], object], dots: str) -> list[list[str]]:
        rows = self._rows
        if len(rows) <= _WHOLE_UP_TO:
            return [[str(render(cell)) for cell in row] for row in rows]
        cells = [[str(render(cell)) for cell in row] for row in rows[:10] + rows[-3:]]
        return [*cells[:10], [dots] * len(self._header), *cells[10:]]

    def _repr_(self) -> str:
        lines = [list(self._header), *self._cells(str, "...")]
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def _latex_(self) -> str:
        body = r" \\ ".join(" & ".join(row) for row in self._cells(latex, r"\vdots"))
        header, columns = " & ".join(self._latex_header), "l" * len(self._header)
        return rf"\begin{{array}}{{{columns}}} {header} \\ \hline {body} \end{{array}}"
