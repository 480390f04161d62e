r"""
Class groups over finite fields: orders, structure, logarithms.

The divisor classes of degree 0 on a curve of genus `g` over `\GF{q}` form a finite group
`J(\GF{q})` with about `q^g` elements. Three steps determine it.

*An interval.* The order is `L(1)` for the numerator `L` of the zeta function. The points of the
curve over `\GF{q}, \dots, \GF{q^g}` give `L` exactly, which is the cheapest way for small `q`.
Fewer extensions, or none, give an interval by Weil's bound.

*The order.* Baby steps and giant steps find a number in the interval that kills a random class,
and so the order of that class. The group order is proved once the subgroup found so far has only
one multiple in the interval.

*The structure.* For each prime `l`, random classes times the cofactor fill up the Sylow subgroup,
whose size is now known. A basis is kept on the way, and it gives logarithms.

For `y^2 = x^5 + 1` over `\GF{7}`, the fifth powers are all of `\GF{7}` and `\GF{49}`, so there are
8 and 50 points, and `L = 1 + 49 T^4`::

    sage: from sage_cf import class_group
    sage: G = class_group(polygen(GF(7))^5 + 1)
    sage: G.order(), G.invariants()
    (50, (50,))
    sage: G.log((0, 1))[0] % 10  # That point has order 5.
    0

Read ``group_orders.py`` first, then ``sylow.py``. Both compute in the ``Group`` of
``arithmetic.py``, which hides whether the kernel or Python adds. ``costs.py`` chooses among the
methods, ``groups.py`` is the public class, and ``modular.py`` serves the layers above.
"""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.class_groups.groups import class_group

__all__ = ["class_group"]
