"""
The rows of a list of curves, each with its cells from the lists that run parallel.

The positions of ``--columns`` count the list ``labels``, and then the cells of an entry. The other
lists follow under a header. Without one they stay apart, so that no claim is inferred from them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage_cf.tables import nodes
from sage_cf.tables.columns import CLAIMS, column_of
from sage_cf.tables.program_lists import CurveList, list_heading
from sage_cf.tables.rows import Row


def list_rows(found: CurveList, header: Row | None, splits: bool, choice: str) -> Iterator[Row]:
    """Yield the rows. ``header`` names the cells of an entry, and ``choice`` is ``--columns``."""
    header = header or _header_from_names(found, splits, choice)
    labels = [other for other in found.beside if other.key == "labels" and (header or choice)]
    others = [other for other in found.beside if not labels or other.key != "labels"]
    headings, width = list(map(list_heading, others)), len(header.cells) if header else 0
    if header is not None:
        yield header._replace(cells=[*map(list_heading, labels), *header.cells, *headings])
    parallel = zip(*(other.items for other in (*labels, *others)))
    for entry in nodes.entries(found.node):
        values = next(parallel, ())
        flaw = nodes.first_flaw(values)
        shared = [] if flaw else list(map(nodes.cell_of, values))
        front, back = shared[: len(labels)], shared[len(labels) :]
        if width > 1:
            own = nodes.rows_of(entry, entry.items or [entry])
        else:
            own = nodes.entry_rows(entry, splits and not header)
        for line, cells, problem, *_ in own:
            problem = problem or flaw
            if header and back:
                padded = [*cells, *[""] * width][:width]
                yield Row(line, [*front, *padded, *back, *cells[width:]], problem)
            else:
                yield Row(line, [*front, *cells], problem, beside=list(zip(headings, back)))


def _header_from_names(found: CurveList, splits: bool, choice: str) -> Row | None:
    """Return the heading of the entries, if the names of the lists say all that a row holds."""
    name, chosen = list_heading(found.node), re.findall(r"= *(\w+)", choice)
    is_ainvs = column_of(name) == "ainvs"
    if not any(column_of(list_heading(n)) in CLAIMS or n.key in chosen for n in found.beside):
        sample = found.node.branches[: nodes.ENTRIES_SAMPLED]
        rows = (row for entry in sample for row in nodes.entry_rows(entry, splits))
        if not (found.beside or is_ainvs) or any(len(row.cells) > 1 for row in rows):
            return None
    return Row(found.node.line, [name if is_ainvs or name == "f" else f"{name} (curve)"])
