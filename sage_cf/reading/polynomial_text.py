"""Polynomials, curves and fields from text: formulas, equations and lists of coefficients."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from sage_cf.reading.formulas import MAX_DEGREE, Formula, excerpt, plain_text

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

_MAX_FIELD_BITS = 1024
_MAX_FIELD_DEGREE = 100
# "C:", "f =" or "f(x) :=" only names what follows.
_NAME_IN_FRONT = re.compile(r"^(\w+\s*:(?!=))?\s*([^\W\dyY](\(\w\))?\s*:?=)?")


def read_field(text: str) -> Any:
    """Read ``Q``, ``GF(q)``, ``Q(i)``, ``Q(t)``, or the polynomial that defines a number field."""
    text = plain_text(text)
    name = re.sub(r"\s", "", text).replace("QQ", "Q")
    if name in ("", "Q", "Z", "ZZ"):
        return QQ
    if name in ("Q(i)", "Q(I)"):
        return QuadraticField(-1, name[2])
    if re.fullmatch(r"Q\([A-Za-z]\)", name):
        return PolynomialRing(QQ, name[2]).fraction_field()
    if size := re.fullmatch(r"(?:GF|F_?)?([0-9({][-+0-9^(){}]*)", name):
        order = read_constant(size[1], QQ)
        if order.height().nbits() > _MAX_FIELD_BITS:
            raise ValueError(f"a finite field may have at most 2^{_MAX_FIELD_BITS} elements")
        if order < 2 or order.denominator() != 1 or not order.numerator().is_prime_power():
            raise ValueError(f"a finite field has a prime power as its size, and {order} is none")
        return GF(order.numerator(), "a")
    try:
        polynomial = read_polynomial(text)
    except ValueError as error:
        raise ValueError(f"a field is Q, GF(q), Q(i), Q(t) or a polynomial; {error}") from None
    if not 1 < polynomial.degree() <= _MAX_FIELD_DEGREE or not polynomial.is_irreducible():
        raise ValueError(
            f"a field is Q, GF(q), Q(i), Q(t) or an irreducible polynomial of degree 2 to "
            f"{_MAX_FIELD_DEGREE}, and {excerpt(text)} is not"
        )
    return NumberField(polynomial, polynomial.variable_name())


def read_polynomial(text: str, field: Any = QQ, variable: str | None = None) -> Any:
    """
    Read a formula, or a list of coefficients from the constant term up.

    The letter is free, unless the ``variable`` is given: then it is that one or ``x``.
    """
    value = read_rational_function(text, field, variable)
    if value.denominator().degree() > 0:
        raise ValueError(f"{excerpt(text)} is not a polynomial")
    return value.numerator() * ~value.denominator()[0]


def read_rational_function(text: str, field: Any = QQ, variable: str | None = None) -> Any:
    """Read what :func:`read_polynomial` does, or a quotient of polynomials."""
    text = _without_name(text)
    if (entries := list_entries(text)) is not None:
        if len(entries) > MAX_DEGREE + 1:
            raise ValueError(f"the degree of {excerpt(text)} is above the limit of {MAX_DEGREE:,}")
        ring = _ring(field, variable)
        return ring.fraction_field()(ring([read_constant(entry, field) for entry in entries]))
    formula = Formula(text, _constant_names(field))
    letters = _letters(formula, field)
    if len(letters) > 1:
        raise ValueError(
            f"{excerpt(text)} has the variables {', '.join(letters)}, and may have one; "
            "a letter for a constant needs a field that has it"
        )
    # A letter that Sage cannot take has become x, so then any letter will do.
    if variable and letters and letters[0] not in (variable, "x") and letters[0].isascii():
        raise ValueError(f"{excerpt(text)} must be written in the variable {variable}")
    ring = _ring(field, variable or next(iter(letters), None))
    top, bottom = _evaluate(formula, text, ring, dict.fromkeys(letters, ring.gen()))
    return top / bottom


def read_constant(text: str, field: Any) -> Any:
    """Read an element of ``field``."""
    formula = Formula(plain_text(text), _constant_names(field))
    if letters := _letters(formula, field):
        raise ValueError(f"{excerpt(text)} is not in {field}: it has the letter {letters[0]}")
    top, bottom = _evaluate(formula, text, field, {})
    return top / bottom


def read_multivariate(text: str, names: Sequence[str]) -> Any:
    """Read a polynomial over the rationals in the variables ``names``."""
    formula = Formula(_without_name(text), names)
    if strangers := formula.names[len(names) :]:
        raise ValueError(f"{excerpt(text)} has {strangers[0]}, which is none of {', '.join(names)}")
    ring = PolynomialRing(QQ, len(names), list(names))
    top, bottom = _evaluate(formula, text, ring, dict(zip(names, ring.gens())))
    if top % bottom:
        raise ValueError(f"{excerpt(text)} is not a polynomial")
    return top // bottom


def read_curve(text: str, field: Any = QQ) -> tuple[Any, Any]:
    """Read ``(f, h)`` of ``y^2 + h y = f`` from an equation, a list ``[f, h]``, or ``f`` alone."""
    text = _without_name(text)
    if "=" in text:
        return _read_equation(text, field)
    entries = list_entries(text)
    if entries is not None and len(entries) == 2:
        f, h = (read_polynomial(entry, field) for entry in entries)
        if max(f.degree(), h.degree()) > 0 or entries[0].startswith("["):
            variable = (f if f.degree() > 0 else h).variable_name()
            f, h = (read_polynomial(entry, field, variable) for entry in entries)
            return f, h
    f = read_polynomial(text, field)
    return f, f.parent().zero()


def list_entries(text: str) -> list[str] | None:
    """Return the entries of ``[a, b]``, ``(a, b)`` or ``{a, b}``; ``None`` for any other text."""
    entries, start, depth, is_one_bracket = [], 0, 0, text[:1] in ("[", "(", "{")
    for mark in re.finditer(r"[][(){},]", text):
        depth += (mark[0] in "[({") - (mark[0] in "])}")
        is_one_bracket &= depth > 0 or mark.end() == len(text)
        if mark[0] == "," and depth == 1:
            entries.append(text[start + 1 : mark.start()])
            start = mark.start()
    if not is_one_bracket or depth or text[0] + text[-1] not in ("[]", "()", "{}"):
        return None
    if not entries and text[0] != "[":
        return None
    entries = [entry.strip().strip("\"'") for entry in [*entries, text[start + 1 : -1]]]
    return entries if entries[-1] else entries[:-1]


def _without_name(text: str) -> str:
    return _NAME_IN_FRONT.sub("", plain_text(text)).strip()


def _read_equation(text: str, field: Any) -> tuple[Any, Any]:
    sides = re.split("==?", text)
    known = _constant_names(field)
    if len(sides) == 2:
        for side in sides:  # Each is read alone first, so that an error quotes what was typed.
            Formula(side.strip(), known)
        formula = Formula(f"({sides[0]}) - ({sides[1]})", known)
        letters = _letters(formula, field)
        for y in sorted(letters, key=lambda name: name.lower() != "y") if len(letters) == 2 else ():
            ring = _ring(field, letters[letters[0] == y])
            plane = PolynomialRing(ring, "second_coordinate")
            values = {name: plane.gen() if name == y else ring.gen() for name in letters}
            top, bottom = _evaluate(formula, text, plane, values)
            is_constant = bottom.degree() == 0 == bottom[0].degree() == top[2].degree()
            if top.degree() == 2 and is_constant:
                return -top[0] * ~top[2][0], top[1] * ~top[2][0]
    raise ValueError(f"{excerpt(text)} is not an equation y^2 + h(x) y = f(x)")


def _constant_names(field: Any) -> list[str]:
    return [] if field.is_prime_field() else [field.variable_name()]


def _letters(formula: Formula, field: Any) -> list[str]:
    return formula.names[len(_constant_names(field)) :]


def _ring(field: Any, letter: str | None) -> Any:
    if letter is None or not letter.isascii() or letter == "lambda":
        letter = "z" if "x" in _constant_names(field) else "x"
    return PolynomialRing(field, letter)


def _evaluate(formula: Formula, text: str, ring: Any, values: dict[str, Any]) -> tuple[Any, Any]:
    """Return the numerator and denominator in ``ring``; a name without a value is the field's."""

    def image(polynomial: Any) -> Any:
        total = ring.zero()
        for exponents, coefficient in polynomial.dict().items():
            term = ring(field(coefficient))
            for name, exponent in zip(formula.names, exponents):
                term *= values.get(name, field.gen()) ** exponent
            total += term
        return total

    field = ring
    while not field.is_field():
        field = field.base_ring()
    try:
        top, bottom = image(formula.top), image(formula.bottom)
    except ZeroDivisionError:
        top = bottom = ring.zero()
    if not bottom:
        raise ValueError(f"{excerpt(text)} divides by zero in {field}")
    return top, bottom
