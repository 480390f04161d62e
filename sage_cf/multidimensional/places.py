"""The number field of a polynomial, and its infinite places as proved balls in a fixed order."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from operator import methodcaller
from typing import Any

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField


def precisions(start: int = 128) -> Iterator[int]:
    """Yield ``start`` and its doubles, for a loop that ends when balls are narrow enough."""
    return (start << doublings for doublings in itertools.count())


def value_at(root: Any, element: Any) -> Any:
    """Evaluate a polynomial, or an element of a number field, at the ball ``root``."""
    value = root.parent().zero()
    for coefficient in reversed(element.list()):
        value = value * root + coefficient
    return value


def number_field(f: Any) -> Any:
    """Return ``f`` if it is a number field, else the field of a root, named like the variable."""
    if isinstance(f, NumberFieldBase) and f is not QQ:
        if not f.is_absolute():
            raise ValueError("the field must be absolute: use its absolute_field()")
        return f
    if not isinstance(f, Polynomial) or f.base_ring() not in (ZZ, QQ):
        raise TypeError(f"f must be a polynomial over ZZ or QQ, or a number field, not {f!r}")
    if f.degree() < 1 or not pari.Polrev(f.list()).polisirreducible():
        raise ValueError(f"f must be irreducible over QQ, and {f} is not")
    return NumberField(f.change_ring(QQ), f.variable_name(), check=False)


class Places:
    """
    The real roots in decreasing order, then those above the real axis from left to right.

    The degree is at most 4. Of two roots on one vertical line, the lower comes first.
    """

    def __init__(self, field: Any) -> None:
        self.polynomial = field.polynomial().monic()
        real = int(pari.Polrev(self.polynomial.list()).polsturm())
        self.signature = real, (int(field.degree()) - real) // 2
        self.degrees = (1,) * real + (2,) * self.signature[1]
        self._roots: dict[int, list[Any]] = {}

    def roots(self, precision: int) -> list[Any]:
        """Return one complex ball for each place, computed with at least this precision."""
        if precision not in self._roots:
            attempts = map(self._isolated, precisions(precision))
            self._roots[precision] = next(filter(None, attempts))
        return self._roots[precision]

    def _isolated(self, precision: int) -> list[Any] | None:
        """Enclose PARI's approximations, or return ``None`` if they are too rough for a proof."""
        f, balls, floats = self.polynomial, ComplexBallField(precision), RealField(precision)
        approximations = pari.Polrev(f.list()).polroots(precision=precision)
        points = sorted((floats(z.imag()), floats(z.real())) for z in approximations)
        pairs = self.signature[1]
        centres = [balls(x) for _, x in points[pairs : len(points) - pairs]]
        centres += [balls(x, y) for y, x in points[len(points) - pairs :]]
        # The disc of radius n |f/f'| holds a root. If these discs and their mirror images are
        # disjoint, each holds just one, which is real if the centre is.
        slope = f.derivative()
        roots = [
            z.add_error(f.degree() * abs(value_at(z, f) / value_at(z, slope)).above_abs())
            for z in centres
        ]
        on_axis = roots[: self.signature[0]]
        real = sorted((z.real() for z in on_axis), key=lambda x: -x.mid())
        position = methodcaller("imag" if self._roots_are_aligned() else "real")
        upper = sorted(roots[self.signature[0] :], key=lambda z: position(z).mid())
        is_proved = (
            all(z.imag() > low.imag() for z in upper for low in [balls.zero(), *on_axis])
            and all(a > b for a, b in itertools.pairwise(real))
            and all(position(a) < position(b) for a, b in itertools.pairwise(upper))
        )
        return [*map(balls, real), *upper] if is_proved else None

    def _roots_are_aligned(self) -> bool:
        """Tell whether there are four complex roots with one real part."""
        if self.signature != (0, 2):
            return False
        _, r, q, p, _ = self.polynomial.list()
        if p**3 - 4 * p * q + 8 * r:  # The linear term, once the roots are centred.
            return False
        centred = self.polynomial(self.polynomial.parent().gen() - p / 4)
        return bool(centred[2] ** 2 > 4 * centred[0])
