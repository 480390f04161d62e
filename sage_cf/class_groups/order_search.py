r"""
Searching for a multiple of the order of a class over a finite field `\GF{q}`.

1. A search from below finds an order `n` in about `\sqrt{n}` steps, however large the group.
2. The group order lies in an interval (``point_counts``), and mostly near its centre. A search
   outwards from there takes about `q^{(2g-1-d)/4}` steps, if `d` extensions have been counted.
3. PARI counts the group.

Whatever a method proposes has been checked in the group.
"""

from __future__ import annotations

import itertools

from cypari2.handle_error import PariError

from sage_cf.class_groups.arithmetic import Group, Multiples
from sage_cf.class_groups.costs import Plan, plans
from sage_cf.class_groups.forms import Form, is_zero
from sage_cf.class_groups.point_counts import Interval, counted_interval, point_count
from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress
from sage_cf.core.types import Int, Integer


class Search(Progress):
    """Work in one group, within one budget of group operations. It is a context manager."""

    def __init__(self, group: Group, max_steps: Int | None, task: str) -> None:
        super().__init__(task)
        self.group, self._is_default = group, max_steps is None
        self.budget = self.left = step_budget(max_steps, group.costs.default_steps)

    def __enter__(self) -> Search:
        return self

    def advance(self, amount: int = 1) -> None:
        """Count group operations."""
        self.left -= amount
        super().advance(amount)

    def refusal(self, what: str, steps: int) -> BudgetExceeded:
        """Return the error for a task that takes about so many steps."""
        size = f"10^{Integer(max(steps, self.budget)).ndigits()}"
        problem = f"{what} over GF({self.group.q}) takes up to about {size} steps to find"
        return BudgetExceeded(problem, "max_steps", self.budget)

    def order_of(self, form: Form) -> int:
        """Return the order of a class."""
        costs, multiples = self.group.costs, self.group.multiples(form)
        if found := multiples.baby_steps(min(costs.first_steps, self.left), lambda _: None):
            return found
        every, factoring = plans(costs, False), costs.factoring_steps()
        affordable = [plan for plan in every if plan.steps + factoring <= self.budget]
        if affordable:
            allowance = min(affordable[0].steps // 64, costs.hopeful_steps)
        else:  # Only a small order can be found, so the default does not look for long.
            allowance = costs.hopeful_steps if self._is_default else self.budget
        found = self._from_below(form, multiples, allowance)
        del multiples  # The next table may take all the memory that is allowed.
        for plan in affordable:
            if found is None and self.left > 0:
                found = self._by_plan(form, plan)
        if found is None:
            raise self.refusal("the order", min(plan.steps for plan in every) + factoring)
        return self.least_multiple(form, found)

    def least_multiple(self, form: Form, multiple: int) -> int:
        """Return the order of a class, from a positive multiple of it."""
        for prime, exponent in Integer(multiple).factor():
            for _ in range(exponent):
                if not is_zero(self.group.times(form, multiple // int(prime))):
                    break
                multiple //= int(prime)
        return multiple

    def interval(self, depth: int) -> Interval:
        """Return the bounds on the group order after counting so many extensions."""
        per_step = self.group.costs.terms_per_step()
        return counted_interval(self.group, depth, lambda terms: self.advance(terms // per_step))

    def count_by_pari(self, witness: Form) -> int | None:
        """Return PARI's group order, if PARI finds one that kills the class."""
        try:
            count = int(point_count(self.group.f()))
        except PariError:  # Its stack can overflow.
            return None
        return count if count > 0 and is_zero(self.group.times(witness, count)) else None

    def multiple_within(self, form: Form, interval: Interval, spread: int) -> int | None:
        """Return a positive multiple of an order that divides some number in the interval."""
        multiples = self.group.multiples(form)
        size = max(0, min(self.group.costs.baby_steps(spread), self.left))
        if found := multiples.baby_steps(size, self.advance):
            return found
        width = 2 * size + 1
        lowest, highest = max(1, interval.low // width), interval.high // width + 1
        above = below = max(interval.centre // width, lowest)
        block = max(size, spread // width) // 4 + 16
        while self.left > 0:
            if above > highest and below <= lowest:
                raise ArithmeticError("no integer in the Hasse-Weil interval kills the class")
            for first, count, way in (
                (above, highest + 1 - above, 1),
                (below - 1, below - lowest, -1),
            ):
                if found := self._windows(form, multiples, width, first, min(block, count), way):
                    return found
            above, below = above + block, below - block
        return None

    def _by_plan(self, form: Form, plan: Plan) -> int | None:
        if plan.depth is None:
            return self.count_by_pari(form)
        interval = self.interval(plan.depth)
        if interval.low == interval.high and is_zero(self.group.times(form, interval.low)):
            return interval.low
        return self.multiple_within(form, interval, self.group.costs.spread(plan.depth))

    def _windows(
        self, form: Form, multiples: Multiples, width: int, first: int, count: int, way: int
    ) -> int | None:
        """Search around ``count`` multiples of the width, from ``first`` upwards or downwards."""
        if (count := min(count, self.left)) <= 0:
            return None
        start, step = self.group.times(form, first * width), self.group.times(form, way * width)
        found = multiples.giant_steps(start, step, count, self.advance)
        return None if found is None else (first + way * found[0]) * width - found[1]

    def _from_below(self, form: Form, multiples: Multiples, allowance: int) -> int | None:
        if allowance <= self.group.costs.first_steps < self.budget // 2:
            return None
        size, excluded, floor = 0, 0, self.left - allowance
        for count in (4**i for i in itertools.count(2)):
            wanted = min(count, self.group.costs.table_size, (self.left - floor + 1) // 2)
            if wanted > size:
                size = wanted
                if found := multiples.baby_steps(size, self.advance):
                    return found
            width, count = 2 * size + 1, min(count, self.left - floor)
            if count <= 0:
                break
            first = max(1, (excluded + size + 1) // width)
            if found := self._windows(form, multiples, width, first, count, 1):
                return found
            excluded = (first + count - 1) * width + size
        return None
