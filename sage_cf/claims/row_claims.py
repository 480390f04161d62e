"""What a row of named cells claims: which of its cells are put to the test, and which are not."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sage_cf.curves.hyperelliptic.divisor_text import a_invariant_hint
from sage_cf.formulas.grammar import excerpt
from sage_cf.formulas.polynomial_text import read_field
from sage_cf.tables import columns as naming
from sage_cf.tables.columns import CLAIMS, CURVES, DIVISORS
from sage_cf.tables.rows import Cell, Mention, NamedRow, Unseen
from sage_cf.tables.shapes import shape_of

# isort: split
from sage.rings.rational_field import QQ

_ABOUT_A_CLASS = {"order", "point-order", "torsion-order"}  # These may be, if it has a divisor.
_NUMBER_FIELD = re.compile("(?i)(ic|number).?field")  # Under it, a number is no finite field.
_PARTS_OF_A_CLASS = (*DIVISORS, "root", "against")
_PARTS_OF_A_CURVE = (*CURVES, "label", "h", "field")


class Claim(NamedTuple):
    """The cells of one row that are read, by column; or the ``problem`` that spoils the row."""

    line: int
    cells: dict[str, str]
    problem: str | None = None
    others: Sequence[Cell] = ()  # Those that are not read.
    mentions: Sequence[Mention] = ()  # What the file says around the row.
    stated: frozenset[str] = frozenset()  # The columns that an option has named.


class ClaimReader:
    """
    Finds the claim of each row, from whatever source. Without ``needs_claim`` it finds the curve.

    ``kind`` is the value of ``--claim``, and ``note`` is told of each column that is not read.
    """

    def __init__(
        self,
        note: Callable[[str], None],
        kind: str | None,
        has_field: bool,
        needs_claim: bool,
        equation: str | None = None,
    ) -> None:
        if equation and not ("=" in equation and "f" in equation):
            raise ValueError(f"an equation is like y^2 + y = f, not {excerpt(equation)}")
        self._note, self._kind, self._equation = note, kind, equation
        self._has_field, self._needs_claim = has_field, needs_claim
        self._reported: set[str] = set()
        self._last_filled: dict[str, Cell] = {}

    def claim(self, row: NamedRow) -> Claim:
        """Return the claim of a row, or why it has none that can be tested."""
        cells = self._in_use(row.cells)
        used = [cell for cell in cells if cell.column]
        others = [cell for cell in cells if not cell.column]
        values: dict[str, str] = {}
        for cell in used:
            if cell.text:
                values.setdefault(str(cell.column), cell.text)
        if "label" in values:  # Some systems store an accent apart from its letter.
            values["label"] = unicodedata.normalize("NFC", values["label"])
        problem = row.problem or _flaw(used, values) or self._what_is_missing(used, values)
        if _is_h_the_place(used, values):
            if all(cell.column != "root" for cell in used):
                problem = "h is ambiguous: rename it place, or for y^2 + h y = f add a column place"
            values["u"] = values.pop("h")
        if self._needs_claim:
            problem = problem or _doubt_on_claim(used, others) or self._doubt_on_field(row, cells)
        elif "h" not in values and not self._equation:
            problem = problem or _doubt_on_five_numbers(used)
        self._report(others)
        if self._equation:
            values["equation"] = self._equation
        stated = frozenset(str(cell.column) for cell in used if self._is_stated(cell))
        mentions = [*row.mentions, *self._odd_headings(used, others)]
        if self._needs_claim:
            repeated = list(self._repeated(cells))
            mentions += [Mention("field", c.text) for c in repeated if c.column == "field"]
            others += [cell for cell in repeated if not cell.column]
        return Claim(row.line, values, problem, others, mentions, stated)

    def _odd_headings(self, used: Sequence[Cell], others: Sequence[Cell]) -> Iterator[Mention]:
        """Yield the headings that a sign qualifies, and ``N`` beside another number."""
        filled = [cell for cell in used if cell.text]
        has_divisor = any(cell.column in DIVISORS for cell in filled)
        conductors = ("N", "n") if any(c.text.isdigit() for c in others) and not has_divisor else ()
        for cell in filled:
            is_inferred = not cell.is_stated and cell.column != self._kind
            is_odd = cell.heading in conductors or naming.is_qualified(cell.heading)
            if is_inferred and is_odd and cell.column in (*CLAIMS, *CURVES):
                yield Mention("heading", cell.heading)

    def _repeated(self, cells: Sequence[Cell]) -> Iterator[Cell]:
        """Yield the cells further up for which the empty ones of a row may stand."""
        for cell in cells:
            if cell.text:
                self._last_filled[cell.heading] = cell
            elif cell.heading in self._last_filled and not isinstance(cell.text, Unseen):
                yield self._last_filled[cell.heading]

    def _is_stated(self, cell: Cell) -> bool:
        """Tell whether the user has said what a cell is. The word "order" alone does not."""
        if cell.column == self._kind:
            return True
        return "class" in cell.heading.lower() if cell.column == "order" else cell.is_stated

    def _in_use(self, cells: Sequence[Cell]) -> list[Cell]:
        """Return the cells, with no column for those that say nothing about this row."""
        kinds = self._kinds(cells)
        # Only as a heading can "torsion order" be about a class, and not as --claim.
        about_a_class = _ABOUT_A_CLASS - ({"torsion-order"} & {self._kind})
        has_no_class = bool(kinds) and about_a_class.isdisjoint(kinds.values())

        def column(index: int, cell: Cell) -> str | None:
            if self._is_superfluous(cell, cells):
                return None
            if not self._needs_claim:
                return cell.column if cell.column in _PARTS_OF_A_CURVE else None
            if cell.column in CLAIMS and cell.text:
                return kinds.get(index)
            return None if cell.column in _PARTS_OF_A_CLASS and has_no_class else cell.column

        return [cell._replace(column=column(index, cell)) for index, cell in enumerate(cells)]

    def _is_superfluous(self, cell: Cell, cells: Sequence[Cell]) -> bool:
        """Tell whether a heading such as ``h_coeffs`` offers what an option or the curve gives."""
        if cell.column == "f":
            return any(c.column == "ainvs" and c.text for c in cells)
        if cell.is_stated or not naming.is_second_choice(cell.heading):
            return False
        if cell.column == "h":
            return any(c.column in CURVES and shape_of(c.text) == "model" for c in cells)
        return cell.column == "field" and self._has_field

    def _kinds(self, cells: Sequence[Cell]) -> dict[int, str]:
        """Return the position and the kind of each claim that is checked."""
        kinds = {i: c.column for i, c in enumerate(cells) if c.column in CLAIMS and c.text}
        kinds = {i: kind for i, kind in kinds.items() if kind == self._kind} or kinds
        doubts = {i: 0 if cells[i].is_stated else naming.weakness(cells[i].heading) for i in kinds}
        kinds = {i: kind for i, kind in kinds.items() if doubts[i] == min(doubts.values())}
        if self._kind and kinds and self._kind not in kinds.values():
            orders = [i for i, kind in kinds.items() if kind == "order"]
            kinds[min(orders or kinds)] = self._kind
        return kinds

    def _what_is_missing(self, used: Sequence[Cell], values: Mapping[str, str]) -> str | None:
        if values.keys().isdisjoint(CURVES):
            return "the row has no f"
        if self._needs_claim and values.keys().isdisjoint(CLAIMS):
            return f"the row has no {next((c.column for c in used if c.column in CLAIMS), 'order')}"
        return None

    def _doubt_on_field(self, row: NamedRow, cells: Sequence[Cell]) -> str | None:
        """Return why the field of a row is not the one in its column, or else the rationals."""
        filled = {cell.column: cell for cell in cells if cell.text and cell.column}
        if self._has_field or ("f" in filled and " over " in filled["f"].text):
            return None
        named = {naming.field_in(cell.heading): cell for cell in cells if cell.text and cell.column}
        if given := filled.get("field"):
            if "Q" not in named or given.is_stated or _is_rational(given.text):
                return None
            claim, field = excerpt(named["Q"].heading), excerpt(given.heading)
            return f"{claim} is over Q, and {field} is not; name or dismiss it with --columns"
        fields = [field for field in named if field not in (None, "Q")]
        for cell in cells:
            is_prime = cell.heading in ("p", "q") and cell.text.isdigit() and not cell.column
            if is_prime and "order" not in filled and not cell.is_stated:
                fields.append(f"GF({cell.text})")
            if row.omits_repeats and (cell.column == "field" or cell.heading == "K"):
                fields.append("the field of the row above")
        remedy = "name the field, even Q, with --field or in a column field"
        return f"the claim may be over {fields[0]}; {remedy}" if fields else None

    def _report(self, others: Sequence[Cell]) -> None:
        """Name each column that is not read, once."""
        cells = [cell for cell in others if cell.text and cell.heading not in self._reported]
        unread = dict.fromkeys(cell.heading or "(no heading)" for cell in cells)
        if news := [heading for heading in unread if heading not in self._reported]:
            self._reported.update(news)
            self._note(f"these columns are not read: {', '.join(news)}")


def _flaw(used: Sequence[Cell], values: Mapping[str, str]) -> str | None:
    """Return what is wrong with the cells that are read. A label decides nothing."""
    for cell in used:
        if cell.column == "label":
            continue
        if isinstance(cell.text, Unseen):
            return f"{excerpt(cell.heading)} cannot be seen: {cell.text.cause}"
        if cell.column == "field" and cell.text.isdigit() and _NUMBER_FIELD.search(cell.heading):
            return f"{cell.text} does not say which {excerpt(cell.heading)}; give its polynomial"
        if cell.text and cell.text != values[str(cell.column)]:
            return f"two columns give different values for {cell.column}"
    return None


def _doubt_on_five_numbers(used: Sequence[Cell]) -> str | None:
    """Return why the curve of a list may be a-invariants. It has no claim to show which."""
    curves = (cell for cell in used if cell.column == "f" and not cell.is_stated)
    if any(naming.names_any_model(c.heading) and a_invariant_hint(c.text) for c in curves):
        return "five numbers may be a-invariants; name them ainvs or f with --columns"
    return None


def _is_rational(field: str) -> bool:
    try:
        return read_field(field) is QQ
    except ValueError:
        return True  # The row fails later, with the cause.


def _is_h_the_place(used: Sequence[Cell], values: Mapping[str, str]) -> bool:
    """Fedorov calls his place h, and the LMFDB the coefficient of y."""
    has_place = any(cell.column in DIVISORS for cell in used)
    is_plain_h = any(
        c.column == "h" and c.text and not c.is_stated and naming.is_plain_h(c.heading)
        for c in used
    )
    return is_plain_h and "order" in values and not has_place


def _doubt_on_claim(used: Sequence[Cell], others: Sequence[Cell]) -> str | None:
    """Return why ``N`` may be a conductor, with the claim under a heading that is not known."""
    filled = [cell for cell in used if cell.text]
    has_divisor = any(cell.column in DIVISORS for cell in filled)
    if has_divisor or not any(c.heading in ("N", "n") and not c.is_stated for c in filled):
        return None
    for other in others:
        if "tors" in other.heading.lower() or shape_of(other.text) == "group":
            return f"the claim may be N or {excerpt(other.heading)}; say which with --columns"
    return None
