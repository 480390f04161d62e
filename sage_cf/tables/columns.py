"""What the columns of a table hold: by their headings, or by ``--columns``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sage_cf.formulas.grammar import excerpt
from sage_cf.formulas.polynomial_text import FIELD_LABEL
from sage_cf.tables.cells import cut
from sage_cf.tables.literals import descend
from sage_cf.tables.rows import Cell, Remark, Unseen
from sage_cf.tables.shapes import shape_of

# Each column, and the other headings that mean it.
COLUMNS = {
    "label": ("name", "id", "lmfdblabel", "cremonalabel"),
    "f": ("fx", "curve", "polynomial", "equation", "eqn", "weierstrassequation", "y2fx"),
    "ainvs": ("ainvariants", "ainv", "a1a2a3a4a6", "weierstrasscoefficients"),
    "h": ("hx",),
    "field": ("basefield", "fieldlabel", "numberfield", "groundfield"),
    "place": ("divisor", "class", "d"),
    "u": ("ux",),
    "point": ("p",),
    "x": ("x0",),
    "root": ("v", "vx", "y", "y0"),
    "against": (),
    "order": ("claimedorder", "claimed", "claim", "classorder", "ord", "n", "ordp", "orderofp"),
    "torsion": ("tors", "rationaltorsion", "jacobiantorsion"),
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

# These headings are taken for their column only if no other cell of the row is.
_SECOND_CHOICES = {
    "f": "model fcoeffs fcoefficients fpoly ellipticcurve hyperellipticcurve curveequation "
    "definingequation minimalequation minimalmodel weierstrassmodel",
    "h": "hcoeffs hcoefficients",
    "field": "fieldcoeffs fieldcoefficients fieldpoly fieldpolynomial fieldofdefinition fieldk "
    "quadraticfield cubicfield quarticfield finitefield",
    "group": "torsioninvariants torsioninvs",
}

_SECOND_CHOICE_FOR = {
    name: column for column, names in _SECOND_CHOICES.items() for name in names.split()
}
_COLUMN_OF = _SECOND_CHOICE_FOR | {
    name.replace("-", ""): column
    for column, others in COLUMNS.items()
    for name in (column, *others)
}
_TEX_COMMAND = re.compile(r"\\(math(bb|bf|rm|sf|cal)|text[a-z]*|operatorname|rm|bf|left|right)\b")
_FIELD_IN_HEADING = re.compile(
    r"\(([KkL]([_^']\w*)?|F_?\w*|Q+(\(.+\)|[_^]\w+)?|(overline|bar)Q+)\)"
)
_TORSION_SYMBOL = re.compile(r"(?:jac|j|e|a)(\w{0,3})tor(?:sion|s)?(\w?)")  # J(Q)_tors
_QUALIFIER = re.compile(r"[<>\u2264\u2265\u2282-\u2287]|\[ *([0-9]+|[pln]\b|\\ell)|^\W*- ?f|f\W?\^")
_ISOGENY_CLASS = re.compile(r"[0-9][-0-9.]*[-.][a-z]+[0-9]*|[0-9]+(?!x$)[a-z]+[0-9]*")
_FIVE_NUMBERS = re.compile(r"\[((\[[^][x]+\] *|[^][,x]+)(,|(?=\]$)) *){5}\]")
_WORDS = re.compile(r"(?!inf)[a-z]{4,}[a-z ]*", re.IGNORECASE)
_PERHAPS_POINT = re.compile(r"gen(erator)?|pt|torsion(point|divisor|class)|divisorclass|mumford.*")


class Column(NamedTuple):
    """Where a row has a value: at ``position``, and then along ``path`` inside that cell."""

    heading: str
    name: str | None
    position: int
    path: tuple[str, ...] = ()
    is_stated: bool = False  # By --columns. With no ``name``, the user has dismissed it.


@lru_cache(maxsize=1024)
def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", _TEX_COMMAND.sub("", heading)).lower()


@lru_cache(maxsize=1024)
def column_of(heading: str) -> str | None:
    """Return the column that a heading names, whatever its case and punctuation."""
    name = _letters(heading)
    column = _COLUMN_OF.get(name)
    if _TORSION_SYMBOL.fullmatch(name):
        column = "group"
    elif heading.endswith("(curve)"):  # The name of a list that holds curves.
        column = "f"
    elif name.endswith(("ainvariants", "a1a2a3a4a6")) and not column:  # Model (a-invariants)
        column = "ainvs" if re.search(r"\ba\W*(invariants|_?\{?1)", heading) else None
    elif (nested := re.fullmatch(r"(\w+)\.(\w+)", heading)) and column_of(nested[1]) == "f":
        column = column or column_of(nested[2])  # A record has curve.f and curve.h.
    is_count = re.search(r"#|[|\u2223].*[|\u2223]|\\[lr]?vert", heading)
    return "torsion-order" if is_count and column in ("torsion", "group") else column


def heading_of_list(name: str) -> str:
    """Return the heading for the entries of a list, such as ``group`` for ``groups2``."""
    stem = re.sub(r"(?i)_?(list)?_?[0-9]*$", "", name)
    return next((h for h in (stem, stem.removesuffix("s")) if column_of(h)), name)


def _column_by_cell(heading: str, column: str | None, cell: str, is_elliptic: bool) -> str | None:
    """Return the column of a cell whose heading has several uses."""
    name = _letters(heading)
    if column == "f" and (is_elliptic or "weierstrass" in name) and _FIVE_NUMBERS.fullmatch(cell):
        return "ainvs"
    if name == "class" and (_ISOGENY_CLASS.fullmatch(cell) or _WORDS.fullmatch(cell)):
        return None
    if column is None and name == "k" and re.search("[A-Za-z]" if "K" in heading else "[QF]", cell):
        return "field"
    if column is None and _PERHAPS_POINT.fullmatch(name) and re.search("[,:]|inf|\u221e", cell):
        return "point"
    return column


@lru_cache(maxsize=1024)
def field_in(heading: str) -> str | None:
    """Return the field of a heading such as ``E(K)_tors``. The rationals are ``Q``."""
    found = _FIELD_IN_HEADING.search(re.sub(r"[\\{} ]", "", _TEX_COMMAND.sub("", heading)))
    return found and found[1].replace("QQ", "Q")


@lru_cache(maxsize=1024)
def is_qualified(heading: str) -> bool:
    """Tell whether a sign or an index may change a heading, as in ``torsion >=`` or ``E_d``."""
    symbol = _TORSION_SYMBOL.fullmatch(_letters(heading))
    index = "".join(symbol.groups()).replace("qq", "q") if symbol else ""
    is_plain = index.removeprefix("c") in ("", _letters(field_in(heading) or "q"))
    return not is_plain or bool(_QUALIFIER.search(heading))


def weakness(heading: str) -> int:
    """Return 0 for a heading that surely names a claim, and more for one that need not."""
    return _WEAK_CLAIMS.get(_letters(heading), 0)


def claim_kind(text: str) -> str:
    """Read the value of ``--claim``, which is any heading of a claim."""
    kind = "order" if _letters(text) in ("class", "divisor") else column_of(text)
    if kind not in CLAIMS:
        raise ValueError(f"a claim is one of {', '.join(CLAIMS[:-1])}, not {excerpt(text)}")
    return kind


def named_columns(headings: Sequence[str]) -> list[Column]:
    """Return the columns of a header. A sign in front of it marks a comment, and no count."""
    columns = [Column(h, column_of(h if i else h.lstrip("#")), i) for i, h in enumerate(headings)]
    if has_curve(columns):
        return columns
    return [c._replace(name="f") if c.heading.strip("$ ") == "C" else c for c in columns]


def has_curve(columns: Sequence[Column]) -> bool:
    """Tell whether one of the columns is a curve."""
    return any(column.name in CURVES for column in columns)


def has_claim(columns: Sequence[Column]) -> bool:
    """Tell whether one of the columns is a claim."""
    return any(column.name in CLAIMS for column in columns)


def is_plain_h(heading: str) -> bool:
    """Tell whether a heading is just ``h`` or ``h(x)``."""
    return _letters(heading) in ("h", "hx")


@lru_cache(maxsize=1024)
def is_second_choice(heading: str) -> bool:
    """Tell whether a heading yields to any other one for the same column."""
    return _letters(heading) in _SECOND_CHOICE_FOR


def names_any_model(heading: str) -> bool:
    """Tell whether the heading of a curve, such as ``model``, does not suggest a polynomial."""
    is_list = heading.endswith("(curve)")
    return is_list or (is_second_choice(heading) and not _letters(heading).startswith("f"))


def names_a_heading(choice: str) -> bool:
    """Tell whether ``--columns`` finds a column by its heading, and not all by their positions."""
    return bool(re.search(r"(?:^|,) *[^\d ][^,=]*= *[^\d ]", choice))


def chosen_columns(
    choice: str, headings: Sequence[str], must_all_be_found: bool = True
) -> list[Column]:
    """
    Read ``--columns``: a name for each cell in turn, or pairs such as ``f=4`` and ``h=curve.2``.

    Cells that it does not name are dismissed, unless their heading speaks of the field or of `h`.
    """
    chosen = []
    for index, entry in enumerate(cut(choice, ",")):
        name, _, where = (part.strip() for part in entry.partition("="))
        name, where = (where, name) if name[:1].isdigit() else (name, where)
        is_dismissed = name.lower() in ("", "-", "_", "skip", "ignore")
        if not is_dismissed and column_of(name) is None:
            raise ValueError(
                f"--columns has {excerpt(name)}; a column is one of {', '.join(COLUMNS)}, or - to "
                "leave a cell out"
            )
        if place := _place(where or str(index + 1), headings):
            heading = ".".join([headings[place[0]], *place[1]])
            chosen.append(Column(heading, None if is_dismissed else column_of(name), *place, True))
        elif must_all_be_found and not is_dismissed:
            raise LookupError(entry)
    rest = [
        Column(h, None, i, is_stated=column_of(h) not in ("h", "field") and _letters(h) != "k")
        for i, h in enumerate(headings)
        if all(column.position != i for column in chosen)
    ]
    return sorted([*chosen, *rest], key=lambda column: column.position)


def _place(where: str, headings: Sequence[str]) -> tuple[int, tuple[str, ...]] | None:
    """Return the position that a number or a heading names, and the path that follows it."""
    steps = re.sub(r"\[([0-9]+)\]", r".\1", where).split(".")
    if re.fullmatch("[0-9]{1,9}", steps[0]):
        return (int(steps[0]) - 1, tuple(steps[1:])) if 0 < int(steps[0]) <= len(headings) else None
    if where in headings:  # Headings may differ in case only, as f and F do.
        return list(headings).index(where), ()
    titles = [_letters(heading.removesuffix("(curve)")) for heading in headings]
    for count in range(len(steps), 0, -1):
        name = ".".join(steps[:count])
        for title in filter(None, (_letters(name), _letters(heading_of_list(name)))):
            if title in titles:
                return titles.index(title), tuple(steps[count:])
    return None


def named_cells(columns: Sequence[Column], texts: Sequence[str], is_elliptic: bool) -> list[Cell]:
    """Return the cells of a row under their columns. Comments beyond those are not read."""
    names = {column.name for column in columns}
    taken = {"field"} & names | ({"point"} if names.intersection(DIVISORS) else set())
    cells = []
    for heading, name, position, path, is_stated in columns:
        text = texts[position] if position < len(texts) else ""
        if path and text and not isinstance(text, Unseen):
            found = descend(text, path)
            text = Unseen.because(f"{excerpt(text)} has no such entry") if found is None else found
        guess = _column_by_cell(heading, name, text, is_elliptic)
        is_settled = guess in taken or (is_stated and guess != "ainvs")
        cells.append(Cell(heading, name if is_settled else guess, text, is_stated))
    beyond = texts[max(column.position for column in columns) + 1 :] if columns else ()
    cells += [Cell("comment", None, text) for text in beyond if isinstance(text, Remark)]
    return _best_for_each_column(cells)


def _best_for_each_column(cells: list[Cell]) -> list[Cell]:
    """Of several cells for the curve, `h` or the field, keep those that say it best."""

    def rank(cell: Cell) -> int:
        is_name = cell.column != "field" and shape_of(cell.text) == "name"
        is_label = is_name or FIELD_LABEL.fullmatch(cell.text)
        return 2 if is_label else int(is_second_choice(cell.heading) and not cell.is_stated)

    columns = [cell.column for cell in cells]
    for column in (name for name in ("f", "h", "field", "group") if columns.count(name) > 1):
        rivals = [cell for cell in cells if cell.column == column and cell.text]
        if len(rivals) > 1:
            best = min(map(rank, rivals))
            cells = [
                c._replace(column=None) if c in rivals and rank(c) > best else c for c in cells
            ]
    return cells
