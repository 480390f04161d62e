"""Products of many 2 x 2 matrices whose entries grow, in quasi-linear time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from sage_cf.core.types import RingElement

Entry = TypeVar("Entry", bound=RingElement)
Matrix = tuple[Entry, Entry, Entry, Entry]  # Row by row.


def matrix_product(matrices: Iterable[Matrix[Entry]]) -> Matrix[Entry]:
    """
    Return the product from left to right, always multiplying factors of like size.

    The factors are read one at a time, and only logarithmically many partial products are kept.
    """
    pending: list[Matrix[Entry]] = []
    for count, matrix in enumerate(matrices, 1):
        while count % 2 == 0:
            matrix = _times(pending.pop(), matrix)
            count //= 2
        pending.append(matrix)
    product = pending.pop()
    while pending:
        product = _times(pending.pop(), product)
    return product


def _times(left: Matrix[Entry], right: Matrix[Entry]) -> Matrix[Entry]:
    a, b, c, d = left
    e, f, g, h = right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
