"""
The plain data that this package computes with.

A *form* is a tuple ``(u, v, t)`` as in ``curves.jacobian``, with tuples of coefficients for ``u``
and ``v``. Over a prime field these are integers. A ``Group`` returns one form for each class, the
same on the kernel and on the Python path, so its forms can be compared and hashed.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_cf.core.types import Scalar
from sage_cf.curves.jacobian import DivisorClass, Jacobian

Form = tuple[Sequence[int | Scalar], Sequence[int | Scalar], int]


def form_of(element: DivisorClass) -> Form:
    """Return the coefficients of a class, as it stands."""
    u, v = element.u.list(), element.v.list()
    if element.jacobian.field.is_prime_field():
        return tuple(map(int, u)), tuple(map(int, v)), element.t
    return tuple(u), tuple(v), element.t


def class_of(jacobian: Jacobian, form: Form) -> DivisorClass:
    """Return the class with these coefficients."""
    u, v, t = form
    return jacobian(jacobian.ring(list(u)), jacobian.ring(list(v)), t)


def is_zero(form: Form) -> bool:
    """Tell whether a reduced form is that of zero."""
    return len(form[0]) == 1 and not form[2]
