"""What else the writer of a row may have meant. No row is refuted while one of these is true."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from sage_cf.claims.doubts import NAME_THE_FIELD
from sage_cf.claims.row_claims import Claim
from sage_cf.claims.row_curves import bare_list, curve_of, in_its_equation, texts_of_curve
from sage_cf.curves.hyperelliptic.divisor_text import read_model
from sage_cf.formulas.grammar import excerpt
from sage_cf.formulas.polynomial_text import (
    FIELD_LABEL,
    list_entries,
    read_field,
    without_call,
    without_name,
)
from sage_cf.tables.columns import CLAIMS, DIVISORS
from sage_cf.tables.rows import Cell, Mention, Unseen
from sage_cf.tables.shapes import degree_in, may_be_claim, shape_of

# Under a heading with one of these words, a number or a list is neither a field nor h.
_INVARIANTS = re.compile(
    r"(?i:(?<![a-z])(cond|conductor|rank|genus|regulator|igusa|tamagawa|sha|aut|level|index|count"
    r"|year|page|line|row|no)(?![a-z]))|^[#N]$"
)
_LARGEST_LIKELY_SIZE = 1000  # Of a finite field that a table gives as a bare number.
_LARGEST_LIKELY_H = 4  # Its degree, up to genus 3.
_IN_ONE_LETTER = re.compile(r"([-+*/^()\[\]{}0-9, ]|[a-z](?![a-z]))+")
_PERHAPS_A_FIELD = re.compile(r"[QF]\}? ?[(_]|[a-z]\^\W?[0-9]|^\[[-0-9, ]*, ?1\]$")
# Of an item in a list, or of a footnote.
_MARKER = re.compile(r"^(?:-|\(?[0-9]+[.)]?) +(?=[A-Za-z$(\[])| +\([0-9]+\)$")
_FIELD_OF_A_LETTER = re.compile(r"QQ?\([a-hj-z]\)")  # Its polynomial may stand elsewhere.
_GENERATORS = "awz"  # The usual letters for the generator of a number field.
_FACTORED = re.compile(r"\$?[0-9]{1,9}( *(\\cdot|[*\u00b7\u22c5]) *[0-9]{1,9})+\$?")
_TWIST = re.compile(r"(?!1$)-?[1-9][0-9]{0,29}")
_NO_FIELDS = ("number", "name", "group", "divisor", "model")  # By their shape.


class OtherReading(NamedTuple):
    """What the cells of a row would be on some ``supposition``, and the option that settles it."""

    changes: Mapping[str, str] | None  # If they cannot be known, the row cannot be refuted.
    supposition: str
    remedy: str


def other_readings(
    claim: Claim, cells: Mapping[str, str], is_refuted: bool = False
) -> list[OtherReading]:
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
    curves = [*_of_the_list(claim, cells, is_refuted), *_with_less(claim, cells)]
    has_open_field = _FIELD_OF_A_LETTER.fullmatch(claim.cells.get("field", ""))
    fields = [*_of_the_field(claim)]
    divisors = []
    for cell in unread:
        curves += _as_h(cell) if lacks_h else ()
        curves += _as_twist(cell, cells)
        fields += _as_field(cell) if lacks_field or has_open_field else ()
        if lacks_divisor and shape_of(cell.text) == "divisor":
            divisors.append(_taking(cell, "the divisor", {"place": cell.text}))
    for mention in claim.mentions:
        if mention.column in ("h", "equation"):
            curves += [_as_mentioned_curve(mention, cells, is_refuted)] if lacks_h else ()
        elif mention.column == "rest":
            remedy = "put it on one line, or else name the column f with --columns"
            curves += [] if "f" in claim.stated else [OtherReading(None, mention.text, remedy)]
        elif mention.column == "heading":
            supposition = f"the heading {excerpt(mention.text)} means something else"
            curves.append(OtherReading(None, supposition, "say what with --columns"))
        else:
            fields.append(_as_mentioned_field(mention.text, cells))
    return [*curves, *fields, *divisors, *combined(curves, fields)]


def other_kinds(claim: Claim) -> list[OtherReading]:
    """Return what else the number of a claim may be, unless its kind has been stated."""
    cells = claim.cells
    if "torsion" in cells.keys() - claim.stated and _FACTORED.fullmatch(cells["torsion"]):
        order = str(prod(map(int, re.findall("[0-9]+", cells["torsion"]))))
        remedy = "multiply it out, or else use --claim group"
        return [OtherReading({"torsion": order}, "the product is an order", remedy)]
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


def _of_the_field(claim: Claim) -> Iterator[OtherReading]:
    """Yield what else the cell of the field may mean, unless ``--columns`` has named it."""
    field = "" if "field" in claim.stated else claim.cells.get("field", "")
    remedy = "write the field in full, or else name its column with --columns"
    if field.isdigit():
        quadratic = f"Q(sqrt({field}))"
        yield OtherReading({"field": quadratic}, f"{field} stands for {quadratic}", remedy)
    elif _FIELD_OF_A_LETTER.fullmatch(field) and field[-2] in _GENERATORS:
        yield OtherReading(None, f"{field[-2]} is an algebraic number", remedy)


def _as_mentioned_field(text: str, cells: Mapping[str, str]) -> OtherReading:
    # A size is always tried, since the 12 of "mod 12" then turns out to name no field.
    is_tried = re.fullmatch(r"GF\([0-9^]+\)", text) or _is_field(text)
    is_open = _FIELD_OF_A_LETTER.fullmatch(text) and text[-2] != "t"
    changes = {"field": text} if is_tried and not is_open else None
    remedy = "name or dismiss the field with --columns" if cells.get("field") else NAME_THE_FIELD
    return OtherReading(changes, f"the curve is over {text}", remedy)


def _as_mentioned_curve(mention: Mention, cells: Mapping[str, str], is_tried: bool) -> OtherReading:
    """Return the reading with this `h` or equation. Its curve is read only if it ``is_tried``."""
    changes = {mention.column: mention.text}
    is_known = is_tried and _is_curve({**cells, **changes})
    name = "h" if mention.column == "h" else "the equation"
    remedy = "give the equation, even y^2 = f, with --equation"
    return OtherReading(changes if is_known else None, f"{name} is {mention.text}", remedy)


def _is_curve(cells: Mapping[str, str]) -> bool:
    try:
        curve_of(cells)
    except ValueError:
        return False
    return True


def _of_the_list(
    claim: Claim, cells: Mapping[str, str], is_refuted: bool
) -> Iterator[OtherReading]:
    """Yield the other meanings of a list, unless ``--columns`` has said that it is f."""
    if "f" in claim.stated:
        return
    if is_in_call := cells.get("f", "") != (listed := without_call(cells.get("f", ""))):
        cells = {**cells, "f": listed}
    entries = bare_list({**cells, "h": ""})
    if entries is None:
        if len(pair := list_entries(listed) or []) == 2:
            has_claim = not cells.keys().isdisjoint(CLAIMS)
            yield from _of_the_pair(pair[0], pair[1], has_claim, is_refuted)
        return
    h = cells.get("h", "")
    if not h and (len(entries) == 5 or (is_in_call and len(entries) == 2)):
        remedy = "name its column ainvs or f with --columns"
        yield OtherReading({"ainvs": cells["f"]}, "the list holds a-invariants", remedy)
    # With an odd number of coefficients and no h, the reversed list gives an isomorphic curve.
    is_isomorphic = len(entries) % 2 and not h and cells.keys().isdisjoint(DIVISORS)
    if len(entries) > 3 and not is_isomorphic:
        yield _from_the_top(cells["f"], h)


def _from_the_top(f: str, h: str) -> OtherReading:
    f, h = (
        text if (entries := list_entries(_plain(text))) is None else f"Pol([{', '.join(entries)}])"
        for text in (f, h)
    )
    remedy = "write Pol([...]) for that, or else name its column f with --columns"
    return OtherReading({"f": f, "h": h}, "the list starts at the highest power", remedy)


def _of_the_pair(f: str, h: str, has_claim: bool, is_refuted: bool) -> Iterator[OtherReading]:
    if degree_in(f) == degree_in(h) > 2:
        remedy = "name its column f with --columns, if it is [f, h]"
        yield OtherReading({"f": f}, "the list holds two curves", remedy)
    # Most pairs can be turned round, so the unlikely ones count only against a refutation.
    is_likely = _degree(h) > max(_degree(f), _LARGEST_LIKELY_H)
    if is_likely or (is_refuted and _degree(f) <= _LARGEST_LIKELY_H):
        remedy = "name its entries with --columns, or its column f if it is [f, h]"
        yield OtherReading({"f": f"[{h}, {f}]"}, "the list is [h, f]", remedy)
    if is_refuted and f.startswith("["):
        yield _from_the_top(f, h)
    if not has_claim and may_be_claim(h) and h.strip("[] ") not in ("", "1"):
        remedy = "name its entries with --columns"
        yield OtherReading({"f": f}, "the list is a curve and its torsion", remedy)


def _with_less(claim: Claim, cells: Mapping[str, str]) -> Iterator[OtherReading]:
    """Yield the readings that leave out of the curve what may be no part of it."""
    f = cells.get("f", "")
    if "f" not in claim.stated and (marker := _MARKER.search(f)):
        remedy = "remove it, or else name the column f with --columns"
        supposition = f"{excerpt(marker[0].strip())} only marks the row"
        yield OtherReading({"f": _MARKER.sub("", f)}, supposition, remedy)
    is_count = cells.get("h", "").isdigit() and cells["h"] not in ("0", "1")  # A class number.
    is_whole = "ainvs" in cells or shape_of(f) == "model"
    if "h" in cells and "h" not in claim.stated and (is_whole or is_count):
        remedy = "name or dismiss h with --columns"
        yield OtherReading({"h": ""}, "h is no part of the curve", remedy)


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
        f, h = read_model(**texts_of_curve(in_its_equation(cells)))
    except ValueError:  # A plane curve has no quadratic twist.
        return
    twisted = f"({d})*({4 * f + h**2 if h else f})"
    yield _taking(cell, "a twist", {"f": twisted, "h": "", "ainvs": "", "equation": ""})


def _as_field(cell: Cell) -> Iterator[OtherReading]:
    text = cell.text
    is_named = re.search("(?i)field|(?<![a-z])char(acteristic)?(?![a-z])", cell.heading)
    if is_named or isinstance(text, Unseen):  # It may be only a part of the field, as its size is.
        is_whole = not isinstance(text, Unseen) and not text.isdigit() and _is_field(text)
        yield _taking(cell, "the field", {"field": text} if is_whole else None)
    elif number := re.fullmatch("-?[0-9]{1,30}", _plain(text)):
        d = int(number[0])
        if d not in (0, 1):
            yield _taking(cell, "the d of Q(sqrt(d))", {"field": f"Q(sqrt({d}))"})
        if 1 < d < _LARGEST_LIKELY_SIZE or re.search("(?i)prime|size", cell.heading):
            yield _taking(cell, "the size of the field", {"field": f"GF({d})"})
    elif shape_of(text) == "field" or FIELD_LABEL.match(text):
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
        remedy += f", or {NAME_THE_FIELD}"
    return OtherReading(changes, f"{heading} is {role}", remedy)
