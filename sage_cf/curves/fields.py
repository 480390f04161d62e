"""The fields of constants: which ones are accepted, and the few things asked of their elements."""

from __future__ import annotations

from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.categories.number_fields import NumberFields
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ


def exact_field(ring: Any) -> Any:
    """Return the field of fractions of a ring of coefficients, or say why it will not do."""
    if ring is QQ:
        return ring
    if not ring.is_exact():
        raise ValueError(f"the coefficients lie in an inexact ring, {ring}; use an exact field")
    if not ring.is_integral_domain():
        raise ValueError(f"the coefficients must lie in a field, and {ring} has zero divisors")
    if isinstance(ring, IntegerModRing_generic) and not isinstance(ring, FiniteField):
        return GF(ring.order())
    return ring.fraction_field()


def is_number_field(field: Any) -> bool:
    """Tell whether ``field`` is a number field, the rationals included."""
    return field is QQ or field in NumberFields()


def parameter_base(field: Any) -> Any:
    """Return ``k`` if ``field`` is a field ``k(t)`` of one parameter, and otherwise ``None``."""
    if isinstance(field, FractionField_generic) and isinstance(field.ring().gen(), Polynomial):
        return field.base_ring().fraction_field()
    if field in FunctionFields() and field.base_field() is field:
        return field.constant_base_field()
    return None


def absolute_degree(field: Any) -> int:
    """Return the degree over the rationals of the algebraic numbers in ``field``."""
    base = parameter_base(field)
    return int(field.absolute_degree()) if base is None else absolute_degree(base)


def is_preferred(value: Any) -> bool:
    """
    Tell whether a nonzero constant or polynomial is the one of ``value`` and ``-value`` we choose.

    Its first nonzero coordinate, from the constant term up, is positive; modulo ``p``, below
    ``p/2``. For a quotient of polynomials it is the quotient of the leading coefficients.
    """
    parent = value.parent()
    if isinstance(value, Polynomial):
        return is_preferred(next(filter(None, value.list())))
    if parent is QQ:
        return bool(value > 0)
    if parent.is_finite():
        if parent.is_prime_field():
            return bool(2 * Integer(value) < parent.order())
        return is_preferred(value.polynomial())
    if is_number_field(parent):
        return is_preferred(next(filter(None, value.list())))
    if (base := parameter_base(parent)) is not None:
        top, bottom = value.numerator(), value.denominator()
        return is_preferred(base(top.leading_coefficient()) / bottom.leading_coefficient())
    return (len(str(value)), str(value)) < (len(str(-value)), str(-value))


def preferred(value: Any) -> Any:
    """Return the preferred one of ``value`` and ``-value``."""
    return value if not value or is_preferred(value) else -value


def square_root(constant: Any) -> Any:
    """Return the preferred square root of ``constant`` in its field, or ``None``."""
    if constant.is_one():
        return constant
    if parameter_base(constant.parent()) is not None:
        roots = constant.parent()["root"]([-constant, 0, 1]).roots(multiplicities=False)
        return preferred(roots[0]) if roots else None
    return preferred(constant.parent()(constant.sqrt())) if constant.is_square() else None


def multiplicative_order(constant: Any) -> Any:
    """Return the order of a nonzero constant, which may be ``Infinity``."""
    base = parameter_base(constant.parent())
    if base is None:
        return constant.multiplicative_order()
    top, bottom = constant.numerator(), constant.denominator()
    if top.degree() != bottom.degree():
        return Infinity
    ratio = base(top.leading_coefficient()) / bottom.leading_coefficient()
    return multiplicative_order(ratio) if constant == ratio else Infinity
