r"""
What the points of a curve say about the order of its Jacobian.

Let `L(T) = \prod (1 - \alpha_i T)` be the numerator of the zeta function, and `s_k` the sum of the
`\alpha_i^k`. The points over `\GF{q^k}` give `s_k`, and the order is

.. MATH::

    L(1) = q^g L(1/q) = q^g \exp \Bigl(-\sum_{k \ge 1} \frac{s_k}{k q^k}\Bigr).

The first `g` terms determine it. Fewer leave an interval, since `|s_k| \le 2 g q^{k/2}` (Weil).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from math import factorial, isqrt
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.real_mpfi import RealIntervalField

from sage_cf.class_groups.arithmetic import Group
from sage_cf.core.types import Ball, Integer, Polynomial


class Interval(NamedTuple):
    """Proved bounds on the group order, and the likeliest value."""

    low: int
    centre: int
    high: int


def counted_interval(group: Group, depth: int, advance: Callable[[int], None]) -> Interval:
    """Return what the first ``depth`` extensions leave. The terms summed go to ``advance``."""
    q, g, a = group.q, group.genus, [1]
    for k in range(1, depth + 1):  # The sums lack the Euler factor of infinity.
        a.append(group.classes.character_sum(k, advance) + group.sign_at_infinity * a[-1])
    if depth == g:
        order = a[g] + sum(a[k] * (1 + q ** (g - k)) for k in range(g))
        return Interval(order, order, order)
    s = [0]
    for k in range(1, depth + 1):  # Newton's identities.
        s.append(-k * a[k] - sum(a[i] * s[k - i] for i in range(1, k)))
    scale, error = factorial(depth) * q**depth, _error_factor(q, g, depth)
    exponent = -sum(s[k] * (scale // (k * q**k)) for k in range(1, depth + 1))
    centre = (error.parent()(exponent) / scale).exp() * q**g
    bounds, root = centre * error, isqrt(4 * q) + 1
    low = max(int(bounds.lower()), (q + 1 - root) ** g, 1)
    high = min(int(bounds.upper()), (q + 1 + root) ** g)
    return Interval(low, min(max(int(centre.lower()), low), high), high)


@lru_cache(maxsize=1024)
def _error_factor(q: int, genus: int, depth: int) -> Ball:
    """Return an interval that holds the factor of all terms beyond the depth."""
    reals = RealIntervalField(genus * q.bit_length() + 20)
    root = reals(q).sqrt()
    return (reals(-2 * genus, 2 * genus) / ((depth + 1) * root**depth * (root - 1))).exp()


def point_count(f: Polynomial) -> Integer:
    """Return the order of the Jacobian of ``y^2 = f`` over a finite field, by PARI."""
    if f.degree() <= 2:
        return Integer(1)
    if f.degree() <= 4 and f.base_ring().characteristic() > 3:
        # The Jacobian of a quartic has the invariants I and J of the quartic.
        e, d, c, b, a = (f[i] for i in range(5))
        i = 12 * a * e - 3 * b * d + c**2
        j = 72 * a * c * e + 9 * b * c * d - 27 * (a * d**2 + e * b**2) - 2 * c**3
        return Integer(pari([-27 * i, -27 * j]).ellinit().ellcard())
    return Integer(pari(f.change_variable_name("x")).hyperellcharpoly()(1))
