"""
Orders and Sylow subgroups of Jacobians modulo a prime. Integers go in and out.

Polynomials are lists of coefficients, from the constant term up, and ``f`` is squarefree modulo the
odd prime ``p``. A form ``(u, v, t)`` is as in ``curves.jacobian``.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_cf.class_groups.arithmetic import Group, group_modulo
from sage_cf.class_groups.forms import Form
from sage_cf.class_groups.group_orders import group_order
from sage_cf.class_groups.sylow import sylow_subgroup
from sage_cf.core.types import Int

IntegerForm = tuple[list[int], list[int], int]


def group_order_modulo(p: Int, f: Sequence[int], max_steps: Int | None = None) -> int:
    """Return the order of the Jacobian of ``y^2 = f``."""
    return group_order(group_modulo(p, f, None), max_steps)


class SylowModulo:
    """A Sylow subgroup. ``invariants`` ascend, and are the orders of the ``gens``."""

    def __init__(self, group: Group, order: int, ell: int, max_steps: Int | None) -> None:
        self._group, self._max_steps = group, max_steps
        self._part = sylow_subgroup(group, order, ell, max_steps)
        self._cofactor = order // self._part.order
        self.invariants = self._part.invariants
        self.gens = [_as_lists(form) for form in self._part.gens]

    def log(self, form: Form) -> list[int]:
        """Return the exponents of an element. Its ``u`` and ``v`` are at most as long as ``f``."""
        return self._part.log(self._group.reduce(form), self._max_steps)

    def component_log(self, form: Form) -> list[int]:
        """Return the exponents of the component that any class has in this subgroup."""
        exponents = self.log(self._group.times(self._group.reduce(form), self._cofactor))
        return [e * pow(self._cofactor, -1, n) % n for e, n in zip(exponents, self.invariants)]

    def element(self, exponents: Sequence[Int]) -> IntegerForm:
        """Return the reduced form of a combination of the generators."""
        return _as_lists(self._group.combination(exponents, self._part.gens))


def sylow_modulo(
    p: Int,
    f: Sequence[int],
    branch: int | None,
    ell: Int,
    order: Int | None = None,
    max_steps: Int | None = None,
) -> SylowModulo:
    """
    Return the Sylow ``ell``-subgroup of the Jacobian, whose ``order`` may be given.

    ``branch`` is the value of ``y/x^(g+1)`` at ``inf+``. If it is ``None`` and yet infinity splits
    modulo ``p``, it is the root below ``p/2``, as for ``Jacobian``.
    """
    group = group_modulo(p, f, branch)
    size = group_order(group, max_steps) if order is None else int(order)
    return SylowModulo(group, size, int(ell), max_steps)


def _as_lists(form: Form) -> IntegerForm:
    u, v, t = form
    return list(u), list(v), t
