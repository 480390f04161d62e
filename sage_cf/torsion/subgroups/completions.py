r"""
A number field inside `\QQ_p`, at a prime of degree 1: there, and back again.

An element of small height is a short vector in a lattice that its residue modulo `p^N` defines. So
a reduced basis either shows the element, or proves that there is none.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_cf.core.types import Field, PariObject, Polynomial, Rational, Scalar
from sage_cf.torsion.subgroups.sublattices import with_rows


class PowerBasis:
    """The powers of an integral generator ``theta`` of a number field; of 0 for the rationals."""

    def __init__(self, field: Field) -> None:
        self.field = self.absolute = field
        if field is not QQ and not field.is_absolute():
            self.absolute = field.absolute_field("theta")
        monic = QQ["x"].gen() if field is QQ else self.absolute.polynomial().monic()
        self.degree, self.scale = int(monic.degree()), int(monic.denominator())
        self.modulus = [int(c * self.scale ** (self.degree - i)) for i, c in enumerate(monic)]

    def coordinates(self, value: Scalar) -> Sequence[Rational]:
        """Return the rational coordinates of an element."""
        unscaled = self.in_absolute(value).list()
        return unscaled if self.scale == 1 else self._scaled(unscaled, -1)

    def in_absolute(self, value: Scalar) -> Scalar:
        """Return an element in the absolute field."""
        return value if self.absolute is self.field else self.absolute.structure()[1](value)

    def element(self, coordinates: Sequence[Rational]) -> Scalar:
        """Return the element with these coordinates."""
        if self.field is QQ:
            return coordinates[0]
        value = self.absolute(self._scaled(coordinates, 1))
        return value if self.absolute is self.field else self.absolute.structure()[0](value)

    def _scaled(self, coordinates: Sequence[Rational], sign: int) -> list[Rational]:
        return [c * QQ(self.scale) ** (sign * i) for i, c in enumerate(coordinates)]

    def cleared(self, values: Sequence[Scalar]) -> Cleared:
        """Write elements over one denominator."""
        rows = [self.coordinates(value) for value in values]
        denominator = lcm(*(int(c.denominator()) for row in rows for c in row))
        return Cleared([[int(c * denominator) for c in row] for row in rows], denominator)

    def height_bound(self, polynomial: Polynomial) -> int:
        """Return an integer above the multiplicative height of ``(1 : coefficients)``."""
        rows, denominator = self.cleared(polynomial.list())
        radius = 1 + max(map(abs, self.modulus))  # Cauchy's bound on the conjugates of theta.
        return max(denominator, *(_value([abs(c) for c in row], radius) for row in rows))

    def primes(self, above: int) -> Iterator[Prime]:
        """Yield an unramified prime of degree 1 over each odd prime that has one."""
        while True:
            prime = _next_prime(tuple(self.modulus), max(above, 2))
            above = prime.p
            yield prime


class Prime(NamedTuple):
    """The prime over ``p`` where ``theta`` is the simple ``root`` of its polynomial."""

    p: int
    root: int


class Cleared(NamedTuple):
    """Elements of a number field, as rows of integral coordinates over one denominator."""

    rows: list[list[int]]
    denominator: int

    def residues(self, modulus: int, root: int) -> list[int]:
        """Reduce the elements, or raise ``ValueError`` if the denominator is not a unit."""
        scale = pow(self.denominator, -1, modulus)
        return [_value(row, root) * scale % modulus for row in self.rows]


@lru_cache(maxsize=16)
def power_basis(field: Field) -> PowerBasis:
    """Return the power basis of a field; making an absolute field is slow."""
    return PowerBasis(field)


@lru_cache(maxsize=4096)
def _next_prime(modulus: tuple[int, ...], p: int) -> Prime:
    polynomial, derivative = pari.Polrev(modulus), _derivative(modulus)
    while True:
        p = int(pari.nextprime(p + 1))
        for root in map(int, polynomial.polrootsmod(p).lift()):
            if _value(derivative, root) % p:
                return Prime(p, root)


class Completion:
    """The residues modulo the power ``precision`` of a prime."""

    def __init__(self, basis: PowerBasis, prime: Prime, precision: int) -> None:
        self._basis, self._p, self._modulus = basis, prime.p, prime.p**precision
        derivative, root = _derivative(basis.modulus), prime.root
        while residue := _value(basis.modulus, root) % self._modulus:
            root -= residue * pow(_value(derivative, root), -1, self._modulus)
            root %= self._modulus
        self._root, self._different = root, _value(derivative, root)

    def image(self, polynomial: Polynomial) -> PariObject:
        """Reduce a polynomial, or raise ``ValueError`` if it is not integral."""
        residues = self._basis.cleared(polynomial.list()).residues(self._modulus, self._root)
        return pari.Polrev(residues).Mod(self._modulus) if residues else pari.Pol(0)

    def guess(self, residues: PariObject) -> list[Scalar] | None:
        """Return elements that reduce to the coefficients of a polynomial, if they look small."""
        basis = self._basis
        if basis.degree == 1:
            found = residues.bestappr(pari.sqrtint(self._modulus >> 6) + 1)
            is_found = found.type() != "t_VEC"
            return list(map(Rational, found.Vecrev())) if is_found else None
        elements = []
        for residue in residues.Vecrev():
            shortest = self._reduced_lattice(int(residue.lift()))[0]
            *top, bottom = map(int, shortest)
            if bottom % self._p == 0 or (8 * shortest.norml2()) ** len(shortest) > self._modulus**2:
                return None
            elements.append(basis.element([QQ((c, bottom)) for c in top]))
        different = basis.element([QQ(c) for c in _derivative(basis.modulus)])
        return [element / different for element in elements]

    def has_no_preimage(self, residue: int, bits: int) -> bool:
        """Tell whether it is proved that no element of height up to ``2^bits`` has the residue."""
        gram = (lattice := self._reduced_lattice(residue)).mattranspose() * lattice
        # No vector is shorter than the least of the Gram-Schmidt vectors, here in exact numbers.
        squares, least = gram.qfgaussred(), _squared_length(self._basis, bits)
        return all(squares[i, i] > least for i in range(len(gram)))

    def _reduced_lattice(self, residue: int) -> PariObject:
        """Return the ``(c, d)`` with ``c(theta) = d m'(theta) residue``, for the modulus ``m``."""
        size, modulus = self._basis.degree + 1, self._modulus
        first = [modulus, *(-pow(self._root, i, modulus) for i in range(1, size - 1))]
        rest = [[int(i == j) for j in range(size)] for i in range(1, size)]
        lattice = with_rows([[*first, residue * self._different % modulus], *rest])
        return lattice * lattice.qflll()


def deciding_precision(basis: PowerBasis, p: int, bits: int) -> int:
    """Return a precision at which nearly every residue has no preimage of height ``2^bits``."""
    size = basis.degree + 1
    wanted = size * (_squared_length(basis, bits).bit_length() // 2 + size + 8)
    return 8 * wanted // ((p**8).bit_length() - 1) + 1


def _squared_length(basis: PowerBasis, bits: int) -> int:
    r"""
    Bound the vector of an element `z` of height up to ``2^bits``, in a field of degree `n`.

    Some positive integer `d \le H(z)^n` makes `dz` integral, with conjugates below `H(z)^n`. Then
    `m'(\theta) dz = c(\theta)`, where `c = \sum dz_i m/(x - \theta_i)` has integer coefficients.
    """
    n = basis.degree
    return (n + 1) * (n * sum(map(abs, basis.modulus)) << n * (bits + 1)) ** 2


def _value(coefficients: Sequence[int], point: int) -> int:
    total = 0
    for coefficient in reversed(coefficients):
        total = total * point + coefficient
    return total


def _derivative(coefficients: Sequence[int]) -> list[int]:
    return [i * c for i, c in enumerate(coefficients)][1:]
