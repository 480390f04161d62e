r"""
Fundamental units from chains of relative minima.

A minimum `\mu` of an order `O` is known by its lattice `\mu^{-1} O`, which has small entries
however large `\mu` is. Two minima have the same lattice exactly when their quotient is a unit.

**Rank 1.** Call `-\log |\mu|` at the second place the *depth* of `\mu`, and let `D` be the depth
of the fundamental unit. Baby steps list every minimum from depth 0 to the depth `d` of the latest,
`\mu`. A giant step goes from a minimum `\gamma` of depth below `D` to the first minimum that is
deeper than `\gamma\mu`. As the unit times `\mu` is a minimum, the step ends at a depth of at most
`D + d`. So the first giant step that reaches depth `D` lands on a listed lattice, none does before,
and the quotient is the fundamental unit. No distance is ever computed or estimated. One baby step
goes with each giant step, as in Terr's method, so that no bound on the regulator is needed.

**Totally real cubic fields.** The chain of neighbours at the first place runs into a period, which
gives one unit. From that period the chain at the second place is followed until it meets a lattice
of the period again, which gives another. By Voronoi's theorem the two are fundamental.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage_cf.core.errors import BudgetExceeded
from sage_cf.core.progress import Progress
from sage_cf.multidimensional.lattices import Lattice, Number
from sage_cf.multidimensional.orders import Order

Factors = list[tuple[Number, int]]  # Numbers and their exponents.

_BABY_STEPS_ALONE = 8  # A giant step costs more, and gains little while the stride is short.


class Link(NamedTuple):
    """A neighbour, and the lattice divided by it."""

    neighbour: Number
    lattice: Lattice


class Walker:
    """Takes steps along chains, and counts them against ``max_steps``."""

    def __init__(self, max_steps: int, progress: Progress) -> None:
        self._max_steps, self._progress, self._steps = max_steps, progress, 0

    def step(self, lattice: Lattice, place: int = 0) -> list[Link]:
        """Return a link for each neighbour. There are several only if their sizes are equal."""
        if self._steps == self._max_steps:
            raise BudgetExceeded("the chain of minima did not close", "max_steps", self._max_steps)
        self._steps += 1
        self._progress.advance()
        return [Link(neighbour, lattice / neighbour) for neighbour in lattice.neighbours(place)]

    def chain(self, lattice: Lattice, place: int = 0) -> Iterator[list[Link]]:
        """Yield the links of one step after another, always going on from the first."""
        while True:
            links = self.step(lattice, place)
            yield links
            lattice = links[0].lattice


def rank_one_unit(order: Order, walker: Walker) -> tuple[Factors, list[Number]]:
    """
    Return a fundamental unit that is large at the first place, and what shows the roots of unity.

    That is a list of one minimum times each of them, up to sign.
    """
    start = Lattice(order)
    babies: list[Number] = []
    giants: list[Number] = []
    # For each listed lattice: how many of the babies lead to it, and the last factor after them.
    listed: dict[tuple[int, ...], tuple[int, Factors]] = {start.key: (0, [])}
    chain = walker.chain(start)
    links = next(chain)
    associates = [link.neighbour for link in links if link.lattice.key == links[0].lattice.key]
    while True:
        for link in links:
            listed.setdefault(link.lattice.key, (len(babies), [(link.neighbour, -1)]))
        neighbour, baby = links[0]
        babies.append(neighbour)
        if baby.is_order():
            return [(number, 1) for number in babies], associates
        if len(babies) <= _BABY_STEPS_ALONE:
            giant = baby
        else:
            neighbour, giant = walker.step(giant * baby)[0]
            giants.append(neighbour)
            if giant.key in listed:
                break
        links = next(chain)

    # The giant is the product of its own neighbours and of the babies' minima from number
    # _BABY_STEPS_ALONE on, each of which is the product of the babies up to it.
    shared, last = listed[giant.key]
    exponents = [min(len(babies) - i, len(giants) + 1) - (i < shared) for i in range(len(babies))]
    return [*zip(babies, exponents), *((number, 1) for number in giants), *last], associates


def voronoi_units(order: Order, walker: Walker) -> list[Factors]:
    """Return two fundamental units of an order of a totally real cubic field."""
    lattice = Lattice(order)
    first: list[Number] = []
    position: dict[tuple[int, ...], int] = {}
    while position.setdefault(lattice.key, len(first)) == len(first):
        ((neighbour, lattice),) = walker.step(lattice, 0)
        first.append(neighbour)
    preperiod = position[lattice.key]

    second: list[Number] = []
    meeting = -1
    while meeting < preperiod:
        ((neighbour, lattice),) = walker.step(lattice, 1)
        second.append(neighbour)
        meeting = position.get(lattice.key, -1)
    return [
        [(number, 1) for number in first[preperiod:]],
        [(number, 1) for number in second] + [(number, -1) for number in first[preperiod:meeting]],
    ]
