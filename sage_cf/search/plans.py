r"""
Turning a family into the plain integers that the kernel's sieve runs on.

A rational parameter `a/b` becomes the integers `b` and `a`. Scaling `y` and the place by powers of
`b` makes every formula a homogeneous polynomial in the two, and keeps the curve and the class.

The vector lanes walk one kind of class: `E = D - \infty_+ - \infty_-` with `D` above `X^2 + h_0`.
A change of variable, with coefficients that are polynomials in the parameters, brings most classes
of degree 1 or 2 into that shape. The other families have tables and Cantor's arithmetic.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage.arith.misc import previous_prime
from sage.rings.fast_arith import prime_range

from sage_cf.core.types import Polynomial, RingElement, Scalar
from sage_cf.curves.polynomials import mirrored
from sage_cf.kernel import PRIMES_BELOW
from sage_cf.kernel.sieve import (
    LANE_PRIMES_BELOW,
    TABLE_PRIMES_BELOW,
    VANISHING_BELOW,
    Formula,
    LanePlan,
    Plan,
    box_sizes,
)
from sage_cf.search.members import Members
from sage_cf.search.parameters import family_ring, formula
from sage_cf.search.singular import small_factors
from sage_cf.search.table_plans import cheapest_tables, seconds_without_tables

_CANTOR_PRIMES_BELOW = 2**31  # Here inversions are still quick, and chance orders are rare.
_SHORT_SECONDS = 0.05  # A shorter search is not worth tuning.
_SINGULAR_SECONDS = 2e-5  # To prove one candidate singular by reduction.
_DISCRIMINANT_SECONDS = 120


class _Class(NamedTuple):
    """The class ``(u, v, t)`` of :class:`Members`, with integer parameters alone."""

    f: Polynomial
    u: Polynomial
    v: Polynomial
    t: int
    branch: Scalar


class _Model(NamedTuple):
    """The class of ``(X^2 + h0, r)`` on ``y^2 = F``. Its order divides ``stretch`` times ours."""

    F: Polynomial
    h0: Scalar
    r: Polynomial
    stretch: int = 1


def make_plan(members: Members, min_order: int, max_order: int) -> Plan:
    """Return the sieve's plan, without tables, for the candidates with an order in the bounds."""
    integral = _with_integer_parameters(members)
    f, u, v = ([formula(c) for c in part.list()] for part in integral[:3])
    branch = formula(integral.branch)
    # The product of the primes exceeds every nonzero value of lc(u) Res(f, f'), by Hadamard's
    # inequality, so a smooth candidate is good at one of them.
    degree, formulas = len(f) - 1, [*f, *u, *v, branch]
    bad = degree**degree * _height(f, members) ** (2 * degree - 1) * _height(u[-1:], members)
    primes, supply = (
        [next(_primes(_CANTOR_PRIMES_BELOW, formulas))],
        _primes(PRIMES_BELOW, formulas),
    )
    while bad := bad // primes[-1]:
        primes.append(next(supply))
    return Plan(
        *(f, u, v, members.t, branch, members.multiplicity == 2, primes, min_order, max_order),
        lanes=_lane_plan(integral, members.multiplicity, max_order),
        numerators=[
            i + sum(members.is_rational[: i + 1])
            for i, is_rational in enumerate(members.is_rational)
            if is_rational
        ],
    )


def tuned(plan: Plan, members: Members, count: float) -> Plan:
    """Add the tables and factors that pay for themselves on ``count`` candidates of each box."""
    if count * members.f.degree() * plan.max_order < 10**5:
        return plan
    box = members.boxes[len(members.boxes) // 2]
    direct = seconds_without_tables(plan, box)
    if count * direct < _SHORT_SECONDS:
        return plan
    tables = cheapest_tables(plan, box, table_primes(plan), count, direct)
    # A hyperplane of singular curves has about one in each line of the box.
    singular = count / max(box_sizes(box)) * _SINGULAR_SECONDS
    # With many parameters, where no table pays, the discriminant is out of reach too.
    seconds = min(singular / 2, _DISCRIMINANT_SECONDS) if tables and singular > 0.1 else 0
    return plan._replace(tables=tables, vanishing=vanishing_formulas(members, seconds))


def table_primes(plan: Plan) -> list[int]:
    """Return the primes that may have a table."""
    denominator = _denominator([*plan.f, *plan.u, *plan.v, plan.branch])
    return [int(p) for p in prime_range(3, TABLE_PRIMES_BELOW) if denominator % int(p)]


def vanishing_formulas(members: Members, seconds: float) -> list[Formula]:
    """Return those of :func:`small_factors` that the kernel can evaluate exactly."""
    factors = small_factors(members, seconds)
    formulas = [formula(_homogeneous(members, [q], q.degrees())[0]) for q in factors]
    return [terms for terms in formulas if _height([terms], members) < VANISHING_BELOW]


def _with_integer_parameters(members: Members) -> _Class:
    def degrees(coefficients: Iterable[RingElement]) -> list[int]:
        zeros = [0] * len(members.names)
        return [max(column) for column in zip(zeros, *(c.degrees() for c in coefficients))]

    of_root = degrees([*members.v, members.branch])
    half = [max((d + 1) // 2, e) for d, e in zip(degrees(members.f), of_root)]
    return _Class(
        _homogeneous(members, members.f, [2 * e for e in half]),
        _homogeneous(members, members.u, degrees(members.u)),
        _homogeneous(members, members.v, half),
        members.t,
        _homogeneous(members, [members.branch], half)[0],
    )


def _homogeneous(
    members: Members, coefficients: Iterable[RingElement], degrees: Sequence[int]
) -> Polynomial:
    """Return the polynomial with these coefficients, times these powers of the denominators."""

    def spread(exponents: Sequence[int]) -> Iterator[int]:
        for exponent, degree, is_rational in zip(exponents, degrees, members.is_rational):
            yield from (degree - exponent, exponent) if is_rational else (exponent,)

    ring = family_ring([f"t{i}" for i in range(len(members.boxes[0]))], "x")
    terms = ({tuple(spread(e)): c for e, c in part.dict().items()} for part in coefficients)
    return ring(list(map(ring.base_ring(), terms)))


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


def _lane_plan(integral: _Class, multiplicity: int, max_order: int) -> LanePlan | None:
    genus = (int(integral.f.degree()) - 1) // 2
    model = _lane_model(integral, multiplicity, genus)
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


def _lane_model(integral: _Class, multiplicity: int, genus: int) -> _Model | None:
    f, u, v, t, branch = integral
    if u.degree() == 0:
        return _doubled_point(mirrored(f, 2 * genus + 2), branch)
    if u.degree() == 2 and t == 0:
        F, r, _ = _substituted(f, v, 2 * u[2], u[1], genus)
        return _Model(F, 4 * u[2] * u[0] - u[1] ** 2, r, multiplicity)
    if u.degree() > 1:
        return None
    F, r, scale = _substituted(f, v, u[1], u[0], genus)
    if t == 0:
        return _doubled_point(F, r[0])  # This is the class or its double.
    # The class is P + Q - inf+ - inf-, with Q at infinity. Send P to 1 and Q to -1.
    X = f.parent().gen()
    terms = ((X - 1) ** i * (X + 1) ** (2 * genus + 2 - i) * c for i, c in enumerate(F))
    moved = sum(terms, f.parent().zero())
    at_Q = (-1) ** (genus + 1) * t * branch * scale
    return _Model(moved, -f.base_ring().one(), 2**genus * (r[0] * (1 + X) + at_Q * (1 - X)))


def _substituted(
    f: Polynomial, v: Polynomial, slope: Scalar, shift: Scalar, genus: int
) -> tuple[Polynomial, Polynomial, Scalar]:
    """Rewrite ``f`` and ``v`` in ``X = slope x + shift``; also return the factor of the branch."""
    half, X = max(genus + 1, int(v.degree())), f.parent().gen()

    def cleared(polynomial: Polynomial, degree: int) -> Polynomial:
        terms = (c * slope ** (degree - i) * (X - shift) ** i for i, c in enumerate(polynomial))
        return sum(terms, f.parent().zero())

    return cleared(f, 2 * half), cleared(v, half), slope ** (half - genus - 1)


def _doubled_point(F: Polynomial, y: Scalar) -> _Model:
    """Return the model of twice the point ``(0, y)``, with ``F`` scaled to avoid a division."""
    return _Model(4 * y * y * F, F.base_ring().zero(), F.parent()([2 * y * y, F[1]]))
