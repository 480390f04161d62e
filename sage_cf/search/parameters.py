"""Polynomials in one variable whose coefficients are rational functions of parameters."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.polynomial import polynomial_ring_constructor
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from sage_cf.core.types import (
    Expression,
    Int,
    MPolynomial,
    Polynomial,
    PolynomialRing,
    Rational,
    Ring,
    RingElement,
)
from sage_cf.kernel.sieve import Formula
from sage_cf.search.ranges import read_range as read_range

FamilyArgument = RingElement | Int


def polynomial_ring(base: Ring, names: Sequence[str]) -> Ring:
    """Return the multivariate ring, even for one name."""
    return polynomial_ring_constructor.PolynomialRing(base, len(names), list(names))


def family_ring(parameters: Sequence[str], variable: str) -> PolynomialRing:
    """Return ``QQ[parameters][variable]``."""
    return polynomial_ring(QQ, parameters)[variable]


def _monomials(value: Polynomial | MPolynomial) -> Iterator[tuple[RingElement, dict[str, int]]]:
    """Yield the coefficients, each with its exponents by name."""
    names = value.parent().variable_names()
    for exponents, coefficient in value.dict().items():
        exponents = [exponents] if isinstance(value, Polynomial) else exponents
        yield coefficient, {name: int(e) for name, e in zip(names, exponents) if e}


def _quotient(value: FamilyArgument, name: str) -> tuple[RingElement, RingElement] | None:
    """Return the numerator and the denominator of a fraction or of a symbolic expression."""
    if isinstance(value, Expression):
        ring = polynomial_ring(QQ, [str(variable) for variable in value.variables()] or ["x"])
        try:
            top, bottom = (part.polynomial(ring=ring) for part in value.numerator_denominator())
        except (TypeError, ValueError):
            raise TypeError(f"{name} must be a polynomial over the rationals: {value}") from None
        return top, bottom
    if isinstance(value, FractionFieldElement):
        return value.numerator(), value.denominator()
    return None


def names_in(value: FamilyArgument, name: str) -> set[str]:
    """Return the names of the variables that occur in the argument ``name``."""
    if quotient := _quotient(value, name):
        return names_in(quotient[0], name) | names_in(quotient[1], name)
    if isinstance(value, Polynomial | MPolynomial):
        return set().union(*(names_in(c, name).union(powers) for c, powers in _monomials(value)))
    if not QQ.has_coerce_map_from(parent(value)):
        raise TypeError(f"{name} must be a polynomial over the rationals, not over {parent(value)}")
    return set()


def _substituted(
    value: FamilyArgument, name: str, variables: Mapping[str, MPolynomial]
) -> RingElement:
    if quotient := _quotient(value, name):
        top, bottom = (_substituted(part, name, variables) for part in quotient)
        return top / bottom
    if not isinstance(value, Polynomial | MPolynomial):
        return QQ(value)
    terms = (
        _substituted(c, name, variables) * math.prod(variables[n] ** e for n, e in powers.items())
        for c, powers in _monomials(value)
    )
    return sum(terms, QQ.zero())


def read_into(ring: PolynomialRing, value: FamilyArgument, name: str) -> Polynomial:
    """
    Return the argument ``name``, from any tower of rings, in ``ring``; names match the variables.

    If parameters are in a denominator, the coefficients are in the field of fractions.
    """
    flat = polynomial_ring(QQ, [*ring.base_ring().variable_names(), ring.variable_name()])
    if strangers := sorted(names_in(value, name) - set(flat.variable_names())):
        raise ValueError(f"{name} has the variable {strangers[0]}, and the box has no range for it")
    fraction = flat.fraction_field()(_substituted(value, name, flat.gens_dict()))
    top, bottom = (
        ring(part.polynomial(flat.gens()[-1]).dict())
        for part in (fraction.numerator(), fraction.denominator())
    )
    if bottom.degree() > 0:
        raise ValueError(f"{name} must be a polynomial in {ring.gen()}, and it divides by {bottom}")
    if bottom[0].is_constant():
        return top * ~QQ(bottom[0])
    return top.change_ring(ring.base_ring().fraction_field()) * ~bottom[0]


def cleared(ring: PolynomialRing, value: Polynomial) -> tuple[Polynomial, MPolynomial]:
    """Return the numerator in ``ring`` of what :func:`read_into` gave, and its denominator."""
    base = ring.base_ring()
    denominator = base.one()
    for coefficient in value if value.base_ring().is_field() else ():
        denominator = denominator.lcm(coefficient.denominator())
    denominator *= ~denominator.lc()
    return ring([base(c * denominator) for c in value]), denominator


def formula(coefficient: RingElement) -> Formula:
    """Write a polynomial in the parameters with plain integers."""
    terms = (
        ((int(c.numerator()), int(c.denominator())), tuple(map(int, exponents)))
        for exponents, c in coefficient.dict().items()
    )
    return sorted(terms, key=lambda term: term[1])


def evaluate(terms: Formula, values: Sequence[int | Rational]) -> Rational:
    """Return the value of a formula, as a rational number."""
    total = 0
    for (numerator, denominator), exponents in terms:
        product = numerator * math.prod(map(pow, values, exponents))
        total += product if denominator == 1 else QQ(product) / denominator
    return QQ(total)
