r"""
Units as convergents, at a place of degree 1.

At infinity the fundamental unit is the first convergent of `\sqrt{f}` of constant norm (Abel).

At a finite place `v`, for `f` of odd degree `2g + 1`, Theorem 2 of Benyash-Krivets and Platonov
gives the least solution of `a^2 - b^2 f = c v^m`. For odd `m`, `a/b` is a convergent of `\sqrt{f}`.
For `m = 2t` there is a divisor `d` of `f` of degree at most `g`, and a convergent `p/q` of
`\sqrt{f}/d`, with `d p^2 - (f/d) q^2 = c v^t`; then `a = (d p^2 + (f/d) q^2)/2` and `b = p q`.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterable, Iterator

from sage_cf.core.product_tree import Matrix, matrix_product
from sage_cf.core.progress import Progress
from sage_cf.core.recurrence import QuadraticRule
from sage_cf.core.types import Infinity, Polynomial, RingElement
from sage_cf.curves.places import Branch
from sage_cf.curves.polynomials import split_off


def cleared_convergent(
    quotients: Iterable[RingElement], partial_numerator: Polynomial
) -> tuple[Polynomial, Polynomial]:
    """Return polynomials ``(p, q)`` whose quotient is the value of a finite fraction."""
    ring = partial_numerator.parent()

    def cleared(quotient: RingElement) -> Matrix[Polynomial]:
        if isinstance(quotient, Polynomial):
            return quotient, partial_numerator, ring.one(), ring.zero()
        top, bottom = quotient.numerator(), quotient.denominator()
        return top, bottom * partial_numerator, bottom, ring.zero()

    p, _, q, _ = matrix_product(map(cleared, quotients))
    return p, q


def unit_from_convergents(branch: Branch, budget: int) -> tuple[int, Polynomial, Polynomial] | None:
    """Return the least ``(m, a, b)`` where ``a + b sqrt(f)`` vanishes on ``branch``, or None."""
    f, ring = branch.radicand, branch.place.ring
    rule = QuadraticRule(f, branch.integer_part)
    divisors = [ring.one()] if branch.place.name is Infinity else _small_divisors(f)
    # The expansions advance together in order of the degree m, so the first solution is least.
    searches = [_candidates(rule, branch, d, index) for index, d in enumerate(divisors)]
    with Progress("expanding") as progress:
        for m, index, steps, solves in heapq.merge(*searches):
            if steps > budget:
                return None
            if solves:
                d = divisors[index]
                walk = itertools.islice(rule.walk((ring.zero(), d)), steps)
                p, q = cleared_convergent((quotient for quotient, _ in walk), ring.one())
                if index == 0:
                    return m, p, -q
                return m, d * p * p + f // d * q * q, -2 * p * q
            progress.advance()
    return None


def _candidates(
    rule: QuadraticRule[Polynomial], branch: Branch, d: Polynomial, index: int
) -> Iterator[tuple[int, int, int, bool]]:
    """Yield for each convergent of ``sqrt(f)/d`` the degree of its unit, and whether it is one."""
    place, poles = branch.place, 0
    for steps, (quotient, (_, U)) in enumerate(rule.walk((place.ring.zero(), d)), 1):
        if place.name is Infinity:
            poles += quotient.degree()
            yield poles, index, steps, U.degree() == 0
        else:
            depth, rest = split_off(U, place.name)
            # U is the norm of a convergent whose denominator has that many poles.
            norm_valuation = 2 * poles + depth
            poles += depth
            yield norm_valuation * (2 if index else 1), index, steps, rest.degree() == 0


def _small_divisors(f: Polynomial) -> list[Polynomial]:
    """Return the monic divisors of ``f`` of less than half its degree, 1 first."""
    divisors = [f.parent().one()]
    for prime, _ in f.factor():
        divisors += [d * prime.monic() for d in divisors if 2 * (d * prime).degree() < f.degree()]
    return divisors
