r"""
Deciding whether a class modulo `p` is the reduction of a rational torsion class.

It lifts to just one torsion class over `\QQ_p`. Either that is recognized as rational, and checked
exactly, or one of its coordinates is too far from every number of small height.

The lift is made in the chart `x = a + 1/\xi`, where `f(a)` is no square modulo `p`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from sage.libs.pari import pari

from sage_cf.core.types import PariObject, Polynomial
from sage_cf.curves.divisor_classes import JacobianElement, JacobianGroup
from sage_cf.curves.polynomials import mirrored
from sage_cf.torsion.subgroups.completions import Completion, Prime, deciding_precision, power_basis
from sage_cf.torsion.subgroups.heights import coordinates, torsion_height_bits
from sage_cf.torsion.subgroups.lifting import InertModel, Pair, X, is_unlucky
from sage_cf.torsion.subgroups.pencils import pencil_class

_ATTEMPTS = 12

Form = tuple[Sequence[int], Sequence[int], int]  # (u, v, t) modulo p.


class GoodPrime(NamedTuple):
    """A good prime with the curve modulo it, and the value of ``y/x^(g+1)`` at ``inf+`` there."""

    prime: Prime
    f: list[int]
    branch: int | None


class Lift(NamedTuple):
    """A torsion class modulo a power of ``p``, in a chart, that is not rational."""

    u: list[int]
    v: list[int]


def chart_centre(f: Sequence[int], p: int) -> int | None:
    """Return the least integer where ``f`` is no square modulo ``p``."""
    polynomial = pari.Polrev(f)
    centres = (sign * a for a in range(p // 2 + 1) for sign in (1, -1))
    return next((a for a in centres if pari.kronecker(polynomial(a), p) < 0), None)


class Chart:
    """The curve in the chart at ``centre``, to ``effort`` times the precision that is needed."""

    def __init__(
        self,
        group: JacobianGroup,
        good: GoodPrime,
        centre: int,
        effort: int,
        spend: Callable[[], None],
    ) -> None:
        curve, p = group.curve, good.prime.p
        self._group, self._good, self._half = group, good, curve.genus + 1
        self._basis, self.centre = power_basis(curve.field), centre
        f = mirrored(curve.f(curve.ring.gen() + centre), 2 * self._half)
        self._bits = torsion_height_bits(curve.genus, self._basis.height_bound(f))
        self.precision = effort * deciding_precision(self._basis, p, self._bits)
        self._completion = Completion(self._basis, good.prime, self.precision)
        self._model = InertModel(self._completion.image(f), p, self.precision, spend)

    def decide(self, form: Form, order: int) -> JacobianElement | Lift | None:
        """Return the rational class that reduces to ``form``, the proof of none, or ``None``."""
        pair, random = self.pair(form), Random(0)
        for _ in range(_ATTEMPTS):
            try:
                for precision, lift in self._model.lifts(pair, order, random):
                    found = self._recognized(lift, precision)
                    if found is not None and not found.form.times(order).is_zero():
                        found = None
                    if found is not None:
                        return found
            except Exception as error:
                if is_unlucky(error):
                    continue
                raise
            values = (int(value.lift()) for value in coordinates(self._model.f, lift))
            if any(self._completion.has_no_preimage(value, self._bits) for value in values):
                return Lift(*lift.integers())
            break
        return None

    def pair(self, form: Form) -> Pair:
        """Return a reduced form modulo ``p`` in the chart. Infinity has gone to 0."""
        p, branch, t = self._good.prime.p, self._good.branch, form[2]
        u, v = (pari.Polrev(part or [0]).Mod(p)(X + self.centre).Pol() for part in form[:2])
        degree = len(form[0]) - 1
        # On an odd model infinity is a branch point, where this v vanishes already.
        u = pari.Pol(u.Vecrev(degree + 1 + (0 if t else degree % 2)))
        u, v = u / u.pollead(), pari.Pol(v.Vecrev(self._half + 1))
        if t and branch is not None:
            y = pari(branch if t > 0 else -branch).Mod(p)
            series = y * (self._model.f / y**2).Ser(precision=abs(t)).sqrt()
            v += u * ((series - v) / u).truncate()
            u *= X ** abs(t)
        return Pair(u, v % u)

    @cached_property
    def _infinity(self) -> PariObject:
        """The value of ``y`` at ``inf+``, which is over 0 in the chart."""
        value, branch = self._model.f.polcoef(0), self._good.branch
        return value if branch is None else self._model.square_root(value, branch)

    def _recognized(self, lift: Pair, precision: int) -> JacobianElement | None:
        """Return a rational class that is congruent to ``lift``, if a small one is."""
        group, half, s = self._group, self._half, self._infinity
        is_pencil = len(lift.u) > half
        if is_pencil:
            lift = self._model.through(lift, (pari(0), s))
        u, b = self._outside(lift.u, len(lift.u) - 1), self._outside(lift.v, half)
        if not u.pollead().lift() % self._good.prime.p:
            return None
        u, t = u / u.pollead(), len(lift.u) - len(u)
        if self._good.branch is None:
            t = 0
        elif b.polcoef(half) != s.Mod(self._good.prime.p**precision):
            t = -t
        completion = Completion(self._basis, self._good.prime, precision)

        def guesses(*parts: PariObject) -> list[Polynomial] | None:
            found = []
            for part in parts:
                if (coefficients := completion.guess(part)) is None:
                    return None
                found.append(group.curve.ring(coefficients))
            return found

        if is_pencil and not group.jacobian.has_unique_forms:
            # The member of the pencil through inf+ and its conjugate are the zeros of y - w.
            f = self._outside(self._model.f, 2 * half)
            w = b + u * (f - b * b).polcoef(half + len(u) - 1) / (2 * s)
            other = (f - w * w) // u
            other /= other.pollead()
            parts = guesses((u + other) / 2, (u - other) / (2 * s), w / s)
            return None if parts is None else pencil_class(group, *parts)
        parts = guesses(u, b % u)
        if parts is None or (group.curve.f - parts[1] ** 2) % parts[0]:
            return None
        return group.from_form(group.jacobian(parts[0], parts[1], t))

    def _outside(self, polynomial: PariObject, degree: int) -> PariObject:
        """Return a binary form of the chart in the coordinates of the user's model."""
        return pari.Pol(polynomial.Vecrev(degree + 1))(X - self.centre).Pol()
