"""Torsion in characteristic 0: orders, subgroups, relations and certificates."""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.torsion.bounds import torsion_bound
from sage_cf.torsion.certificates import TorsionCertificate, torsion_certificate
from sage_cf.torsion.orders import divisor_order
from sage_cf.torsion.subgroups import torsion_subgroup

__all__ = [
    "TorsionCertificate",
    "divisor_order",
    "torsion_bound",
    "torsion_certificate",
    "torsion_subgroup",
]
