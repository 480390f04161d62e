"""
Second opinions from Sage's and PARI's own machinery. They share no code with what they check.

An order is checked by adding in Sage's Jacobian, a function by the divisor that Sage's function
field gives it, and a unit by its exponents in PARI's ``bnfinit``. The reports on the papers and the
tests use them. Read ``jacobians`` first.

EXAMPLES::

    sage: from sage_cf import divisor_order
    sage: from sage_cf.crosscheck.jacobians import jacobian_order
    sage: x = polygen(QQ)
    sage: divisor_order(x^3 + 1, x - 2, 3), jacobian_order(x^3 + 1, x - 2, 3)
    (6, 6)
"""

import sage_cf.core  # noqa: F401  (starts Sage)
