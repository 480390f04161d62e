"""The third outcome of a computation, and the checks on the arguments that bound one."""

from __future__ import annotations

import operator
from typing import SupportsIndex


class BudgetExceeded(RuntimeError):
    r"""
    A computation stopped at its limit, with neither a witness nor a proof.

    The attribute ``argument`` names what to raise, and ``limit`` is the value it had.

    EXAMPLES::

        sage: from sage_cf import BudgetExceeded, expand_sqrt
        sage: x = polygen(GF(101))
        sage: try:
        ....:     expand_sqrt(x^8 + x + 1).period_length(max_steps=10)
        ....: except BudgetExceeded as error:
        ....:     print(error.argument, error.limit)
        max_steps 10
    """

    def __init__(self, problem: str, argument: str, limit: SupportsIndex) -> None:
        super().__init__(problem, argument, limit)
        self.problem = problem
        self.argument = argument
        self.limit = limit

    def __str__(self) -> str:
        return f"{self.problem}; raise {self.argument} (now {self.limit}) to go further"


def checked_integer(value: SupportsIndex, name: str, minimum: int | None = None) -> int:
    """Return the argument ``name`` as an ``int``, or raise an error that names it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def checked_limit(value: SupportsIndex | None, name: str, default: int, minimum: int = 1) -> int:
    """Return the checked argument ``name``, or ``default`` for ``None``."""
    return default if value is None else checked_integer(value, name, minimum)


def step_budget(max_steps: SupportsIndex | None, default: int) -> int:
    """Return the checked argument ``max_steps``, or ``default`` for ``None``."""
    return checked_limit(max_steps, "max_steps", default)
