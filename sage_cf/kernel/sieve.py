"""
The sieve over a chunk of candidates, from a plan made of plain integers.

A candidate meets the tables (``c/tables.h``) and the lanes (``c/lanes.h``) if the plan has them,
and then Cantor's arithmetic (``c/candidate.h``). A worker of a cluster runs this module alone, so
it never has to start Sage.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

from sage_cf import kernel

try:
    from sage_cf.kernel import compiled_sieve
except ImportError:
    _IS_BUILT = False
else:
    _IS_BUILT = True

MAX_PARAMETERS = 64
LANE_PRIMES_BELOW = 2**24
TABLE_PRIMES_BELOW = 256
MAX_TABLES = 16
VANISHING_BELOW = 2**128
KEPT_SIEVES = 2  # The threads of a worker may be on both sides of the end of a box.

# A polynomial in the parameters: terms ((numerator, denominator), exponents).
Formula = Sequence[tuple[tuple[int, int], tuple[int, ...]]]
# The lowest and the highest value of each parameter.
Box = tuple[tuple[int, int], ...]


class LanePlan(NamedTuple):
    """The lanes, as ``c/lanes.h`` describes them."""

    p: int
    genus: int
    digits: int
    polynomials: Sequence[Formula]
    bound: int


class TablePlan(NamedTuple):
    """The tables, as ``c/tables.h`` describes them. The prime that drops most comes first."""

    primes: Sequence[int]
    row_parameter: int
    width: int


class Plan(NamedTuple):
    """
    The class ``(u, v, t)`` on ``y^2 = f``, or its double; see ``c/candidate.h``.

    ``numerators`` and ``vanishing`` say what the box leaves out; see ``c/family.h``.
    """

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
    numerators: Sequence[int] = ()
    vanishing: Sequence[Formula] = ()
    tables: TablePlan | None = None


class Sifted(NamedTuple):
    """The survivors among the candidates of a chunk up to before ``stop``."""

    survivors: list[int]
    stop: int
    seconds: float  # Without the making of tables.


_kept: list[tuple[Plan, Box, compiled_sieve.Sieve]] = []
_lock = threading.Lock()


def is_available() -> bool:
    """Tell whether the compiled sieve is built and not switched off."""
    return _IS_BUILT and kernel.is_available()


def box_sizes(box: Box) -> list[int]:
    """Return the number of values of each parameter."""
    return [high - low + 1 for low, high in box]


def new_sieve(plan: Plan, box: Box) -> compiled_sieve.Sieve:
    """Return the sieve of one box. This makes its tables."""
    return compiled_sieve.Sieve(plan, [low for low, _ in box], box_sizes(box))


def kept_sieve(plan: Plan, box: Box) -> compiled_sieve.Sieve:
    """Return the sieve of one box, which this process makes once for all its chunks and threads."""
    with _lock:
        for kept_plan, kept_box, sieve in _kept:
            if (kept_plan, kept_box) == (plan, box):
                return sieve
        del _kept[: len(_kept) + 1 - KEPT_SIEVES]
        _kept.append((plan, box, new_sieve(plan, box)))
        return _kept[-1][-1]


def forget_sieves() -> None:
    """Free the tables that this process keeps."""
    with _lock:
        _kept.clear()


def sift(
    plan: Plan,
    boxes: Sequence[Box],
    chunk: range,
    most: float = math.inf,
    seconds: float = math.inf,
) -> Sifted:
    """
    Sieve a chunk of candidates, which are numbered through one box after another.

    The work ends early at the end of a box, or after about ``most`` survivors or ``seconds``.
    """
    if not is_available():
        raise ImportError("a worker cannot run the sieve: it has the Python path, not the kernel")
    first = 0
    for box in boxes:
        if chunk.start < first + (count := math.prod(box_sizes(box))):
            break
        first += count
    sieve, started = kept_sieve(plan, box), time.monotonic()
    ends = chunk.start - first, min(count, chunk.stop - first)
    found, stop = sieve.survivors(*ends, kernel.lane_width(), most, started + seconds)
    return Sifted([first + number for number in found], first + stop, time.monotonic() - started)


def survivors(plan: Plan, boxes: Sequence[Box], start: int, stop: int) -> list[int]:
    """Return all the candidates in a range that may be hits."""
    found: list[int] = []
    while start < stop:
        more, start, _ = sift(plan, boxes, range(start, stop))
        found += more
    return found
