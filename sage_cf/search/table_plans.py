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

TABLE_BYTES = 320 * 2**20 // KEPT_SIEVES
_ROW_BITS = 2**15
_SAMPLE = 200
_SLICES, _SLICE = 16, 64
# Seconds, on a processor of about 3 GHz. Only their proportions to the sampled times matter.
_PER_ROW_AND_PRIME = 1.2e-8
_PER_BIT_AND_PRIME = 3e-12
_PER_MASK_BIT = 1e-9
_PER_PASSED_BIT = 5e-8


class _Sample(NamedTuple):
    """What one prime does to the candidates, in fractions of them."""

    p: int
    classes: list[int]
    bad: float
    orders: dict[int, float]  # Those within the bounds.
    entry_seconds: float

    @property
    def fill_seconds(self) -> float:
        return math.prod(self.classes) * self.entry_seconds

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
        if sample.fill_seconds + 20 * sampling > least:  # Choosing must not cost much either.
            break
        samples.append(sample)
        samples.sort(key=lambda sample: sample.passing)
        del samples[MAX_TABLES:]
        for used in range(max(1, len(samples) - 4), len(samples) + 1):
            for cost, tables in _costs(plan, box, samples[:used], count, direct):
                if cost < least:
                    best, least = tables, cost
    return best


def _costs(
    plan: Plan, box: Box, samples: Sequence[_Sample], count: float, direct: float
) -> Iterator[tuple[float, TablePlan]]:
    """Yield the ways to use these primes that fit in memory, each after its seconds."""
    primes = [sample.p for sample in samples]
    passing = math.prod(sample.passing for sample in samples)
    seconds = sum(sample.fill_seconds for sample in samples)
    seconds += count * (passing * _PER_PASSED_BIT + _agreeing(samples) * direct)
    for row, width, length in _rows(box):
        bits = sum(
            _mask_bits(box, sample, row in plan.numerators, row, width) for sample in samples
        )
        if bits // 8 + sum(4 * math.prod(sample.classes) for sample in samples) < TABLE_BYTES:
            rows = count * len(primes) * (_PER_ROW_AND_PRIME / length + _PER_BIT_AND_PRIME)
            yield seconds + bits * _PER_MASK_BIT + rows, TablePlan(primes, row, width)


def _sample(plan: Plan, box: Box, p: int) -> _Sample:
    sieve, count = new_sieve(plan._replace(primes=[p], lanes=None), box), math.prod(box_sizes(box))
    generator = random.Random(p)
    numbers = [generator.randrange(count) for _ in range(_SAMPLE)]
    started = time.thread_time()
    found = Counter(sieve.orders(0, numbers))
    seconds = (time.thread_time() - started) / _SAMPLE
    orders = {order: times / _SAMPLE for order, times in found.items() if order}
    return _Sample(p, _classes(plan, box, p), max(found[0], 1) / _SAMPLE, orders, seconds)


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


def _mask_bits(box: Box, sample: _Sample, is_numerator: bool, row: int, width: int) -> int:
    size, *later = box_sizes(box[row:])
    masks = math.prod(sample.classes[:row]) * (sample.p if is_numerator else 1)
    values = width + 8 * sample.p if width < size else width
    return masks * (values * math.prod(later) + 7)
