"""
Choosing the tables of a search, or none, by estimated cost.

A sample of the box is timed without tables. A smaller one modulo each prime shows what an entry
costs and how many candidates the table would drop. The choice never changes the hits.
"""

from __future__ import annotations

import math
import random
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_cf import kernel
from sage_cf.kernel.sieve import KEPT_SIEVES, MAX_TABLES, Box, Plan, TablePlan, box_sizes, new_sieve

TABLE_BYTES = 400 * 2**20 // KEPT_SIEVES
_ROW_BITS = 2**15
_SAMPLE = 200
_SLICES, _SLICE = 16, 64
# Seconds, on a processor of about 3 GHz. Only their proportions to the sampled times matter.
_PER_ROW_AND_PRIME = 8e-9
_PER_BIT_AND_PRIME = 2e-12
_PER_MASK_BIT = 1e-9
_PER_PASSED_BIT = 5e-8


class _Sample(NamedTuple):
    """What one prime does to the candidates, in fractions of them."""

    p: int
    bad: float
    orders: dict[int, float]  # Those within the bounds.
    entry_seconds: float

    @property
    def passing(self) -> float:
        return self.bad + sum(self.orders.values())


def seconds_without_tables(plan: Plan, box: Box) -> float:
    """Estimate what one candidate costs."""
    sieve, count = new_sieve(plan, box), math.prod(box_sizes(box))
    starts = random.Random(0)
    times: list[float] = []
    while len(times) < _SLICES and sum(times) < 0.1:
        start, started = starts.randrange(max(1, count - _SLICE)), time.thread_time()
        sieve.survivors(start, min(count, start + _SLICE), kernel.lane_width(), math.inf, math.inf)
        times.append(time.thread_time() - started)
    return sorted(times)[len(times) // 2] / _SLICE  # The median leaves out runs of singular curves.


def cheapest_tables(
    plan: Plan, box: Box, primes: Sequence[int], count: float, direct: float
) -> TablePlan | None:
    """Return the best tables for ``count`` candidates that cost ``direct`` seconds without any."""
    best, least, sampling = None, count * direct, 0.0
    samples: list[_Sample] = []
    for p in primes:
        sample = _sample(plan, box, p)
        sampling += _SAMPLE * sample.entry_seconds
        if sample.passing < 0.9 or len(sample.orders) > 1:
            samples.append(sample)
        entries = [math.prod(_classes(plan, box, sample.p)) for sample in samples]
        filling = sum(n * sample.entry_seconds for n, sample in zip(entries, samples))
        if filling + 20 * sampling > least or len(samples) > MAX_TABLES:
            break
        passing = math.prod(sample.passing for sample in samples)
        singly = count * (passing * _PER_PASSED_BIT + _agreeing(samples) * direct)
        chosen = [sample.p for sample in sorted(samples, key=lambda sample: sample.passing)]
        for row, width, length in _rows(box) if samples else ():
            bits = sum(_mask_bits(plan, box, p, row, width) for p in chosen)
            rows = count * len(chosen) * (_PER_ROW_AND_PRIME / length + _PER_BIT_AND_PRIME)
            cost = filling + bits * _PER_MASK_BIT + rows + singly
            if cost < least and bits // 8 + 4 * sum(entries) < TABLE_BYTES:
                best, least = TablePlan(chosen, row, width), cost
    return best


def _sample(plan: Plan, box: Box, p: int) -> _Sample:
    sieve, count = new_sieve(plan._replace(primes=[p], lanes=None), box), math.prod(box_sizes(box))
    numbers, started = random.Random(p).choices(range(count), k=_SAMPLE), time.thread_time()
    found = Counter(sieve.orders(0, numbers))
    seconds = (time.thread_time() - started) / _SAMPLE
    orders = {order: times / _SAMPLE for order, times in found.items() if order}
    return _Sample(p, max(found[0], 1) / _SAMPLE, orders, seconds)


def _agreeing(samples: Sequence[_Sample]) -> float:
    """Estimate the fraction of candidates that have one order at all their good primes."""
    bad = math.prod(sample.bad for sample in samples)
    return bad + sum(
        math.prod(sample.bad + sample.orders.get(order, 0) for sample in samples) - bad
        for order in set().union(*(sample.orders for sample in samples))
    )


def _classes(plan: Plan, box: Box, p: int) -> list[int]:
    """Return the number of residues of each parameter, as ``table_init`` counts them."""
    return [
        p + 1 if i in plan.numerators else 1 if i + 1 in plan.numerators else min(size, p)
        for i, size in enumerate(box_sizes(box))
    ]


def _rows(box: Box) -> Iterator[tuple[int, int, int]]:
    """Yield the parameters that a row may run along, each with its width and the row's length."""
    stride = 1
    for row, size in reversed(list(enumerate(box_sizes(box)))):
        if stride > _ROW_BITS // 2:
            return
        width = min(size, max(8, _ROW_BITS // stride // 8 * 8))
        yield row, width, width * stride
        stride *= size


def _mask_bits(plan: Plan, box: Box, p: int, row: int, width: int) -> int:
    sizes = box_sizes(box)
    masks = math.prod(_classes(plan, box, p)[:row]) * (p if row in plan.numerators else 1)
    values = width + 8 * p if width < sizes[row] else width
    return masks * (values * math.prod(sizes[row + 1 :]) + 7)
