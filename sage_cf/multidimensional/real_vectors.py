"""A vector of real algebraic numbers, and exact comparisons between its integer combinations."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

from sage.libs.pari import pari
from sage.rings.number_field.number_field import NumberField
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.qqbar import AA, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.structure.element import parent
from sage.structure.sequence import Sequence as CommonParent

from sage_cf.multidimensional.forms import Point, linear_combination, value_at
from sage_cf.multidimensional.runs import combination

_MODULUS = 2**31 - 1


def read_vector(v: Any, root: Any) -> tuple[tuple[Any, ...], Any]:
    """Return the entries in one field, and its generator as a real number (``None`` over AA)."""
    if isinstance(v, str) or not hasattr(v, "__iter__"):
        raise TypeError(f"v must be a list or a vector of real algebraic numbers, not {v!r}")
    entries = list(v)
    for entry in entries:
        if isinstance(entry, str | float | complex) or _is_floating(entry):
            raise TypeError(f"the entries must be exact algebraic numbers, and {entry!r} is not")
    field = CommonParent(entries).universe()
    if isinstance(field, NumberFieldBase) and field is not QQ:
        if not field.is_absolute():
            raise ValueError("the field must be absolute: use its absolute_field()")
        return tuple(map(field, entries)), _real_generator(field, root)
    if root is not None:
        raise ValueError("root chooses an embedding of a number field, and v lies in none")
    if all(parent(entry) is int or QQ.has_coerce_map_from(parent(entry)) for entry in entries):
        return tuple(map(QQ, entries)), None
    try:
        return tuple(map(AA, entries)), None
    except (TypeError, ValueError, NotImplementedError):
        raise TypeError(
            f"the entries must be real algebraic numbers of one number field or of AA: {entries}"
        ) from None


def _is_floating(entry: Any) -> bool:
    return hasattr(parent(entry), "precision") and not parent(entry).is_exact()


def _real_generator(field: Any, root: Any) -> Any:
    roots = field.polynomial().roots(AA, multiplicities=False)
    if not roots:
        raise ValueError(f"the {field} has no real embedding")
    if root is None and field.coerce_embedding() is not None:
        try:
            root = RealBallField(256)(field.gen()).mid().exact_rational()
        except (TypeError, ValueError):
            raise ValueError("the field is embedded off the real line: choose a root") from None
    if root is None:
        if len(roots) > 1:
            raise ValueError(f"the field has several real embeddings: choose root among {roots}")
        return roots[0]
    try:
        target = AA(QQ(root) if isinstance(root, float) or _is_floating(root) else root)
    except (TypeError, ValueError):
        raise TypeError(f"root must be a real number near one of {roots}, not {root!r}") from None
    nearest, *others = sorted(roots, key=lambda candidate: abs(candidate - target))
    if others and 2 * abs(nearest - target) >= abs(others[0] - target):
        raise ValueError(f"root {root} does not single out one of {roots}")
    return nearest


class RealVector:
    """Gives integer points their values, and decides with balls and then in the field."""

    def __init__(self, entries: Sequence[Any], generator: Any) -> None:
        field = entries[0].parent()
        if field is AA:
            field, entries, embedding = number_field_elements_from_algebraics(list(entries))
            generator = AA(embedding(field.gen()))
        if field is QQ:
            field, generator = NumberField(QQ["x"].gen(), "zero"), AA.zero()
        self._elements, self._generator = tuple(map(field, entries)), generator
        matrices = [element.matrix() for element in self._elements]
        denominator = math.lcm(*(int(matrix.denominator()) for matrix in matrices))
        self._matrices = [pari(matrix * denominator) for matrix in matrices]
        self._precision = 64
        self._refine()

    def _refine(self) -> None:
        self._precision *= 2
        root = RealBallField(self._precision)(self._generator)
        balls = [value_at(root, element) for element in self._elements]
        self._ball = lru_cache(4 * len(balls))(partial(linear_combination, balls))

    def _element(self, point: Point) -> Any:
        return linear_combination(self._elements, point)

    def sign(self, point: Point) -> int:
        """Return the sign of the value of ``point``."""
        while (ball := self._ball(point)).contains_zero():
            if not self._element(point):
                return 0
            self._refine()
        return 1 if ball > 0 else -1

    def floor(self, dividend: Point, divisor: Point) -> int:
        """Return the integer part of the quotient of two values; the second must be positive."""
        while True:
            quotient = self._ball(dividend) / self._ball(divisor)
            if quotient.rad() < 0.25:
                break
            self._refine()
        nearest = int(quotient.mid().round())
        if quotient > nearest or quotient < nearest:
            return nearest - (quotient < nearest)
        return nearest - (self.sign(combination(dividend, [-nearest], [divisor])) < 0)

    def norm_residue(self, point: Point) -> int:
        """Return a residue that depends only on the absolute value of the norm of the value."""
        matrix = linear_combination(self._matrices, tuple(entry % _MODULUS for entry in point))
        return int(matrix.matdet()) ** 2 % _MODULUS

    def are_proportional(self, first: Sequence[Point], second: Sequence[Point]) -> bool:
        """Tell whether the values of two lists of points have one ratio."""
        a, b = self._element(first[0]), self._element(second[0])
        pairs = zip(first[1:], second[1:])
        return all(self._element(p) * b == self._element(q) * a for p, q in pairs)
