"""A multiple of the order of the torsion subgroup, from point counts."""

from __future__ import annotations

import itertools
from typing import Any

from cypari2.handle_error import PariError
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_cf.class_groups.order_search import point_count
from sage_cf.core.errors import checked_integer
from sage_cf.core.progress import Progress
from sage_cf.curves.jacobian import Jacobian
from sage_cf.curves.models import Curve
from sage_cf.curves.reductions import good_primes, has_reductions


def torsion_bound(f: Any, *, prime_count: Any = 20) -> Any:
    r"""
    Return a multiple of the order of the rational torsion subgroup of the Jacobian.

    This is the greatest common divisor of `\#J(\GF{p})`, by PARI, over the first good odd primes
    (in a number field, of degree 1). Over a finite field it is `\#J` itself.

    INPUT:

    - ``f`` -- a squarefree polynomial, or a curve
    - ``prime_count`` -- how many primes to use

    EXAMPLES::

        sage: from sage_cf import torsion_bound
        sage: x = polygen(QQ)
        sage: torsion_bound(x^6 + 4*x^4 + 10*x^3 + 4*x^2 - 4*x + 1)
        39
    """
    curve, count = Curve(f).require_smooth(), checked_integer(prime_count, "prime_count", 1)
    if curve.field.is_finite():
        return _point_count(curve.f)
    if not has_reductions(curve.field):
        raise ValueError(f"a torsion bound needs primes to reduce at, and {curve.field} has none")
    bound = Integer(0)
    with Progress("counting points", count, "primes") as progress:
        for residue in itertools.islice(good_primes(Jacobian(curve.f)), count):
            bound = bound.gcd(_point_count(GF(residue.p)["x"](residue.coefficients(curve.f))))
            if bound == 1:
                break
            progress.advance()
    return bound


def _point_count(f: Any) -> Any:
    try:
        return point_count(f)
    except PariError as error:
        raise ValueError(f"PARI cannot count points over {f.base_ring()}: {error}") from None
