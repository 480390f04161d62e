"""
All relations among divisor classes over a finite field.

The classes generate a subgroup, whose Sylow subgroups get a basis. The relations are then those
among the logarithms. Only the orders of the classes are needed, and not that of the whole group.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.matrix.special import diagonal_matrix
from sage.modules.free_module import FreeModule
from sage.rings.integer_ring import ZZ

from sage_cf.class_groups.arithmetic import Group, in_group
from sage_cf.class_groups.element_orders import order_in
from sage_cf.class_groups.forms import Form
from sage_cf.class_groups.order_search import Search
from sage_cf.class_groups.sylow import PrimarySubgroup
from sage_cf.core.types import Int, Integer, Lattice, Matrix
from sage_cf.curves.jacobian import DivisorClass


def relation_lattice(classes: Sequence[DivisorClass], max_steps: Int | None = None) -> Lattice:
    """Return the submodule of integer vectors ``n`` with ``sum(n[i] classes[i]) = 0``."""
    ambient = FreeModule(ZZ, len(classes))
    if not classes:
        return ambient
    return ambient.submodule(relations_in(*in_group(classes), max_steps).rows())


def relations_in(group: Group, forms: Sequence[Form], max_steps: Int | None) -> Matrix:
    """Return a basis of the relations among forms of a group, as the rows of a square matrix."""
    columns: list[tuple[int, ...]] = []
    moduli = []
    for part, components in primary_parts(group, forms, max_steps):
        search = Search(group, max_steps, "finding logarithms")
        with search:
            columns += zip(*(part.log(component, search) for component in components))
        moduli += part.invariants
    return kernel_modulo(matrix(ZZ, len(columns), len(forms), columns).transpose(), moduli)


def primary_parts(
    group: Group, forms: Sequence[Form], max_steps: Int | None
) -> list[tuple[PrimarySubgroup, list[Form]]]:
    """Return each Sylow subgroup of what the forms generate, and their multiples that lie in it."""
    exponent, parts = 1, []
    for form in forms:
        exponent *= int(order_in(group, group.times(form, exponent), max_steps))
    for prime, times in Integer(exponent).factor():
        part, search = (
            PrimarySubgroup(group, int(prime)),
            Search(group, max_steps, "finding a basis"),
        )
        components = [group.times(form, exponent // prime**times) for form in forms]
        with search:
            for component in components:
                part.insert(component, search)
        parts.append((part, components))
    return parts


def kernel_modulo(logs: Matrix, moduli: Sequence[int]) -> Matrix:
    """Return a basis of the vectors whose product with each column is a multiple of its modulus."""
    count, width = logs.nrows(), len(moduli)
    rows = logs.augment(matrix.identity(ZZ, count))
    rows = rows.stack(
        diagonal_matrix(ZZ, width, list(moduli), sparse=False).augment(matrix(ZZ, width, count))
    )
    return rows.echelon_form()[width:, width:]
