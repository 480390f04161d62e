"""The lists of a program: those that hold curves, and those that run parallel."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from sage_cf.tables import nodes
from sage_cf.tables.columns import CLAIMS, CURVES, column_of, heading_of_list
from sage_cf.tables.literals import Node
from sage_cf.tables.shapes import may_be_claim, shape_of

_COMPREHENSION = re.compile(r"(?:\bfor|:) ?[\w, ()]+ in ")


class CurveList(NamedTuple):
    """A list whose entries are rows. Those ``beside`` it have one more cell for each."""

    node: Node
    beside: list[Node]


def curve_lists(values: Sequence[Node]) -> list[CurveList]:
    """Return the lists whose entries are the rows, by the surest sign that any of them shows."""
    lists = [v for v in values if v.kind in ("list", "numbers") and not _names_keys(v)]
    found = [node for node in lists if is_table(node) and _may_be_curves(node)]
    found = found or [node for node in lists if is_long(node) and nodes.has_formula(node)]
    signs: list[Callable[[Node], bool]] = [
        lambda node: node.key == "data",  # A download, whose other lists are not rows.
        lambda node: column_of(list_heading(node)) in CURVES or nodes.has_formula(node),
        nodes.has_curve,
        lambda node: node.key is not None and is_long(node),
    ]
    tables: list[Node] = next(filter(None, (list(filter(sign, found)) for sign in signs)), [])
    if not any(map(signs[0], tables)):  # Lists of curves that are built alike go together.
        chosen, builds = set(map(id, tables)), {_build(n) for n in tables if nodes.has_curve(n)}
        chosen |= {id(n) for n in found if _build(n) in builds and nodes.has_curve(n)}
        tables = [node for node in found if id(node) in chosen or _mostly(_is_whole_row, node)]
    beside = _parallel_lists(tables, lists)
    # A list that is left over may have its curves as coefficients, in pairs or beside a claim.
    taken = {*beside, *(id(node) for each in beside.values() for node in each)}
    rest = [] if any(map(signs[0], tables)) else [n for n in found if id(n) not in taken]
    tables += [n for n in rest if any(i.branches and nodes.has_curve(i) for i in n.branches)]
    return [CurveList(n, beside.get(id(n), [])) for n in sorted(tables, key=lambda n: n.line)]


def require_equal_lengths(
    lists: Sequence[CurveList], values: Sequence[Node], needs_claim: bool
) -> None:
    """Refuse a list such as ``groups`` or ``hs`` that the curves need, if its length is wrong."""
    paired = {id(node) for found in lists for node in found.beside}
    has_claims = any(entry.comment or len(entry.branches) > 1 for entry in lists[0].node.branches)
    needed = ("h", "field", *(CLAIMS if needs_claim and not (has_claims or paired) else ()))
    lengths, tables = {len(each.node.items) for each in lists}, {id(each.node) for each in lists}
    for node in (value for value in values if id(value) not in tables):
        # Plain numbers under a name in the singular are one polynomial or one group.
        fits = len(node.items) in lengths
        is_plural = list_heading(node) != node.key or not _are_numbers(node) or fits
        is_column = (
            is_plural and node.kind != "mapping" and len(node.items) > 1 and not _names_keys(node)
        )
        is_group = (
            column_of(node.key or "") in ("torsion", "group") and shape_of(node.text) == "group"
        )
        if needs_claim and is_group and id(node) in paired and len(node.items) > 1:
            raise ValueError(
                f"the list {node.key} on line {node.line} may be one group, or an order for each "
                "curve; repeat the group, or rename the list torsion_orders"
            )
        if is_column and id(node) not in paired and column_of(list_heading(node)) in needed:
            seen = " and ".join(f"{len(t.node.items)} on line {t.node.line}" for t in lists[:5])
            raise ValueError(
                f"the list {node.key} on line {node.line} has {len(node.items)} entries, so it "
                f"fits no single list of curves; these have {seen}"
            )


def as_assignments(mapping: Node, is_record: bool) -> list[Node]:
    """Return a mapping as lists with names, if that is what it holds, and else itself."""
    items = mapping.branches
    has_headings = any(column_of(list_heading(item)) or item.key == "data" for item in items)
    if not is_record and not has_headings and len(items) > 1 and all(map(nodes.has_curve, items)):
        # From labels or groups to curves. Each key becomes the first cell of its row.
        keys = (Node(item.line, str(item.key), "string") for item in items)
        pairs = (Node(k.line, "[...]", "list", (k, item), "<") for k, item in zip(keys, items))
        return [replace(mapping, kind="list", branches=tuple(pairs), key="data")]
    lists = curve_lists(items)
    # One group beside two curves is the claim on both, and no list of two orders.
    are_parallel = any(
        nodes.has_formula(found.node) and shape_of(other.text) != "group"
        for found in lists
        for other in found.beside
    )
    return list(items) if are_parallel or (lists and not is_record) else [mapping]


def is_long(node: Node) -> bool:
    """Tell whether a list runs over lines, and is no row that has lost its closing bracket."""
    starts_as_row = node.key is None and any(item.line == node.line for item in node.items[:1])
    return node.last_line > node.line and not (node.problem and starts_as_row)


def list_heading(node: Node) -> str:
    """Return the heading that the name of a list gives to its entries."""
    return heading_of_list(node.key or "")


def _names_keys(node: Node) -> bool:
    """Tell whether a list has the headings of a table, as ``fields = ["label", "rank"]`` does."""
    is_words = all(re.fullmatch(r"[a-z_]{3,}", item.text) for item in node.items)
    return node.key == "columns" or (node.key == "fields" and is_words)


def _may_be_curves(node: Node) -> bool:
    """Tell whether a list may hold curves. Its entries count for more than a name such as ``D``."""
    column = column_of(list_heading(node))
    if column in CLAIMS and (nodes.has_formula(node) or _mostly(nodes.has_curve, node)):
        return True  # The curves of order6.
    return column in (None, *CURVES) or _mostly(_is_whole_row, node)


def _is_whole_row(entry: Node) -> bool:
    """Tell whether an entry has its own curve and claim, so that its list is no column."""
    cells = [item.text for item in entry.branches if entry.bracket in ("<", "(")]
    return nodes.has_curve(entry) and any(map(may_be_claim, [*cells, entry.comment]))


def _mostly(holds: Callable[[Node], bool], node: Node) -> bool:
    sample = node.branches[: nodes.ENTRIES_SAMPLED]
    return 2 * sum(map(holds, sample)) > len(sample)


def _build(node: Node) -> tuple[bool, str]:
    """Return whether the first entry of a list has a formula, and its square brackets."""
    return nodes.has_formula(node.branches[0]), re.sub(r"[^][]", "", node.branches[0].text)


def _are_numbers(node: Node) -> bool:
    return all(re.fullmatch(r"[-0-9/ ]*", item.text) for item in node.branches)


def is_table(node: Node) -> bool:
    """Tell a list of rows from one row, and from the coefficients of one curve."""
    if node.kind != "list" or _are_numbers(node) or nodes.has_mapping(node):
        return False
    if any(_COMPREHENSION.search(item.text) for item in node.branches[:2] if item.kind == "text"):
        return False
    if is_long(node) or nodes.is_collection(node):
        return True
    is_named = bool(re.fullmatch(r"data|\w+s_?[0-9]*", node.key or ""))  # In the plural.
    return (is_named or len(node.branches) > 2) and all(map(nodes.has_curve, node.branches))


def _parallel_lists(tables: Sequence[Node], lists: Sequence[Node]) -> dict[int, list[Node]]:
    """
    Return, by the ``id`` of each table, the lists that have one entry for each of its rows.

    Among tables of one length, the numbers in the names pair ``groups2`` with ``curves2``.
    """
    lengths = Counter(len(table.items) for table in tables)

    def signature(node: Node) -> tuple[int, str]:
        length = len(node.items)
        return length, re.sub(r"\D", "", node.key or "") if lengths[length] > 1 else ""

    rivals = Counter(map(signature, tables))
    partner = {signature(table): id(table) for table in tables}
    beside: dict[int, list[Node]] = {id(table): [] for table in tables}
    for node in lists:
        if node.key and id(node) not in beside and rivals[signature(node)] == 1:
            beside[partner[signature(node)]].append(node)
    return beside
