"""Reading the arguments that name a divisor of degree zero."""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.schemes.generic.morphism import SchemeMorphism

from sage_cf.curves.jacobian import DivisorClass, Jacobian
from sage_cf.curves.models import Curve
from sage_cf.curves.places import FinitePlace
from sage_cf.curves.polynomials import inverse_modulo, is_infinity, read_polynomial

AGAINST = ("infinity", "conjugate", "infinity+", "infinity-")


def checked_against(against: str) -> str:
    """Return the argument ``against``, or refuse it."""
    if against not in AGAINST:
        raise ValueError(f"against must be one of {', '.join(AGAINST)}, not {against!r}")
    return against


def weight_at_infinity(f: Any, u: Any, against: str) -> int:
    """Return the weight ``t`` that makes up a divisor above ``u`` to degree zero."""
    if f.degree() % 2 or against == "conjugate":
        return 0
    degree = int(u.degree())
    return {"infinity": -(degree % 2), "infinity+": -degree, "infinity-": degree}[against]


class Divisor:
    """
    The divisor that the arguments of :func:`~sage_cf.divisor_order` name.

    It is ``multiplicity`` times ``D(u, v)``, made up to degree zero at infinity with the weight
    ``t`` of :mod:`~sage_cf.curves.jacobian`. ``place`` and ``root`` are the arguments in
    normal form.
    """

    def __init__(
        self, f: Any, place: Any = Infinity, root: Any = None, against: str = "infinity"
    ) -> None:
        self.against = checked_against(against)
        self.curve, place, root = _unpack(f, place, root)
        curve, ring = self.curve.require_smooth(), self.curve.ring
        if is_infinity(place):
            if against.endswith(("+", "-")):
                raise ValueError(f"against={against!r} needs a finite place")
            branch = curve.root_at_infinity(root)
            self.jacobian = Jacobian(curve.f, branch)
            self.u, self.v, self.t, self.multiplicity = ring.one(), ring.zero(), 2, 1
            self.place, self.root = Infinity, ring(curve.root_of_y(branch, place))
            return
        self.jacobian = Jacobian(curve.f)
        self.u, self.v = _mumford_pair(curve, place, root)
        self.place, self.root = self.u, curve.root_of_y(self.v, self.u)
        self.multiplicity = 2 if against == "conjugate" else 1
        self.t = weight_at_infinity(curve.f, self.u, against)
        if self.t and self.jacobian.branch is None:
            raise ValueError(
                "there is no rational point at infinity to subtract: the leading coefficient of f "
                'is not a square; use against="conjugate"'
            )

    def summands(self) -> list[DivisorClass]:
        """Return ``multiplicity`` divisors of degree zero that add up to this one."""
        if self.multiplicity == 1:
            return [self.jacobian(self.u, self.v, self.t)]
        odd = 0 if self.jacobian.branch is None else self.u.degree() % 2
        return [self.jacobian(self.u, self.v, t) for t in (odd, -odd)]

    def jacobian_class(self) -> DivisorClass:
        """Return the class, not reduced."""
        element = self.jacobian(self.u, self.v, self.t)
        return element if self.multiplicity == 1 else self.jacobian.compose(element, element)

    def _describe(self, pair: str, conjugate: str, points: tuple[str, str, str], dot: str) -> str:
        infinity, plus, minus = points
        if self.place is Infinity:
            return f"{plus} - {minus}"
        if self.against == "conjugate":
            return f"{pair} - {conjugate}"
        degree = int(self.u.degree())
        poles = [(degree, infinity)]
        if self.curve.f.degree() % 2 == 0:
            poles = [((degree - self.t) // 2, plus), ((degree + self.t) // 2, minus)]
        terms = [name if count == 1 else f"{count}{dot}{name}" for count, name in poles if count]
        return " - ".join([pair, *terms])

    def __str__(self) -> str:
        pair = f"D({self.u}, {self.root})"
        return self._describe(pair, f"iota {pair}", ("inf", "inf+", "inf-"), "*")

    def _latex_(self) -> str:
        pair = rf"D\left({latex(self.u)}, {latex(self.root)}\right)"
        return self._describe(pair, rf"\iota {pair}", (r"\infty", r"\infty_+", r"\infty_-"), " ")


def _unpack(f: Any, place: Any, root: Any) -> tuple[Curve, Any, Any]:
    """Replace a point, a pair or one of Sage's divisor classes by a place and a root."""
    if isinstance(f, SchemeMorphism):
        if not is_infinity(place):
            raise ValueError("give either a point or a divisor class, or a curve and a place")
        f, place = _curve_of(f), f
    if not isinstance(place, SchemeMorphism | tuple | list):
        return Curve(f, place, root), place, root
    if root is not None:
        raise ValueError("a point or a pair already holds its root; leave root out")
    parts = list(place)
    curve = Curve(f, *parts)
    if isinstance(place, SchemeMorphism):
        own = Curve(_curve_of(place), *parts)
        if (own.given_f.list(), own.h.list()) != (curve.given_f.list(), curve.h.list()):
            raise ValueError(f"{place} belongs to another curve, {own}")
        if len(parts) == 3 and not parts[2]:
            if curve.f.degree() % 2 == 0:
                raise ValueError(
                    f"{place} does not tell the two points at infinity apart; use place=Infinity"
                )
            return curve, curve.ring.one(), 0
        if len(parts) == 3:  # Sage scales the last coordinate to 1.
            parts = parts[:2]
        elif curve.f.degree() % 2 == 0 and Jacobian(curve.f).branch is not None:
            raise ValueError(
                "on a model with two points at infinity, a class of Sage's Jacobian does not show "
                "its weight there, so sums can be wrong; give a point or a Mumford pair (u, v)"
            )
    if len(parts) != 2:
        raise ValueError(f"expected a point (x, y) or a Mumford pair (u, v), not {place}")
    first, second = parts
    if isinstance(first, Polynomial) and not curve.field.has_coerce_map_from(first.parent()):
        return curve, first, second
    return curve, curve.ring.gen() - read_polynomial(first, curve.ring, "x"), second


def _curve_of(point: Any) -> Any:
    scheme = point.codomain()
    return scheme if hasattr(scheme, "hyperelliptic_polynomials") else scheme.curve()


def _mumford_pair(curve: Curve, place: Any, root: Any) -> tuple[Any, Any]:
    u = read_polynomial(place, curve.ring, "place")
    # The pair (1, 0) is the empty divisor, but a bare number is more likely meant as a point.
    if u.degree() < 1 and not (isinstance(place, Polynomial) and u.is_one() and root == 0):
        raise ValueError(
            f"place must be Infinity or a polynomial such as {curve.ring.gen() - u}, not {place}"
        )
    u = u.monic()
    if root is None:
        return u, _default_root(curve.f, u)
    v = read_polynomial(curve.root_of_f(root, u), curve.ring, "root") % u
    if (curve.f - v * v) % u:
        raise ValueError(
            f"wrong root: y = {root} does not satisfy {curve} modulo {u}, "
            "so the two are not a Mumford pair"
        )
    return u, v


def _default_root(f: Any, u: Any) -> Any:
    """Return the root that is the default one at each irreducible factor of ``u``."""
    v = f.parent().zero()
    for prime, exponent in [(u, 1)] if u.degree() == 1 else u.factor():
        if f % prime:
            power = prime**exponent
            local = FinitePlace(prime.monic()).branch(f).approximation(exponent)
            v += local * (u // power) * inverse_modulo(u // power, power)
        elif exponent > 1:
            raise ValueError(f"the branch point {prime} may occur only once in a Mumford pair")
    return v % u
