"""Orders of divisor classes over finite fields. The classes need not be in reduced form."""

from __future__ import annotations

from typing import Any

from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_cf.function_fields.jacobian import DivisorClass, Jacobian


def order_of(element: DivisorClass, max_steps: Any = None) -> Any:
    """Return the order of a class over a finite field, as an ``Integer``."""
    if element.is_zero():
        return Integer(1)
    order = Integer(pari(element.jacobian.f).hyperellcharpoly()(1))
    for prime, _ in order.factor():
        while order % prime == 0 and element.times(order // prime).is_zero():
            order //= prime
    return order


def class_modulo(
    p: int, f: list[int], u: list[int], v: list[int], t: int, branch: int | None
) -> DivisorClass:
    """Return the class with these coefficients. Without a branch, ``t`` is 0 in every form."""
    field = GF(p)
    return Jacobian(field["x"](f), None if branch is None else field(branch))(u, v, t)


def order_modulo(
    p: int,
    f: list[int],
    u: list[int],
    v: list[int],
    t: int,
    branch: int | None,
    max_steps: Any = None,
) -> Any:
    """Return the order of a class modulo a prime, as an ``Integer``."""
    return order_of(class_modulo(p, f, u, v, t, branch), max_steps)


def is_killed_modulo(
    n: Any, p: int, f: list[int], u: list[int], v: list[int], t: int, branch: int | None
) -> bool:
    """Tell whether ``n`` times a class is zero modulo a prime."""
    return class_modulo(p, f, u, v, t, branch).times(n).is_zero()
