"""Find where a sequence of exact states starts to repeat, in constant memory."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from sage_cf.core.progress import Progress

State = TypeVar("State")


class Cycle(NamedTuple):
    """The index of the first state that comes back, and the least number of steps until it does."""

    preperiod: int
    length: int


def find_cycle(
    successor: Callable[[State], State],
    start: State,
    max_steps: int,
    same: Callable[[State, State], bool] = lambda first, second: first == second,
) -> Cycle | None:
    """
    Return the cycle if its preperiod and length add up to at most ``max_steps``, else ``None``.

    This is Brent's method, with the last window fitted to the budget. ``same`` must be an
    equivalence that ``successor`` respects.
    """
    with Progress("looking for a period") as progress:

        def advance(state: State) -> State:
            progress.advance()
            return successor(state)

        length = _cycle_length(advance, start, max_steps, same)
        if length is None:
            return None
        behind = ahead = start
        for _ in range(length):
            ahead = advance(ahead)
        for preperiod in range(max_steps - length + 1):
            if same(behind, ahead):
                return Cycle(preperiod, length)
            behind, ahead = advance(behind), advance(ahead)
    return None


def _cycle_length(
    advance: Callable[[State], State],
    state: State,
    max_steps: int,
    same: Callable[[State, State], bool],
) -> int | None:
    index = 0
    while True:
        anchor = state
        is_last_window = index >= max_steps
        window = max_steps if is_last_window else min(index + 1, max_steps - index)
        for length in range(1, window + 1):
            state = advance(state)
            if same(anchor, state):
                return length
        if is_last_window:
            return None
        index += window
