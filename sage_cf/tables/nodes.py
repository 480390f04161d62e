"""What a node in the tree of a program is: a curve, one row, or a collection of these."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from sage_cf.tables.cells import cut
from sage_cf.tables.literals import NOT_CLOSED, Node
from sage_cf.tables.rows import Remark, Row, Unseen
from sage_cf.tables.shapes import degree_in, is_formula_of_curve, shape_of

ENTRIES_SAMPLED = 40
_COEFFICIENTS = re.compile(r"[\w!(), ]*\[[^][]*\]\)?")  # [1, 0, 1], R![1, 0, 1] or R([1, 0, 1])


def has_formula(node: Node) -> bool:
    """Tell whether a curve is written as a formula, in this node or below it."""
    if node.branches:
        return any(map(has_formula, node.branches))
    return node.kind != "numbers" and is_formula_of_curve(node.text)


def has_curve(node: Node) -> bool:
    """Tell whether a curve stands in this node or below it, perhaps as lists of numbers."""
    if _is_constants(node):
        return len(node.items) > 3 and shape_of(node.text) != "group"
    return has_formula(node) or _is_pair_of_lists(node) or any(map(has_curve, node.branches))


def has_mapping(node: Node) -> bool:
    """Tell whether this node is a mapping, or one stands below it."""
    return any(inner.kind == "mapping" for inner in node.walk())


def _is_constants(node: Node) -> bool:
    """Tell whether a list has only constants, as coefficients and invariants are."""
    is_flat = node.kind == "list" and not re.search(r"[x\[]|\$\.1", node.text[1:])
    return node.kind == "numbers" or (is_flat and not has_formula(node))


def _is_pair_of_lists(node: Node) -> bool:
    return is_pair(node) and "[" in node.branches[0].text


def is_pair(node: Node) -> bool:
    """Tell whether a list can be ``[f, h]``: two lists of coefficients, or two formulas."""
    if node.is_several or len(node.branches) != 2 or node.bracket not in ("[", "[*", "("):
        return False
    f, h = (item.text for item in node.branches)
    if node.bracket == "(" and not all(re.fullmatch(r"[-+*/^()0-9 x]*x[^][]*", p) for p in (f, h)):
        return False  # A tuple is more often a row.
    if "[" in f + h:
        parts = node.branches
        return all(
            _COEFFICIENTS.fullmatch(p.text) and not (p.branches and has_formula(p)) for p in parts
        )
    if any(item.branches for item in node.branches):
        return False  # Two tuples are two rows.
    # Two quintics are far likelier to be two curves than one of genus 4.
    is_small = degree_in(h) < max(5, degree_in(f) - 1)
    return "=" not in f + h and (is_small or node.is_several is False)


def is_collection(node: Node) -> bool:
    """Tell a list of curves or of rows from one row, and from ``[f, h]``."""
    rest = [i for i in node.branches if not has_formula(i) and not _is_pair_of_lists(i)]
    if node.kind != "list" or len(rest) == len(node.branches) or is_pair(node) or has_mapping(node):
        return False
    if node.bracket == "<" and not all(item.branches for item in node.branches):
        return False  # A tuple of formulas is one row.
    # A broken entry may stand among the curves, but a label or a claim makes this one row.
    tuples = {item.bracket for item in node.branches if item.branches and has_formula(item)} - {"["}
    return all(
        item.flaw() or item.bracket in tuples or shape_of(item.text) == "small polynomial"
        for item in rest
    )


def mark_lists_of_two_curves(table: Node) -> None:
    """Beside lists of more curves, a list of two is no ``[f, h]``. Otherwise all are, or none."""
    nearby = (n for entry in table.branches[:ENTRIES_SAMPLED] for n in (entry, *entry.branches))
    flat = [n for n in nearby if len(n.branches) > 1 and not any(i.branches for i in n.branches)]
    sizes = {len(node.branches) for node in flat if is_collection(node)}
    if sizes:
        is_several = sizes != {2} or not any(map(is_pair, flat))
        for node in table.walk():
            if node.branches and (not is_several or all(map(has_formula, node.branches))):
                node.is_several = is_several


def entries(node: Node) -> list[Node]:
    """Return the items of a list. If it is not closed, the last one is not known to be whole."""
    items = list(node.items)
    if node.problem and items and items[-1].kind == "text":
        items[-1] = replace(items[-1], problem=node.problem)
    elif node.problem and not (items and items[-1].flaw() == NOT_CLOSED):
        items.append(Node(node.last_line, problem=node.problem))
    return items


def code_rows(values: Sequence[Node]) -> Iterator[Row]:
    """Yield each line of a statement that is not read."""
    for line in range(values[0].line, values[-1].last_line + 1):
        yield Row(line, [], is_prose=True)


def first_flaw(values: Iterable[Node]) -> str | None:
    """Return the first problem in any of these nodes."""
    return next(filter(None, map(Node.flaw, values)), None)


def cell_of(value: Node) -> str:
    """Return the text of a value, in which a program's word for nothing is an empty cell."""
    return "" if value.kind == "text" and value.text in ("null", "None") else value.text


def rows_of(entry: Node, values: Sequence[Node]) -> Iterator[Row]:
    """Yield these values and the comment of ``entry`` as a row, once for each of its curves."""
    if flaw := first_flaw((entry, *values)):
        yield Row(entry.line, [], flaw)
        return
    cells = list(map(cell_of, values))
    if isinstance(entry.comment, Unseen):
        cells.append(entry.comment)
    elif entry.comment:
        cells += map(Remark, cut(entry.comment, "[,;]"))
    lists = [i for i, value in enumerate(values) if value.branches and is_collection(value)]
    if len(lists) != 1:
        yield Row(entry.line, cells)
        return
    for curve in values[lists[0]].branches:
        yield Row(entry.line, [curve.text if i == lists[0] else c for i, c in enumerate(cells)])


def entry_rows(entry: Node, splits: bool) -> Iterator[Row]:
    """
    Yield the row of an entry, or the rows of a collection.

    What may be ``[f, h]`` is one cell, and other formulas are rows, unless the entry ``splits``.
    """
    if is_collection(entry) and (not splits or any(item.branches for item in entry.branches)):
        items = entries(entry)
        speaks_of_all = entry.comment and not any(item.comment for item in items[:-1])
        for item in items:
            item = replace(item, comment=entry.comment) if speaks_of_all else item
            yield from entry_rows(item, splits)
        return
    is_constants = _is_constants(entry) or shape_of(entry.text) == "five numbers"
    is_row = entry.branches and (entry.branches[0].kind == "string" or not is_constants)
    is_cut = is_row and entry.kind == "list" and (splits or not is_pair(entry))
    yield from rows_of(entry, entry.branches if is_cut else [entry])
