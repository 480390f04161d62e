r"""
All relations among divisor classes over a finite field.

The lattice of relations is the intersection of those of the Sylow parts. In an `l`-group, elements
are independent exactly if their multiples of order `l` are, so each new element is reduced against
a basis by logarithms in `\GF{l}^k`. Every move is unimodular, which proves the result complete.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.arith.functions import lcm
from sage.modules.free_module import FreeModule
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from sage_cf.class_groups.element_orders import order_of
from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress
from sage_cf.curves.jacobian import DivisorClass, Jacobian

_DEFAULT_BABY_STEPS = 1_000_000


class _Member(NamedTuple):
    """An element of order ``prime^level``, as a combination ``word`` of the given classes."""

    element: DivisorClass
    word: Any
    level: int
    socle: DivisorClass  # Its multiple of order prime.


def relation_lattice(classes: Sequence[DivisorClass], max_steps: Any = None) -> Any:
    """Return the submodule of integer vectors ``n`` with ``sum(n[i] classes[i]) = 0``."""
    lattice = ambient = FreeModule(ZZ, len(classes))
    exponent = ZZ(lcm([order_of(element, max_steps) for element in classes]))
    budget = step_budget(max_steps, _DEFAULT_BABY_STEPS)
    classes = _with_unique_forms(classes)
    for prime, times in exponent.factor():
        parts = [element.times(exponent // prime**times) for element in classes]
        words = _sylow_relations(parts, ambient.gens(), prime, budget)
        lattice = lattice.intersection(ambient.submodule(words))
    return lattice


def _with_unique_forms(classes: Sequence[DivisorClass]) -> Sequence[DivisorClass]:
    """Split an inert infinity by extending the field, so that classes can be looked up."""
    if not classes:
        return classes
    jacobian = classes[0].jacobian
    if jacobian.has_unique_forms:
        return classes
    ring = GF(jacobian.field.order() ** 2, "w")["x"]
    root = ring(jacobian.field.modulus().list()).roots()[0][0]

    def extended(polynomial: Any) -> Any:
        return ring([ring(c.polynomial().list())(root) for c in polynomial.list()])

    wider = Jacobian(extended(jacobian.f))
    return [wider(extended(element.u), extended(element.v)) for element in classes]


def _sylow_relations(
    elements: Sequence[DivisorClass], words: Sequence[Any], prime: Any, budget: int
) -> list[Any]:
    basis: list[_Member] = []
    relations = []
    for element, word in zip(elements, words):
        new = _member(element, word, prime)
        while new.level:
            logs = _logarithms(new.socle, [member.socle for member in basis], prime, budget)
            if logs is None:
                basis.append(new)
                break
            used = [i for i, log in enumerate(logs) if log]
            lowest = min(used, key=lambda i: basis[i].level)
            if basis[lowest].level < new.level:  # Only the lower one can be reduced: swap them.
                basis[lowest], new = new, basis[lowest]
                continue
            element, word = new.element, new.word
            for i in used:
                factor = logs[i] * prime ** (basis[i].level - new.level)
                element -= basis[i].element.times(factor)
                word = word - factor * basis[i].word
            new = _member(element, word, prime)
        else:
            relations.append(new.word)
    return relations + [prime**member.level * member.word for member in basis]


def _member(element: DivisorClass, word: Any, prime: Any) -> _Member:
    level, socle, multiple = 0, element, element
    while not multiple.is_zero():
        level, socle, multiple = level + 1, multiple, multiple.times(prime)
    return _Member(element, word, level, socle)


def _logarithms(
    target: DivisorClass, basis: Sequence[DivisorClass], prime: Any, budget: int
) -> list[int] | None:
    """Write ``target`` in independent classes of order ``prime``, by baby and giant steps."""
    if not basis:
        return None
    width = int((prime - 1).isqrt() + 1)
    if width ** len(basis) > budget:
        problem = f"a discrete logarithm needs {width ** len(basis)} steps"
        raise BudgetExceeded(problem, "max_steps", budget)
    with Progress("discrete logarithm", 2 * width ** len(basis)) as progress:
        babies = {}
        for counts, element in _box(target.jacobian.zero, basis, width):
            babies[element.key()] = counts
            progress.advance()
        for giants, element in _box(target, [b.times(-width) for b in basis], width):
            if (counts_left := babies.get(element.key())) is not None:
                return [(a + width * b) % prime for a, b in zip(counts_left, giants)]
            progress.advance()
    return None


def _box(
    corner: DivisorClass, edges: Sequence[DivisorClass], width: int
) -> Iterator[tuple[tuple[int, ...], DivisorClass]]:
    """Yield ``corner`` plus every combination of ``edges`` with coefficients below ``width``."""
    if not edges:
        yield (), corner
        return
    for count in range(width):
        for counts, element in _box(corner, edges[1:], width):
            yield (count, *counts), element
        corner += edges[0]
