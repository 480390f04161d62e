"""Hashable values that equal Sage objects share, even when they lie in different rings."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from sage.categories.function_fields import FunctionFields
from sage.categories.number_fields import NumberFields
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field_element import FractionFieldElement

from sage_cf.core.types import Element, Integer, Matrix, MPolynomial, Polynomial, Rational, Vector


def fingerprint(value: object) -> Hashable:
    """Return what an embedding of rings keeps of a value, or ``None`` where that is not known."""
    if isinstance(value, list | tuple):
        return tuple(map(fingerprint, value))
    if isinstance(value, Mapping):
        return frozenset((key, fingerprint(entry)) for key, entry in value.items())
    if isinstance(value, Element) and not isinstance(value, Integer | Rational):
        return _of_element(value)
    return value if isinstance(value, Hashable) else None


def _of_element(value: Element) -> Hashable:
    ring = value.parent()
    if isinstance(value, Polynomial | MPolynomial) and value.is_constant():
        return fingerprint(value.constant_coefficient())
    if isinstance(value, MPolynomial):
        return frozenset(map(fingerprint, value.coefficients()))
    if isinstance(value, Polynomial | Vector | Matrix):
        return fingerprint(value.list())
    if isinstance(ring, FiniteField):
        polynomial = value.minpoly()
        return int(-polynomial[0]) if polynomial.degree() == 1 else tuple(map(int, polynomial))
    if ring in NumberFields():
        return fingerprint(value.trace() / ring.absolute_degree())
    if ring in FunctionFields():
        return fingerprint(value.element())
    if isinstance(value, FractionFieldElement) and isinstance(value.numerator(), Polynomial):
        top, bottom = value.numerator(), value.denominator()
        if bottom.degree() == 0:
            return fingerprint(top / bottom[0])
        return top.degree() - bottom.degree(), fingerprint(top.list()[-1] / bottom.list()[-1])
    return None
