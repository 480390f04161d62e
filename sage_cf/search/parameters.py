"""Boxes of integer parameters, and polynomials in one variable whose coefficients hold them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from sage_cf.core.errors import checked_integer
from sage_cf.kernel.sieve import Formula


def read_range(ends: Any, name: str) -> tuple[int, int]:
    """Return the checked lowest and highest value of the parameter ``name``."""
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise TypeError(f"the range of {name} must be a pair (low, high), not {ends!r}")
    low, high = (checked_integer(end, f"each end of the range of {name}") for end in ends)
    if low > high:
        raise ValueError(f"the range of {name} is empty: {low} is above {high}")
    return low, high


def _terms(value: Any, name: str) -> Iterator[tuple[Any, dict[str, int]]]:
    """Yield the rational coefficients, each with its exponents by name, from any tower of rings."""
    if isinstance(value, Polynomial | MPolynomial):
        names = value.parent().variable_names()
        for exponents, coefficient in value.dict().items():
            exponents = [exponents] if isinstance(value, Polynomial) else exponents
            for constant, inner in _terms(coefficient, name):
                outer = {n: inner.get(n, 0) + int(e) for n, e in zip(names, exponents) if e}
                yield constant, inner | outer
    elif QQ.has_coerce_map_from(parent(value)):
        yield QQ(value), {}
    else:
        raise TypeError(f"{name} must be a polynomial over the rationals, not over {parent(value)}")


def names_in(value: Any, name: str) -> set[str]:
    """Return the names of the variables that occur in the argument ``name``."""
    return {variable for _, exponents in _terms(value, name) for variable in exponents}


def family_ring(parameters: Sequence[str], variable: str) -> Any:
    """Return ``QQ[parameters][variable]``."""
    return PolynomialRing(PolynomialRing(QQ, len(parameters), list(parameters)), variable)


def read_into(ring: Any, value: Any, name: str) -> Any:
    """Return the argument ``name`` in ``ring``, matching the variables by their names."""
    generators = ring.gens_dict_recursive()
    if strangers := sorted(names_in(value, name) - set(generators)):
        raise ValueError(f"{name} has the variable {strangers[0]}, and the box has no range for it")
    return sum(
        (
            constant * math.prod(ring(generators[n]) ** e for n, e in exponents.items())
            for constant, exponents in _terms(value, name)
        ),
        ring.zero(),
    )


def formula(coefficient: Any) -> Formula:
    """Write a polynomial in the parameters with plain integers."""
    terms = (
        ((int(c.numerator()), int(c.denominator())), tuple(map(int, exponents)))
        for exponents, c in coefficient.dict().items()
    )
    return sorted(terms, key=lambda term: term[1])


def evaluate(terms: Formula, values: Sequence[int]) -> Any:
    """Return the value of a formula, as a rational number."""
    total = 0
    for (numerator, denominator), exponents in terms:
        product = numerator * math.prod(map(pow, values, exponents))
        total += product if denominator == 1 else QQ(product) / denominator
    return QQ(total)
