r"""
Proved rounding of `z + w\sqrt{D}` to a lattice in a number field `K` of degree `n`.

One square root of `D` at each place makes `\sqrt{D}` a point of `K \otimes \RR`. Its coordinate
along a basis element is the trace of its product with the dual basis element. Balls decide the
rounding, unless a coordinate is exactly a half-integer, and a bound of Liouville decides that:
the trace of `\beta\sqrt{D}` is a sum of `n` square roots, so it has at most `2^n` conjugates.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.arith.functions import lcm
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from sage_cf.core.types import Ball, Integer, Scalar, Vector
from sage_cf.number_fields.fields import PowerBasis

_FIRST_PRECISION = 128
_LIOUVILLE_BITS = 2**21  # Beyond this, Sage's exact algebraic numbers take over.
_HALF = QQ((1, 2))


class Lattice:
    """The integer combinations of a basis of algebraic integers."""

    def __init__(self, power_basis: PowerBasis, basis: Sequence[Scalar] | None = None) -> None:
        field, degree = power_basis.field, power_basis.degree
        if basis is None:
            basis = [QQ.one()] if field is QQ else field.integral_basis()
        if any(isinstance(element, str) for element in basis):
            raise TypeError(f"the basis must list elements of {field}, not text")
        self.power_basis, self.basis = power_basis, tuple(map(field, basis))
        rows = matrix(QQ, [power_basis.coordinates(element) for element in self.basis])
        if len(self.basis) != degree or rows.rank() != degree:
            raise ValueError(f"the basis must have {degree} elements, independent over Q")
        if not all(element.is_integral() for element in self.basis):
            raise ValueError("the basis must consist of algebraic integers")
        self._from_powers = ~rows

    def coordinates(self, z: Scalar) -> Vector:
        """Return the rational coordinates of an element of the field."""
        return vector(QQ, self.power_basis.coordinates(z)) * self._from_powers

    def point(self, coordinates: Sequence[Scalar | int]) -> Scalar:
        """Return the element with these coordinates."""
        return sum((element * c for c, element in zip(coordinates, self.basis)), 0 * self.basis[0])

    def nearest(self, z: Scalar) -> Scalar:
        """Round the coordinates of an element of the field; a half rounds up."""
        return self.point([(c + _HALF).floor() for c in self.coordinates(z)])

    def dual_basis(self) -> list[Scalar]:
        """Return the elements whose traces against a point are its coordinates."""
        basis, powers = self.basis, self.power_basis.powers

        def trace(z: Scalar) -> Scalar:
            return sum(
                (self.power_basis.coordinates(z * p)[k] for k, p in enumerate(powers)), QQ.zero()
            )

        gram = matrix(QQ, [[trace(left * right) for right in basis] for left in basis])
        return [self.point(row) for row in (~gram).rows()]


class SquareRoot:
    """The square root of ``D`` that is ``signs[i]`` times the principal one at the place ``i``."""

    def __init__(self, lattice: Lattice, D: Scalar, signs: Sequence[int]) -> None:
        self._lattice, self._powers, self._D = lattice, lattice.power_basis, D
        polynomial = self._powers.as_polynomial(D)
        self._places = [
            (root, sign * QQbar(polynomial(root)).sqrt())
            for root, sign in zip(self._powers.roots, signs)
        ]
        self._dual = lattice.dual_basis()
        self._balls: dict[int, list[tuple[Ball, Ball]]] = {}
        self._tables: dict[int, list[list[Ball]]] = {}

    def nearest(self, V: Scalar, U: Scalar) -> Scalar:
        """Round the coordinates of ``(V + sqrt(D))/U``; a half rounds up."""
        w = ~U
        shifts, weights = self._lattice.coordinates(V * w), self._powers.coordinates(w)
        floors = [self._floor(j, shift + _HALF, w, weights) for j, shift in enumerate(shifts)]
        return self._lattice.point(floors)

    def values(self, V: Scalar, U: Scalar) -> list[complex]:
        """Return ``(V + sqrt(D))/U`` at each place, approximately."""
        z, w = V / U, ~U
        precision = _FIRST_PRECISION
        while precision < 2 * (self._powers.bits(z) + self._powers.bits(w)):
            precision *= 2
        rational, radical = map(self._powers.as_polynomial, (z, w))
        return [
            complex((rational(t) + radical(t) * s).mid())
            for t, s in self._places_in_balls(precision)
        ]

    def _floor(self, j: int, shift: Scalar, w: Scalar, weights: Sequence[Scalar]) -> Integer:
        """Return the floor of ``shift`` plus the coordinate ``j`` of ``w sqrt(D)``."""
        precision, refuted = _FIRST_PRECISION, None
        while True:
            ball = shift
            for entry, weight in zip(self._table(precision)[j], weights):
                ball = entry * weight + ball
            if ball.rad() < 0.25:
                low, high = ball.lower().floor(), ball.upper().floor()
                if low == high:
                    return low
                if high != refuted and ball.rad() < 2.0**-64:
                    if self._has_trace(self._dual[j] * w, high - shift):
                        return high
                    refuted = high
            precision *= 2

    def _places_in_balls(self, precision: int) -> list[tuple[Ball, Ball]]:
        if precision not in self._balls:
            balls = ComplexBallField(precision)
            self._balls[precision] = [(balls(t), balls(s)) for t, s in self._places]
        return self._balls[precision]

    def _table(self, precision: int) -> list[list[Ball]]:
        """Return each coordinate of ``sqrt(D)`` times each power of the generator."""
        if precision not in self._tables:
            places = self._places_in_balls(precision)
            self._tables[precision] = [
                [self._trace(dual * power, places) for power in self._powers.powers]
                for dual in self._dual
            ]
        return self._tables[precision]

    def _trace(self, beta: Scalar, places: Sequence[tuple[Scalar, Scalar]]) -> Ball:
        polynomial, real_count = self._powers.as_polynomial(beta), len(self._powers.real_roots)
        terms = [(polynomial(t) * s).real() for t, s in places]
        # A complex place stands for two embeddings.
        return sum(terms[1:] + terms[real_count:], terms[0])

    def _has_trace(self, beta: Scalar, target: Scalar) -> bool:
        """Decide whether the trace of ``beta sqrt(D)`` is the rational ``target``."""
        square = self._powers.minimal_polynomial(beta * beta * self._D)
        # Times scale the difference is an algebraic integer, with conjugates below 2^size.
        scale = lcm(square.denominator(), target.denominator())
        largest_term = (1 + max(abs(c) for c in square)).ceil().isqrt() + 1
        size = (scale * (self._powers.degree * largest_term + abs(target))).ceil().nbits()
        # So unless it is zero, its norm keeps it above 2^-gap.
        gap = int(size) * (2**self._powers.degree - 1)
        precision = _FIRST_PRECISION
        while True:
            difference = scale * (self._trace(beta, self._places_in_balls(precision)) - target)
            if not difference.contains_zero():
                return False
            if (abs(difference) << gap) < 1:
                return True
            if gap > _LIOUVILLE_BITS and precision > 2**14:
                return bool(self._trace(beta, self._places) == target)
            precision *= 2
