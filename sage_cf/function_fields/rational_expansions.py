r"""
Euclid's algorithm at a place: the expansions of rational functions and of truncated series.

If a complete quotient is known up to `O(t^N)` with `N \ge 1`, its integer part is proved. If the
remainder has valuation `w < N`, the next complete quotient is known up to `O(t^{N - 2w})`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring_element import PowerSeries

from sage_cf.core.cycles import Cycle
from sage_cf.core.errors import BudgetExceeded, checked_integer
from sage_cf.core.product_tree import Matrix
from sage_cf.core.recurrence import Rule
from sage_cf.core.types import (
    FunctionField,
    Infinity,
    Int,
    Order,
    PlaceArgument,
    PlusInfinity,
    Polynomial,
    RationalFunction,
    RingElement,
)
from sage_cf.curves.fields import exact_field
from sage_cf.curves.places import FinitePlace, Place, read_place
from sage_cf.curves.polynomials import common_ring, is_infinity
from sage_cf.function_fields.expansion import Expansion

Remainders = tuple[Polynomial, Polynomial, Order]  # A numerator, a denominator, and the precision.


class _Euclid(Rule[Remainders]):
    """The rule on states ``(numerator, denominator, precision)``."""

    def __init__(self, place: Place, convert: Callable[[RingElement], RingElement]) -> None:
        self._place, self._convert = place, convert

    def step(self, state: Remainders) -> tuple[RingElement, Remainders | None]:
        top, bottom, precision = state
        place = self._place
        quotient = place.integer_part(top, bottom)
        remainder = top - place.ring(quotient * bottom)
        if not remainder:
            return self._convert(quotient), None
        if precision is not Infinity:
            precision -= 2 * (place.valuation(remainder) - place.valuation(bottom))
        if place.name is not Infinity:
            common = place.name ** min(place.valuation(bottom), place.valuation(remainder))
            bottom, remainder = bottom // common, remainder // common
        return self._convert(quotient), (bottom, remainder, precision) if precision > 0 else None


class RationalExpansion(Expansion[Remainders]):
    r"""
    The finite continued fraction of a rational function.

    EXAMPLES::

        sage: from sage_cf import expand
        sage: x = polygen(QQ)
        sage: expand((x + 1)/(x^2 + 2), x)
        [1/2; (x + 2)/x, (-1/3*x + 2/3)/x]
    """

    def __init__(
        self,
        top: Polynomial,
        bottom: Polynomial,
        place: PlaceArgument,
        field: FunctionField | None = None,
    ) -> None:
        ring = common_ring(top, place)
        self._top, self._bottom, self._field = ring(top), ring(bottom), field
        checked = read_place(place, ring)
        self._convert = field or (lambda z: z)
        start = self._top, self._bottom, Infinity
        super().__init__(_Euclid(checked, self._convert), start, checked, is_finite=True)

    def _arguments(self) -> tuple[object, ...]:
        return self._top, self._bottom, self._place.name, self._field

    def _element(self, state: Remainders) -> RingElement:
        return self._convert(state[0] / state[1])

    def _approximation(self, precision: int) -> RingElement:
        return self._top / self._bottom


class SeriesExpansion(Expansion[Remainders]):
    r"""
    The continued fraction of a Laurent series in `t`, as far as its precision proves it.

    The quotients are polynomials in `1/t`. Iteration, :meth:`quotients` and :meth:`length` cover
    the proved ones; asking for more raises :class:`~sage_cf.BudgetExceeded`.

    EXAMPLES::

        sage: from sage_cf import expand
        sage: R.<t> = PowerSeriesRing(QQ)
        sage: cf = expand(exp(t + O(t^8))); cf
        [1; t^-1 - 1/2, 12*t^-1, 5*t^-1, ...]
        sage: cf.quotient(4)
        Traceback (most recent call last):
        ...
        BudgetExceeded: the series proves only 4 quotients; raise its precision (now 8)...
    """

    def __init__(self, series: RingElement, place: PlaceArgument = Infinity) -> None:
        parent = series.parent()
        ring = PolynomialRing(exact_field(parent.base_ring()), parent.variable_name())
        t = ring.gen()
        if not is_infinity(place) and str(place) != str(t):
            raise ValueError(f"a series in {t} has only the place {t} = 0, not {place}")
        self._series, self._precision = series, series.prec()
        self._series_ring = parent.change_ring(ring.base_ring()).fraction_field()
        depth = max(0, -min(series.exponents(), default=0))
        terms = zip(series.exponents(), series.coefficients())
        top = ring({exponent + depth: coefficient for exponent, coefficient in terms})
        self._truncation = top / t**depth
        start: Any = (top, t**depth, self._precision) if self._precision > 0 else None
        checked = FinitePlace(t)
        super().__init__(_Euclid(checked, self._as_series), start, checked, is_finite=True)

    def _arguments(self) -> tuple[object, ...]:
        return (self._series,)

    def _as_series(self, quotient: RingElement) -> RingElement:
        top, bottom = quotient.numerator(), quotient.denominator()
        exact = self._series_ring((top * ~bottom.leading_coefficient()).list())
        return exact.shift(-bottom.degree())

    def _rational(self, z: RingElement) -> RationalFunction:
        if isinstance(z, PowerSeries | LaurentSeries):
            if z.prec() is not Infinity:
                raise ValueError(f"expected a rational function, not the truncated series {z}")
            t = super()._rational(self._place.name)
            return sum((c * t**e for e, c in zip(z.exponents(), z.coefficients())), t - t)
        return super()._rational(z)

    def _out_of_precision(self, problem: str | None = None) -> NoReturn:
        problem = problem or f"the series proves only {self.length()} quotients"
        raise BudgetExceeded(problem, "its precision", self._precision)

    def _require(self, n: Int) -> None:
        if self._precision is not Infinity and not self._reach(checked_integer(n, "the index", 0)):
            self._out_of_precision()

    def _element(self, state: Remainders) -> RingElement:
        top, bottom, precision = state
        if precision is Infinity:
            return top / bottom
        known = self._place.integer_part(top, bottom * self._place.name ** (precision - 1))
        return self._as_series(known).shift(precision - 1).add_bigoh(precision)

    def _approximation(self, precision: int) -> RingElement:
        if precision > self._precision:
            self._out_of_precision(f"the answer needs {precision} digits of the series")
        return self._truncation

    def _cycle(self, max_steps: Int | None) -> Cycle | None:
        if self._precision is not Infinity:
            self._out_of_precision("a truncated series proves neither a period nor an end")
        return super()._cycle(max_steps)

    def _matrix(self, n: int) -> Matrix[RingElement]:
        self._require(n)
        return super()._matrix(n)

    def _preview(self) -> tuple[list[RingElement], list[RingElement], bool]:
        return list(self), [], self._precision is not Infinity

    def quotient(self, n: Int) -> RingElement | PlusInfinity:
        self._require(n)
        return super().quotient(n)

    def complete_quotient(self, n: Int) -> RingElement:
        self._require(n)
        return super().complete_quotient(n)

    def convergent(self, n: Int) -> RingElement:
        # Division in the ring of series would truncate.
        return self._rational(self.numerator(n)) / self._rational(self.denominator(n))

    def value(self) -> RingElement:
        return self._series

    def valuation(self) -> Order:
        if not self._truncation and self._precision is not Infinity:
            self._out_of_precision("the series shows no nonzero digit")
        return self._series.valuation()

    def is_periodic(self, *, max_steps: Int | None = None) -> bool:
        return bool(self._existing_cycle(max_steps).length)
