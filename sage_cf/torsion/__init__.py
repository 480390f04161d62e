r"""
Torsion in characteristic 0: orders, subgroups, relations and certificates.

Everything rests on one fact. At an odd, unramified prime of good reduction, reduction is injective
on the torsion of a Jacobian. So the order of a class modulo one prime is the only order that it can
have, the torsion subgroup embeds in each `J(\GF{p})`, and a relation among classes holds modulo
every such prime. The finite groups propose, and exact arithmetic over the field decides.

Each answer can be written as a certificate. Its checker shares no code with what found the answer,
and is also the stand-alone script of the certificate.

Read ``orders`` first, then the subpackage ``subgroups``, and ``relations``.

EXAMPLES:

The orders of this class modulo two primes differ, so it has none::

    sage: from sage_cf import divisor_order, torsion_certificate
    sage: x = polygen(QQ)
    sage: divisor_order(x^5 + x + 1, (0, 1))
    +Infinity
    sage: torsion_certificate(x^5 + x + 1, (0, 1)).reductions()
    [(5, 6), (11, 44)]
"""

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
