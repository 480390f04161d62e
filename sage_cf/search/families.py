"""Families of curves with a divisor class on each, over a box of parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sage.misc.latex import latex

from sage_cf.core.errors import checked_integer
from sage_cf.core.pickling import Storable
from sage_cf.core.types import Infinity, Int, Integer, PlusInfinity, RingElement
from sage_cf.curves.polynomials import is_infinity
from sage_cf.kernel.sieve import MAX_PARAMETERS
from sage_cf.search.members import Members
from sage_cf.search.parameters import FamilyArgument, family_ring, names_in, read_into
from sage_cf.search.ranges import RangeArgument, read_range

_FEDOROV_NAMES = ("f00", "f01", "f10", "f11", "f20", "f21", "f30", "f31")


class CurveFamily(Storable):
    r"""
    The curves `y^2 = f` for all parameters in a box, each with a divisor class.

    A candidate is left out if a denominator vanishes there, `f` has a repeated factor, or `f` or
    the place loses degree.

    INPUT:

    - ``f`` -- a polynomial in one variable, whose coefficients are rational functions of the
      parameters over the rationals
    - ``box`` -- a dictionary that gives each parameter, or its name, a range: a pair
      ``(low, high)`` of integers, both included, or a :class:`Height`
    - ``place``, ``root``, ``against`` -- as for :func:`divisor_order`, with parameters; the root
      must be right for all their values, and a finite place needs one

    EXAMPLES::

        sage: from sage_cf import CurveFamily, search_torsion
        sage: R.<x, a, b> = QQ[]
        sage: family = CurveFamily(x^4 + a*x^2 + b*x + 1, {a: (-5, 5), b: (1, 8)}); family
        Family of 88 candidates y^2 = x^4 + a*x^2 + b*x + 1, at infinity
        sage: search_torsion(family, 12).orders()
        {5: 1}

    With a rational parameter, which may be in a denominator::

        sage: from sage_cf import Height
        sage: family = CurveFamily(x^4 + a*x^2 + x/b + 1, {a: (-5, 5), b: Height(8)})
        sage: [(hit.parameters, hit.order()) for hit in search_torsion(family, 12)]
        [({'a': 2, 'b': -1/4}, 5), ({'a': 2, 'b': 1/4}, 5)]
    """

    def __init__(
        self,
        f: FamilyArgument,
        box: Mapping[str, RangeArgument] | Mapping[RingElement, RangeArgument],
        place: FamilyArgument | PlusInfinity = Infinity,
        root: FamilyArgument | None = None,
        against: str = "infinity",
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
        finite = None if place is Infinity or is_infinity(place) else place
        parts = {"f": f, "place": finite, "root": root}
        given = {name: part for name, part in parts.items() if part is not None}
        if unused := set(ranges).difference(*(names_in(p, name) for name, p in given.items())):
            raise ValueError(f"the parameter {min(unused)} is in the box, but not in the family")
        ring = family_ring(list(ranges), variables[0])
        read = {name: read_into(ring, part, name) for name, part in given.items()}
        self._members = Members(
            read["f"], read.get("place", Infinity), read.get("root"), against, [(*ranges.values(),)]
        )

    def _arguments(self) -> tuple[object, ...]:
        members, (f, place, root) = self._members, self._members.given
        return f, dict(zip(members.names, members.ranges[0])), place, root, members.against

    def cardinality(self) -> Integer:
        r"""
        Return the number of candidates.

        EXAMPLES::

            sage: from sage_cf import FedorovFamily
            sage: FedorovFamily([1, 2], [(1, 10)]*8).cardinality()
            200000000
        """
        return Integer(self._members.cardinality)

    def _repr_(self) -> str:
        f, place, root = self._members.given
        where = "infinity" if place is Infinity else f"({place}, {root})"
        return f"Family of {self._members.cardinality:,} candidates y^2 = {f}, at {where}"

    def _latex_(self) -> str:
        count = self._members.cardinality
        return rf"y^2 = {latex(self._members.given[0])} \quad \text{{({count:,} candidates)}}"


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
    - ``box`` -- eight pairs ``(low, high)`` for `f_{00}, f_{01}, \ldots, f_{31}`, ends included;
      a :class:`Height` may stand for a pair

    EXAMPLES::

        sage: from sage_cf import FedorovFamily
        sage: FedorovFamily([1, 2], [(0, 1)] + [(-1, 1)]*6 + [(1, 2)])
        Fedorov's family of 5,832 candidates, with h0 in [1, 2]
    """

    def __init__(self, h0: Sequence[Int], box: Sequence[RangeArgument]) -> None:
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

    def _arguments(self) -> tuple[object, ...]:
        return self._h0, self._box

    def _repr_(self) -> str:
        h0 = list(map(Integer, self._h0))
        return f"Fedorov's family of {self._members.cardinality:,} candidates, with h0 in {h0}"
