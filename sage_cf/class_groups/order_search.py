r"""
Finding the order of a class over a finite field `\GF{q}`, by the cheapest of three methods.

1. A search from below finds an order `n` in about `\sqrt{n}` steps, however large the group.
2. The group order lies in the Hasse-Weil interval, and mostly within `q^{g-1/2}` of `q^g`. A search
   outwards from there takes about `q^{(2g-1)/4}` steps. From genus 3 on, the number of points of
   the curve gives a better centre, and `q^{(g-1)/2}` steps.
3. PARI counts the group. That is the fastest in small characteristic and in genus 1.

The estimates only choose the method. Each method proposes a multiple of the order; it is checked in
the group, and then its primes are divided out for as long as it kills the class.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from math import isqrt
from typing import Any, NamedTuple

from cypari2.handle_error import PariError
from sage.libs.pari import pari
from sage.rings.integer import Integer

from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress


class Costs(NamedTuple):
    """What a path can afford. Its table of baby steps stays within 256 MiB."""

    first_steps: int  # So many baby steps cost less than choosing a method.
    table_size: int
    default_steps: int
    step_nanoseconds: Callable[[int], int]  # Of one group operation, roughly, by genus.


KERNEL_COSTS = Costs(48, 2**24, 10**8, lambda genus: 70 * (genus + 1) ** 2)
PYTHON_COSTS = Costs(2, 2**20, 10**7, lambda genus: 10_000 * (genus + 1))


class Group(NamedTuple):
    """The Jacobian of ``y^2 = f()`` over the field of ``p^degree`` elements."""

    p: int
    degree: int
    genus: int
    f: Callable[[], Any]  # Only PARI needs Sage's polynomial.
    has_unique_forms: bool = True


def point_count(f: Any) -> Any:
    """Return the order of the Jacobian of ``y^2 = f`` over a finite field, by PARI."""
    if f.degree() <= 2:
        return Integer(1)
    polynomial = pari(f.change_variable_name("x"))
    if f.degree() <= 4 and f.base_ring().characteristic() > 3:
        # The Jacobian of a quartic has the invariants I and J of the quartic.
        e, d, c, b, a = (f[i] for i in range(5))
        i = 12 * a * e - 3 * b * d + c**2
        j = 72 * a * c * e + 9 * b * c * d - 27 * (a * d**2 + e * b**2) - 2 * c**3
        return Integer(pari([-27 * i, -27 * j]).ellinit().ellcard())
    return Integer(polynomial.hyperellcharpoly()(1))


def find_order(multiples: Any, group: Group, costs: Costs, max_steps: Any) -> Any:
    """Return the order of the class of the kernel's ``Multiples``, or of ``PythonMultiples``."""
    steps = min(costs.first_steps, step_budget(max_steps, costs.default_steps))
    if found := multiples.baby_steps(steps, lambda _: None):
        return Integer(found)
    order = Integer(_Search(multiples, group, costs, max_steps).multiple())
    for prime, exponent in order.factor():
        for _ in range(exponent):
            if not multiples.is_killed_by(order // prime):
                break
            order //= prime
    return order


class _Search:
    """The search for a multiple of the order, within one budget."""

    def __init__(self, multiples: Any, group: Group, costs: Costs, max_steps: Any) -> None:
        self._multiples, self._group, self._costs = multiples, group, costs
        self._is_default, self._q = max_steps is None, group.p**group.degree
        self._budget = self._left = step_budget(max_steps, costs.default_steps)
        self._progress = Progress("finding an order")
        q, g = self._q, group.genus
        self._counts_curve = g >= 3
        self._spread = q ** (g - 1) if self._counts_curve else isqrt(q ** (2 * g) // q)
        self._table_size = min(isqrt(self._spread) + 1, costs.table_size)

    def multiple(self) -> int:
        """Return a positive multiple of the order."""
        methods = [(self._counting_steps(), self._by_counting)]
        if self._group.has_unique_forms:
            methods.append((self._interval_steps(), self._in_interval))
        methods.sort(key=lambda method: method[0])
        if methods[0][0] <= self._budget:
            allowance = methods[0][0] // 16
        else:  # Only a small order can be found, so the default does not look for long.
            allowance = self._budget // 200 if self._is_default else self._budget
        with self._progress:
            found = self._from_below(allowance)
            for steps, method in methods:
                if found is None and steps <= self._budget:
                    found = method()
        if found is None:
            digits = len(str(Integer(methods[0][0])))
            problem = f"the order over GF({self._q}) takes up to about 10^{digits} steps to find"
            raise BudgetExceeded(problem, "max_steps", self._budget)
        return found

    def _advance(self, steps: int) -> None:
        self._left -= steps
        self._progress.advance(steps)

    def _windows(self, size: int, first: int, count: int, direction: int) -> int | None:
        """Search within ``size`` of ``k (2 size + 1)``, for ``count`` values of ``k``."""
        width, count = 2 * size + 1, min(count, self._left)
        if count <= 0:
            return None
        return self._multiples.giant_steps(first * width, direction * width, count, self._advance)

    def _from_below(self, allowance: int) -> int | None:
        size, excluded, floor = 0, 0, self._left - allowance
        for count in (4**i for i in itertools.count(2)):
            wanted = min(count, self._costs.table_size, (self._left - floor + 1) // 2)
            if wanted > size:
                size = wanted
                if found := self._multiples.baby_steps(size, self._advance):
                    return found
            width, count = 2 * size + 1, min(count, self._left - floor)
            if count <= 0:
                break
            first = max(1, (excluded + size + 1) // width)
            if found := self._windows(size, first, count, 1):
                return found
            excluded = (first + count - 1) * width + size
        return None

    def _interval_steps(self) -> int:
        counting = self._q // 8 if self._counts_curve else 0
        return counting + self._table_size + self._spread // self._table_size

    def _in_interval(self) -> int | None:
        q, g, size = self._q, self._group.genus, min(self._table_size, self._left)
        if size == 0:
            return None
        if found := self._multiples.baby_steps(size, self._advance):
            return found
        width, centre = 2 * size + 1, q**g
        if self._counts_curve:  # The first terms of the Euler product of the group order.
            excess = self._multiples.character_sum(lambda points: self._advance(points // 8))
            centre += excess * q ** (g - 1) + excess**2 * q ** (g - 2) // 2
        lowest = max(1, (q + 1 - isqrt(4 * q)) ** g // width)
        highest = (q + 1 + isqrt(4 * q)) ** g // width + 1
        above = below = min(max(centre // width, lowest), highest)
        block = size // 4 + 64
        while self._left > 0:
            if above > highest and below <= lowest:
                raise ArithmeticError("no integer in the Hasse-Weil interval kills the class")
            found = self._windows(size, above, min(block, highest + 1 - above), 1)
            found = found or self._windows(size, below - 1, min(block, below - lowest), -1)
            if found:
                return found
            above, below = above + block, below - block
        return None

    def _counting_steps(self) -> int:
        """Return how many group operations take as long as PARI's count and its factorization."""
        p, degree, g = self._group[:3]
        bits = self._q.bit_length()
        if g == 1 and p > 3:
            microseconds = 10_000 + bits**4 // 500
        else:
            microseconds = 500 + 10 * p * degree**2 * isqrt(g**7)
        microseconds += 2 ** (g * (self._q**8).bit_length() // 72)
        return 1000 * microseconds // self._costs.step_nanoseconds(g)

    def _by_counting(self) -> int | None:
        try:
            count = point_count(self._group.f())
        except PariError:  # Its stack can overflow.
            return None
        return int(count) if count > 0 and self._multiples.is_killed_by(count) else None
