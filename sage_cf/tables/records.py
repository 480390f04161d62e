"""Rows from records: the objects of JSON, the dictionaries of Sage, and the records of Magma."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from sage_cf.tables import nodes
from sage_cf.tables.columns import CLAIMS, column_of, heading_of_list
from sage_cf.tables.literals import Node
from sage_cf.tables.rows import Row

IsRecord = Callable[[Sequence[str]], bool]  # Tells by its headings whether a mapping has a curve.
Values = list[tuple[str, Node]]  # Under their headings.


def has_record(node: Node, is_record: IsRecord) -> bool:
    """Tell whether this node is a mapping with a curve, or one stands below it."""
    return any(is_record(list(dict(_values(n)))) for n in node.walk() if n.kind == "mapping")


def record_rows(node: Node, is_record: IsRecord, outer: Values) -> Iterator[Row]:
    """
    Yield the records at or below a node.

    A record takes its label, its field and its claim from the mappings around it, ``outer``, unless
    it has its own. One that stands among records is a row even if it has no curve.
    """
    if node.kind == "list":
        for item in nodes.entries(node):
            yield from record_rows(item, is_record, outer)
        return
    if node.kind != "mapping":
        yield Row(node.line, [], node.flaw() or "this entry is no record")
        return
    values = _values(node)
    if inner := _inner(node, is_record):
        shared = [(h, v) for h, v in values if "." not in h and _role(h) in ("field", "claim")]
        shared = [(heading, value) for heading, value in shared if not nodes.has_mapping(value)]
        for item in inner:
            label = [("label", Node(item.line, str(item.key)))] if item.kind == "mapping" else []
            yield from record_rows(item, is_record, [*label, *shared, *outer])
        if node.problem and not inner[-1].flaw():
            yield Row(node.last_line, [], node.problem)
    else:
        for heading, value in outer:
            if all(_role(own) != _role(heading) for own, _ in values):
                values.append((heading, value))
        for row in nodes.rows_of(node, [value for _, value in values]):
            yield row._replace(headings=[heading for heading, _ in values])


def _inner(node: Node, is_record: IsRecord) -> list[Node]:
    """Return the values of a mapping that hold its rows, if it is not itself one."""
    if is_record([heading for heading, _ in _values(node)]):
        return []
    lists = [item for item in node.branches if item.kind == "list" and nodes.has_mapping(item)]
    if not has_record(node, is_record):
        return lists
    # Records whose keys are not known stand among the others, and are reported as rows.
    with_curves = {id(item) for item in lists if nodes.has_curve(item)}
    return [i for i in node.branches if id(i) in with_curves or has_record(i, is_record)]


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


def _role(heading: str) -> str | None:
    column = column_of(heading)
    return "claim" if column in CLAIMS else column
