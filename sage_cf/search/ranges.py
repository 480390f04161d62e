"""The range of a parameter: the integers between two ends, or the rationals up to a height."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache

from sage.rings.rational_field import QQ

from sage_cf.core.errors import checked_integer
from sage_cf.core.pickling import Storable
from sage_cf.core.types import Int, Integer, Rational
from sage_cf.kernel.sieve import Box

_HEIGHTS_BELOW = 2**31


class Height(Storable):
    r"""
    A parameter's range: every `a/b` in lowest terms with `|a| \le n` and `1 \le b \le n`.

    Each value comes once: by denominator, and then by numerator.

    EXAMPLES::

        sage: from sage_cf import CurveFamily, Height, search_torsion
        sage: list(Height(2))
        [-2, -1, 0, 1, 2, -1/2, 1/2]
        sage: R.<x, a> = QQ[]
        sage: hits = search_torsion(CurveFamily((x^2 + a)^2 + x + 1, {a: Height(20)}), 12)
        sage: [(hit.parameters, hit.order()) for hit in hits]
        [({'a': -1}, 3), ({'a': -7/8}, 4)]
    """

    def __init__(self, n: Int) -> None:
        self._n = checked_integer(n, "a height", 1)
        if self._n >= _HEIGHTS_BELOW:
            raise ValueError("a height must be below 2^31")

    def _arguments(self) -> tuple[int]:
        return (self._n,)

    def __iter__(self) -> Iterator[Rational]:
        n = self._n
        pairs = ((a, b) for b in range(1, n + 1) for a in range(-n, n + 1))
        return (QQ(pair) for pair in pairs if math.gcd(*pair) == 1)

    def __contains__(self, value: object) -> bool:
        return value in QQ and QQ(value).height() <= self._n

    def cardinality(self) -> Integer:
        r"""
        Return the number of values.

        EXAMPLES::

            sage: from sage_cf import Height
            sage: Height(100).cardinality()
            12175
        """

        @cache
        def coprime_pairs(n: int) -> int:
            """Sort the n^2 pairs of positive integers by their gcd."""
            count, gcd = n * n, 2
            while gcd <= n:
                last = n // (n // gcd)
                count -= (last - gcd + 1) * coprime_pairs(n // gcd)
                gcd = last + 1
            return count

        return Integer(2 * coprime_pairs(self._n) + 1)

    def _repr_(self) -> str:
        return f"Height({self._n})"

    def _latex_(self) -> str:
        return rf"\left\{{t \in \mathbf{{Q}} : H(t) \le {self._n}\right\}}"


Range = tuple[int, int] | Height
RangeArgument = Sequence[Int] | Height


def read_range(ends: RangeArgument, name: str) -> Range:
    """Return the checked range of the parameter ``name``."""
    if isinstance(ends, Height):
        return ends
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise TypeError(
            f"the range of {name} must be a pair (low, high) or Height(n), not {ends!r}"
        )
    low, high = (checked_integer(end, f"each end of the range of {name}") for end in ends)
    if low > high:
        raise ValueError(
            f"the range of {name} is empty: {Integer(low)!s} is above {Integer(high)!s}"
        )
    return low, high


def size(values: Range) -> int:
    """Return the number of values in a range."""
    return int(values.cardinality()) if isinstance(values, Height) else values[1] - values[0] + 1


def integer_box(ranges: Sequence[Range]) -> Box:
    """Return the box in which a rational parameter is its denominator and then its numerator."""
    box: list[tuple[int, int]] = []
    for ends in ranges:
        box += [(1, ends._n), (-ends._n, ends._n)] if isinstance(ends, Height) else [ends]
    return tuple(box)


def values_at(ranges: Sequence[Range], number: int) -> tuple[int | Rational, ...] | None:
    """Return a point of :func:`integer_box`, or ``None`` if a fraction is not in lowest terms."""
    values: list[int | Rational] = []
    for ends in reversed(ranges):
        if isinstance(ends, Height):
            number, numerator = divmod(number, 2 * ends._n + 1)
            number, denominator = divmod(number, ends._n)
            fraction = numerator - ends._n, denominator + 1
            if math.gcd(*fraction) > 1:
                return None
            values.append(QQ(fraction))
        else:
            number, offset = divmod(number, size(ends))
            values.append(ends[0] + offset)
    return tuple(reversed(values))
