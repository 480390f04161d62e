"""Rows from records: the objects of JSON, the dictionaries of Sage, and the records of Magma."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from sage_cf.tables import nodes
from sage_cf.tables.columns import CLAIMS, column_of, heading_of_list
from sage_cf.tables.literals import Node
from sage_cf.tables.row_kinds import is_one_curve
from sage_cf.tables.rows import Row

IsRecord = Callable[[Sequence[str]], bool]  # Tells by its headings whether a mapping has a curve.
Values = list[tuple[str, Node]]  # Under their headings.
_LONGEST_OUTER_VALUE = 200  # In characters. Each row repeats it.


def has_record(node: Node, is_record: IsRecord) -> bool:
    """Tell whether this node is a mapping with a curve, or one stands below it."""
    return any(is_record(list(dict(_values(n)))) for n in node.walk() if n.kind == "mapping")


def holds_a_curve(node: Node) -> bool:
    """Tell data from a mapping of settings, or from one that a program fills in as it runs."""
    return any(is_one_curve(inner.text) for inner in node.walk() if inner.kind != "mapping")


def record_rows(node: Node, is_record: IsRecord, outer: Values) -> Iterator[Row]:
    """
    Yield the records at or below a node.

    A record takes its label, its field and its claim from the mappings around it, ``outer``, unless
    it has its own. Their other values are cells that are not read. A mapping that stands among
    records is a row even if it has no curve.
    """
    if node.kind == "list":
        for item in nodes.entries(node):
            yield from record_rows(item, is_record, outer)
        return
    if node.kind != "mapping":
        yield Row(node.line, [], node.flaw() or "this entry is no record")
        return
    if inner := _inner(node, is_record):
        ids = set(map(id, inner))
        rest = tuple(item for item in node.branches if id(item) not in ids)
        shared = _values(replace(node, branches=rest))
        for item in inner:
            label = [("label", Node(item.line, str(item.key)))] if item.kind == "mapping" else []
            if re.fullmatch("-?[0-9]+", str(item.key)):  # It may be a prime or a discriminant.
                label.append(("key", Node(item.line, str(item.key))))
            yield from record_rows(item, is_record, [*label, *shared, *outer])
        if node.problem and not inner[-1].flaw():
            yield Row(node.last_line, [], node.problem)
    else:
        values = _values(node)
        for heading, value in outer:
            if _is_lacking(heading, values) and not nodes.has_mapping(value):
                values.append((heading, value))
            elif column_of(heading) != "label":
                text = value.text if len(value.text) < _LONGEST_OUTER_VALUE else "..."
                values.append((f"outer {heading}", Node(value.line, text)))
        for row in nodes.rows_of(node, [_as_cell(*value, is_record) for value in values]):
            yield row._replace(headings=[heading for heading, _ in values])


def _as_cell(heading: str, value: Node, is_record: IsRecord) -> Node:
    """Close a list that is not the curve, so that it gives no row for each of its entries."""
    stays = not value.branches or is_record([heading]) or value.flaw()
    return value if stays else replace(value, branches=())


def _inner(node: Node, is_record: IsRecord) -> list[Node]:
    """Return the values of a mapping that hold its rows, if it is not itself one."""
    lists = [item for item in node.branches if item.kind == "list" and nodes.has_mapping(item)]
    has_list = any(has_record(item, is_record) for item in lists)
    values = _values(node)
    if is_record([heading for heading, _ in values]) and (
        not has_list or any(holds_a_curve(v) for _, v in values if not nodes.has_mapping(v))
    ):
        return []
    if not has_record(node, is_record):
        return lists
    inner = [item for item in node.branches if has_record(item, is_record) or _may_be_rows(item)]
    # Beside a list of records, a mapping without a curve only describes them.
    return [item for item in inner if not has_list or item.kind == "list" or holds_a_curve(item)]


def _may_be_rows(node: Node) -> bool:
    """Tell whether curves stand beside the records, bare or under keys that are not known."""
    is_nested = bool(node.branches) and "field" not in str(node.key).lower()
    return is_nested and (nodes.has_curve if nodes.has_mapping(node) else nodes.has_formula)(node)


def _values(node: Node, prefix: str = "") -> Values:
    """Return the values of a mapping, and those of the mappings in it under their paths."""
    values: Values = []
    for item in node.branches:
        if item.kind == "mapping":
            values += _values(item, f"{prefix}{item.key}.")
        elif item.branches and nodes.is_collection(item):
            values.append((prefix + heading_of_list(str(item.key)), item))
        else:
            values.append((f"{prefix}{item.key}", item))
    return values


def _is_lacking(heading: str, values: Values) -> bool:
    """Tell whether a record takes this value from outside, as one with an order does a group."""
    column, own = column_of(heading), {column_of(own) for own, _ in values}
    if "." in heading or not (heading == "label" or column in ("field", *CLAIMS)):
        return False
    return column not in own and (column not in CLAIMS or (own - {"order"}).isdisjoint(CLAIMS))
