"""Continued fractions, units and torsion in hyperelliptic function fields."""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.function_fields.bounds import torsion_bound
from sage_cf.function_fields.certificates import TorsionCertificate, torsion_certificate
from sage_cf.function_fields.factories import expand, expand_sqrt
from sage_cf.function_fields.fedorov_expansion import fedorov
from sage_cf.function_fields.integrals import abel_integral
from sage_cf.function_fields.pell import polynomial_pell, regulator
from sage_cf.function_fields.s_unit_groups import s_unit_group
from sage_cf.function_fields.s_units import fundamental_s_unit
from sage_cf.function_fields.torsion import divisor_order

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
