r"""
Subgroups of prime-power order: a basis, and logarithms in it.

In an `l`-group, elements are independent exactly if their multiples of order `l` are. So an element
is reduced against a basis by logarithms in `\GF{l}^r`, each of which lowers its order. If it does
not come down to zero, it enlarges the basis or takes the place of a member of lower order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt, prod
from typing import NamedTuple

from sage_cf.class_groups.arithmetic import Group, Multiples
from sage_cf.class_groups.forms import Form, is_zero
from sage_cf.class_groups.order_search import Search
from sage_cf.core.types import Int

_MOST_STORED = 2**18  # So many forms in a dictionary stay within 256 MiB.
_FEW = 64  # A cyclic group of this order is not worth a table of the kernel's.


class _Member(NamedTuple):
    """An element of order ``prime^level``."""

    form: Form
    level: int
    socle: Form  # Its multiple of order prime.


class PrimarySubgroup:
    """A subgroup whose order is a power of ``prime``. It starts as zero."""

    def __init__(self, group: Group, prime: int) -> None:
        self.group, self.prime = group, prime
        self._basis: list[_Member] = []
        self._forget()

    def _forget(self) -> None:
        """Drop what was computed for an earlier basis."""
        self._babies: dict[Form, tuple[int, ...]] = {}
        self._multiples: Multiples | None = None
        self._known_logs: dict[Form, list[int] | None] = {}

    @property
    def gens(self) -> list[Form]:
        """A basis, by ascending order."""
        return [member.form for member in self._basis]

    @property
    def invariants(self) -> list[int]:
        """The orders in the basis."""
        return [self.prime**member.level for member in self._basis]

    @property
    def order(self) -> int:
        """The number of elements."""
        return prod(self.invariants)

    def insert(self, form: Form, search: Search) -> None:
        """Enlarge the subgroup by a class whose order is a power of the prime."""
        while True:
            _, rest, lower = self._reduce(form, search)
            if rest.level == 0:
                return
            displaced = None if lower is None else self._basis.pop(lower)
            self._basis = sorted([*self._basis, rest], key=lambda member: member.level)
            self._forget()
            if displaced is None:
                return
            form = displaced.form

    def log(self, form: Form, max_steps: Int | None) -> list[int]:
        """Return the exponents of an element of the subgroup."""
        with Search(self.group, max_steps, "finding a logarithm") as search:
            exponents, rest, _ = self._reduce(form, search)
        if rest.level:
            raise ValueError("the class is not in the subgroup")
        return exponents

    def _reduce(self, form: Form, search: Search) -> tuple[list[int], _Member, int | None]:
        """Return exponents, what they leave of a class, and a member that it could replace."""
        basis, exponents = self._basis, [0] * len(self._basis)
        while (rest := self._member(form)).level:
            if rest.socle not in self._known_logs:
                self._known_logs[rest.socle] = self._socle_logs(rest.socle, search)
            if (logs := self._known_logs[rest.socle]) is None:
                break
            lowest = next(i for i, log in enumerate(logs) if log)
            if basis[lowest].level < rest.level:
                return exponents, rest, lowest
            for i in range(lowest, len(basis)):
                if factor := logs[i] * self.prime ** (basis[i].level - rest.level):
                    exponents[i] += factor
                    form = self.group.add(form, self.group.times(basis[i].form, -factor))
        return exponents, rest, None

    def _member(self, form: Form) -> _Member:
        # The group order is below (4 q)^g, so a longer chain never ends.
        level, socle, multiple = 0, form, form
        while not is_zero(multiple):
            level, socle, multiple = level + 1, multiple, self.group.times(multiple, self.prime)
            if level > self.group.genus * (self.group.q.bit_length() + 2):
                raise ValueError(f"the order of the class is not a power of {self.prime}")
        return _Member(form, level, socle)

    def _socle_logs(self, target: Form, search: Search) -> list[int] | None:
        """Write a class of order ``prime`` in the socles of the basis, by baby and giant steps."""
        prime, socles = self.prime, [member.socle for member in self._basis]
        if not socles:
            return None
        if len(socles) == 1 and prime > _FEW:
            return self._cyclic_log(socles[0], target, search)
        widths, room = [], min(isqrt(4 * prime ** len(socles)), _MOST_STORED)
        for _ in socles:
            widths.append(max(1, min(prime, room)))
            room //= widths[-1]
        counts = [-(-prime // width) for width in widths]
        _require(search, prod(counts) + (0 if self._babies else prod(widths)))
        if not self._babies:
            self._babies = dict(self._box(self.group.zero, socles, widths, search))
        strides = [
            self.group.times(socle, -width) if width < prime else socle
            for socle, width in zip(socles, widths)
        ]
        for form, giants in self._box(target, strides, counts, search):
            if (babies := self._babies.get(form)) is not None:
                return [(j + width * k) % prime for j, width, k in zip(babies, widths, giants)]
        return None

    def _cyclic_log(self, base: Form, target: Form, search: Search) -> list[int] | None:
        size = self.group.costs.baby_steps(self.prime // 3)
        width = 2 * size + 1
        count = self.prime // width + 1
        _require(search, count + (0 if self._multiples else size))
        if self._multiples is None:
            multiples = self.group.multiples(base)
            multiples.baby_steps(size, search.advance)
            self._multiples = multiples  # Only now, since an interrupted table would miss.
        step = self.group.times(base, -width)
        found = self._multiples.giant_steps(target, step, count, search.advance)
        return None if found is None else [(found[0] * width + found[1]) % self.prime]

    def _box(
        self, corner: Form, edges: Sequence[Form], sizes: Sequence[int], search: Search
    ) -> Iterator[tuple[Form, tuple[int, ...]]]:
        """Yield ``corner`` plus each combination of ``edges`` with coefficients below ``sizes``."""
        if not edges:
            yield corner, ()
            return
        for count in range(sizes[0]):
            if count:
                corner = self.group.add(corner, edges[0])
                search.advance()
            for form, counts in self._box(corner, edges[1:], sizes[1:], search):
                yield form, (count, *counts)


def _require(search: Search, steps: int) -> None:
    if steps > search.left:
        raise search.refusal("a discrete logarithm", steps)


def sylow_subgroup(
    group: Group, order: int, prime: int, max_steps: Int | None = None
) -> PrimarySubgroup:
    """Return the Sylow subgroup of a group whose order is known."""
    part, cofactor = PrimarySubgroup(group, prime), order
    while cofactor % prime == 0:
        cofactor //= prime
    generators = group.generators()
    with Search(group, max_steps, "finding generators") as search:
        while part.order * cofactor < order:
            _require(search, 1)
            search.advance()
            part.insert(group.times(next(generators), cofactor), search)
    return part


def generated_subgroup(
    group: Group, forms: Sequence[Form], prime: int, max_steps: Int | None
) -> PrimarySubgroup:
    """Return the span of classes of prime-power order. An ascending basis is kept as it is."""
    part = PrimarySubgroup(group, prime)
    with Search(group, max_steps, "finding a basis") as search:
        for form in forms:
            part.insert(form, search)
    return part
