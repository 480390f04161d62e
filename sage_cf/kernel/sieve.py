"""
The sieve over a chunk of candidates, from a plan made of plain integers.

A worker of a cluster runs this module alone, so it never has to start Sage.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

from sage_cf import kernel

MAX_PARAMETERS = 64
LANE_PRIMES_BELOW = 2**24

# A polynomial in the parameters: terms ((numerator, denominator), exponents).
Formula = Sequence[tuple[tuple[int, int], tuple[int, ...]]]
# The lowest and the highest value of each parameter.
Box = tuple[tuple[int, int], ...]


class LanePlan(NamedTuple):
    """The first stage, as ``c/lanes.h`` describes it."""

    p: int
    genus: int
    digits: int
    polynomials: Sequence[Formula]
    bound: int


class Plan(NamedTuple):
    """The class ``(u, v, t)`` on ``y^2 = f``, or its double; see ``c/candidate.h``."""

    f: Sequence[Formula]
    u: Sequence[Formula]
    v: Sequence[Formula]
    t: int
    branch: Formula
    is_doubled: bool
    primes: Sequence[int]
    min_order: int
    max_order: int
    lanes: LanePlan | None


def box_sizes(box: Box) -> list[int]:
    """Return the number of values of each parameter."""
    return [high - low + 1 for low, high in box]


def survivors(plan: Plan, boxes: Sequence[Box], start: int, stop: int) -> list[int]:
    """Return the candidates that may be hits. They are numbered through one box after another."""
    found: list[int] = []
    first = 0
    for box in boxes:
        sizes = box_sizes(box)
        count = math.prod(sizes)
        if start < first + count and first < stop:
            lows = [low for low, _ in box]
            sieve = kernel.compiled.Sieve(plan, lows, sizes, kernel.lane_width())
            inside = sieve.survivors(max(0, start - first), min(count, stop - first))
            found += (first + index for index in inside)
        first += count
    return found


def timed_survivors(plan: Plan, boxes: Sequence[Box], chunk: range) -> tuple[list[int], float]:
    """Return the survivors and the seconds they took, for a search that runs on another machine."""
    if not kernel.is_available():
        raise ImportError(f"a worker cannot run the sieve: it has the {kernel.describe()}")
    started = time.monotonic()
    return survivors(plan, boxes, chunk.start, chunk.stop), time.monotonic() - started
