"""What the columns of a table hold: by their headings, by ``--columns``, or by their cells."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from sage_cf.reading.cells import cut
from sage_cf.reading.formulas import excerpt, plain_text
from sage_cf.reading.group_text import read_group

# Each column, and the other headings that mean it.
COLUMNS = {
    "label": ("name", "id", "lmfdblabel", "cremonalabel"),
    "f": ("fx", "curve", "polynomial", "equation", "eqn", "weierstrassequation"),
    "ainvs": ("ainvariants", "ainv", "a1a2a3a4a6", "weierstrasscoefficients"),
    "h": ("hx",),
    "field": ("basefield", "fieldlabel"),
    "place": ("divisor", "class", "d"),
    "u": ("ux",),
    "point": ("p",),
    "x": ("x0",),
    "root": ("v", "vx", "y", "y0"),
    "against": (),
    "order": ("claimedorder", "claimed", "claim", "classorder", "ord", "n", "ordp", "orderofp"),
    "torsion": ("tors", "rationaltorsion"),
    "group": ("torsiongroup", "torsionsubgroup", "torsionstructure", "structure", "invariants"),
    "subgroup": ("contains",),
    "torsion-order": ("grouporder", "torsionsize", "torsionsubgrouporder", "orderoftorsion"),
    "point-order": ("orderofpoint", "orderofapoint", "torsionpointorder"),
    "at-least": (),
}
CURVES = ("f", "ainvs")
DIVISORS = ("place", "u", "point", "x")
# A "number" has no heading to say which kind of order it is.
CLAIMS = ("order", "torsion", "group", "subgroup", "torsion-order", "point-order", "number")
# These headings often mean something else, such as a conductor, so they yield to any other claim.
_WEAK_CLAIMS = {"n": 2, "ord": 1, "group": 1, "subgroup": 1, "structure": 2, "invariants": 2}

_COLUMN_OF = {
    name.replace("-", ""): column
    for column, others in COLUMNS.items()
    for name in (column, *others)
}
_TEX_COMMAND = re.compile(r"\\(math(bb|bf|rm|sf|cal)|text[a-z]*|operatorname|rm|bf|left|right)\b")
# What stands between two cells, and never inside a formula or a name such as "C: ...".
_SEPARATOR = r"[,;|\t]|(?<![^\W\d]):(?!=| )|(?<=[\w)\]])(?: {2,}(?=[\w(\[])| (?=\[))|(?<=\]) (?=\w)"
_SHARE_THAT_FITS = 0.6  # Of the cells of a column; a few rows may be broken.

Columns = list[tuple[str, str | None]]  # For each cell its heading, and the column that it is.


@lru_cache(maxsize=1024)
def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", _TEX_COMMAND.sub("", heading)).lower()


@lru_cache(maxsize=1024)
def column_of(heading: str) -> str | None:
    """Return the column that a heading names, whatever its case and punctuation."""
    name = _letters(heading)
    column = _COLUMN_OF.get(name)
    if re.fullmatch(r"(j|jac|e|a)\w{0,3}tor(s|sion)?\w?", name):  # J(Q)_tors
        column = "group"
    is_count = re.search(r"#|\|.*\||\\[lr]?vert", heading)
    return "torsion-order" if is_count and column in ("torsion", "group") else column


def weakness(heading: str) -> int:
    """Return 0 for a heading that surely names a claim, and more for one that need not."""
    return _WEAK_CLAIMS.get(_letters(heading), 0)


def claim_kind(text: str) -> str:
    """Read the value of ``--claim``, which is any heading of a claim."""
    kind = "order" if _letters(text) in ("class", "divisor") else column_of(text)
    if kind not in CLAIMS:
        raise ValueError(f"a claim is one of {', '.join(CLAIMS[:-1])}, not {excerpt(text)}")
    return kind


def named_columns(headings: Sequence[str]) -> Columns:
    """Return the columns of a header. A sign in front of it marks a comment, and no count."""
    return [(h, column_of(h if index else h.lstrip("#"))) for index, h in enumerate(headings)]


def is_complete(columns: Columns, needs_claim: bool) -> bool:
    """Tell whether there is a curve, and if needed a claim."""
    found = {column for _, column in columns}
    return not found.isdisjoint(CURVES) and not (needs_claim and found.isdisjoint(CLAIMS))


def chosen_columns(choice: str, headings: Sequence[str]) -> Columns:
    """Read ``--columns``: a name for each cell in turn, or pairs such as ``f=4`` or ``f=poly``."""
    columns: Columns = [(heading, None) for heading in headings]
    for position, entry in enumerate(cut(choice, ",")):
        name, _, where = (part.strip() for part in entry.partition("="))
        name, where = (where, name) if name.isdigit() else (name, where)
        if not where and name.lower() in ("", "-", "_", "skip", "ignore"):
            continue
        if (column := column_of(name)) is None:
            raise ValueError(
                f"--columns has {excerpt(name)}; a column is one of {', '.join(COLUMNS)}, or - to "
                "leave a cell out"
            )
        if where:
            titles = [_letters(heading) for heading in headings]
            is_titled = not where.isdigit() and _letters(where) in titles
            position = titles.index(_letters(where)) if is_titled else -1
            position = int(where) - 1 if re.fullmatch("[0-9]{1,9}", where) else position
        if not 0 <= position < len(headings):
            raise LookupError(entry)
        columns[position] = headings[position], column
    return columns


def shape_of(cell: str) -> str:
    """Return what a cell looks like. Only :func:`inferred_columns` relies on that."""
    try:
        text = plain_text(cell)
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
    if re.fullmatch(r"\[[-0-9/, ]*\]", text):
        return {4: "five numbers"}.get(text.count(","), "numbers")
    if len(cut(text, _SEPARATOR)) > 1:
        return "text"
    is_pair = re.fullmatch(r"\[ *(\w+!)?\[[^][]*\] *, *(\w+!)?\[[^][]*\] *\]", text)
    has_cube = re.search(r"(?<![A-Z_\\])[^\W\dCZ]\)?\^[{(]?([3-9]|[1-9][0-9])|\)\^[{(]?[3-9]", text)
    if is_pair or re.search(r"y\^[{(]?2.*=|=.*y\^|[eE]lliptic ?Curve|ellinit", text):
        return "model"
    if re.match(r"[D0-9*]*[(<].*[,:]", text) or re.search(r"[-+] *[0-9* ]*(inf|\\infty)", text):
        return "divisor"
    if has_cube or re.search(r"\w *! *\[|^\w+\(\[|\).*x.*\).*\)", text):
        return "model" if text[0] == "[" else "polynomial"
    return (
        "small polynomial" if re.fullmatch(r"[-+*/^(){}0-9 x]*x[-+*/^(){}0-9 x]*", text) else "text"
    )


def _fits(shapes: Sequence[str], *wanted: str) -> bool:
    return bool(shapes) and sum(s in wanted for s in shapes) >= _SHARE_THAT_FITS * len(shapes)


def _first(shapes: Sequence[Sequence[str]], *choices: Sequence[str]) -> list[int]:
    """Return the positions that fit the first of the ``choices`` that any position fits."""
    found = ([i for i, s in enumerate(shapes) if _fits(s, *wanted)] for wanted in choices)
    return next(filter(None, found), [])


_FORMULAS = ("model", "polynomial")
_LISTS = ("numbers", "five numbers", "product", "group")


def shapes_in(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    """Return the shapes of the cells in each position."""
    return [[shape_of(row[i]) for row in rows if row[i:] and row[i]] for i in range(width)]


def curve_positions(shapes: Sequence[Sequence[str]]) -> list[int]:
    """Return where the curves may be. Formulas come before lists of numbers."""
    found = _first(shapes, _FORMULAS, _LISTS)
    return [i for i in found if not _fits(shapes[i], "group")]


def inferred_columns(shapes: Sequence[Sequence[str]], needs_claim: bool) -> list[str | None] | None:
    """Return the column in each position, if only one reading fits."""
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
    is_about_class = needs_claim and not groups
    unplaced = _first(rest, _LISTS[:3])  # These could be h, or a place.
    unplaced += [i for i, found in enumerate(rest) if any("polynomial" in s for s in found)]
    has_h = _fits(shapes[curves[0]], "model")
    if len(fields) > 1 or (set(unplaced) - set(claims) and (is_about_class or not has_h)):
        return None
    if needs_claim:
        if len(claims) != 1 or len(divisors) > 1 or (groups and divisors and numbers):
            return None
        is_order = divisors or "infinite" in shapes[claims[0]]
        columns[claims[0]] = "group" if claims != numbers else "order" if is_order else "number"
        for position in divisors if is_about_class else ():
            columns[position] = "place"
    for position in fields:
        columns[position] = "field"
    for position in _first(rest, ("text",))[:1]:
        columns[position] = "label"
    return columns
