"""Curves, places, divisor classes and orders from text."""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

from sage_cf.core.types import Infinity, Integer, Order, PlaceArgument, Polynomial
from sage_cf.curves.hyperelliptic import notations
from sage_cf.curves.hyperelliptic.divisor_sums import INFINITY, read_point, read_sum
from sage_cf.curves.hyperelliptic.divisors import Divisor, checked_against, named_divisor
from sage_cf.curves.hyperelliptic.models import Curve
from sage_cf.curves.hyperelliptic.notations import Part
from sage_cf.formulas.grammar import excerpt, plain_text
from sage_cf.formulas.polynomial_text import (
    list_entries,
    read_a_invariants,
    read_constant,
    read_curve,
    read_field,
    read_polynomial,
    with_free_variable,
    without_call,
)

Model = tuple[Polynomial, Polynomial]

_AT_INFINITY = re.compile(rf"\+?{INFINITY}(_?\+ *- *{INFINITY}_?-)?", re.IGNORECASE)
_MINUS_INFINITY = re.compile(rf"(.*[])]) *- *([0-9]*) *\*? *{INFINITY}_?([+-]?)", re.IGNORECASE)
_NAME = re.compile(r"^(\w+)(\(\w\))? *(:?=|:) *")
_AGAINST = {"": "infinity", "iota": "conjugate", "conjugate": "conjugate"}


class DivisorArguments(NamedTuple):
    """A curve, a place and a root, as the functions of this package take them."""

    f: Model
    place: PlaceArgument
    root: Polynomial | None
    against: str


def read_model(f: str = "", *, h: str = "", field: str = "", ainvs: str = "") -> Model:
    """Read a curve from ``f``, with ``h`` if that is given apart, or from its a-invariants."""
    read = partial(read_a_invariants, ainvs) if ainvs.strip() else partial(read_curve, f)
    model = with_free_variable(read, read_field(field))
    if not h.strip():
        return model
    if model[1]:
        raise ValueError("h is given twice: with f and on its own")
    return model[0], _polynomial(h, model)


def refuse_short_list(model: Model, text: str) -> None:
    """Refuse five numbers that are more likely a-invariants than the coefficients of ``model``."""
    if model[0].degree() < 4 and (hint := a_invariant_hint(text)):
        raise ValueError(f"{excerpt(text)} ends in 0, as no list of coefficients needs to: {hint}")


def a_invariant_hint(text: str) -> str | None:
    """Return the other reading of a curve that is a list of five numbers."""
    text = without_call(plain_text(text)) if text.count(",") == 4 else ""
    if len(list_entries(text) or ()) != 5:
        return None
    return (
        "a list holds the coefficients of f from the constant term up; for the a-invariants of an "
        f"elliptic curve write EllipticCurve({text}), or use the heading ainvs"
    )


def read_named_divisor(
    curve: Curve,
    *,
    place: str = "",
    u: str = "",
    point: str = "",
    x: str = "",
    root: str = "",
    against: str = "",
) -> Divisor:
    """
    Read a divisor, or else ``inf+ - inf-``.

    ``place``, ``u`` and ``point`` each take any notation. They differ on numbers in square
    brackets: those are the coefficients of ``u``, a ``point``, or whichever fits as a ``place``.
    """
    if sum(bool(text.strip()) for text in (place, u, point, x)) > 1:
        raise ValueError("give one of a place, an x and a point")
    place, u, point = map(_without_class_brackets, (place, u, point))
    text = _NAME.sub("", plain_text(place or u or point))
    model, entries = curve.hyperelliptic_polynomials(), list_entries(text) or []
    letters = {"x", curve.ring.variable_name(), "[", ":"}
    is_numbers = text[:1] == "[" and bool(entries) and not letters & set(text[1:])
    is_sum = re.search(rf"[,:]|{INFINITY}", text, re.IGNORECASE) and not _AT_INFINITY.fullmatch(
        text
    )
    other = read_point(plain_text(against), curve) if re.search("[,:]", against) else None
    against = "infinity" if other else _read_against(against)

    def as_place() -> Divisor:
        arguments = _read_place(model, place or u or point, root, x, "", against)
        if other is None:
            return named_divisor(curve, *arguments[1:])
        if arguments.place is Infinity:
            raise ValueError("against a point, give a point or a pair")
        return made_up(notations.mumford_pair(curve, arguments.place, arguments.root))

    def made_up(part: Part, stated: str | None = None) -> Divisor:
        if stated and against not in ("infinity", stated):
            raise ValueError(f"the divisor is taken against {stated}, and against says {against}")
        if other is not None:
            return Divisor.of_part(curve, notations.difference(curve, part, other))
        return Divisor.of_part(curve, part, stated or against)

    is_wrapped = re.match(
        r"\w+ *! *\[[-0-9/, ]*\]$|\w+\(\[|\([^,:]*\) *-", text
    )  # R![0, 1], (x) - inf
    if root.strip() or not is_sum or (is_numbers and u) or (is_wrapped and not point):
        return as_place()
    if not is_numbers or point:
        return made_up(*read_sum(text, curve, against != "infinity"))
    if len(entries) not in (2, 3):
        return as_place()
    readings = {
        f"the point ({', '.join(entries)})": lambda: made_up(read_point(text, curve)),
        f"the place {_polynomial(text, model)}": as_place,
    }
    return notations.only_reading(text, readings, lambda found: found.jacobian_class().key())


def _without_class_brackets(text: str) -> str:
    """Return ``D`` for ``[D]``, as papers write a class."""
    plain = _NAME.sub("", plain_text(text))
    entries = list_entries(plain) or []
    is_class = len(entries) == 1 and re.search(rf"\(.*[,:].*\)|{INFINITY}", plain, re.IGNORECASE)
    return entries[0] if is_class else text


def read_divisor(
    f: str,
    *,
    h: str = "",
    field: str = "",
    place: str = "",
    root: str = "",
    x: str = "",
    point: str = "",
    against: str = "",
) -> DivisorArguments:
    """Read a curve and one place of it: a ``place``, an ``x``, or a ``point``; or else infinity."""
    model = read_model(f, h=h, field=field)
    return _read_place(model, place, root, x, point, _read_against(against))


def _polynomial(text: str, model: Model) -> Polynomial:
    return read_polynomial(text, model[0].base_ring(), model[0].variable_name())


def _read_place(
    model: Model, place: str, root: str, x: str, point: str, against: str
) -> DivisorArguments:
    ring = model[0].parent()
    given = [plain_text(text) for text in (place, x, point) if text.strip()]
    if len(given) > 1:
        raise ValueError("give one of a place, an x and a point")
    where, poles = given[0] if given else "inf", None
    if name := _NAME.match(where):  # "x = 1" gives a coordinate; "P = (0, 1)" is only a name.
        where, x = where[name.end() :], where if name[1] in ("x", ring.variable_name()) else x
    if named := _MINUS_INFINITY.fullmatch(where):
        where, poles, stated = named[1], named[2], f"infinity{named[3]}"
        if against not in ("infinity", stated):
            raise ValueError(f"the divisor is taken against {stated}, and against says {against}")
        against = stated
    value = _polynomial(_NAME.sub("", plain_text(root)), model) if root.strip() else None
    if _AT_INFINITY.fullmatch(where):
        return DivisorArguments(model, Infinity, value, against)
    if (pair := _pair(where, ring.variable_name(), bool(point.strip()))) is not None:
        if value is not None:
            raise ValueError("a point or a pair already holds its root")
        u, value = (_polynomial(entry, model) for entry in pair)
        u = ring.gen() - u if u.degree() <= 0 and not pair[0].startswith("[") else u
    elif x.strip():
        u = ring.gen() - read_constant(where, ring.base_ring())
    else:
        u = _polynomial(where, model)
        if u.degree() < 1:
            raise ValueError(f"a place is a polynomial such as {ring.gen() - u}, not {where}")
    if poles is not None and poles.lstrip("0") not in ("", str(u.degree())):
        raise ValueError(f"{excerpt(given[0])} does not have degree zero")
    return DivisorArguments(model, u, value, against)


def read_order(text: str) -> Order:
    """Read a positive integer or ``Infinity``."""
    text = plain_text(text)
    if re.fullmatch(rf"\+?{INFINITY}", text, re.IGNORECASE):
        return Infinity
    # A last group of 000 after one point or comma could be decimals as well as thousands.
    if not re.fullmatch(r"[0-9]+[.,]000", text):
        if whole := re.fullmatch(r"\+?([0-9]{1,1000})([.,]0+)?", text):
            digits = whole[1]
        elif re.fullmatch(r"[0-9]{1,3}([ ,.'\u2019_])[0-9]{3}(\1[0-9]{3}){0,300}", text):
            digits = re.sub(r"\D", "", text)
        else:
            digits = "0"
        if order := Integer(digits, 10):
            return order
    raise ValueError(f"the order must be a positive integer or infinity, not {excerpt(text)}")


def _read_against(text: str) -> str:
    word = plain_text(text).lower()
    return checked_against(_AGAINST.get(word) or re.sub(f"^{INFINITY}_?", "infinity", word))


def _pair(text: str, variable: str, is_point: bool) -> list[str] | None:
    """Return the two texts of a point or a Mumford pair, or ``None`` for a polynomial."""
    entries = list_entries(text.replace(":", ","))
    # Numbers in square brackets are coefficients, unless they are known to be a point.
    has_numbers_only = not {"x", variable, "["} & set(text[1:])
    if entries is None or (not is_point and text[0] == "[" and has_numbers_only):
        if is_point:
            raise ValueError(f"expected a point (x, y), not {excerpt(text)}")
        return None
    if len(entries) != 2 and entries[2:] != ["1"]:
        raise ValueError(f"expected a point (x, y) or a Mumford pair (u, v), not {excerpt(text)}")
    return entries[:2]
