"""What a row of named cells claims: which of its cells are put to the test, and which are not."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sage_cf.claims import doubts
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
        self._above: dict[str, Cell] = {}  # The last filled cell under each heading.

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
        if not self._needs_claim and "h" not in values and not self._equation:
            problem = problem or _doubt_on_five_numbers(used)
        self._report(others)
        if self._equation:
            values["equation"] = self._equation
        stated = frozenset(str(cell.column) for cell in used if self._is_stated(cell))
        has_field = self._has_field or "field" in values or " over " in values.get("f", "")
        mentions = [m for m in row.mentions if not (has_field and m.column == "field")]
        mentions += [*doubts.on_headings(cells, self._kind), *doubts.on_given_field(cells)]
        if self._needs_claim:
            if not has_field:
                mentions += doubts.on_field(cells, self._above, row.omits_repeats)
            elif not self._has_field:
                problem = problem or _contradiction(used)
            others += [self._above[c.heading] for c in others if self._is_ditto(c)]
            self._above |= {cell.heading: cell for cell in cells if cell.text}
        return Claim(
            row.line, values, problem or doubts.refusal(mentions), others, mentions, stated
        )

    def _is_ditto(self, cell: Cell) -> bool:
        """Tell whether a cell is empty, and may stand for one further up that was not read."""
        is_empty = not cell.text and not isinstance(cell.text, Unseen)
        return is_empty and cell.heading in self._above and not self._above[cell.heading].column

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
        ranks = {i: 0 if cells[i].is_stated else naming.weakness(cells[i].heading) for i in kinds}
        kinds = {i: kind for i, kind in kinds.items() if ranks[i] == min(ranks.values())}
        if self._kind and kinds and self._kind not in kinds.values():
            alike = (
                ("order",) if "order" in self._kind else ("torsion", "group", "subgroup", "order")
            )
            kinds[min([i for i, kind in kinds.items() if kind in alike] or kinds)] = self._kind
        return kinds

    def _what_is_missing(self, used: Sequence[Cell], values: Mapping[str, str]) -> str | None:
        if values.keys().isdisjoint(CURVES):
            return "the row has no f"
        if self._needs_claim and values.keys().isdisjoint(CLAIMS):
            return f"the row has no {next((c.column for c in used if c.column in CLAIMS), 'order')}"
        return None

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


def _contradiction(used: Sequence[Cell]) -> str | None:
    """Return why a heading such as ``E(Q)_tors`` does not fit the column of the field."""
    field = next((c for c in used if c.column == "field" and c.text and not c.is_stated), None)
    claim = next((c for c in used if c.text and naming.field_in(c.heading) == "Q"), None)
    try:
        if not field or not claim or read_field(field.text) is QQ:
            return None
    except ValueError:
        return None  # The row fails later, with the cause.
    return (
        f"{excerpt(claim.heading)} is over Q, and {excerpt(field.heading)} is not; name or dismiss "
        "it with --columns"
    )


def _is_h_the_place(used: Sequence[Cell], values: Mapping[str, str]) -> bool:
    """Fedorov calls his place h, and the LMFDB the coefficient of y."""
    has_place = any(cell.column in DIVISORS for cell in used)
    is_plain_h = any(
        c.column == "h" and c.text and not c.is_stated and naming.is_plain_h(c.heading)
        for c in used
    )
    return is_plain_h and "order" in values and not has_place
