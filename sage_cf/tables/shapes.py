"""What the columns of a table without a header hold, by the look of their cells."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from sage_cf.formulas.grammar import plain_text
from sage_cf.formulas.group_text import read_group
from sage_cf.tables.cells import cut

Shapes = Sequence[Sequence[str]]  # For each position, the shapes of its cells.

MAKES_FIELD = r"\b(?:GF|(?:Finite|Number|Quadratic|Cyclotomic|Function)Field)\("
# What stands between two cells, and never inside a formula or a name such as "C: ...".
_SEPARATOR = r"[,;|\t]|(?<![^\W\d]):(?!=| )|(?<=[\w)\]])(?: {2,}(?=[\w(\[])| (?=\[))|(?<=\]) (?=\w)"
_ELEMENTS_AS_LISTS = re.compile(
    r"\[(\[[-0-9/, ]+\], *){4}\[[-0-9/, ]+\]\]|([-0-9/,]+;){4}[-0-9/,]+"
)
_CURVE_WITHOUT_A_CUBE = re.compile(
    r"""^(\w*[eE]llipticCurve|ellinit) *\( *(["']|.*(?<![\w)\]])\[[^]]*[0-9])"""  # Not row[2].
    r"|y\^2.*=|[\u00b3\u2074-\u2079]"
    r"|^\w+ *[!(][\w(), ]*\[([^][,]*,){3}[^][]*\]\)?$"  # R![1, 0, 0, 1]
    r"|x[^()]*\)?\*?\([^()]*x[^()]*\)\*?\([^()]*x|x[^()]*\)?\*?\([^()]*x\^2|x\^2[^()]*\)\*?\([^()]*x"
)
_SHARE_THAT_FITS = 0.6  # Of the cells of a column; a few rows may be broken.
_FORMULAS = ("model", "polynomial")
_LISTS = ("numbers", "five numbers", "product", "group")


@lru_cache(maxsize=4096)
def shape_of(cell: str) -> str:
    """Return what a cell looks like. Only :func:`inferred_columns` relies on that."""
    try:
        text = plain_text(cell).replace('"', "")
    except ValueError:
        return "text"
    if re.fullmatch(r"[0-9]{1,400}", text):
        return "number"
    if re.fullmatch(r"\+?(\\infty|inf(inity|inite)?|oo|\u221e)", text, re.IGNORECASE):
        return "infinite"
    if re.fullmatch(r"(GF|F_|QQ?|\\mathbb\{[FQ]\}_?)[({0-9].*|.*Field.*", text) and "=" not in text:
        return "field"
    if re.fullmatch(r"\([^(),]*,[^(),]*\)", text):
        return "divisor"
    try:
        invariants = read_group(text)
    except ValueError:
        pass
    else:
        listed = tuple(map(int, re.findall("[0-9]+", text))) if text[:1] in "[{" else invariants
        return "group" if listed == invariants else "product"
    if re.fullmatch(r"[^\W_][-\w.]*", text) and not re.fullmatch(r"[-0-9x]*", text):
        return "name"
    if re.fullmatch(r"\[[-0-9/, ]*\]", text):
        return {4: "five numbers"}.get(text.count(","), "numbers")
    if _ELEMENTS_AS_LISTS.fullmatch(text) or re.fullmatch(r"\[([^][,x]+,){4}[^][,x]+\]", text):
        return "five numbers"
    if len(cut(text, _SEPARATOR)) > 1:
        return "text"
    is_pair = re.fullmatch(r"\[ *(\w+!)?\[[^][]*\] *, *(\w+!)?\[[^][]*\] *\]", text)
    has_cube = re.search(r"(?<![A-Z_\\])[^\W\dCZ]\)?\^[{(]?([3-9]|[1-9][0-9])|\)\^[{(]?[3-9]", text)
    if (
        is_pair
        or _is_plane_equation(text)
        or re.search(r"y\^[{(]?2.*=|=.*y\^|[eE]lliptic ?Curve|ellinit", text)
    ):
        return "model"
    if re.match(r"[D0-9*]*[(<].*[,:]", text) or re.search(r"[-+] *[0-9* ]*(inf|\\infty)", text):
        return "divisor"
    if has_cube or re.search(r"\w *! *\[|^\w+\(\[|\).*x.*\).*\)", text):
        return "model" if text[0] == "[" else "polynomial"
    return (
        "small polynomial" if re.fullmatch(r"[-+*/^(){}0-9 x]*x[-+*/^(){}0-9 x]*", text) else "text"
    )


def _is_plane_equation(text: str) -> bool:
    """Tell whether a text is one polynomial in ``x`` and ``y``, and perhaps ``z``, with a power."""
    is_formula = re.fullmatch(r"\[?[-+*/^(){}=0-9 xyz]*\]?", text, re.IGNORECASE)
    return bool(is_formula) and {"x", "y", "^"} <= set(text.lower())


def degree_in(text: str) -> int:
    """Return the highest exponent that is written on a letter or a bracket, or else 0."""
    return max(map(int, re.findall(r"(?:[a-z)]|\$\.1)(?:\^|\*\*)\{?([0-9]{1,4})", text)), default=0)


@lru_cache(maxsize=4096)
def is_formula_of_curve(text: str) -> bool:
    """Tell whether a value in a program is a curve, other than a bare list of numbers."""
    if is_sentence(text) or re.match(MAKES_FIELD, text) or not re.search("[A-Za-z$]", text):
        return False
    return degree_in(text) > 2 or bool(_CURVE_WITHOUT_A_CUBE.search(text))


def is_sentence(cell: str) -> bool:
    """Tell whether a cell starts with words, as a curve does only where a program prints it."""
    starts = re.match(r"\W*([A-Za-z]{4,}[,:]? |[A-Za-z]+ [A-Za-z]{2,}\b)", cell)
    return bool(starts) and not re.match(r"(?i)(hyper)?elliptic curve (defined|over)", cell)


def _fits(shapes: Sequence[str], *wanted: str) -> bool:
    return bool(shapes) and sum(s in wanted for s in shapes) >= _SHARE_THAT_FITS * len(shapes)


def _first(shapes: Shapes, *choices: Sequence[str]) -> list[int]:
    """Return the positions that fit the first of the ``choices`` that any position fits."""
    found = ([i for i, s in enumerate(shapes) if _fits(s, *wanted)] for wanted in choices)
    return next(filter(None, found), [])


def shapes_in(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    """Return the shapes of the cells in each position."""
    return [[shape_of(row[i]) for row in rows if row[i:] and row[i]] for i in range(width)]


def curve_positions(shapes: Shapes) -> list[int]:
    """Return where the curves may be. Formulas come before lists of numbers."""
    found = _first(shapes, _FORMULAS, _LISTS)
    return [i for i in found if not _fits(shapes[i], "group")]


def inferred_columns(shapes: Shapes, needs_claim: bool, has_claim: bool) -> list[str | None] | None:
    """
    Return the column in each position, if only one reading fits.

    With ``has_claim``, the claim is in a position that is known, and left empty in ``shapes``.
    """
    curves = curve_positions(shapes)
    if len(curves) != 1 or all(shape == "five numbers" for shape in shapes[curves[0]]):
        return None
    columns: list[str | None] = ["f" if i in curves else None for i in range(len(shapes))]
    rest = [[] if column else found for column, found in zip(columns, shapes)]
    # Beside a column of groups, plain numbers are conductors, ranks and the like.
    groups = _first(rest, ("group",), ("group", "product"))
    numbers = _first(rest, ("number", "infinite"))
    divisors, fields = _first(rest, ("divisor",)), _first(rest, ("field",))
    claims = groups or numbers or _first(rest, ("group", "product", "number"))
    is_about_class = needs_claim and (has_claim or not groups)
    unplaced = _first(rest, _LISTS[:3])  # These could be h, or a place.
    unplaced += [i for i, found in enumerate(rest) if any("polynomial" in s for s in found)]
    has_h = _fits(shapes[curves[0]], "model")
    if len(fields) > 1 or (
        set(unplaced) - set(() if has_claim else claims) and (is_about_class or not has_h)
    ):
        return None
    if needs_claim and not has_claim:
        if len(claims) != 1 or len(divisors) > 1 or (groups and divisors and numbers):
            return None
        is_order = divisors or "infinite" in shapes[claims[0]]
        columns[claims[0]] = "group" if claims != numbers else "order" if is_order else "number"
    for position in divisors if is_about_class else ():
        columns[position] = "place"
    for position in fields:
        columns[position] = "field"
    for position in _first(rest, ("name",))[:1]:
        columns[position] = "label"
    return columns


def may_be_curve(cell: str) -> bool:
    """Tell whether a cell is more than a number, a name or words."""
    return bool(cell) and shape_of(cell) not in ("number", "name", "text") and not is_sentence(cell)


def may_be_claim(cell: str) -> bool:
    """Tell whether a cell is an order or a group."""
    return shape_of(cell) in ("number", "infinite", "product", "group")
