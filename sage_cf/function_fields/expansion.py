"""What the expansions in function fields add to a continued fraction: digits and valuations."""

from __future__ import annotations

import itertools

from sage_cf.core.continued_fraction import ContinuedFraction
from sage_cf.core.errors import checked_integer
from sage_cf.core.plotting import graphics
from sage_cf.core.recurrence import Rule, State
from sage_cf.core.types import (
    Graphics,
    Infinity,
    Int,
    Integer,
    Order,
    PlaceArgument,
    Polynomial,
    RationalFunction,
    RingElement,
)
from sage_cf.curves.places import Place


class Expansion(ContinuedFraction[State]):
    r"""
    A continued fraction at a place of `k(x)`.

    EXAMPLES::

        sage: from sage_cf import expand_sqrt
        sage: x = polygen(GF(3))
        sage: expand_sqrt(x^3 + 2*x^2 + x + 1, x^2 + 1, root=x)[:2]
        [x, (x^2 + x + 2)/(x^2 + 1)]
    """

    _default_max_steps = 1_000_000

    def __init__(
        self, rule: Rule[State], start: State, place: Place, is_finite: bool = False
    ) -> None:
        super().__init__(rule, start, is_finite)
        self._place = place

    def _approximation(self, precision: int) -> RingElement:
        """Return a rational function whose digits below index ``precision`` are the value's."""
        raise NotImplementedError

    def _rational(self, z: RingElement) -> RationalFunction:
        """Return an element of the caller's ring as a quotient of polynomials."""
        return self._place.ring.fraction_field()(z)

    def place(self) -> PlaceArgument:
        r"""
        Return the place: ``Infinity`` or a polynomial.

        EXAMPLES::

            sage: from sage_cf import expand_sqrt
            sage: x = polygen(QQ)
            sage: expand_sqrt(x^3 + 1, x - 2).place()
            x - 2
        """
        return self._place.name

    def valuation(self) -> Order:
        r"""
        Return the valuation of the value, which is the index of its first nonzero digit.

        EXAMPLES::

            sage: from sage_cf import expand_sqrt
            sage: x = polygen(QQ)
            sage: expand_sqrt(x^4 + x).valuation()
            -2
        """
        if first := self._rational(self[0]):
            return Integer(self._place.valuation(first))
        if (second := self.quotient(1)) is Infinity:
            return Infinity
        b = self._rule.partial_numerator
        return Integer(self._place.valuation(b / self._rational(second)))

    def digits(self, count: Int) -> list[Polynomial]:
        r"""
        Return ``count`` digits of the value in powers of the place, from its :meth:`valuation` on.

        At infinity these are the coefficients of falling powers of `x`.

        EXAMPLES::

            sage: from sage_cf import expand_sqrt
            sage: x = polygen(GF(3))
            sage: expand_sqrt(x^3 + 2*x^2 + x + 1, x^2 + 1, root=x).digits(7)
            [x, x + 2, x + 1, x, x, 2*x, 2*x + 1]
        """
        count = checked_integer(count, "count", 0)
        valuation = self.valuation()
        first = 0 if valuation is Infinity else int(valuation)
        return self._place.digits(self._approximation(first + count), first, count)

    def is_best_approximation(self, fraction: RingElement) -> bool:
        r"""
        Tell whether a rational function is a best approximation to the value `\beta`.

        This is the test of Benyash-Krivets and Platonov. Write the fraction as `p/q`, with coprime
        polynomials divided by the least power of the place that leaves no digit of positive
        index. It is best if `|\beta - p/q| > -2|q|`, where the bars are the valuation. For the
        classical expansion at a place of degree 1, these fractions are the convergents.

        EXAMPLES::

            sage: from sage_cf import expand_sqrt
            sage: x = polygen(GF(3))
            sage: cf = expand_sqrt(x^3 + 2*x^2 + x + 1, x^2 + 1, root=x)
            sage: [cf.is_best_approximation(cf.convergent(n)) for n in range(3)]
            [True, True, False]
        """
        if isinstance(fraction, str):
            raise TypeError(f"expected a rational function, not the text {fraction!r}")
        place, fraction = self._place, self._rational(fraction)
        p, q = fraction.numerator(), fraction.denominator()
        shift = 0 if place.name is Infinity else max(p.degree(), q.degree()) // place.degree
        bound = int(-2 * (place.valuation(q) - shift))
        return bool(place.valuation(self._approximation(bound + 1) - fraction) > bound)

    def plot(self, steps: Int = 30, **options: object) -> Graphics:
        r"""
        Plot the length in print of each partial quotient against its index.

        Over the rationals it stays bounded for a periodic fraction, and otherwise tends to grow at
        least like the square of the index. ``options`` go to Sage's ``line``.

        EXAMPLES::

            sage: from sage_cf import expand_sqrt
            sage: x = polygen(QQ)
            sage: expand_sqrt(x^4 + x + 1).plot(20)  # optional - plot
            Graphics object consisting of 1 graphics primitive
        """
        quotients = itertools.islice(self, checked_integer(steps, "steps", 1))
        sizes = [(n, len(str(quotient))) for n, quotient in enumerate(quotients)]
        style = {"marker": "o", "markersize": 4, "frame": True, "axes": False, "ymin": 0}
        labels = {"axes_labels": ["step $n$", "characters in $a_n$"], "axes_labels_size": 1.1}
        return graphics().line(sizes, **{**style, **labels, **options})
