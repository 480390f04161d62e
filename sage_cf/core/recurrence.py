r"""
Step rules, and the one recurrence behind every expansion of a quadratic element.

With `\alpha = (V + \sqrt{D})/U`, an integer part `a` and a partial numerator `b`, the next
complete quotient `b/(\alpha - a)` is `(V' + \sqrt{D})/U'`, where

.. MATH::

    V' = aU - V, \qquad U' = \frac{D - V'^2}{bU}.

The expansions at infinity, at a finite place, Fedorov's and Grave's differ only in `a` and `b`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any


class Rule:
    """How to go from one complete quotient, held as an exact state, to the next."""

    partial_numerator: Any = 1

    def step(self, state: Any) -> tuple[Any, Any]:
        """Return the partial quotient of ``state``, and the next state or ``None`` at the end."""
        raise NotImplementedError

    def walk(self, state: Any) -> Iterator[tuple[Any, Any]]:
        """Yield the results of successive steps, and keep none of them."""
        while state is not None:
            quotient, state = self.step(state)
            yield quotient, state


class QuadraticRule(Rule):
    """
    The recurrence on states ``(V, U)``, which stand for ``(V + sqrt(radicand))/U``.

    ``integer_part(V, U)`` gives the partial quotient. ``V`` and ``U`` stay in the parent of
    ``radicand``: a field, or a polynomial ring where ``U`` divides ``radicand - V^2``.
    """

    def __init__(
        self, radicand: Any, integer_part: Callable[[Any, Any], Any], partial_numerator: Any = 1
    ) -> None:
        self.radicand = radicand
        self.integer_part = integer_part
        self.partial_numerator = partial_numerator
        self._ring = radicand.parent()
        self._in_field = self._ring.is_field()

    def step(self, state: tuple[Any, Any]) -> tuple[Any, tuple[Any, Any]]:
        V, U = state
        quotient = self.integer_part(V, U)
        V = self._ring(quotient * U) - V
        norm, divisor = self.radicand - V * V, U * self.partial_numerator
        return quotient, (V, norm / divisor if self._in_field else norm // divisor)
