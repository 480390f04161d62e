r"""
Grave's continued fractions, and Pell's equation over number fields.

One square root of `D` at each place of a number field `K` makes `\sqrt{D}` a point of a real space
in which the integers of `K` are a lattice. Grave rounds to that lattice, inverts, and repeats. A
period gives a unit of `K(\sqrt{D})`, unless the cycle is degenerate; then PARI's unit group serves.

The solutions of `x^2 - Dy^2 = 1` form a group, which acts on those of `x^2 - Dy^2 = N` with
finitely many orbits.

Read ``expansions.py`` first for the fractions, and ``pell.py`` for the equations.

EXAMPLES::

    sage: from sage_cf import grave, pell_solutions, relative_pell
    sage: grave(13), relative_pell(13), pell_solutions(13, -1)
    ([4; (-3, 2, 7)*], (649, 180), [(18, 5)])
"""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.number_fields.expansions import grave
from sage_cf.number_fields.pell import relative_pell
from sage_cf.number_fields.pell_orbits import pell_solutions

__all__ = ["grave", "pell_solutions", "relative_pell"]
