"""The curve of a row, and the other curves that its writer may have meant."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from sage_cf.claims.row_claims import Claim
from sage_cf.curves.curve_text import read_smooth_curve
from sage_cf.curves.hyperelliptic.divisor_text import read_model
from sage_cf.curves.protocol import Curve
from sage_cf.formulas.grammar import excerpt
from sage_cf.formulas.polynomial_text import (
    FIELD_LABEL,
    list_entries,
    read_field,
    read_polynomial,
    without_call,
    without_name,
)
from sage_cf.tables.columns import DIVISORS
from sage_cf.tables.rows import Cell, Mention, Unseen
from sage_cf.tables.shapes import degree_in, shape_of

# Under a heading with one of these words, a number or a list is neither a field nor h.
_INVARIANTS = re.compile(
    r"(?i:(?<![a-z])(cond|conductor|rank|genus|regulator|igusa|tamagawa|sha|aut|level|index|count"
    r"|year|page|line|row|no)(?![a-z]))|^[#N]$"
)
_LARGEST_LIKELY_SIZE = 1000  # Of a finite field that a table gives as a bare number.
_LARGEST_LIKELY_H = 4  # Its degree, up to genus 3.
_NAME_THE_FIELD = "name the field, even Q, with --field"
_IN_ONE_LETTER = re.compile(r"([-+*/^()\[\]{}0-9, ]|[a-z](?![a-z]))+")
_PERHAPS_A_FIELD = re.compile(r"[QF]\}? ?[(_]|[a-z]\^\W?[0-9]|^\[[-0-9, ]*, ?1\]$")
_POWER_OR_VARIABLE = re.compile(r"[^y]\^|(?<![A-Za-z])[xt](?![A-Za-z])|\[")
_TWIST = re.compile(r"(?!1$)-?[1-9][0-9]{0,29}")
_NO_FIELDS = ("number", "name", "group", "divisor", "model")  # By their shape.


class OtherReading(NamedTuple):
    """What the cells of a row would be on some ``supposition``, and the option that settles it."""

    changes: Mapping[str, str] | None  # If they cannot be known, the row cannot be refuted.
    supposition: str
    remedy: str


def curve_of(cells: Mapping[str, str]) -> Curve:
    """Read the curve of a row. No bare list stands for a line or a conic."""
    cells = _in_its_equation(cells)
    texts = _texts_of_curve(cells)
    if is_short_weierstrass(cells):
        return read_smooth_curve(ainvs=texts["f"], field=texts["field"])
    entries = _bare_list(cells)
    if entries is not None and len(entries) != 5 and read_model(**texts)[0].degree() < 3:
        raise ValueError(
            f"{excerpt(texts['f'])} gives no curve of positive genus; if a conic or a line is "
            "meant, write it as a formula"
        )
    curve = read_smooth_curve(**texts)
    # The grammar takes a name such as E, 11a or HyperellipticCurve(f) for a line in that letter.
    if not curve.genus and not _POWER_OR_VARIABLE.search(_plain(texts["f"])):
        raise ValueError(f"{excerpt(texts['f'])} only names a curve; give its equation")
    return curve


def _texts_of_curve(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: cells.get(name, "") for name in ("f", "h", "field", "ainvs")}


def _in_its_equation(cells: Mapping[str, str]) -> Mapping[str, str]:
    """Put `f` and `h` into the equation that is given for all rows, unless a row has its own."""
    if "equation" not in cells or "f" not in cells or shape_of(cells["f"]) == "model":
        return cells
    if cells.get("h") and "h" not in cells["equation"]:
        raise ValueError(f"the row gives h, and the equation {cells['equation']} has none")

    def value(letter: re.Match[str]) -> str:
        polynomial = read_polynomial(cells.get(letter[1], "0"), read_field(cells.get("field", "")))
        return f"({polynomial.change_variable_name('x')})"

    return {**cells, "f": re.sub(r"([fh])(?:\(x\))?", value, cells["equation"]), "h": ""}


def is_short_weierstrass(cells: Mapping[str, str]) -> bool:
    """Tell whether the curve is a list of two constants, which are then `a_4` and `a_6`."""
    return len(_bare_list(cells) or ()) == 2


def _bare_list(cells: Mapping[str, str]) -> list[str] | None:
    """Return the entries, if all that is given of the curve is one list of constants."""
    is_alone = not any(cells.get(name) for name in ("ainvs", "h", "equation"))
    return _constants_in(cells.get("f", "")) if is_alone else None


@lru_cache(maxsize=16)
def _constants_in(text: str) -> list[str] | None:
    if "," not in text or re.search(r"x|\$\.1|\^", text):
        return None
    entries = list_entries(without_name(text))
    return None if entries is None or (len(entries) == 2 and "[" in entries[0]) else entries


def other_readings(claim: Claim, cells: Mapping[str, str]) -> list[OtherReading]:
    """Return the other plausible readings of a claim. ``cells`` are its own, with the defaults."""
    unread = [
        cell
        for cell in claim.others
        if cell.text and not cell.is_stated and not _INVARIANTS.search(cell.heading)
    ]
    is_f_alone = cells.keys().isdisjoint(("h", "ainvs", "equation"))
    lacks_h = is_f_alone and bool(unread or claim.mentions) and shape_of(cells["f"]) != "model"
    lacks_field = not cells.get("field", "").strip() and " over " not in cells.get("f", "")
    lacks_divisor = "order" in cells and cells.keys().isdisjoint(DIVISORS)
    curves = list(_of_the_list(claim, cells))
    fields: list[OtherReading] = []
    divisors = []
    for cell in unread:
        curves += _as_h(cell) if lacks_h else ()
        curves += _as_twist(cell, cells)
        fields += _as_field(cell) if lacks_field else ()
        if lacks_divisor and shape_of(cell.text) == "divisor":
            divisors.append(_taking(cell, "the divisor", {"place": cell.text}))
    for mention in claim.mentions:
        if mention.column in ("h", "equation"):
            curves += [_as_mentioned(mention, cells)] if lacks_h else ()
        elif mention.column == "rest":
            remedy = "put it on one line, or else name the column f with --columns"
            curves += [] if "f" in claim.stated else [OtherReading(None, mention.text, remedy)]
        elif mention.column == "heading":
            supposition = f"the heading {excerpt(mention.text)} means something else"
            curves.append(OtherReading(None, supposition, "say what with --columns"))
        elif lacks_field:
            fields.append(_as_mentioned(mention, cells))
    return [*curves, *fields, *divisors, *combined(curves, fields)]


def other_kinds(claim: Claim) -> list[OtherReading]:
    """Return what else an order without a divisor may be, unless its kind has been stated."""
    cells = claim.cells
    if "order" not in cells or "order" in claim.stated or not cells.keys().isdisjoint(DIVISORS):
        return []
    kinds = {"torsion-order": "the group"}
    if cells["order"] != "1":  # Nobody claims a point of order 1.
        kinds["point-order"] = "some point"
    return [
        OtherReading(
            {"order": "", kind: cells["order"]},
            f"the order is that of {owner}",
            f"say which with --claim {kind} or --claim order",
        )
        for kind, owner in kinds.items()
        if kind not in cells
    ]


def combined(firsts: Sequence[OtherReading], seconds: Sequence[OtherReading]) -> list[OtherReading]:
    """Return the readings that make a supposition of each list."""
    return [
        OtherReading({**a.changes, **b.changes}, f"{a.supposition} and {b.supposition}", a.remedy)
        for a, b in product(firsts, seconds)
        if a.changes and b.changes and a.remedy not in b.remedy  # No cell is both.
    ]


def _as_mentioned(mention: Mention, cells: Mapping[str, str]) -> OtherReading:
    column, text = mention
    if column is None:
        return OtherReading(None, f"the curve is {text[0].lower()}{text[1:]}", _NAME_THE_FIELD)
    if column == "field":
        is_tried = text.startswith("GF(") or _is_field(text)  # The 12 of "mod 12" names no field.
        field = {column: text} if is_tried else None
        return OtherReading(field, f"the field is {text}", _NAME_THE_FIELD)
    changes: dict[str, str] | None = {column: text}
    if re.search("[a-eg-wz]", text) and not _is_curve({**cells, column: text}):
        changes = None  # It has a parameter, whose value is not known.
    name = "h" if column == "h" else "the equation"
    remedy = "give the equation, even y^2 = f, with --equation"
    return OtherReading(changes, f"{name} is {text}", remedy)


def _is_curve(cells: Mapping[str, str]) -> bool:
    try:
        curve_of(cells)
    except ValueError:
        return False
    return True


def _of_the_list(claim: Claim, cells: Mapping[str, str]) -> Iterator[OtherReading]:
    """Yield the other meanings of a list, unless ``--columns`` has said that it is f."""
    if "f" in claim.stated:
        return
    if is_in_call := cells.get("f", "") != (listed := without_call(cells.get("f", ""))):
        cells = {**cells, "f": listed}
    if (entries := _bare_list(cells)) is None:
        pair = list_entries(cells.get("f", "")) or []
        if len(pair) == 2 and degree_in(pair[0]) == degree_in(pair[1]) > 2:
            remedy = "name its column f with --columns, if it is [f, h]"
            yield OtherReading({"f": pair[0]}, "the list holds two curves", remedy)
        if len(pair) == 2 and _degree(pair[0]) <= max(_degree(pair[1]), _LARGEST_LIKELY_H):
            remedy = "name its entries with --columns, or its column f if it is [f, h]"
            yield OtherReading({"f": f"[{pair[1]}, {pair[0]}]"}, "the list is [h, f]", remedy)
        return
    if len(entries) == 5 or (is_in_call and len(entries) == 2):
        remedy = "name its column ainvs or f with --columns"
        yield OtherReading({"ainvs": cells["f"]}, "the list holds a-invariants", remedy)
    # With an odd number of coefficients, the reversed list gives an isomorphic curve.
    if len(entries) > 3 and (len(entries) % 2 == 0 or not cells.keys().isdisjoint(DIVISORS)):
        remedy = "write Pol([...]) for that, or else name its column f with --columns"
        reverse = f"Pol([{', '.join(entries)}])"
        yield OtherReading({"f": reverse}, "the list starts at the highest power", remedy)


def _degree(polynomial: str) -> int:
    coefficients = list_entries(polynomial)
    return degree_in(polynomial) if coefficients is None else len(coefficients) - 1


def _as_h(cell: Cell) -> Iterator[OtherReading]:
    if isinstance(cell.text, Unseen):
        yield _taking(cell, "h", None)
    elif _IN_ONE_LETTER.fullmatch(_plain(cell.text).replace('"', "")) and re.search(
        "[1-9x]", cell.text
    ):
        yield _taking(cell, "h", {"h": cell.text})


def _as_twist(cell: Cell, cells: Mapping[str, str]) -> Iterator[OtherReading]:
    is_named = "twist" in cell.heading.lower()
    if not (is_named or cell.heading in ("d", "D")) or not _TWIST.fullmatch(d := _plain(cell.text)):
        return
    try:
        f, h = read_model(**_texts_of_curve(_in_its_equation(cells)))
    except ValueError:  # A plane curve has no quadratic twist.
        return
    twisted = f"({d})*({4 * f + h**2 if h else f})"
    yield _taking(cell, "a twist", {"f": twisted, "h": "", "ainvs": "", "equation": ""})


def _as_field(cell: Cell) -> Iterator[OtherReading]:
    text = cell.text
    if number := re.fullmatch("-?[0-9]{1,30}", _plain(text)):
        d = int(number[0])
        if d not in (0, 1):
            yield _taking(cell, "the d of Q(sqrt(d))", {"field": f"Q(sqrt({d}))"})
        if 1 < d < _LARGEST_LIKELY_SIZE or re.search("(?i)prime|char|size", cell.heading):
            yield _taking(cell, "the size of the field", {"field": f"GF({d})"})
    elif isinstance(text, Unseen):
        yield _taking(cell, "the field", None)
    elif "field" in cell.heading.lower() or shape_of(text) == "field" or FIELD_LABEL.match(text):
        yield _taking(cell, "the field", {"field": text} if _is_field(text) else None)
    elif shape_of(text) not in _NO_FIELDS and _PERHAPS_A_FIELD.search(_plain(text)):
        yield _taking(cell, "the field", {"field": text})


def _plain(text: str) -> str:
    """Return a cell as a formula without its name, or nothing if it can be none."""
    try:
        return without_name(text)
    except ValueError:
        return ""


@lru_cache(maxsize=1024)
def _is_field(text: str) -> bool:
    try:
        read_field(text)
    except ValueError:
        return False
    return True


def _taking(cell: Cell, role: str, changes: Mapping[str, str] | None) -> OtherReading:
    heading = excerpt(cell.heading)
    remedy = f"name or dismiss {heading} with --columns"
    if role not in ("h", "a twist", "the divisor"):
        remedy += f", or {_NAME_THE_FIELD}"
    return OtherReading(changes, f"{heading} is {role}", remedy)
