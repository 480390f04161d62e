"""Walk once around a quasi-period that is known to be finite, in constant memory."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress
from sage_cf.core.recurrence import QuadraticRule
from sage_cf.function_fields.places import Branch

_DEFAULT_STEPS = 1_000_000


class Return(NamedTuple):
    """The first return of a state ``(V, U)`` to ``(V, U/ratio)``, with a constant ``ratio``."""

    length: int
    ratio: Any
    depth: int  # The sum of the pole orders of the quotients on the way.


def is_multiple(first: tuple[Any, Any], second: tuple[Any, Any]) -> bool:
    """Tell whether the complete quotients of two states differ by a constant factor."""
    return bool(first[0] == second[0] and first[1].monic() == second[1].monic())


def first_return(
    rule: QuadraticRule, branch: Branch, start: tuple[Any, Any], max_steps: Any = None
) -> Return:
    """
    Walk from a state inside the quasi-period until a constant multiple of it comes up.

    The rule is the classical one at a place of degree 1, or Fedorov's. The radicand may have
    square factors.
    """
    budget, valuation = step_budget(max_steps, _DEFAULT_STEPS), branch.place.valuation
    state, depth = start, 0
    with Progress("walking the period") as progress:
        for length in range(1, budget + 1):
            quotient, state = rule.step(state)
            depth -= valuation(quotient)
            if is_multiple(start, state):
                ratio = start[1].leading_coefficient() / state[1].leading_coefficient()
                return Return(length, ratio, depth)
            progress.advance()
    raise BudgetExceeded(
        "the quasi-period is finite, but longer than the walk", "max_steps", budget
    )
