r"""
Multidimensional continued fractions, and the units of number fields that they find.

The algorithms of Parusnikov, Gueting, Jacobi-Perron and Brun change a basis of a lattice step by
step. When a basis comes back multiplied by a number, that number is a unit; but a basis need not
come back, and the unit need not be fundamental. The chains of relative minima of Voronoi and
Buchmann always come back, and give fundamental units.

For a large regulator, and in any rank, it is cheaper to prove the units of PARI's ``bnfinit`` than
to find them. A lower bound on the regulator, from a chain or from a search of a box of logarithms,
bounds their index, and power residue characters exclude each prime up to that bound.

Read ``unit_search.py`` first, then ``chains.py`` and ``unit_proofs.py``; for the algorithms with a
step rule, ``runs.py``.

EXAMPLES::

    sage: from sage_cf import fundamental_units, parusnikov
    sage: x = polygen(QQ)
    sage: f = x^4 - x^2 + x + 2
    sage: (unit,) = fundamental_units(f).units()
    sage: unit, parusnikov(f).unit()/unit^2
    (x^3 - x^2 + 1, -1)
"""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.multidimensional.euclid import brun, gueting, jacobi_perron
from sage_cf.multidimensional.parusnikov_runs import parusnikov
from sage_cf.multidimensional.unit_search import fundamental_units

__all__ = ["brun", "fundamental_units", "gueting", "jacobi_perron", "parusnikov"]
