"""The multiples of a class over any finite field: the Python path of the kernel's ``Multiples``."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage_cf.curves.jacobian import DivisorClass


def _fingerprint(element: DivisorClass) -> int:
    # Sage hashes a polynomial by a sum, which collides often over small fields.
    return hash((element.t, *element.u.list(), *element.v.list()))


class PythonMultiples:
    """Baby steps and giant steps on one class. Long methods report their work to ``advance``."""

    def __init__(self, element: DivisorClass) -> None:
        self._base = element.jacobian.reduce(element)
        self._table: dict[int, int] = {}
        self._collisions: dict[int, list[int]] = {}

    def character_sum(self, advance: Callable[[int], None]) -> int:
        """Return the sum of the quadratic characters of ``f(x)`` over all ``x``."""
        jacobian, total = self._base.jacobian, 0
        for x in jacobian.field:
            if value := jacobian.f(x):
                total += 1 if value.is_square() else -1
            advance(1)
        return total

    def is_killed_by(self, n: Any) -> bool:
        """Tell whether the ``n``-th multiple is zero."""
        return self._base.times(n).is_zero()

    def baby_steps(self, count: int, advance: Callable[[int], None]) -> int | None:
        """Tabulate ``count`` multiples anew, and return the order if it is at most that."""
        self._table, self._collisions, multiple = {}, {}, self._base
        for j in range(1, count + 1):
            if multiple.is_zero():
                return j
            fingerprint = _fingerprint(multiple)
            if self._table.setdefault(fingerprint, j) != j:
                self._collisions.setdefault(fingerprint, []).append(j)
            multiple += self._base
            advance(1)
        return None

    def giant_steps(
        self, start: int, stride: int, count: int, advance: Callable[[int], None]
    ) -> int | None:
        """Return a multiple of the order within the table's reach of ``start + k stride``."""
        position, step = self._base.times(start), self._base.times(stride)
        for centre in range(start, start + count * stride, stride):
            if position.is_zero():
                return centre
            if j := self._look_up(position):
                return centre - j
            if j := self._look_up(position.jacobian.reduce(-position)):
                return centre + j
            position += step
            advance(1)
        return None

    def _look_up(self, element: DivisorClass) -> int | None:
        fingerprint = _fingerprint(element)
        if fingerprint not in self._table:
            return None
        suspects = [self._table[fingerprint], *self._collisions.get(fingerprint, ())]
        return next((j for j in suspects if self._base.times(j).key() == element.key()), None)
