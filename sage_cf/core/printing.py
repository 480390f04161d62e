"""How continued fractions and tables print, as text and as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence

from sage.misc.latex import latex

from sage_cf.core.types import Int, RingElement

_WHOLE_UP_TO = 20  # Longer runs of quotients print as their two ends.
_LATEX_DEPTH = 5


def fraction_text(
    head: Sequence[RingElement], period: Sequence[RingElement] = (), goes_on: bool = False
) -> str:
    """Return ``[a0; a1, (a2, a3)*]``, or ``[a0; a1, ...]`` for a fraction that ``goes_on``."""
    terms = _abbreviated(head)
    if period:
        terms.append(f"({', '.join(_abbreviated(period))})*")
    if goes_on:
        terms.append("...")
    if len(terms) <= 1:
        return f"[{''.join(terms)}]"
    return f"[{terms[0]}; {', '.join(terms[1:])}]"


def fraction_latex(
    head: Sequence[RingElement],
    period: Sequence[RingElement],
    goes_on: bool,
    partial_numerator: RingElement | int,
) -> str:
    """Return the first levels of the fraction, stacked."""
    quotients = [*head, *list(period) * (_LATEX_DEPTH + 1)]
    levels = [str(latex(quotient)) for quotient in quotients[:_LATEX_DEPTH]]
    if goes_on or len(quotients) > _LATEX_DEPTH:
        levels.append(r"\ddots")
    stacked = levels.pop()
    for level in reversed(levels):
        stacked = rf"{level} + \cfrac{{{latex(partial_numerator)}}}{{{stacked}}}"
    return stacked


def _abbreviated(quotients: Sequence[RingElement]) -> list[str]:
    if len(quotients) <= _WHOLE_UP_TO:
        return [repr(quotient) for quotient in quotients]
    first, last = quotients[:6], quotients[-2:]
    return [*map(repr, first), f"... {len(quotients) - 8} more ...", *map(repr, last)]


def group_text(invariants: Sequence[Int]) -> str:
    """Return a finite abelian group as ``Z/2 x Z/8``, or ``trivial``."""
    return " x ".join(f"Z/{n}" for n in invariants) or "trivial"


def group_latex(invariants: Sequence[Int]) -> str:
    """Typeset a finite abelian group."""
    return r" \times ".join(rf"\mathbb{{Z}}/{n}\mathbb{{Z}}" for n in invariants) or "0"
