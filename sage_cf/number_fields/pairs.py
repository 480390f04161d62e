r"""Pairs `(x, y)` that stand for `x + y\sqrt{D}`."""

from __future__ import annotations

from sage_cf.core.pairs import pair_product
from sage_cf.core.types import Scalar
from sage_cf.number_fields.fields import PowerBasis

Pair = tuple[Scalar, Scalar]


def norm(pair: Pair, D: Scalar) -> Scalar:
    """Return ``x^2 - D y^2``."""
    return pair[0] ** 2 - D * pair[1] ** 2


def inverse(pair: Pair, D: Scalar) -> Pair:
    """Return the inverse of a pair that is not zero."""
    scale = ~norm(pair, D)
    return pair[0] * scale, -pair[1] * scale


def distinct_powers(root_of_unity: Pair, D: Scalar) -> list[Pair]:
    """Return the successive powers of a pair of finite order, from 1 on."""
    powers = [(D.parent().one(), D.parent().zero())]
    while (power := pair_product(powers[-1], root_of_unity, D)) != powers[0]:
        powers.append(power)
    return powers


def has_finite_order(solution: Pair, powers: PowerBasis) -> bool:
    """Tell whether an integral pair of norm 1 is a root of unity."""
    # By Kronecker it is one exactly if all conjugates of its trace are real, in [-2, 2].
    trace = powers.minimal_polynomial(2 * solution[0])
    degree, x = trace.degree(), trace.parent().gen()
    if any(abs(c) > 4**degree for c in trace):
        return False
    reciprocal = sum((c * (x * x + 1) ** k * x ** (degree - k) for k, c in enumerate(trace)), 0 * x)
    return bool(reciprocal.is_cyclotomic_product())


def normalized(pair: Pair, powers: PowerBasis) -> Pair:
    """Choose the signs of ``x`` and ``y`` that make their first nonzero coefficients positive."""
    return powers.positive(pair[0]), powers.positive(pair[1])
