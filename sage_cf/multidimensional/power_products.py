"""Units as products of powers of small numbers: their logarithms, normal form and expansion."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_cf.multidimensional.places import Places, precisions, value_at

PowerProduct = tuple[tuple[Any, int], ...]  # Elements of a number field, and their exponents.

_REDUCTION_BITS = 100


def power(product: PowerProduct, exponent: int) -> PowerProduct:
    """Return a power of ``product``."""
    return tuple((base, exponent * n) for base, n in product if exponent * n)


def expanded(product: PowerProduct) -> Any:
    """Multiply out, one bit of all the exponents at a time, so that denominators stay small."""
    factors = [(base, n) if n > 0 else (~base, -n) for base, n in product]
    result = factors[0][0].parent().one()
    for bit in reversed(range(max(n for _, n in factors).bit_length())):
        result = result * result * prod([base for base, n in factors if n >> bit & 1])
    return result


def logarithm(product: PowerProduct, places: Places, place: int, bits: int) -> Any:
    """Return a real ball for the logarithm of the absolute value, of radius below ``2^-bits``."""
    precision = 128
    while True:
        if precision > bits:
            root = places.roots(precision)[place]
            total: Any = sum(abs(value_at(root, base)).log() * n for base, n in product)
            if (total << bits).rad() < 1:
                return total
        precision *= 2


def turns(product: PowerProduct, places: Places, parts: int) -> int:
    r"""
    Return `k` modulo ``parts`` with `-3 < w\theta - 2\pi k < 2\pi - 3`, where `w` is ``parts``.

    Here `\theta` is the argument at the first place. By Lindemann's theorem no algebraic number
    has a nonzero rational argument, so the ends of this interval are never met.
    """
    for precision in precisions():
        root, pi = places.roots(precision)[0], RealBallField(precision).pi()
        values = ((value_at(root, base), n) for base, n in product)
        # Balls that meet the cut of the argument stay wide for ever, so keep away from it.
        angle = sum((z.arg() if z.real().mid() > 0 else (-z).arg() + pi) * n for z, n in values)
        floor = ((parts * angle + 3) / (2 * pi)).floor()
        if floor.is_exact() and floor.is_finite():
            break
    return int(floor.mid().round()) % parts


def normalized(product: PowerProduct, places: Places, zeta: Any, zeta_order: int) -> PowerProduct:
    """Multiply by the power of ``zeta``, of the least positive argument, that makes no turns."""
    exponent = -turns(product, places, zeta_order) % zeta_order
    return ((zeta**exponent, 1), *product) if exponent else product


def reduced_pair(pair: Sequence[PowerProduct], places: Places) -> list[PowerProduct]:
    """
    Return Gauss's reduced basis for two units of a real cubic field, large at the first place.

    Only changes that provably shorten are made, since lengths do tie in cyclic fields.
    """
    for bits in precisions(_REDUCTION_BITS):
        logs = [[logarithm(unit, places, place, bits) for place in range(3)] for unit in pair]
        # A row holds a unit's exponents in the given pair, then its logarithms.
        short, long = [1, 0, *logs[0]], [0, 1, *logs[1]]
        while True:
            if _dot(long, long) < _dot(short, short):
                short, long = long, short
            ratio = _dot(short, long) / _dot(short, short)
            # The least of the nearest integers that the ball allows, so that halves are stable.
            multiple = int((abs(ratio) - QQ((1, 2))).lower().ceil()) if ratio.is_finite() else 0
            if multiple <= 0:
                break
            multiple *= 1 if ratio > 0 else -1
            long = [a - multiple * b for a, b in zip(long, short)]
        if (ratio << _REDUCTION_BITS // 2).rad() < 1 and short[2] != 0 and long[2] != 0:
            break
    rows = [row if row[2] > 0 else [-entry for entry in row] for row in (short, long)]
    return [power(pair[0], row[0]) + power(pair[1], row[1]) for row in rows]


def _dot(first: Sequence[Any], second: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(first[2:], second[2:]))
