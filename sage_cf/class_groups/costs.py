r"""
Estimates of time, which choose a method and never decide an answer.

A *plan* for the group order counts the points of the curve over the first few extensions of
`\GF{q}`, and searches the interval that those leave. Each extension costs `q` times the last, and
divides the search by `q^{1/4}`. PARI's count is the other plan: it is the fastest in small
characteristic, and in genus 1 over large fields.
"""

from __future__ import annotations

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

_BATCH_MAX_GENUS, _BATCH_SMALLEST_FIELD = 5, 11  # As in the kernel's progression.c.
_TABULATED_PRIMES_BELOW = 2**27
_MOST_TERMS, _MOST_CELLS = 2**28, 2**23  # Of a character sum in the kernel, at one constant term.


class Plan(NamedTuple):
    """A way to the group order. ``depth`` extensions are counted, or with ``None`` PARI works."""

    nanoseconds: int
    steps: int
    depth: int | None


class Costs(NamedTuple):
    """What the Jacobian of a curve over the field of ``p^degree`` elements costs on one path."""

    p: int
    degree: int
    genus: int
    in_kernel: bool
    q: int
    sum_nanoseconds: int  # Of one group operation on its own.
    first_steps: int  # So many baby steps cost less than choosing a method.
    hopeful_steps: int  # What is spent by default on a small order, in a group out of reach.
    table_size: int  # The most baby steps, which fit in 256 MiB.
    default_steps: int

    def spread(self, depth: int) -> int:
        """Return how far the group order usually is from the estimate of this depth."""
        return isqrt(self.q ** (2 * self.genus - depth - 1) * 2 // (3 * depth + 3))

    def baby_steps(self, spread: int) -> int:
        """Return the best size of a table for a search that goes about so far."""
        return min(isqrt(spread) + 1, self.table_size)

    def search_steps(self, spread: int) -> int:
        """Return the group operations of such a search."""
        return self.baby_steps(spread) + spread // self.baby_steps(spread)

    def search_nanoseconds(self, steps: int) -> int:
        """Return the time of so many baby steps and giant steps."""
        alone = steps * self.sum_nanoseconds
        if not self.in_kernel or self.genus > _BATCH_MAX_GENUS or self.q < _BATCH_SMALLEST_FIELD:
            return alone
        failures = 2 * self.genus * alone // self.q
        batches = alone // (50 if self.degree == 1 else 4)
        return min(alone, 5 * isqrt(steps) * self.sum_nanoseconds + batches + failures)

    def terms_per_step(self) -> int:
        """Return how many points are counted in the time of one group operation."""
        if self.in_kernel and self.q == self.p < _TABULATED_PRIMES_BELOW:
            return self.sum_nanoseconds // 3
        return 1 + (self.genus + 1) ** 2 // 3 if self.in_kernel else 3

    def count_nanoseconds(self, degree: int) -> int | None:
        """Return the time of the character sum of this degree, if this path has it."""
        terms, side = self.q**degree, min(self.p, 2 * self.genus + 3)
        if not self.in_kernel:
            return terms * self.sum_nanoseconds // (self.terms_per_step() if degree == 1 else 1)
        if degree == 1:
            return 2000 + terms * self.sum_nanoseconds // self.terms_per_step()
        if self.degree > 1:
            return None
        if terms // self.p > _MOST_TERMS or side ** (degree - 1) * (self.p + side) > _MOST_CELLS:
            return None
        return terms * (side + 3) // 8 + side**degree * 100 * degree

    def is_narrow(self, depth: int) -> bool:
        """Tell whether the interval of this depth has no room for both a number and its double."""
        root = isqrt(10**4 * self.q)  # The error of the logarithm must be below 1/3.
        error = 6 * self.genus * 100 ** (depth + 1), (depth + 1) * root**depth * (root - 100)
        return depth >= self.genus or error[0] < error[1]

    def pari_nanoseconds(self) -> int:
        """Return the time of PARI's count."""
        if self.genus == 1 and self.p > 3:
            return 1000 * (
                300 + min(self.q.bit_length(), 100) ** 2 + self.q.bit_length() ** 4 // 500
            )
        return 1000 * (500 + 25 * self.p * self.degree**2 * isqrt(self.genus**7))

    def factoring_steps(self) -> int:
        """Return the time to factor the group order, in group operations."""
        return 1000 * 2 ** (self.genus * (self.q**8).bit_length() // 72) // self.sum_nanoseconds


@lru_cache(maxsize=4096)
def costs_of(p: int, degree: int, genus: int, in_kernel: bool) -> Costs:
    """Return the costs of a curve."""
    curve = p, degree, genus, in_kernel, p**degree
    if not in_kernel:
        return Costs(*curve, 10_000 * (genus + 1), 2, 1000, 2**20, 10**7)
    if degree == 1:
        return Costs(*curve, 70 * (genus + 1) ** 2, 40, 500_000, 2**24, 10**8)
    return Costs(*curve, 70 * (genus + 1) ** 2 * degree**2, 40, 50_000, 2**24, 10**8 // degree)


@lru_cache(maxsize=4096)
def plans(costs: Costs, must_be_narrow: bool) -> tuple[Plan, ...]:
    """Return the plans, the quickest first. Only a narrow interval can prove the group order."""
    slow, counting = costs.sum_nanoseconds, 0
    found = [Plan(costs.pari_nanoseconds(), costs.pari_nanoseconds() // slow, None)]
    proof = 60_000 + 8 * costs.genus * costs.q.bit_length() * slow
    for depth in range(costs.genus + 1):
        if depth:
            if (more := costs.count_nanoseconds(depth)) is None:
                break
            counting += more
        if depth == costs.genus:
            found.append(Plan(counting, counting // slow, depth))
        elif costs.is_narrow(depth) or not must_be_narrow:
            steps = costs.search_steps(costs.spread(depth))
            time = counting + proof + costs.search_nanoseconds(steps)
            found.append(Plan(time, counting // slow + steps, depth))
    return tuple(sorted(found, key=lambda plan: plan.nanoseconds))
