"""The work on one chunk of candidates: the sieve, then an exact decision on what passes."""

from __future__ import annotations

import time
from collections.abc import Iterable

from sage_cf import kernel
from sage_cf.kernel.sieve import survivors
from sage_cf.search.families import Members
from sage_cf.search.plans import make_plan
from sage_cf.search.store import Finished
from sage_cf.torsion.orders import class_order


class Job:
    """The search of one family, between two bounds on the order."""

    def __init__(self, members: Members, min_order: int, max_order: int) -> None:
        self.members, self.plan = members, make_plan(members, min_order, max_order)

    def confirmed(self, candidates: Iterable[int]) -> list[tuple[int, int]]:
        """Return the hits among these candidates, each with its order over the rationals."""
        hits = []
        for index in candidates:
            if (divisor := self.members.divisor(index)) is not None:
                order = class_order(divisor.jacobian_class())
                if self.plan.min_order <= order <= self.plan.max_order:
                    hits.append((index, int(order)))
        return hits

    def examine(self, chunk: range) -> Finished:
        """Do all the work on a chunk. Without the kernel, every candidate is decided exactly."""
        started = time.monotonic()
        candidates: Iterable[int] = chunk
        if kernel.is_available():
            candidates = survivors(self.plan, self.members.boxes, chunk.start, chunk.stop)
        hits = self.confirmed(candidates)
        return Finished(chunk.start, chunk.stop, hits, time.monotonic() - started)
