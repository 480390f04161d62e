"""Polynomials, curves and fields from text: formulas, equations and lists of coefficients."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sage_cf.core import types
from sage_cf.core.types import (
    Field,
    MPolynomial,
    Polynomial,
    RationalFunction,
    Ring,
    RingElement,
    Scalar,
)
from sage_cf.formulas.grammar import MAX_DEGREE, Formula, excerpt, plain_text

# isort: split
from sage.arith.misc import fundamental_discriminant
from sage.categories.number_fields import NumberFields
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

# The LMFDB's: the degree, the number of real places, the absolute discriminant, and an index.
FIELD_LABEL = re.compile(r"([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,99})\.[0-9]{1,9}")

_MAX_FIELD_BITS = 1024
_MAX_FIELD_DEGREE = 100
_FIELDS = "Q, GF(q), Q(i), Q(sqrt(2)), Q(t), Q(a, b)"
# "C:", "f =", "f_1(x) =" or "poly1 :=" only names what follows.
_INDEX = r"(?:[0-9]{0,9}|_\w{1,40}|_\{[^{}]{1,40}\}|\[[0-9]{1,9}\])"
_NAME_IN_FRONT = re.compile(
    rf"^(\w{{1,40}}{_INDEX}\s*:(?!=))?\s*"
    rf"(\w{{1,40}}{_INDEX}(\(\w\))?\s*:=|([^\W\dyY]|[a-wzA-WZ]{{2}}|[A-Za-z]{{3,40}}){_INDEX}(\(\w\))?\s*=(?!=))?"
)
_PRIME_RING = r"(?:Rationals|RationalField|Integers|IntegerRing)\(\)"
# R![...] and Polynomial([...]) of Magma, R([...]) of Sage, and Polrev([...]) of GP.
_COEFFICIENTS = re.compile(
    rf"\w+ *! *(?=[\[(])(.*)|(?:Polynomial\( *[A-Z]\w*,|\w+\( *(?:{_PRIME_RING},)?) *(\[.*\]) *\)",
    re.DOTALL,
)
_UNIVERSE = re.compile(
    rf"\[\s*(?:{_PRIME_RING}|[A-Za-z]\w*)\s*\|"
)  # [Rationals() | 1, 2] of Magma.
_ROOT = re.compile(r"(?:\\?[sS]qrt|\u221a) *(?:\( *(-?[0-9]+) *\)|\{ *(-?[0-9]+) *\}|(-?[0-9]+))")
_TERM = re.compile(r"([-+]|^)(?:([0-9]{1,99})(?:\*?(?=x)|(?=[-+]|$))|(?=x))(x(?:\^([0-9]{1,2}))?)?")
_PLAIN_POLYNOMIAL = re.compile(rf"(?:{_TERM.pattern})+")
_PRINTED_CURVE = re.compile(
    r"(?:(?:Hyper)?elliptic Curve )?(?:over (?P<first>.+?) defined by |defined by )?"
    r"(?P<equation>[^=]+=.+?)(?: over (?P<last>.+))?",
    re.IGNORECASE,
)
# The names that Sage, Magma and TeX give to fields, and ours for them.
_FIELD_NAMES = {
    r"\\(mathbb|mathbf|Bold|bf)\b|\\(?=(QQ?|ZZ?|F)(\b|_))|(?i:\bthe\b)": " ",
    r"\{ *([QZF]) *\}": r"\1",
    r"(?i)Rational ?(Field(\(\))?|numbers)|Rationals(\(\))?|Integer Ring": "Q",
    r"(?i)Finite ?Field(?: of size (.+)| *\((.+)\))": r"GF(\1\2)",
    r"QuadraticField\( *(-?[0-9]+) *\)": r"Q(sqrt(\1))",
    r"(?i)(?:Fraction Field of \w+ Polynomial Ring|(?:Univariate )?rational function field) in "
    r"([\w, ]+) over +Q$": r"Q(\1)",
}


def read_field(text: str) -> Field:
    """Read a field by its usual name, as Sage prints it, or as the polynomial of a number field."""
    text = plain_text(text)
    if text in ("", "Q"):
        return QQ
    for pattern, replacement in _FIELD_NAMES.items():
        text = re.sub(pattern, replacement, text).strip()
    name = re.sub(r"\s", "", text).replace("QQ", "Q")
    if name in ("Q", "Z", "ZZ"):
        return QQ
    if label := FIELD_LABEL.fullmatch(name):
        return _labelled_field(label)
    if name in ("Q(i)", "Q(I)", "Q[i]", "Q[I]"):
        return QuadraticField(-1, name[2])
    if name[:2] in ("Q(", "Q[") and (root := _ROOT.fullmatch(name[2:-1])):
        return _quadratic_field(Integer(root[root.lastindex or 1], 10))
    if re.fullmatch(r"Q\([A-Za-z](,[A-Za-z])*\)", name):
        return PolynomialRing(QQ, name[2:-1]).fraction_field()
    if order := re.fullmatch(r"Q\(\\?(?:zeta|\u03b6)_?\{?([1-9][0-9]?)\}?\)", name):
        return CyclotomicField(int(order[1]), "zeta") if int(order[1]) > 2 else QQ
    if size := re.fullmatch(r"(?i:FiniteFieldin([a-z][0-9]*)ofsize)([0-9^]+)", name):
        return _finite_field(size[2], size[1])
    if size := re.fullmatch(r"(?:GF|F_?)?([0-9({][-+0-9^(){}]*)", name):
        return _finite_field(size[1], "a")
    printed = re.fullmatch(
        r"Number Field (?:in (\w+) )?with defining polynomial (.+?)( with \w+ = .*| over +Q)?", text
    )
    try:
        polynomial = read_polynomial(printed[2] if printed else text)
    except ValueError as error:
        raise ValueError(f"a field is {_FIELDS} or a polynomial; {error}") from None
    if polynomial.degree() == 1 and text.startswith("["):  # As a database lists the rationals.
        return QQ
    if not 1 < polynomial.degree() <= _MAX_FIELD_DEGREE or not polynomial.is_irreducible():
        raise ValueError(
            f"a field is {_FIELDS} or an irreducible polynomial of degree 2 to "
            f"{_MAX_FIELD_DEGREE}, and {excerpt(text)} is not"
        )
    return NumberField(polynomial, (printed[1] or "a") if printed else polynomial.variable_name())


def _labelled_field(label: re.Match[str]) -> Field:
    """Return the field of a label, if that determines it, with the LMFDB's generator as ``a``."""
    if label[0] == "1.1.1.1":
        return QQ
    D = Integer(label[3], 10) * (1 if label[2] == "2" else -1)
    if label[1] != "2":
        raise ValueError(f"the label {label[0]} does not determine a polynomial; give that instead")
    is_fundamental = D not in (0, 1) and D.nbits() < 100 and fundamental_discriminant(D) == D
    if label[2] not in ("0", "2") or not label[0].endswith(".1") or not is_fundamental:
        raise ValueError(f"{label[0]} is not the label of a quadratic field")
    x = _ring(QQ, "x").gen()
    return NumberField(x**2 - D // 4 if D % 4 == 0 else x**2 - x - (D - 1) // 4, "a")


def _quadratic_field(d: Integer) -> Field:
    if d.is_square():
        raise ValueError(f"{d} is a square, so Q(sqrt({d})) is Q")
    return QuadraticField(d, "i" if d == -1 else f"sqrt{d}".replace("-", "m"))


def _finite_field(size: str, generator: str) -> Field:
    order = read_constant(size, QQ)
    if order.height().nbits() > _MAX_FIELD_BITS:
        raise ValueError(f"a finite field may have at most 2^{_MAX_FIELD_BITS} elements")
    if order < 2 or order.denominator() != 1 or not order.numerator().is_prime_power():
        raise ValueError(f"a finite field has a prime power as its size, and {order} is none")
    return GF(order.numerator(), generator)


def read_polynomial(text: str, field: Field = QQ, variable: str | None = None) -> Polynomial:
    """
    Read a formula, or a list of coefficients from the constant term up.

    The letter is free, unless the ``variable`` is given: then it is that one or ``x``.
    """
    if field is QQ and (coefficients := _integer_coefficients(text)) is not None:
        # Sage takes a lone Python integer for a C int.
        return _ring(field, variable)(list(map(Integer, coefficients)))
    value = read_rational_function(text, field, variable)
    if value.denominator().degree() > 0:
        raise ValueError(f"{excerpt(text)} is not a polynomial")
    return value.numerator() * ~value.denominator()[0]


def _integer_coefficients(text: str) -> list[int] | None:
    """Read the two spellings that fill long tables, a hundred times faster than the grammar."""
    if len(text) > 2 * MAX_DEGREE:
        return None
    if re.fullmatch(r"\[ *(-?[0-9]+ *(, *|(?=\])))*\]", text):
        return [int(number) for number in re.findall("-?[0-9]+", text)]
    text = re.sub(r" *([-+*]) *", r"\1", text)
    if not _PLAIN_POLYNOMIAL.fullmatch(text):
        return None
    terms = [(int(n or bool(x)), int(sign + (c or "1"))) for sign, c, x, n in _TERM.findall(text)]
    coefficients = [0] * (max(terms)[0] + 1)
    for power, coefficient in terms:
        coefficients[power] += coefficient
    return coefficients


def read_rational_function(
    text: str, field: Field = QQ, variable: str | None = None
) -> RationalFunction:
    """Read what :func:`read_polynomial` does, or a quotient of polynomials."""
    text = without_name(text)
    is_reversed = text.startswith(("Pol(", "Poly(", "poly1d("))  # GP, SymPy and NumPy.
    if listed := _COEFFICIENTS.fullmatch(text):
        text = listed[1] or listed[2]
    entries = list_entries(text)
    # A blank between two terms may be the comma that [f, h] has lost.
    if entries and len(entries) == 1 and not listed and not re.search(r"\[|\w +\w", entries[0]):
        text = entries[0]  # Lists of curves put even a lone formula in brackets.
    elif entries is not None:
        entries = entries[::-1] if is_reversed else entries
        if len(entries) > MAX_DEGREE + 1:
            raise ValueError(f"the degree of {excerpt(text)} is above the limit of {MAX_DEGREE:,}")
        ring = _ring(field, variable)
        return ring.fraction_field()(ring([read_constant(entry, field) for entry in entries]))
    formula = formula_over(text, field)
    letters = letters_in(formula, field)
    if len(letters) > 1:
        raise ValueError(
            f"{excerpt(text)} has the variables {', '.join(letters)}, and may have one; "
            "a letter for a constant needs a field that has it"
        )
    # A letter that Sage cannot take has become x, so then any letter will do.
    if variable and letters and letters[0] not in (variable, "x") and letters[0].isascii():
        raise ValueError(f"{excerpt(text)} must be written in the variable {variable}")
    ring = _ring(field, variable or next(iter(letters), None))
    top, bottom = evaluate(formula, text, ring, dict.fromkeys(letters, ring.gen()))
    return top / bottom


def read_constant(text: str, field: Field) -> Scalar:
    """Read an element of ``field``: a formula, or its coefficients in the generator."""
    if "[" in text and (entries := list_entries(re.sub(r"^\w+ *! *", "", plain_text(text)))):
        if field not in NumberFields() or len(entries) != field.degree():
            raise ValueError(
                f"{excerpt(text)} is not in {field}: it has {len(entries)} coefficients"
            )
        if "[" not in "".join(entries):
            terms = (read_constant(c, QQ) * field.gen() ** k for k, c in enumerate(entries))
            return sum(terms, field.zero())
    formula = formula_over(plain_text(text), field)
    if letters := letters_in(formula, field):
        raise ValueError(f"{excerpt(text)} is not in {field}: it has the letter {letters[0]}")
    top, bottom = evaluate(formula, text, field, {})
    return top / bottom


def read_curve(text: str, field: Field = QQ) -> tuple[Polynomial, Polynomial]:
    """
    Read ``(f, h)`` of ``y^2 + h y = f`` from an equation, a list ``[f, h]``, or ``f`` alone.

    A curve may be written as Sage, Magma or GP make or print it. Then it may name its own field.
    """
    text = without_name(text)
    if call := re.fullmatch(
        r"(EllipticCurve|ellinit|HyperellipticCurve) *(\(.*\))", text, re.DOTALL
    ):
        if call[1] != "HyperellipticCurve":
            return read_a_invariants(call[2][1:-1], field)
        text = call[2] if list_entries(call[2]) else call[2][1:-1].strip()
    has_words = "=" in text and 1 < len(re.findall("over|defined|=", text)) < 9
    if printed := has_words and _PRINTED_CURVE.fullmatch(" ".join(text.split())):
        own = read_field(name) if (name := printed["first"] or printed["last"]) else field
        if field is not QQ and own is not field:
            raise ValueError(f"the curve is over {own}, and the field is given as {field}")
        return _read_equation(printed["equation"].rstrip(" ."), own)
    if "=" in text:
        return _read_equation(text, field)
    entries = list_entries(text)
    if entries is not None and len(entries) == 2:
        f, h = (read_polynomial(entry, field) for entry in entries)
        if max(f.degree(), h.degree()) > 0 or "[" in entries[0]:
            variable = (f if f.degree() > 0 else h).variable_name()
            if f.parent() is not h.parent() or variable != "x":
                f, h = (read_polynomial(entry, field, variable) for entry in entries)
            return f, h
    f = read_polynomial(text, field)
    return f, f.parent().zero()


def with_free_variable(
    read: Callable[[Field], tuple[Polynomial, Polynomial]], field: Field
) -> tuple[Polynomial, Polynomial]:
    """
    Return the curve that ``read`` finds over ``field``, where both may be written in one letter.

    Over the field of ``x^2 - 5``, the text ``x^5 + 1`` is a number. Where the text is thus no curve
    of positive genus, the letter is freed for the variable, and the generator is called ``a``.
    """
    is_number_field = field is not QQ and field in NumberFields()
    if not is_number_field or field.variable_name() != field.polynomial().variable_name():
        return read(field)

    def degree(over: Field) -> int:
        try:
            f, h = read(over)
        except ValueError:
            return -1
        return max(f.degree(), 2 * h.degree(), 0)

    as_named = degree(field)
    if as_named > 2:
        return read(field)
    renamed = NumberField(field.polynomial(), "b" if field.variable_name() == "a" else "a")
    return read(renamed if degree(renamed) > as_named else field)


def read_a_invariants(text: str, field: Field = QQ) -> tuple[Polynomial, Polynomial]:
    """Read ``(f, h)`` of the elliptic curve ``[a1, a2, a3, a4, a6]`` or ``[a4, a6]``."""
    text = without_name(text)
    if ";" in text and "[" not in text:  # 0,0;0,0;0,0;0,1;1,0 has elements as coefficients.
        text = f"[[{text.replace(';', '],[')}]]"
    entries = list_entries(text) or []
    if len(entries) not in (2, 5):
        raise ValueError(f"a-invariants are [a1, a2, a3, a4, a6] or [a4, a6], not {excerpt(text)}")
    a1, a2, a3, a4, a6 = (read_constant(a, field) for a in ["0"] * (5 - len(entries)) + entries)
    ring = _ring(field, None)
    return ring([a6, a4, a2, 1]), ring([a3, a1])


def list_entries(text: str) -> list[str] | None:
    """Return the entries of ``[a, b]``, ``(a, b)`` or ``{a, b}``; ``None`` for any other text."""
    text = _UNIVERSE.sub("[", text).replace("[*", "[").replace("*]", "]")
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


def without_call(text: str) -> str:
    """Return the list in a call whose name, unlike ``Polrev``, does not say what it makes of it."""
    call = re.fullmatch(r"(?![Pp]ol|EllipticCurve|ellinit)\w+\( *(\[.*\]) *\)", text)
    return call[1] if call else text


def without_name(text: str) -> str:
    """Return a plain formula without the name in front of it."""
    return _NAME_IN_FRONT.sub("", plain_text(text).rstrip(",")).strip()


def _read_equation(text: str, field: Field) -> tuple[Polynomial, Polynomial]:
    sides = re.split("==?", text)
    if len(sides) == 2:
        for side in sides:  # Each is read alone first, so that an error quotes what was typed.
            formula_over(side.strip(), field)
        formula = formula_over(f"({sides[0]}) - ({sides[1]})", field)
        letters = letters_in(formula, field)
        for y in sorted(letters, key=lambda name: name.lower() != "y") if len(letters) == 2 else ():
            ring = _ring(field, letters[letters[0] == y])
            plane = PolynomialRing(ring, "second_coordinate")
            values = {name: plane.gen() if name == y else ring.gen() for name in letters}
            top, bottom = evaluate(formula, text, plane, values)
            is_constant = bottom.degree() == 0 == bottom[0].degree() == top[2].degree()
            if top.degree() == 2 and is_constant:
                return -top[0] * ~top[2][0], top[1] * ~top[2][0]
    raise ValueError(f"{excerpt(text)} is not an equation y^2 + h(x) y = f(x)")


def _constant_names(field: Ring) -> list[str]:
    return [] if field.is_prime_field() else list(field.variable_names())


def formula_over(text: str, field: Field, variables: Sequence[str] = ()) -> Formula:
    """Read a formula, in which ``sqrt(d)`` may be a multiple of the generator of the field."""

    def as_multiple(root: re.Match[str]) -> str:
        square = field.gen() ** 2
        is_pure = field is not QQ and field.characteristic() == 0 and square in QQ
        ratio = Integer(root[root.lastindex or 1], 10) / QQ(square) if is_pure else QQ(-1)
        if not ratio.is_square():
            raise ValueError(f"{excerpt(root[0])} needs the field Q({root[0]}), not {field}")
        return f"({ratio.sqrt()} {field.variable_name()})"

    return Formula(_ROOT.sub(as_multiple, text), [*_constant_names(field), *variables])


def letters_in(formula: Formula, field: Field) -> list[str]:
    """Return the names in a formula that are not constants of the field."""
    return formula.names[len(_constant_names(field)) :]


def _ring(field: Field, letter: str | None) -> types.PolynomialRing:
    if letter is None or not letter.isascii() or letter == "lambda":
        letter = "z" if "x" in _constant_names(field) else "x"
    return PolynomialRing(field, letter)


def evaluate(
    formula: Formula, text: str, ring: Ring, letters: Mapping[str, RingElement]
) -> tuple[Any, Any]:
    """Return the numerator and denominator in ``ring``; a name without a value is the field's."""

    def image(polynomial: MPolynomial) -> Polynomial:
        total = ring.zero()
        for exponents, coefficient in polynomial.dict().items():
            term = ring(field(coefficient))
            for name, exponent in zip(formula.names, exponents):
                term *= values[name] ** exponent
            total += term
        return total

    field = ring
    while not field.is_field():
        field = field.base_ring()
    values = {**dict(zip(_constant_names(field), field.gens())), **letters}
    try:
        top, bottom = image(formula.top), image(formula.bottom)
    except ZeroDivisionError:
        top = bottom = ring.zero()
    if not bottom:
        raise ValueError(f"{excerpt(text)} divides by zero in {field}")
    return top, bottom
