r"""
Turning a family into the plain integers that the kernel's sieve runs on.

The vector lanes walk one kind of class: `E = D - \infty_+ - \infty_-` with `D` above `X^2 + h_0`.
A change of variable, with coefficients that are polynomials in the parameters, brings most classes
of degree 1 or 2 into that shape. The other families go to Cantor's arithmetic alone.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.arith.misc import previous_prime
from sage.rings.infinity import Infinity

from sage_cf.curves.polynomials import mirrored
from sage_cf.kernel.sieve import LANE_PRIMES_BELOW, Formula, LanePlan, Plan
from sage_cf.search.families import Members
from sage_cf.search.parameters import formula

_CANTOR_PRIMES_BELOW = 2**31  # Here inversions are still quick, and chance orders are rare.


class _Model(NamedTuple):
    """The class of ``(X^2 + h0, r)`` on ``y^2 = F``. Its order divides ``stretch`` times ours."""

    F: Any
    h0: Any
    r: Any
    stretch: int = 1


def make_plan(members: Members, min_order: int, max_order: int) -> Plan:
    """Return the sieve's plan for the candidates whose order is within the bounds."""
    f, u, v = ([formula(c) for c in part.list()] for part in (members.f, members.u, members.v))
    branch = formula(members.branch)
    # The product of the primes exceeds every nonzero value of lc(u) Res(f, f'), by Hadamard's
    # inequality, so a smooth candidate is good at one of them.
    degree = len(f) - 1
    bad = (degree * _height(f, members)) ** (2 * degree) * _height(u[-1:], members)
    primes, supply = [], _primes(_CANTOR_PRIMES_BELOW, [*f, *u, *v, branch])
    while bad:
        primes.append(next(supply))
        bad //= primes[-1]
    is_doubled, lanes = members.multiplicity == 2, _lane_plan(members, max_order)
    return Plan(f, u, v, members.t, branch, is_doubled, primes, min_order, max_order, lanes)


def _denominator(formulas: Sequence[Formula]) -> int:
    return math.lcm(*(denominator for terms in formulas for (_, denominator), _ in terms))


def _height(formulas: Sequence[Formula], members: Members) -> int:
    """Bound the sum of the absolute values on the box, once the denominators are cleared."""
    largest = [max(abs(end) for ends in ranges for end in ends) for ranges in zip(*members.boxes)]
    return _denominator(formulas) * sum(
        abs(numerator) * math.prod(map(pow, largest, exponents))
        for terms in formulas
        for (numerator, _), exponents in terms
    )


def _primes(below: int, formulas: Sequence[Formula]) -> Iterator[int]:
    """Yield the primes downwards at which the formulas are integral."""
    denominator = _denominator(formulas)
    while True:
        below = int(previous_prime(below))
        if denominator % below:
            yield below


def _lane_plan(members: Members, max_order: int) -> LanePlan | None:
    genus = (int(members.f.degree()) - 1) // 2
    model = _lane_model(members, genus)
    if model is None:
        return None
    if genus % 2 == 0 or not model.h0:
        digits = genus + 2
    elif model.F.degree() == 2 * genus + 1:
        digits = genus + 1
    else:
        return None
    h = model.F.parent()([model.h0, 0, 1])
    values, rest = [model.h0, (model.r % h)[0], (model.r % h)[1]], model.F
    for _ in range(genus + 2):
        rest, digit = rest.quo_rem(h)
        values += [digit[0], digit[1]]
    formulas = [formula(value) for value in values[:-1]]
    p = next(_primes(LANE_PRIMES_BELOW, formulas))
    return LanePlan(p, genus, digits, formulas, max_order * model.stretch)


def _lane_model(members: Members, genus: int) -> _Model | None:
    f, u, v, t = members.f, members.u, members.v, members.t
    if members.place is Infinity:
        return _doubled_point(mirrored(f, 2 * genus + 2), members.branch)
    if u.degree() == 2 and t == 0:
        F, r, _ = _substituted(f, v, 2 * u[2], u[1], genus)
        return _Model(F, 4 * u[2] * u[0] - u[1] ** 2, r, members.multiplicity)
    if u.degree() > 1:
        return None
    F, r, scale = _substituted(f, v, u[1], u[0], genus)
    if t == 0:
        return _doubled_point(F, r[0])  # This is the class or its double.
    # The class is P + Q - inf+ - inf-, with Q at infinity. Send P to 1 and Q to -1.
    X = f.parent().gen()
    moved = sum(F[i] * (X - 1) ** i * (X + 1) ** (2 * genus + 2 - i) for i in range(2 * genus + 3))
    at_Q = (-1) ** (genus + 1) * t * members.branch * scale
    return _Model(moved, -f.base_ring().one(), 2**genus * (r[0] * (1 + X) + at_Q * (1 - X)))


def _substituted(f: Any, v: Any, slope: Any, shift: Any, genus: int) -> tuple[Any, Any, Any]:
    """Rewrite ``f`` and ``v`` in ``X = slope x + shift``; also return the factor of the branch."""
    half, X = max(genus + 1, int(v.degree())), f.parent().gen()

    def cleared(polynomial: Any, degree: int) -> Any:
        terms = (c * slope ** (degree - i) * (X - shift) ** i for i, c in enumerate(polynomial))
        return sum(terms, f.parent().zero())

    return cleared(f, 2 * half), cleared(v, half), slope ** (half - genus - 1)


def _doubled_point(F: Any, y: Any) -> _Model:
    """Return the model of twice the point ``(0, y)``, with ``F`` scaled to avoid a division."""
    return _Model(4 * y * y * F, F.base_ring().zero(), F.parent()([2 * y * y, F[1]]))
