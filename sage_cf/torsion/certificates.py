"""Certificates of the order of a divisor class, which can be checked without this package."""

from __future__ import annotations

import json
from typing import Any

from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_cf.class_groups.element_orders import is_killed_modulo, order_modulo
from sage_cf.curves.divisors import Divisor
from sage_cf.curves.fields import is_number_field
from sage_cf.curves.principal_functions import PrincipalFunction
from sage_cf.curves.reductions import ResidueMap, good_primes, reduce_class
from sage_cf.torsion import checker
from sage_cf.torsion.certificate_base import Certificate
from sage_cf.torsion.certificate_format import encode, require_shape
from sage_cf.torsion.orders import class_order

# Over a finite field the Jacobian alone is a proof, so a function this large is left out.
_FINITE_FIELD_FUNCTION_DEGREE = 5_000


def torsion_certificate(
    f: Any,
    place: Any = Infinity,
    root: Any = None,
    against: str = "infinity",
    *,
    max_steps: Any = None,
) -> TorsionCertificate:
    r"""
    Return the order of a divisor class, with a proof that others can check.

    The arguments are those of :func:`divisor_order`, over a number field or a finite field.

    EXAMPLES::

        sage: from sage_cf import torsion_certificate
        sage: x = polygen(QQ)
        sage: certificate = torsion_certificate(x^5 + 1, x, 1); certificate
        Certificate that D(x, 1) - inf has order 5 on y^2 = x^5 + 1 over Rational Field
        sage: certificate.verify()
        True
        sage: torsion_certificate(x^5 + x + 1, x, 1).reductions()
        [(5, 6), (11, 44)]
    """
    divisor = Divisor(f, place, root, against)
    field = divisor.curve.field
    if not isinstance(field, FiniteField) and not is_number_field(field):
        raise ValueError(f"certificates need a number field or a field GF(q), not {field}")
    order = class_order(divisor.jacobian_class(), max_steps)
    function = None
    if order is not Infinity:
        degree = order * divisor.multiplicity * max(divisor.u.degree(), 1)
        if not field.is_finite() or degree <= _FINITE_FIELD_FUNCTION_DEGREE:
            terms = [(order, summand) for summand in divisor.summands()]
            function = PrincipalFunction(divisor.jacobian, terms).expanded()
    reductions = [] if field.is_finite() else _witness_primes(divisor, order, max_steps)
    return TorsionCertificate(json.dumps(encode(divisor, order, function, reductions)))


def _witness_primes(divisor: Divisor, order: Any, max_steps: Any) -> list[tuple[ResidueMap, Any]]:
    """Return one good prime for a finite order, and two that disagree for an infinite one."""
    element = divisor.jacobian_class()
    primes = good_primes(divisor.jacobian, (divisor.u, divisor.v, element.v))
    first = next(primes)
    if order is not Infinity:
        return [(first, order)]
    candidate = order_modulo(*reduce_class(element, first), max_steps)
    # The multiple by the candidate is not zero, so it vanishes at finitely many primes.
    other = next(p for p in primes if not is_killed_modulo(candidate, *reduce_class(element, p)))
    return [(first, candidate), (other, order_modulo(*reduce_class(element, other), max_steps))]


class TorsionCertificate(Certificate):
    r"""
    A stated order of a divisor class, with its evidence. Only :meth:`verify` vouches for it.

    Make one with :func:`torsion_certificate`, or read one by passing its JSON text here.

    EXAMPLES::

        sage: from sage_cf import TorsionCertificate, torsion_certificate
        sage: x = polygen(QQ)
        sage: text = torsion_certificate(x^5 + 1, x, 1).to_json()
        sage: TorsionCertificate(text).verify()
        True
    """

    _checkers = (checker,)
    _script_ending = """\
check(CERTIFICATE)
claim = read_claim(CERTIFICATE)
print("On y^2 =", claim.f, "over", claim.f.base_ring())
print("the class of", claim.k, "*", (claim.u, claim.v), "with t =", claim.t, "at infinity")
print("is verified to have order", CERTIFICATE["order"])
"""

    def _require_shape(self) -> None:
        require_shape(self._data)

    def _check(self) -> None:
        checker.check(self._data)

    def order(self) -> Any:
        r"""
        Return the stated order: an integer or ``Infinity``.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: torsion_certificate(x^6 + x).order(), torsion_certificate(x^6 + x + 1).order()
            (5, +Infinity)
        """
        order = self._data["order"]
        return Infinity if order == "infinity" else Integer(checker.rational(order))

    def function(self) -> tuple[Any, Any] | None:
        r"""
        Return `(a, b)` such that `a + b(y + h/2)` has the divisor that kills the class.

        Against the conjugate, divide it by `u^m`. There is none for an infinite order, nor for a
        very large one over a finite field.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: torsion_certificate(x^5 + 1, x, 1).function()
            (-1, 1)
        """
        if (function := self._data["function"]) is None:
            return None
        ring = checker.read_claim(self._data).f.parent()
        a, b = (checker.read_polynomial(function[name], ring) for name in "ab")
        return a, b

    def reductions(self) -> list[tuple[Any, Any]]:
        r"""
        Return the pairs of a prime and the order of the class modulo it.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(QQ)
            sage: torsion_certificate(x^5 + 1, x, 1).reductions()
            [(3, 5)]
        """
        return [
            (Integer(checker.rational(entry["prime"])), Integer(checker.rational(entry["order"])))
            for entry in self._data["reductions"]
        ]

    def _divisor(self) -> Divisor:
        """Return the divisor that the checker reads from the data."""
        claim, stated = checker.read_claim(self._data), self._data["divisor"]
        ring = claim.f.parent()
        model = tuple(checker.read_polynomial(self._data["curve"][name], ring) for name in "fh")
        if stated["place"] == "infinity":
            return Divisor(model)
        return Divisor(
            model, claim.u, checker.read_polynomial(stated["root"], ring), stated["against"]
        )

    def statement(self) -> str:
        r"""
        Return what the certificate claims, in words.

        EXAMPLES::

            sage: from sage_cf import torsion_certificate
            sage: x = polygen(GF(7))
            sage: torsion_certificate(x^6 + x + 1).statement()
            'inf+ - inf- has order 67 on y^2 = x^6 + x + 1 over Finite Field of size 7'
        """
        divisor = self._divisor()
        curve = divisor.curve
        order = "infinite order" if self.order() is Infinity else f"order {self.order()}"
        text = f"{divisor} has {order} on {curve} over {curve.field}"
        if divisor.t and divisor.place is not Infinity:
            branch = curve.root_of_y(checker.read_claim(self._data).branch, Infinity)
            text += (
                f", where {curve.y_name}/{curve.ring.gen() ** (curve.genus + 1)} = {branch} at inf+"
            )
        return text

    def _latex_(self) -> str:
        divisor = self._divisor()
        curve, y = divisor.curve, divisor.curve.y_name
        left = rf"{y}^2 + \left({latex(curve.h)}\right) {y}" if curve.h else f"{y}^2"
        order = r"\infty" if self.order() is Infinity else self.order()
        return (
            rf"\operatorname{{ord}}\left[{divisor._latex_()}\right] = {order}"
            rf" \quad \text{{on}} \quad {left} = {latex(curve.given_f)}"
        )
