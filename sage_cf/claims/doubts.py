"""
What the headings and the empty cells of a row suggest, beyond what is read.

Each doubt is a mention, as the words around a table are. A likely one makes the row unreadable. Any
other only holds back a refutation, since a reading that a release confirmed must still confirm.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from sage_cf.formulas.grammar import excerpt
from sage_cf.tables.columns import (
    CLAIMS,
    CURVES,
    DIVISORS,
    field_in,
    is_qualified,
    is_second_choice,
)
from sage_cf.tables.rows import Cell, Mention
from sage_cf.tables.shapes import shape_of

NAME_THE_FIELD = "name the field, even Q, with --field"


def on_headings(cells: Sequence[Cell], stated_kind: str | None) -> Iterator[Mention]:
    """Yield the headings that a sign qualifies, and a number that may be a conductor."""
    has_divisor = any(cell.column in DIVISORS and cell.text for cell in cells)
    for cell in cells:
        if not cell.text or cell.is_stated or cell.column not in (*CLAIMS, *CURVES):
            continue
        is_n = cell.heading in ("N", "n")
        may_be_conductor = (is_n or cell.column == "number") and not has_divisor
        rivals = [other for other in cells if not other.column] if may_be_conductor else []
        if any("tors" in c.heading.lower() or shape_of(c.text) == "group" for c in rivals):
            yield Mention("heading", cell.heading, is_likely=is_n)
        elif cell.column != stated_kind and (
            is_qualified(cell.heading) or (is_n and any(rival.text.isdigit() for rival in rivals))
        ):
            yield Mention("heading", cell.heading)


def on_given_field(cells: Sequence[Cell]) -> Iterator[Mention]:
    """Yield the rationals, as a column such as ``field of definition`` may be of something else."""
    for cell in cells:
        is_inferred = cell.column == "field" and cell.text and not cell.is_stated
        if is_inferred and is_second_choice(cell.heading) and "coeff" not in cell.heading:
            yield Mention("field", "Q")


def on_field(
    cells: Sequence[Cell], above: Mapping[str, Cell], omits_repeats: bool
) -> Iterator[Mention]:
    """Yield the fields that a row without one may be over. ``above`` has the last filled cells."""
    is_about_group = not any(cell.column == "order" and cell.text for cell in cells)
    for cell in cells:
        if cell.column and cell.text and (field := field_in(cell.heading)) not in (None, "Q"):
            yield Mention("field", str(field), is_likely=True)
        is_prime = cell.heading in ("p", "q") and cell.text.isdigit()
        if is_prime and is_about_group and not (cell.column or cell.is_stated):
            yield Mention("field", f"GF({cell.text})", is_likely=True)
        if omits_repeats and (cell.column == "field" or cell.heading == "K"):
            yield Mention("field", "the field of the row above", is_likely=True)
        elif cell.column == "field" and cell.heading in above:
            yield Mention("field", above[cell.heading].text)


def refusal(mentions: Sequence[Mention]) -> str | None:
    """Return why a row with these mentions is unreadable, whatever its verdict would be."""
    likely = next((mention for mention in mentions if mention.is_likely), None)
    if likely is None:
        return None
    if likely.column == "field":
        return f"the curve may be over {likely.text}; {NAME_THE_FIELD} or in a column field"
    return f"the heading {excerpt(likely.text)} may mean something else; say what with --columns"
