"""The curve of a row, from its cells."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from sage_cf.curves.curve_text import read_smooth_curve
from sage_cf.curves.hyperelliptic.divisor_text import read_model
from sage_cf.curves.protocol import Curve
from sage_cf.formulas.grammar import excerpt
from sage_cf.formulas.polynomial_text import (
    list_entries,
    read_field,
    read_polynomial,
    without_name,
)
from sage_cf.tables.shapes import shape_of

_POWER_OR_VARIABLE = re.compile(r"[^y]\^|(?<![A-Za-z])[xt](?![A-Za-z])|\[")


def curve_of(cells: Mapping[str, str]) -> Curve:
    """Read the curve of a row. No bare list stands for a line or a conic."""
    cells = in_its_equation(cells)
    texts = texts_of_curve(cells)
    if is_short_weierstrass(cells):
        return read_smooth_curve(ainvs=texts["f"], field=texts["field"])
    entries = bare_list(cells)
    if entries is not None and len(entries) != 5 and read_model(**texts)[0].degree() < 3:
        raise ValueError(
            f"{excerpt(texts['f'])} gives no curve of positive genus; if a conic or a line is "
            "meant, write it as a formula"
        )
    curve = read_smooth_curve(**texts)
    # The grammar takes a name such as E, 11a or HyperellipticCurve(f) for a line in that letter.
    if not curve.genus and not _POWER_OR_VARIABLE.search(without_name(texts["f"])):
        raise ValueError(f"{excerpt(texts['f'])} only names a curve; give its equation")
    return curve


def texts_of_curve(cells: Mapping[str, str]) -> dict[str, str]:
    """Return the cells that make the curve, as the arguments of its readers."""
    return {name: cells.get(name, "") for name in ("f", "h", "field", "ainvs")}


def in_its_equation(cells: Mapping[str, str]) -> Mapping[str, str]:
    """Put `f` and `h` into the equation that is given for all rows, unless a row has its own."""
    if "equation" not in cells or "f" not in cells:
        return cells
    if shape_of(cells["f"]) == "model":
        pair = list_entries(without_name(cells["f"])) or []
        if len(pair) != 2 or "h" not in cells["equation"]:
            return cells
        cells = {**cells, "f": pair[0], "h": pair[1]}
    if cells.get("h") and "h" not in cells["equation"]:
        raise ValueError(f"the row gives h, and the equation {cells['equation']} has none")

    def value(letter: re.Match[str]) -> str:
        polynomial = read_polynomial(cells.get(letter[1], "0"), read_field(cells.get("field", "")))
        return f"({polynomial.change_variable_name('x')})"

    return {**cells, "f": re.sub(r"([fh])(?:\(x\))?", value, cells["equation"]), "h": ""}


def is_short_weierstrass(cells: Mapping[str, str]) -> bool:
    """Tell whether the curve is a list of two constants, which are then `a_4` and `a_6`."""
    return len(bare_list(cells) or ()) == 2


def bare_list(cells: Mapping[str, str]) -> list[str] | None:
    """Return the entries, if all that is given of the curve is one list of constants."""
    is_alone = not any(cells.get(name) for name in ("ainvs", "h", "equation"))
    return _constants_in(cells.get("f", "")) if is_alone else None


@lru_cache(maxsize=16)
def _constants_in(text: str) -> list[str] | None:
    if "," not in text or re.search(r"x|\$\.1|\^", text):
        return None
    entries = list_entries(without_name(text))
    return None if entries is None or (len(entries) == 2 and "[" in entries[0]) else entries
