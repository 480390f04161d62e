r"""
A proof that a Jacobian is geometrically simple, from one Frobenius polynomial.

Let `P` be that of a prime of good reduction. If `P` is irreducible and no quotient of two of its
roots is a root of unity, then the polynomial of each power of Frobenius is irreducible too. So the
reduction is simple over every finite extension, and the Jacobian, whose factors would reduce to
factors, is simple over the algebraic numbers.
"""

from __future__ import annotations

from sage.libs.pari import pari
from sage.misc.latex import latex
from sage.rings.fast_arith import prime_range
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_cf.core.pickling import Storable
from sage_cf.core.types import Int, Integer, Polynomial
from sage_cf.search.isomorphism import integral


class SimplicityProof(Storable):
    r"""
    A prime whose Frobenius polynomial shows that the Jacobian of `y^2 = f` is geometrically simple.

    The attributes are ``f``, ``prime`` and ``polynomial``. The polynomial is irreducible, and no
    quotient of two of its roots is a root of unity.

    EXAMPLES::

        sage: from sage_cf import CurveFamily, search_torsion
        sage: R.<x, a> = QQ[]
        sage: (hit,) = search_torsion(CurveFamily(x^6 + 4*x^4 + a*x^3 + 4*x^2 - 4*x + 1,
        ....:                                     {a: (9, 11)}), 40)
        sage: proof = hit.simplicity_proof()
        sage: proof.prime, proof.polynomial
        (5, x^4 + 2*x^3 + x^2 + 10*x + 25)
    """

    def __init__(self, f: Polynomial, prime: Int, polynomial: Polynomial) -> None:
        self.f, self.prime, self.polynomial = f, Integer(prime), polynomial

    def _arguments(self) -> tuple[object, ...]:
        return self.f, self.prime, self.polynomial

    def _repr_(self) -> str:
        return f"geometrically simple: Frobenius at {self.prime} has {self.polynomial}"

    def _latex_(self) -> str:
        return rf"\text{{geometrically simple: }} P_{{{self.prime}}} = {latex(self.polynomial)}"


def simplicity_proof(f: Polynomial, max_prime: int) -> SimplicityProof | None:
    """Return the proof at the least odd prime that gives one, if that is at most ``max_prime``."""
    model = integral(f)
    bad = ZZ(model.discriminant() * model.leading_coefficient())
    for p in prime_range(3, max_prime + 1):
        if bad % p:
            P = ZZ["x"]((pari(model) * pari(1).Mod(p)).hyperellcharpoly())
            # An elliptic curve is simple even where it is supersingular.
            if P.degree() == 2 or (P.is_irreducible() and not _has_root_of_unity_as_quotient(P)):
                return SimplicityProof(f, p, P)
    return None


def _has_root_of_unity_as_quotient(P: Polynomial) -> bool:
    x, y = pari("['x, 'y]")
    quotients = pari(P).subst(x, y).polresultant(pari(P).subst(x, x * y), y)
    factors = QQ["x"](quotients / (x - 1) ** P.degree()).factor()
    return any(q.denominator() == 1 and q.is_cyclotomic() for q, _ in factors)
