"""Continued fractions, units and torsion in hyperelliptic function fields."""

from functools import partial

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf._moved import moved_name
from sage_cf.function_fields.factories import expand, expand_sqrt
from sage_cf.function_fields.fedorov_expansion import fedorov
from sage_cf.function_fields.fundamental_unit import fundamental_s_unit
from sage_cf.function_fields.pell import polynomial_pell, regulator
from sage_cf.function_fields.s_unit_groups import s_unit_group

# The names that this package does not import are those of torsion and integrals, as released.
__all__ = [
    "TorsionCertificate",
    "abel_integral",
    "divisor_order",
    "expand",
    "expand_sqrt",
    "fedorov",
    "fundamental_s_unit",
    "polynomial_pell",
    "regulator",
    "s_unit_group",
    "torsion_bound",
    "torsion_certificate",
]

__getattr__ = partial(moved_name, __name__)
