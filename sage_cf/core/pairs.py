r"""Products of pairs `(a, b)` that stand for `a + b\sqrt{D}`, and solutions of Pell's equation."""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex

from sage_cf.core.errors import checked_integer
from sage_cf.core.pickling import restore


def pair_product(first: Any, second: Any, D: Any, modulus: Any = None) -> tuple[Any, Any]:
    """Multiply two pairs."""
    (a, b), (c, d) = first, second
    rational, radical = a * c + b * d * D, a * d + b * c
    return (rational, radical) if modulus is None else (rational % modulus, radical % modulus)


def pair_power(pair: Any, exponent: int, D: Any, modulus: Any = None) -> tuple[Any, Any]:
    """Raise a pair to a power that is not negative."""
    power = D.parent().one(), D.parent().zero()
    for bit in f"{int(exponent):b}":
        power = pair_product(power, power, D, modulus)
        if bit == "1":
            power = pair_product(power, pair, D, modulus)
    return power


class PellPair(tuple):
    """A tuple ``(x, y)`` with ``x^2 - D y^2 = 1``. Its context starts with ``D``."""

    _format_version = 1
    _context: tuple[Any, ...]

    def __new__(cls, x: Any, y: Any, *context: Any) -> Any:
        pair = super().__new__(cls, (x, y))
        pair._context = context
        return pair

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (type(self), self._format_version, (*self, *self._context))

    def solution(self, n: Any) -> tuple[Any, Any]:
        r"""
        Return the `n`-th solution, from `(x + y\sqrt{D})^n`.

        EXAMPLES::

            sage: from sage_cf import polynomial_pell, relative_pell
            sage: x = polygen(QQ)
            sage: polynomial_pell(x^2 - 1).solution(3), relative_pell(2).solution(-2)
            ((4*x^3 - 3*x, 4*x^2 - 1), (17, -12))
        """
        n = checked_integer(n, "n")
        x, y = pair_power(self, abs(n), self._context[0])
        return x, -y if n < 0 else y

    def _latex_(self) -> str:
        return str(latex(tuple(self)))
