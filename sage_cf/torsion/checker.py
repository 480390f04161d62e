"""
Check a torsion certificate with Sage's own arithmetic, trusting nothing in it.

Finite order m: a function with divisor m E shows that m kills the class of E, and its order modulo
a good prime shows that nothing less does. Infinite order: reduction at a good, odd, unramified
prime is injective on torsion, so the orders of a torsion class at two such primes cannot differ.
Parameters are given values first. Where the curve stays smooth, that is injective on torsion too.
"""

import re
from typing import Any, Callable, NamedTuple  # noqa: UP035

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve
from sage.structure.element import Element
from sage.structure.parent import Parent


class Claim(NamedTuple):
    """E = k D(u, v) - k deg(u) (P + Q)/2 + t (P - Q)/2 on y^2 = f, with P and Q at infinity."""

    f: Polynomial
    u: Polynomial
    v: Polynomial
    k: int
    t: int
    branch: Polynomial  # The value of y/x^(g+1) at P, as a constant polynomial; zero if t is zero.


def require(condition: object, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def rational(text: object) -> Rational:
    require(isinstance(text, str) and re.fullmatch("-?[0-9]+(/[1-9][0-9]*)?", text), "bad number")
    top, _, bottom = str(text).partition("/")
    return ZZ(top, 10) / ZZ(bottom or "1", 10)


def read_field(data: dict[str, Any]) -> Parent:
    p = ZZ(rational(data["characteristic"]))
    require(p == 0 or (p > 2 and p.is_prime()), "the characteristic is not 0 or an odd prime")
    prime_field = GF(p) if p else QQ
    if data["modulus"] is None:
        return prime_field
    modulus = prime_field["x"]([rational(c) for c in data["modulus"]])
    require(modulus.degree() > 0 and modulus.is_irreducible(), "the modulus is not irreducible")
    name = data["generator"]
    return GF(p ** modulus.degree(), name, modulus=modulus) if p else NumberField(modulus, name)


def read_polynomial(coefficients: list, ring: Parent) -> Polynomial:
    require(isinstance(coefficients, list), "a polynomial is not a list of coefficients")
    return ring([read_constant(c, ring.base_ring()) for c in coefficients])


def read_constant(value: object, field: Parent) -> Element:
    if not isinstance(field, FractionField_generic):
        row = value if isinstance(value, list) else [value]
        require(len(row) <= field.degree(), "a coefficient is not in the field")
        return sum(field(rational(c)) * field.gen() ** i for i, c in enumerate(row))
    parts = value if isinstance(value, list) else []
    require(len(parts) == 2, "a coefficient is not a quotient")
    top, bottom = (sum(read_term(term, field.ring()) for term in part) for part in parts)
    return field(top) / field(bottom)


def read_term(term: list, ring: Parent) -> Element:
    require(isinstance(term, list) and len(term) == ring.ngens() + 1, "bad term")
    value = ring(read_constant(term[0], ring.base_ring()))
    for parameter, text in zip(ring.gens(), term[1:]):
        require(0 <= rational(text) <= 10**6, "bad exponent")
        value *= parameter ** ZZ(rational(text))
    return value


def read_claim(data: dict[str, Any]) -> Claim:
    field, divisor = read_field(data["field"]), data["divisor"]
    if data.get("parameters"):
        require(field.characteristic() == 0, "parameters need characteristic 0")
        field = PolynomialRing(field, data["parameters"]).fraction_field()
    ring = PolynomialRing(field, data["variable"])
    f, h = (read_polynomial(data["curve"][name], ring) for name in "fh")
    f += h * h * ~field(4)
    require(f.degree() > 0, "the curve is constant")
    if data["version"] == 1 and divisor["place"] == "infinity":
        require(divisor["root"] is None, "bad divisor at infinity")
        u, v = ring(1), ring(0)
    else:
        u = read_polynomial(divisor["place"], ring)
        require(u.is_monic(), "u is not monic")
        v = (read_polynomial(divisor["root"], ring) + h * ~field(2)) % u
    k, t = read_weights(divisor, data["version"], f.degree() % 2 == 1, u.degree())
    branch = read_polynomial(divisor["branch"], ring)
    splits = f.degree() % 2 == 0 and branch * branch == f.leading_coefficient()
    require(splits if t else branch == 0, "the branch is not a rational point at infinity")
    return checked(Claim(f, u, v, k, t, branch), f.degree())


def read_weights(
    divisor: dict[str, str], version: int, is_odd: bool, degree: int
) -> tuple[int, int]:
    """Return k and t. Version 1 names them by what the divisor is taken against."""
    if version != 1:
        k, t = ZZ(rational(divisor["multiplicity"])), ZZ(rational(divisor["weight"]))
        require(k == 1 or (k == 2 and t == 0), "bad multiplicity")
        require(is_odd or (k * degree + t) % 2 == 0, "the divisor has half a point at infinity")
        return k, t
    against = divisor["against"]
    if divisor["place"] == "infinity":
        require(against == "conjugate", "bad divisor at infinity")
        return 1, 2
    require(against in ("infinity", "conjugate", "infinity+", "infinity-"), "bad value of against")
    weights = {"infinity": -(degree % 2), "infinity+": -degree, "infinity-": degree}
    return 1 + (against == "conjugate"), 0 if is_odd else weights.get(against, 0)


def checked(claim: Claim, degree: int) -> Claim:
    f = claim.f
    require(f.degree() == degree and f.gcd(f.derivative()).degree() == 0, "the curve is singular")
    require((f - claim.v**2) % claim.u == 0, "the divisor does not lie on the curve")
    return claim


def mapped(claim: Claim, field: Parent, image: Callable[[Element], Element]) -> Claim:
    f, u, v, branch = (field["x"]([image(c) for c in p]) for p in (*claim[:3], claim.branch))
    return checked(Claim(f, u, v, claim.k, claim.t, branch), claim.f.degree())


def specialized(claim: Claim, values: list[str]) -> Claim:
    """Give the parameters values at which the curve is smooth and the divisor has no pole."""
    field = claim.f.base_ring()
    require(isinstance(values, list) and len(values) == field.ngens(), "a parameter has no value")
    constants = field.base_ring()
    point = [constants(rational(value)) for value in values]
    try:
        return mapped(claim, constants, lambda c: c.numerator()(*point) / c.denominator()(*point))
    except (ValueError, ArithmeticError) as error:
        raise ValueError(f"{point} are not good values of the parameters: {error}") from None


def reduced(claim: Claim, p: Integer, generator: Rational | None) -> Claim:
    """Reduce at an odd prime, and in a number field at a simple root of its polynomial."""
    require(p > 2 and p.is_prime(), f"{p} is not an odd prime")
    field, residues = claim.f.base_ring(), GF(p)
    require((generator is None) == (field is QQ), "the prime does not fit the field")
    try:
        if field is QQ:
            return mapped(claim, residues, residues)
        root, modulus = residues(generator), residues["x"](field.polynomial().list())
        require(modulus(root) == 0 != modulus.derivative()(root), "the root is not a simple one")
        return mapped(claim, residues, lambda c: residues["x"](c.list())(root))
    except (ValueError, ArithmeticError) as error:
        raise ValueError(f"{p} is not a good prime: {error}") from None


def sage_class(claim: Claim) -> Element:
    """Return E in Sage's Jacobian of a monic odd model; even models need a finite field."""
    if claim.f.degree() % 2 == 0 and not claim.f.roots():
        field = claim.f.base_ring()
        wider = GF(field.order() ** min(factor.degree() for factor, _ in claim.f.factor()), "w")
        root = wider["x"](field.modulus().list()).roots()[0][0]
        claim = mapped(claim, wider, lambda c: wider["x"](c.polynomial().list())(root))
    f, u, v, k, t, branch = claim
    ring, x, g = f.parent(), f.parent().gen(), (f.degree() - 1) // 2
    if f.degree() % 2 == 0:  # Send a root of f to infinity; P goes to (0, branch).
        shift = x + f.roots()[0][0]
        f, u = f(shift).reverse(), u(shift).reverse().monic()
        v = v(shift)(x.inverse_mod(u)) * x ** (g + 1) % u if u.degree() else ring(0)
    c = f.leading_coefficient()
    f, u, v = f(x * ~c) * c ** (2 * g), u(x * ~c).monic(), v(x * ~c) * c**g
    while u.degree() > g:  # Sage takes reduced pairs only.
        u = ((f - v * v) // u).monic()
        v = -v % u
    points = HyperellipticCurve(f).jacobian()(f.base_ring())
    multiple = ZZ(k) * points([u, v])
    return multiple + ZZ(t) * points([x, branch * c**g]) if t else multiple


def check_order(claim: Claim, order: Integer) -> None:
    """Check the exact order over a finite field."""
    field, g = claim.f.base_ring(), (claim.f.degree() - 1) // 2
    where = f"over GF({field.order()})"
    require(1 <= order <= (field.order().isqrt() + 2) ** (2 * g), f"impossible order {where}")
    if g > 0:
        point = sage_class(claim)
        require(not order * point, f"{order} does not kill the class {where}")
        for prime in order.prime_divisors():
            require(order // prime * point, f"the order {where} is less than {order}")


def check_function(claim: Claim, order: Integer, a: Polynomial, b: Polynomial) -> None:
    """Check that a + b y has the divisor order*E."""
    f, u, v, k, t, branch = claim
    norm, zeros = a * a - b * b * f, order * k * u.degree()
    right_norm = norm != 0 and norm.degree() == zeros and norm.monic() == u ** (order * k)
    require(right_norm, "the norm of the function is not that power of u")
    require((a - b * v).gcd(u // u.gcd(f)).degree() == 0, "the function has a zero off D")
    pole = max(2 * a.degree(), 2 * b.degree() + f.degree() if b else 0)
    require(pole == zeros + order * abs(t), "the function has the wrong pole")
    side = branch if t > 0 else -branch  # The leading terms cancel where the pole is smaller.
    require(not t or a.leading_coefficient() + side * b.leading_coefficient() == 0, "wrong side")


def check(data: dict[str, Any]) -> None:
    """Raise ValueError, with the reason, unless the certificate proves its order."""
    claim = read_claim(data)
    is_finite_field, orders = claim.f.base_ring().is_finite(), set()
    for entry in data["reductions"]:
        require(not is_finite_field, "a finite field has no reductions")
        p, order = ZZ(rational(entry["prime"])), ZZ(rational(entry["order"]))
        root = entry["generator"]
        fibre = specialized(claim, entry["values"]) if data.get("parameters") else claim
        require(data.get("parameters") or not entry.get("values"), "there are no parameters")
        check_order(reduced(fibre, p, None if root is None else rational(root)), order)
        orders.add(order)
    if data["order"] == "infinity":
        require(len(orders) > 1 and data["function"] is None, "no two primes disagree")
        return
    order = ZZ(rational(data["order"]))
    if is_finite_field:
        check_order(claim, order)
    else:
        require(orders == {order}, "the order modulo the primes is not the stated order")
    if data["function"] is not None or not is_finite_field:
        a, b = (read_polynomial(data["function"][name], claim.f.parent()) for name in "ab")
        check_function(claim, order, a, b)
