"""Families of curves with a divisor class on each, over a box of integer parameters."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_cf.core.errors import checked_integer
from sage_cf.core.pickling import Storable
from sage_cf.curves.divisors import Divisor, checked_against, weight_at_infinity
from sage_cf.curves.polynomials import is_infinity, is_separable
from sage_cf.kernel.sieve import MAX_PARAMETERS, Box, box_sizes
from sage_cf.search.parameters import (
    evaluate,
    family_ring,
    formula,
    names_in,
    read_into,
    read_range,
)

_FEDOROV_NAMES = ("f00", "f01", "f10", "f11", "f20", "f21", "f30", "f31")
_CANDIDATES_BELOW = 2**63


class Members:
    """
    The candidates of a family, by number: box after box, with the last parameter fastest.

    The class is ``multiplicity * (u, v, t)`` as in :mod:`~sage_cf.curves.jacobian`, where
    ``f``, ``u``, ``v`` and ``branch`` hold parameters. Without weight ``t``, ``branch`` is 0.
    """

    def __init__(self, f: Any, place: Any, root: Any, against: str, boxes: Sequence[Box]) -> None:
        checked_against(against)
        if f.degree() < 3:
            raise ValueError(f"f must have degree at least 3 in {f.variable_name()}, not {f}")
        self.f, self.place, self.against, self.boxes = f, place, against, tuple(boxes)
        self.names = f.base_ring().variable_names()
        self.count = sum(math.prod(box_sizes(box)) for box in boxes)
        if self.count >= _CANDIDATES_BELOW:
            raise ValueError("the box is too large: it must have fewer than 2^63 candidates")
        self._flat = PolynomialRing(QQ, [*self.names, f.variable_name()])
        if self._flat(f).gcd(self._flat(f.derivative())).degree(self._flat.gens()[-1]) > 0:
            raise ValueError("f has a repeated factor for all values of the parameters")
        if place is Infinity:
            self._read_infinity(root)
        else:
            self._read_pair(root)
        self._ring = PolynomialRing(QQ, f.variable_name())
        self._formulas = [[formula(c) for c in part.list()] for part in (f, self.u, self.root)]

    def _read_infinity(self, root: Any) -> None:
        ring, leading = self.f.parent(), self.f.leading_coefficient()
        if self.f.degree() % 2:
            raise ValueError(
                f"infinity is ramified: f has odd degree {self.f.degree()}; give a place"
            )
        if self.against.endswith(("+", "-")):
            raise ValueError(f"against={self.against!r} needs a finite place")
        self.root = self._constant_branch("give it as root") if root is None else root
        if self.root**2 != leading:
            raise ValueError(f"wrong root: {root} is not a square root of the leading coefficient")
        self.root = ring(self.root)
        self.u, self.v, self.t, self.branch = ring.one(), ring.zero(), 2, self.root[0]
        self.multiplicity = 1

    def _read_pair(self, root: Any) -> None:
        if self.place.degree() < 1:
            raise ValueError(f"place must be Infinity or not constant, and it is {self.place}")
        if root is None:
            raise ValueError("a family with a finite place needs its root: y modulo the place")
        self.u, self.v, self.root = self.place, root, root
        # A power of the leading coefficient turns division over Q(parameters) into an exact one.
        norm = self.f - root * root
        if self._flat(norm * self.u.leading_coefficient() ** norm.degree()) % self._flat(self.u):
            raise ValueError(f"wrong root: {root} is not a square root of f modulo {self.place}")
        self.multiplicity = 2 if self.against == "conjugate" else 1
        self.t = weight_at_infinity(self.f, self.u, self.against)
        zero = self.f.base_ring().zero()
        self.branch = self._constant_branch('use against="conjugate"') if self.t else zero

    def _constant_branch(self, remedy: str) -> Any:
        leading = self.f.leading_coefficient()
        if not (leading.is_constant() and QQ(leading).is_square()):
            raise ValueError(
                f"a square root of the leading coefficient {leading} of f is needed at infinity, "
                f"and no rational number is one; {remedy}"
            )
        return leading.parent()(QQ(leading).sqrt())

    def values(self, index: int) -> tuple[int, ...]:
        """Return the parameters of a candidate."""
        for box in self.boxes:
            if index < (count := math.prod(box_sizes(box))):
                break
            index -= count
        values = []
        for low, high in reversed(box):
            index, offset = divmod(index, high - low + 1)
            values.append(low + offset)
        return tuple(reversed(values))

    def arguments(self, index: int) -> tuple[Any, Any, Any, str]:
        """Return a candidate as the arguments of :func:`~sage_cf.divisor_order`."""
        values = self.values(index)
        f, u, root = (self._ring([evaluate(c, values) for c in part]) for part in self._formulas)
        return f, Infinity if self.place is Infinity else u, root, self.against

    def divisor(self, index: int) -> Divisor | None:
        """Return the divisor of a candidate, or ``None`` if it is singular or loses degree."""
        f, place, *_ = arguments = self.arguments(index)
        if f.degree() < self.f.degree() or not is_separable(f):
            return None
        if place is not Infinity and place.degree() < self.u.degree():
            return None
        return Divisor(*arguments)

    def description(self) -> dict[str, Any]:
        """Return what tells this family from all others, as JSON values."""
        f, u, root = self._formulas
        return {
            "parameters": self.names,
            "boxes": self.boxes,
            "f": f,
            "place": "infinity" if self.place is Infinity else u,
            "root": root,
            "against": self.against,
        }


class CurveFamily(Storable):
    r"""
    The curves `y^2 = f` for all integer parameters in a box, each with a divisor class.

    A candidate is left out if `f` has a repeated factor there, or `f` or the place loses degree.

    INPUT:

    - ``f`` -- a polynomial over the rationals, in the parameters and one more variable
    - ``box`` -- a dictionary that gives each parameter, or its name, a pair ``(low, high)``; both
      ends are included
    - ``place``, ``root``, ``against`` -- as for :func:`divisor_order`, with parameters; the root
      must be right for all their values, and a finite place needs one

    EXAMPLES::

        sage: from sage_cf import CurveFamily, search_torsion
        sage: R.<x, a, b> = QQ[]
        sage: family = CurveFamily(x^4 + a*x^2 + b*x + 1, {a: (-5, 5), b: (1, 8)}); family
        Family of 88 candidates y^2 = x^4 + a*x^2 + b*x + 1, at infinity
        sage: search_torsion(family, 12).orders()
        {5: 1}
    """

    def __init__(
        self, f: Any, box: Any, place: Any = Infinity, root: Any = None, against: str = "infinity"
    ) -> None:
        if not isinstance(box, dict) or not 0 < len(box) <= MAX_PARAMETERS:
            raise TypeError(
                f"box must be a dictionary of 1 to {MAX_PARAMETERS} ranges, not {box!r}"
            )
        ranges = {str(name): read_range(ends, str(name)) for name, ends in box.items()}
        if len(ranges) < len(box):
            raise ValueError("box gives two ranges for one parameter")
        variables = sorted(names_in(f, "f") - set(ranges))
        if len(variables) != 1:
            raise ValueError(
                "f must have exactly one variable without a range in the box, and it has "
                + (", ".join(variables) or "none")
            )
        parts = {"f": f, "place": None if is_infinity(place) else place, "root": root}
        given = {name: part for name, part in parts.items() if part is not None}
        if unused := set(ranges).difference(*(names_in(p, name) for name, p in given.items())):
            raise ValueError(f"the parameter {min(unused)} is in the box, but not in the family")
        ring = family_ring(list(ranges), variables[0])
        read = {name: read_into(ring, part, name) for name, part in given.items()}
        self._members = Members(
            read["f"], read.get("place", Infinity), read.get("root"), against, [(*ranges.values(),)]
        )

    def _arguments(self) -> tuple[Any, ...]:
        members = self._members
        box = dict(zip(members.names, members.boxes[0]))
        return members.f, box, members.place, members.root, members.against

    def cardinality(self) -> Any:
        r"""
        Return the number of candidates.

        EXAMPLES::

            sage: from sage_cf import FedorovFamily
            sage: FedorovFamily([1, 2], [(1, 10)]*8).cardinality()
            200000000
        """
        return Integer(self._members.count)

    def _repr_(self) -> str:
        members = self._members
        where = "infinity" if members.place is Infinity else f"({members.place}, {members.root})"
        return f"Family of {members.count:,} candidates y^2 = {members.f}, at {where}"

    def _latex_(self) -> str:
        return (
            rf"y^2 = {latex(self._members.f)} \quad \text{{({self._members.count:,} candidates)}}"
        )


class FedorovFamily(CurveFamily):
    r"""
    Fedorov's curves of genus 3, with the class of `D_h - 2\infty`.

    With `h = x^2 + h_0` and the root `r = f_{00} + f_{01} x`, they are

    .. MATH::

        y^2 = r^2 + 2 r (f_{10} + f_{11} x) h + (f_{20} + f_{21} x) h^2 + (f_{30} + f_{31} x) h^3.

    No signs are imposed, and `h` may be reducible. Singular candidates and those with `f_{31} = 0`
    are left out.

    INPUT:

    - ``h0`` -- a list of integers
    - ``box`` -- eight pairs ``(low, high)`` for `f_{00}, f_{01}, \ldots, f_{31}`; ends included

    EXAMPLES::

        sage: from sage_cf import FedorovFamily
        sage: FedorovFamily([1, 2], [(0, 1)] + [(-1, 1)]*6 + [(1, 2)])
        Fedorov's family of 5,832 candidates, with h0 in [1, 2]
    """

    def __init__(self, h0: Any, box: Any) -> None:
        if not hasattr(h0, "__len__") or isinstance(h0, str) or not len(h0):
            raise TypeError(f"h0 must be a list of one or more integers, not {h0!r}")
        if not isinstance(box, tuple | list) or len(box) != len(_FEDOROV_NAMES):
            raise ValueError(
                f"box must be eight pairs (low, high), for {', '.join(_FEDOROV_NAMES)}"
            )
        self._h0 = sorted({checked_integer(value, "each h0") for value in h0})
        self._box = [read_range(ends, name) for ends, name in zip(box, _FEDOROV_NAMES)]
        ring = family_ring(("h0", *_FEDOROV_NAMES), "x")
        constant, *digits = ring.base_ring().gens()
        h = ring([constant, 0, 1])
        r, first, second, third = (ring(digits[i : i + 2]) for i in range(0, 8, 2))
        f = r**2 + 2 * r * first * h + second * h**2 + third * h**3
        boxes = [((value, value), *self._box) for value in self._h0]
        self._members = Members(f, h, r, "infinity", boxes)

    def _arguments(self) -> tuple[Any, ...]:
        return self._h0, self._box

    def _repr_(self) -> str:
        return f"Fedorov's family of {self._members.count:,} candidates, with h0 in {self._h0}"
