r"""
Closing the gap between the classes that are known and the bound that the primes give.

For each `\ell` that is left, one prime is chosen where the Sylow subgroup `S` is small. If the
known subgroup `H` is not all the torsion, the torsion holds a group with `H` of index `\ell`. So
one class from each such group in `S` is decided. A rational one joins `H`, and a new round starts.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from math import gcd, prod
from operator import add
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_cf.class_groups.modular import group_order_modulo, sylow_modulo
from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress
from sage_cf.core.types import Int, Integer, Polynomial, Rational
from sage_cf.curves.divisor_classes import JacobianElement, JacobianGroup, split_field
from sage_cf.torsion.subgroups.charts import Chart, Form, GoodPrime, Lift, chart_centre
from sage_cf.torsion.subgroups.completions import Prime, power_basis
from sage_cf.torsion.subgroups.sublattices import Exponents, Span

_DEFAULT_ADDITIONS = 1_000_000
_PRIMES_WITHOUT_CHANGE = 8  # Then a lift is likely to cost less than more primes.
_PRIMES_COMPARED = 5


class Generator(NamedTuple):
    """A rational class, and its order."""

    element: JacobianElement
    order: int


class Exclusion(NamedTuple):
    """The proof that the known classes are all of one Sylow subgroup of the torsion."""

    good: GoodPrime
    chart: Chart
    sylow: Sequence[tuple[Form, int]]  # A basis modulo the prime, with its orders.
    known: list[Exponents]
    lifts: list[tuple[Exponents, Lift]]


class SubgroupSearch:
    """
    The torsion lies between ``parts``, a basis for each prime, and a group of order ``bound``.

    It starts from the independent classes ``known``. A prime is used for lifts only if the
    polynomials ``integral`` are so there.
    """

    def __init__(
        self,
        group: JacobianGroup,
        max_steps: Int | None,
        known: Sequence[Generator] = (),
        integral: Sequence[Polynomial] = (),
    ) -> None:
        self._group, self._f, self._max_steps = group, group.curve.f, max_steps
        self._budget = self._left = step_budget(max_steps, _DEFAULT_ADDITIONS)
        self._basis, self._progress = power_basis(group.curve.field), Progress("lifting torsion")
        self._coefficients = self._basis.cleared(self._f.list())
        self._units = self._basis.cleared([self._f.resultant(self._f.derivative())])
        self._integral = self._basis.cleared([c for p in integral for c in p.list()])
        self.bound = 0
        self.counts: list[tuple[Prime, int]] = []  # Those that lowered the bound.
        self.parts: dict[int, list[Generator]] = {}
        for element, order in known:
            for ell in _prime_divisors(order):
                power = _part(order, ell)
                self.parts.setdefault(ell, []).append(
                    Generator(_times(order // power, element), power)
                )
        self.exclusions: dict[int, Exclusion] = {}
        self._sylow_invariants: dict[int, Sequence[int]] = {}

    def run(self) -> None:
        """Make the bounds meet, or raise ``BudgetExceeded``."""
        if self._group.curve.genus == 0:
            self.bound = 1
            return
        unchanged = 0
        for good in self._good_primes(2):
            before = self.bound
            self._count(good)
            unchanged = unchanged + 1 if self.bound == before else 0
            if unchanged:
                self._add_factors()
            known = prod(map(self._known_order, self.parts))
            if self.bound == known or unchanged == _PRIMES_WITHOUT_CHANGE:
                break
        with self._progress:
            for ell in _prime_divisors(self.bound):
                self._settle(ell)

    def generators(self) -> list[Generator]:
        """Return the independent classes that are known. Their orders are prime powers."""
        self._add_factors()
        return [generator for part in self.parts.values() for generator in part]

    def order_bound(self) -> int:
        """Return a multiple of the order of the torsion."""
        excluded = (_part(self.bound, ell) // self._known_order(ell) for ell in self.exclusions)
        return self.bound // prod(excluded)

    def upper_bounds(self) -> dict[int, Sequence[int]]:
        """Return for each prime the invariants of a group that the torsion's part embeds in."""
        bounds: dict[int, Sequence[int]] = {}
        for ell in _prime_divisors(self.bound):
            power, rank = _part(self.bound, ell), 2 * self._group.curve.genus
            # In a group of this order, the k-th largest invariant is at most its k-th root.
            roots = [ell ** (Integer(power).valuation(ell) // k) for k in range(1, rank + 1)]
            known = [order for _, order in self.parts.get(ell, [])]
            sylow = sorted(self._sylow_invariants.get(ell, roots), reverse=True)
            bounds[ell] = known if self._is_settled(ell) else list(map(min, roots, sylow))
        return bounds

    def embedding_prime(self) -> tuple[GoodPrime, int]:
        """Return a good prime for the polynomials ``integral``, with the centre of a chart."""
        return next(self._lifting_primes(2, []))[:2]

    def _add_factors(self) -> None:
        if self.bound % 2 == 0 and 2 not in self.parts:
            self.parts[2] = _from_factors(self._group)

    def _known_order(self, ell: int) -> int:
        return prod(order for _, order in self.parts.get(ell, []))

    def _is_settled(self, ell: int) -> bool:
        return ell in self.exclusions or self._known_order(ell) == _part(self.bound, ell)

    def _spend(self) -> None:
        self._left -= 1
        self._progress.advance()
        if self._left < 0:
            raise BudgetExceeded("some classes are not yet lifted", "max_steps", self._budget)

    def _good_primes(self, above: int) -> Iterator[GoodPrime]:
        for prime in self._basis.primes(above):
            if self._coefficients.denominator % prime.p and self._units.denominator % prime.p:
                f = self._coefficients.residues(*prime)
                if f[-1] and self._units.residues(*prime)[0]:
                    yield GoodPrime(prime, f, None)

    def _count(self, good: GoodPrime) -> int:
        # Without one count there would be no upper bound to report, so that has its own budget.
        count = int(
            group_order_modulo(good.prime.p, good.f, self._max_steps if self.bound else None)
        )
        if gcd(self.bound, count) != self.bound:
            self.bound = gcd(self.bound, count)
            self.counts.append((good.prime, count))
        return count

    def _lifting_primes(
        self, above: int, known: Sequence[Generator]
    ) -> Iterator[tuple[GoodPrime, int, list[Form]]]:
        """Yield primes with unique forms, with the centre of a chart and ``known`` reduced."""
        jacobian = self._group.jacobian
        for good in self._good_primes(above):
            prime, f, branch = good
            if (centre := chart_centre(f, prime.p)) is None:
                continue
            try:
                self._integral.residues(*prime)
                if jacobian.branch is not None:
                    [branch] = self._basis.cleared([jacobian.branch]).residues(*prime)
                elif len(f) % 2 and pari.kronecker(f[-1], prime.p) > 0:
                    branch = int(pari(f[-1]).Mod(prime.p).sqrt().lift())
                elif not jacobian.has_unique_forms:
                    continue
                good = GoodPrime(prime, f, branch)
                yield good, centre, [self._reduced(element, good) for element, _ in known]
            except ValueError:  # Something has the prime in its denominator.
                continue

    def _reduced(self, element: JacobianElement, good: GoodPrime) -> Form:
        def residues(polynomial: Polynomial) -> list[int]:
            return self._basis.cleared(polynomial.list()).residues(*good.prime)

        form = element.form
        if form.jacobian is self._group.jacobian:
            return residues(form.u), residues(form.v), form.t
        u, v = (
            residues(a + b * (good.branch or 0))
            for a, b in map(split_field(self._group).parts, (form.u, form.v))
        )
        return u, v, form.t

    def _settle(self, ell: int) -> None:
        # A lift is unlucky with a chance of about 1/p at each step of Euclid's algorithm.
        genus, effort = self._group.curve.genus, 1
        above = max(ell, 12 * genus * (_part(self.bound, ell).bit_length() + 1))
        while not self._is_settled(ell):
            tried = []
            for good, centre, forms in self._lifting_primes(above, self.parts.get(ell, [])):
                count = self._count(good)
                tried.append((_part(count, ell), good.prime.p, count, good, centre, forms))
                if _part(count, ell) == _part(self.bound, ell) or len(tried) == _PRIMES_COMPARED:
                    break
            if not self._is_settled(ell):
                *_, count, good, centre, forms = min(tried)
                chart = Chart(self._group, good, centre, effort, self._spend)
                self._saturate(ell, good, count, chart, forms)
            above, effort = max(3 * above // 2, good.prime.p), effort + 1

    def _saturate(
        self, ell: int, good: GoodPrime, count: int, chart: Chart, forms: Sequence[Form]
    ) -> None:
        """Settle one Sylow subgroup, unless some class cannot be lifted at this prime."""
        sylow = sylow_modulo(good.prime.p, good.f, good.branch, ell, count, self._max_steps)
        invariants = self._sylow_invariants[ell] = [int(n) for n in sylow.invariants]
        span = Span(invariants, [[int(e) for e in sylow.log(form)] for form in forms])
        lifts: list[tuple[Exponents, Lift]] = []
        while not self._is_settled(ell):
            # A class stays irrational when a rational one is added to it.
            excluded = {span.plus(vector).key for vector, _ in lifts}
            for vector in self._candidates(span, ell):
                if excluded and span.plus(vector).key in excluded:
                    continue
                outcome = chart.decide(sylow.element(vector), span.order_of(vector))
                if outcome is None:
                    return
                if not isinstance(outcome, Lift):
                    span = self._join(ell, span.plus(vector), outcome)
                    break
                lifts.append((vector, outcome))
            else:
                generators = list(zip(sylow.gens, invariants))
                minimal = [lift for lift in lifts if span.plus(lift[0]).order == ell * span.order]
                self.exclusions[ell] = Exclusion(good, chart, generators, [*span.vectors], minimal)

    def _candidates(self, span: Span, ell: int) -> Iterator[Exponents]:
        # The bound is mostly exact, and then one lift of a generator finds all its multiples.
        room = _part(self.bound, ell) // span.order
        for vector, order in span.quotient():
            if (reach := min(order, room)) > ell:
                yield [e * (order // reach) % n for e, n in zip(vector, span.invariants)]
        yield from span.minimal_extensions(ell)

    def _join(self, ell: int, span: Span, element: JacobianElement) -> Span:
        """Add the class of the last of the vectors, and keep the generators independent."""
        known = [*self.parts.get(ell, []), Generator(element, span.order_of(span.vectors[-1]))]
        if prod(order for _, order in known) != span.order:
            words = span.basis()
            known = [Generator(self._combination(word, known), order) for word, order in words]
            rows = list(zip(*span.vectors))
            vectors = [[sum(map(int.__mul__, word, row)) for row in rows] for word, _ in words]
            span = Span(span.invariants, vectors)
        self.parts[ell] = known
        return span

    def _combination(self, word: Exponents, known: Sequence[Generator]) -> JacobianElement:
        terms = [
            _times(k % order, element) for k, (element, order) in zip(word, known) if k % order
        ]
        return reduce(add, terms)


def _from_factors(group: JacobianGroup) -> list[Generator]:
    """Return independent classes of order 2, from the factors of ``f`` of even degree."""
    f = group.curve.f
    if f.base_ring() is QQ:  # Sage's wrapper takes several times as long as the work.
        factors = [
            f.parent()(list(map(Rational, u.Vecrev()))).monic()
            for u in pari.Polrev(f.list()).factor()[0]
        ]
    else:
        factors = [u.monic() for u, _ in f.factor()]
    if f.degree() % 2 == 0:  # On an odd model, infinity is the factor that evens the degrees.
        odd = [u for u in factors if u.degree() % 2]
        factors = [u for u in factors if u.degree() % 2 == 0] + [odd[0] * u for u in odd[1:]]
    factors.sort(key=lambda u: u.degree())
    # Their sum is zero, and there is no other relation.
    return [Generator(group.from_form(group.jacobian(u, 0)), 2) for u in factors[:-1]]


def _times(n: int, element: JacobianElement) -> JacobianElement:
    return element.parent().from_form(element.form.times(n)) if n > 1 else element


def _prime_divisors(n: int) -> list[int]:
    return [int(ell) for ell in pari(n).factor()[0]] if n > 1 else []


def _part(n: int, ell: int) -> int:
    """Return the largest power of ``ell`` that divides ``n``."""
    return ell * _part(n // ell, ell) if n % ell == 0 else 1
