"""Formulas that run over two rows. A part of one may be a curve too, and must get no verdict."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from sage_cf.tables.rows import Mention, NamedRow, Row

_TIMES = r"\\(?:times|cdot|oplus)(?![a-z])|[\u00b7\u00d7\u2295]"
_POWER = re.compile(r"[a-z](?:\^\{?([0-9]{1,4}))?")


def goes_on(head: str, rest: str) -> bool:
    """Tell whether a cell looks like the rest of the formula in the cell above it."""
    if not all(re.search(r"\w", part) for part in (head, rest)):
        return False  # A dash or a sign, alone in its cell.
    if "=" in head and "=" in rest:
        return False
    if re.search(rf"(?:[-+]|{_TIMES})$", head) or re.match(_TIMES, rest):
        return True
    if rest[0] != "-":
        return rest[0] == "+" and not head.startswith("+")
    # A new formula may start with a minus sign too, so the powers must go on falling or rising.
    terms = head.rpartition("=")[2], rest
    above, below = ([int(n or 1) for n in _POWER.findall(part)] or [0] for part in terms)
    is_rising = above[0] < above[-1] == max(above) < min(below)
    return (is_rising or max(below) < min(above)) and not re.search(r"[-+] *\d+$", head)


def joined(rows: Iterable[Row]) -> list[Row]:
    """Return the rows, with those that only go on with a formula joined to the one above."""
    whole: list[Row] = []
    for row in rows:
        if whole and (longer := _continued(whole[-1], row)):
            whole[-1] = longer
        else:
            whole.append(row)
    return whole


def _continued(above: Row, row: Row) -> Row | None:
    """Return the row above with the rest of a formula, if no other cell of it would change."""
    if not 1 < len(row.cells) <= len(above.cells):
        return None
    pairs = list(zip_longest(above.cells, row.cells, fillvalue=""))
    changed = [i for i, (head, rest) in enumerate(pairs) if head and rest and head != rest]
    if len(changed) != 1 or not goes_on(*pairs[changed[0]]):
        return None
    head, rest = pairs[changed[0]]
    if head.endswith(("+", "-")) and rest[0] == head[-1]:  # The sign is repeated after the break.
        rest = rest[1:]
    cells = [upper or lower for upper, lower in pairs]
    cells[changed[0]] = f"{head} {rest}"
    return Row(above.line, cells, above.problem or row.problem)


def without_fragments(rows: Iterable[NamedRow]) -> Iterator[NamedRow]:
    """Spoil the rows that share one formula, and mark those that may."""
    above, formula = None, ""
    for row in rows:
        rest = next((cell.text for cell in row.cells if cell.column == "f"), "")
        if above and formula and rest:
            upper, lower = _beside_formula(above), _beside_formula(row)
            is_beside_nothing = upper.keys().isdisjoint(lower)
            adds_nothing = not lower or (row.omits_repeats and upper == lower)
            where = f"a formula runs from line {above.line} into {row.line}"
            if is_beside_nothing and goes_on(formula, rest):
                problem = f"{where}; put it on one line"
                above, row = above._replace(problem=problem), row._replace(problem=problem)
                rest = formula + rest
            elif upper and adds_nothing and rest[0] in "-(":
                doubt = Mention("rest", where)
                above, row = (r._replace(mentions=[*r.mentions, doubt]) for r in (above, row))
        if above:
            yield above
        above, formula = row, rest
    if above:
        yield above


def _beside_formula(row: NamedRow) -> dict[str, str]:
    return {cell.heading: cell.text for cell in row.cells if cell.text and cell.column != "f"}
