r"""
Linear forms on integer points, and exact decisions about their sizes.

The size of a point `X` under a form `L` is `m(X) = |L(X)|` if the form is real and `|L(X)|^2` if
it is complex. Every geometric question here asks for the sign of a polynomial in such sizes. Balls
settle it unless the value is 0, and each kind of forms has its own proof of that.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.complex_interval import ComplexIntervalFieldElement
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall, RealBallField
from sage.rings.real_mpfi import RealIntervalFieldElement
from sage.structure.element import parent

from sage_cf.core.errors import BudgetExceeded
from sage_cf.multidimensional.places import Places, precisions

Point = tuple[int, ...]
# A homogeneous integer polynomial, written with +, - and *, in the sizes of some points.
Formula = Callable[..., Any]

_CACHED_POINTS = 4096
_EXACT_FROM_BITS = 512  # Sage's exact comparison is slow, so balls get a good try first.


def up_to_sign(point: Sequence[int]) -> Point:
    """Return the greater of ``point`` and its negative."""
    return max(tuple(point), tuple(-entry for entry in point))


class Forms:
    """Linear forms whose coefficients are known to any precision."""

    # The exact coefficients of each form. In a number field one list serves all the places.
    exact: Sequence[Sequence[Any]]
    is_algebraic = True

    def __init__(self, degrees: Sequence[int]) -> None:
        self.degrees = tuple(degrees)  # 1 for a real form, 2 for a complex one.
        self.coefficients = lru_cache(None)(self._coefficients)
        self.sizes = lru_cache(_CACHED_POINTS)(self._sizes)

    def _coefficients(self, precision: int) -> list[list[Any]]:
        """Return a list of complex balls for each form."""
        raise NotImplementedError

    def _vanishes(
        self, formula: Formula, points: Sequence[Point], ball: Any, precision: int
    ) -> bool:
        """Tell whether the value of ``formula``, which lies in ``ball``, is now proved to be 0."""
        raise NotImplementedError

    def values(self, point: Point, precision: int) -> list[Any]:
        """Return the value of each form at ``point``, as a complex ball."""
        return [linear_combination(form, point) for form in self.coefficients(precision)]

    def _sizes(self, point: Point, precision: int) -> tuple[Any, ...]:
        values = self.values(point, precision)
        return tuple(abs(z) if d == 1 else _norm(z) for z, d in zip(values, self.degrees))

    def log_sizes(self, point: Point) -> list[float]:
        """Return the logarithms of the sizes, for tables and pictures."""
        attempts = (self.sizes(point, precision) for precision in precisions())
        sizes = next(sizes for sizes in attempts if all(m.accuracy() > 53 for m in sizes))
        return [float(size.log().mid()) for size in sizes]

    def sign(self, formula: Formula, *points: Point) -> int:
        """Return the exact sign of ``formula``, which gets the tuple of sizes of each point."""
        precision = 128
        while True:
            ball = formula(*(self.sizes(point, precision) for point in points))
            if not ball.contains_zero():
                return 1 if ball > 0 else -1
            if ball.is_zero() or self._vanishes(formula, points, ball, precision):
                return 0
            precision *= 2

    def compare(self, place: int, first: Point, second: Point) -> int:
        """Return the sign of the size of ``first`` less that of ``second``, under one form."""
        if up_to_sign(first) == up_to_sign(second):
            return 0
        return self.sign(lambda a, b: a[place] - b[place], first, second)


class FieldForms(Forms):
    """The values of a combination of ``basis`` at the places of its field, of degree up to 4."""

    def __init__(self, places: Places, basis: Sequence[Any], swapped: bool = False) -> None:
        super().__init__(places.degrees)
        self.places, self.basis, self._swapped = places, tuple(basis), swapped
        self.exact = [self.basis]

    @cached_property
    def _denominator(self) -> int:
        """A number whose multiples of the basis are integral."""
        f = pari.Polrev(self.places.polynomial.list())
        polynomials = [pari.Polrev(b.list()).Mod(f).charpoly() for b in self.basis]
        return math.lcm(*(int(polynomial.Vec().denominator()) for polynomial in polynomials))

    def _coefficients(self, precision: int) -> list[list[Any]]:
        roots = self.places.roots(precision)[:: -1 if self._swapped else 1]
        return [[value_at(root, element) for element in self.basis] for root in roots]

    def _vanishes(
        self, formula: Formula, points: Sequence[Point], ball: Any, precision: int
    ) -> bool:
        # Liouville's argument. On integral elements the value is an algebraic integer with at most
        # 6 conjugates, one for each pair of roots; unless it is 0, their product is at least 1.
        if self._denominator > 1:
            points = [tuple(self._denominator * entry for entry in point) for point in points]
            ball = formula(*(self.sizes(point, precision) for point in points))
        # On balls centred at 0 nothing cancels, so the formula bounds every conjugate.
        bounds = [self._conjugate_sizes(point, precision) for point in points]
        return bool(ball.above_abs() * formula(*bounds).above_abs() ** 5 < 1)

    def _conjugate_sizes(self, point: Point, precision: int) -> tuple[Any, ...]:
        house = sum(value.above_abs() for value in self.values(point, precision))
        zero = RealBallField(53).zero()
        return tuple(zero.add_error(house**degree) for degree in self.degrees)


class ComplexForms(Forms):
    """Two complex forms in four variables, whose planes of zeros meet only at the origin."""

    def __init__(self, forms: Sequence[Sequence[Any]], max_precision: int) -> None:
        super().__init__((2, 2))
        self.exact = [[_coefficient(entry) for entry in form] for form in forms]
        self._max_precision = max_precision
        self.is_algebraic = all(parent(entry) is QQbar for form in self.exact for entry in form)
        if not self._planes_are_transversal():
            raise ValueError("the real and imaginary parts of the two forms must be independent")

    def _coefficients(self, precision: int) -> list[list[Any]]:
        return [[*map(ComplexBallField(precision), form)] for form in self.exact]

    def _planes_are_transversal(self) -> bool:
        balls = _real_rows(self.coefficients(max(self._max_precision, _EXACT_FROM_BITS)))
        if not matrix(balls).determinant().contains_zero():
            return True
        return self.is_algebraic and matrix(AA, _real_rows(self.exact)).determinant() != 0

    def _vanishes(
        self, formula: Formula, points: Sequence[Point], ball: Any, precision: int
    ) -> bool:
        if not self.is_algebraic:
            require_precision(precision, self._max_precision)
        if not self.is_algebraic or precision != _EXACT_FROM_BITS:
            return False
        sizes = [[_norm(linear_combination(form, p)) for form in self.exact] for p in points]
        return bool(formula(*sizes) == 0)


def require_precision(precision: int, max_precision: int) -> None:
    """Give up a comparison that has no exact test, if this precision was the last one allowed."""
    if 2 * precision > max_precision:
        problem = "two transcendental numbers could not be told apart"
        raise BudgetExceeded(problem, "max_precision", max_precision)


def value_at(root: Any, element: Any) -> Any:
    """Return the ball that a field element becomes where the generator is the ball ``root``."""
    value = root.parent().zero()
    for coefficient in reversed(element.list()):
        value = value * root + coefficient
    return value


def linear_combination(values: Sequence[Any], point: Point) -> Any:
    """Return the sum of ``values`` with the coefficients ``point``."""
    return sum((value * entry for value, entry in zip(values[1:], point[1:])), values[0] * point[0])


def _norm(value: Any) -> Any:
    real, imaginary = value.real(), value.imag()
    return real * real + imaginary * imaginary


def _real_rows(forms: Sequence[Sequence[Any]]) -> list[list[Any]]:
    real = [[entry.real() for entry in form] for form in forms]
    return real + [[entry.imag() for entry in form] for form in forms]


def _coefficient(entry: Any) -> Any:
    """Return an algebraic number if ``entry`` is one; a float stands for its exact binary value."""
    intervals = (RealBall, ComplexBall, RealIntervalFieldElement, ComplexIntervalFieldElement)
    if isinstance(entry, intervals) or not hasattr(entry, "conjugate"):
        raise TypeError(f"a coefficient of a form must be a complex number, not {entry!r}")
    if isinstance(entry, numbers.Complex) and not isinstance(entry, numbers.Rational):
        parts = [part() if callable(part) else part for part in (entry.real, entry.imag)]
        real, imaginary = (QQ(_ratio(part)) for part in parts)
        return QQbar(real) + QQbar.gen() * imaginary
    try:
        return QQbar(entry)
    except (TypeError, ValueError, NotImplementedError):
        pass
    try:
        ComplexBallField(53)(entry)
    except (TypeError, ValueError, NotImplementedError):
        raise TypeError(f"the coefficient {entry!r} has no value as a complex number") from None
    return entry


def _ratio(number: Any) -> Any:
    if not math.isfinite(number):
        raise ValueError(f"a coefficient of a form must be finite, not {number}")
    if hasattr(number, "exact_rational"):
        return number.exact_rational()
    return float(number).as_integer_ratio()
