"""
Orders of divisor classes over finite fields. The classes need not be in reduced form.

This module chooses between the kernel and the Python path; ``order_search`` has the methods.
"""

from __future__ import annotations

import itertools
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from sage_cf import kernel
from sage_cf.class_groups.order_search import KERNEL_COSTS, PYTHON_COSTS, Group, find_order
from sage_cf.class_groups.python_multiples import PythonMultiples
from sage_cf.curves.jacobian import DivisorClass, Jacobian
from sage_cf.curves.polynomials import mirrored

_POINTS_TRIED = 200


def order_of(element: DivisorClass, max_steps: Any = None) -> Any:
    """Return the order of a class over a finite field, as an ``Integer``."""
    if not element.jacobian.has_unique_forms:
        element = _with_point_at_infinity(element)
    jacobian, field = element.jacobian, element.jacobian.field
    p, degree = int(field.characteristic()), int(field.degree())
    group = Group(p, degree, jacobian.genus, lambda: jacobian.f, jacobian.has_unique_forms)
    if degree > 1 or not kernel.serves(p):
        return find_order(PythonMultiples(element), group, PYTHON_COSTS, max_steps)
    f, u, v = ([int(c) for c in part.list()] for part in (jacobian.f, element.u, element.v))
    branch = None if jacobian.branch is None else int(jacobian.branch)
    multiples = kernel.compiled.Multiples(p, f, u, v, element.t, branch)
    return find_order(multiples, group, KERNEL_COSTS, max_steps)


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
    may_need_other_model = len(f) % 4 == 1 and branch is None
    if may_need_other_model or not kernel.serves(p):
        return order_of(class_modulo(p, f, u, v, t, branch), max_steps)
    group = Group(int(p), 1, len(f) // 2 - 1, lambda: GF(p)["x"](f))
    multiples = kernel.compiled.Multiples(p, f, u, v, t, branch)
    return find_order(multiples, group, KERNEL_COSTS, max_steps)


def is_killed_modulo(
    n: Any, p: int, f: list[int], u: list[int], v: list[int], t: int, branch: int | None
) -> bool:
    """Tell whether ``n`` times a class is zero modulo a prime."""
    if kernel.serves(p):
        return kernel.compiled.Multiples(p, f, u, v, t, branch).is_killed_by(n)
    return class_modulo(p, f, u, v, t, branch).times(n).is_zero()


def _with_point_at_infinity(element: DivisorClass) -> DivisorClass:
    """Move a rational point to infinity. Over a tiny field there may be none: nothing moves."""
    jacobian, x = element.jacobian, element.jacobian.ring.gen()
    element, half = jacobian.reduce(element), jacobian.genus + 1
    for point in itertools.islice(jacobian.field, _POINTS_TRIED):
        if element.u(point) and jacobian.f(point).is_square():
            f, u, v = (part(x + point) for part in (jacobian.f, element.u, element.v))
            moved = Jacobian(mirrored(f, 2 * half))
            return moved(mirrored(u, u.degree()).monic(), mirrored(v, half))
    return element
