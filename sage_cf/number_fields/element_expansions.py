"""Euclid's algorithm in a number field, with Grave's rounding."""

from __future__ import annotations

from collections.abc import Sequence

from sage_cf.core.continued_fraction import ContinuedFraction
from sage_cf.core.cycles import find_cycle
from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.recurrence import Rule
from sage_cf.core.types import Int, Scalar
from sage_cf.number_fields.fields import PowerBasis
from sage_cf.number_fields.rounding import Lattice

_DEFAULT_STEPS = 1000  # And more for a large element, whose fraction is long where it ends.


class _Euclid(Rule[Scalar]):
    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice

    def step(self, state: Scalar) -> tuple[Scalar, Scalar | None]:
        quotient = self._lattice.nearest(state)
        return quotient, None if quotient == state else ~(state - quotient)


class ElementExpansion(ContinuedFraction[Scalar]):
    r"""
    The expansion of an element of the field. It ends, or where rounding is too coarse, may cycle.

    EXAMPLES::

        sage: from sage_cf import grave
        sage: x = polygen(QQ)
        sage: grave(x - 355/113)
        [3; 7, 16]
        sage: K.<a> = QuadraticField(-5)
        sage: grave(x - (1 + a)/2)
        [a + 1; (0, 0)*]
    """

    def __init__(
        self,
        element: Scalar,
        basis: Sequence[Scalar] | None,
        max_steps: Int | None,
    ) -> None:
        powers = PowerBasis(element.parent())
        self._lattice, self._max_steps = Lattice(powers, basis), max_steps
        rule = _Euclid(self._lattice)
        budget = step_budget(max_steps, _DEFAULT_STEPS + 2 * powers.degree * powers.bits(element))

        def successor(z: Scalar | None) -> Scalar | None:  # The end leads to itself.
            return None if z is None else rule.step(z)[1]

        start: Scalar | None = element
        cycle = find_cycle(successor, start, budget + 1)
        if cycle is None:
            raise BudgetExceeded("the expansion neither ended nor cycled", "max_steps", budget)
        super().__init__(rule, element)
        self._is_finite = self._state(cycle.preperiod) is None
        self._known_cycle = None if self._is_finite else cycle

    def _arguments(self) -> tuple[object, ...]:
        return self._start, self._lattice.basis, self._max_steps

    def _element(self, state: Scalar) -> Scalar:
        return state
