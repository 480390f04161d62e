"""Places, points and orders from text, as arguments for :func:`~sage_cf.divisor_order`."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from sage_cf.reading.formulas import excerpt, plain_text
from sage_cf.reading.polynomial_text import (
    list_entries,
    read_constant,
    read_curve,
    read_field,
    read_polynomial,
)

# isort: split
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

_INFINITY = r"(?:\\infty|infinity|infinite|infty|inf|oo|\u221e)"
_AT_INFINITY = re.compile(rf"\+?{_INFINITY}(_?\+ *- *{_INFINITY}_?-)?", re.IGNORECASE)
_MINUS_INFINITY = re.compile(rf"(.*[])]) *- *([0-9]*) *\*? *{_INFINITY}_?([+-]?)", re.IGNORECASE)
_NAME = re.compile(r"^(\w+)(\(\w\))? *(:?=|:) *")
_AGAINST = {"": "infinity", "iota": "conjugate", "conjugate": "conjugate"}


class DivisorArguments(NamedTuple):
    """The positional arguments of :func:`~sage_cf.divisor_order`."""

    f: Any
    place: Any
    root: Any
    against: str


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
    """Read a curve and a divisor on it: a ``place``, an ``x``, or a ``point``; or else infinity."""
    constants = read_field(field)
    model = read_curve(f, constants)
    ring = model[0].parent()

    def polynomial(text: str) -> Any:
        return read_polynomial(text, constants, ring.variable_name())

    if h.strip():
        if model[1]:
            raise ValueError("h is given twice: with f and on its own")
        model = model[0], polynomial(h)
    given = [plain_text(text) for text in (place, x, point) if text.strip()]
    if len(given) > 1:
        raise ValueError("give one of a place, an x and a point")
    where, poles = given[0] if given else "inf", None
    if name := _NAME.match(where):  # "x = 1" gives a coordinate; "P = (0, 1)" is only a name.
        where, x = where[name.end() :], where if name[1] in ("x", ring.variable_name()) else x
    if named := _MINUS_INFINITY.fullmatch(where):
        where, poles, stated = named[1], named[2], f"infinity{named[3]}"
        if against.strip() and _read_against(against) != stated:
            raise ValueError(f"the divisor is taken against {stated}, and against says {against}")
        against = stated
    value = polynomial(_NAME.sub("", plain_text(root))) if root.strip() else None
    if _AT_INFINITY.fullmatch(where):
        return DivisorArguments(model, Infinity, value, _read_against(against))
    if (pair := _pair(where, ring.variable_name(), bool(point.strip()))) is not None:
        if value is not None:
            raise ValueError("a point or a pair already holds its root")
        u, value = map(polynomial, pair)
        u = ring.gen() - u if u.degree() <= 0 and not pair[0].startswith("[") else u
    elif x.strip():
        u = ring.gen() - read_constant(where, constants)
    else:
        u = polynomial(where)
        if u.degree() < 1:
            raise ValueError(f"a place is a polynomial such as {ring.gen() - u}, not {where}")
    if poles is not None and poles.lstrip("0") not in ("", str(u.degree())):
        raise ValueError(f"{excerpt(given[0])} does not have degree zero")
    return DivisorArguments(model, u, value, _read_against(against))


def read_order(text: str) -> Any:
    """Read a positive integer or ``Infinity``."""
    text = plain_text(text)
    if re.fullmatch(rf"\+?{_INFINITY}", text, re.IGNORECASE):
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
    return _AGAINST.get(word) or re.sub(f"^{_INFINITY}_?", "infinity", word)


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
