r"""Products of pairs `(a, b)` that stand for `a + b\sqrt{D}`, and solutions of Pell's equation."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from sage.misc.latex import latex

from sage_cf.core.errors import BudgetExceeded, checked_integer, checked_limit
from sage_cf.core.pickling import restore
from sage_cf.core.types import Int, Integer, Polynomial, Rational, RingElement

if TYPE_CHECKING:
    from typing_extensions import Self

DEFAULT_MAX_DEGREE = 10**7
_DEFAULT_MAX_DIGITS = 10**8
_REGULAR_GROWTH = 1000  # From this many digits on, a power is about as long as its factors.

Entry = TypeVar("Entry", bound=RingElement)


def pair_product(
    first: tuple[Entry, Entry], second: tuple[Entry, Entry], D: Entry, modulus: Entry | None = None
) -> tuple[Entry, Entry]:
    """Multiply two pairs."""
    (a, b), (c, d) = first, second
    rational, radical = a * c + b * d * D, a * d + b * c
    return (rational, radical) if modulus is None else (rational % modulus, radical % modulus)


def pair_power(
    pair: tuple[Entry, Entry], exponent: Int, D: Entry, modulus: Entry | None = None
) -> tuple[Entry, Entry]:
    """Raise a pair to a power that is not negative."""
    power = D.parent().one(), D.parent().zero()
    for bit in f"{int(exponent):b}":
        power = pair_product(power, power, D, modulus)
        if bit == "1":
            power = pair_product(power, pair, D, modulus)
    return power


def digit_count(value: RingElement) -> int:
    """Return about how many digits all the rational numbers in ``value`` have together."""
    if isinstance(value, Integer | Rational):
        return (
            abs(value.numerator()).nbits() + value.denominator().nbits() - 1
        ) * 30103 // 10**5 + 1
    ring = value.parent()
    if ring.characteristic():  # Only the degree can grow.
        return 0
    if hasattr(value, "coefficients"):
        return sum(map(digit_count, value.coefficients()))
    if hasattr(ring, "absolute_degree"):
        return sum(map(digit_count, value.list()))
    return digit_count(value.numerator()) + digit_count(value.denominator())


class PellPair(tuple):
    """A tuple ``(x, y)`` with ``x^2 - D y^2 = 1``. Its context starts with ``D``."""

    _format_version = 1
    _context: tuple[RingElement | str, ...]
    _D: RingElement

    def __new__(cls, x: RingElement, y: RingElement, D: RingElement, *context: str) -> Self:
        pair = super().__new__(cls, (x, y))
        pair._D, pair._context = D, (D, *context)
        return pair

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (type(self), self._format_version, (*self, *self._context))

    def solution(
        self, n: Int, *, max_degree: Int | None = None, max_digits: Int | None = None
    ) -> tuple[RingElement, RingElement]:
        r"""
        Return the `n`-th solution, from `(x + y\sqrt{D})^n`.

        INPUT:

        - ``n`` -- an integer
        - ``max_degree`` -- the largest degree of a polynomial `x` to write out (default: `10^7`)
        - ``max_digits`` -- the most digits of `x`, all its coefficients together (default: `10^8`)

        EXAMPLES::

            sage: from sage_cf import polynomial_pell, relative_pell
            sage: x = polygen(QQ)
            sage: polynomial_pell(x^2 - 1).solution(3), relative_pell(2).solution(-2)
            ((4*x^3 - 3*x, 4*x^2 - 1), (17, -12))
            sage: relative_pell(2).solution(10^20)
            Traceback (most recent call last):
            ...
            BudgetExceeded: that solution has too many digits to write out;
            raise max_digits (now 100000000) to go further
        """
        n, D, least = checked_integer(n, "n"), self._D, (self[0], self[1])
        degrees = checked_limit(max_degree, "max_degree", DEFAULT_MAX_DEGREE, minimum=0)
        digits = checked_limit(max_digits, "max_digits", _DEFAULT_MAX_DIGITS)
        if isinstance(D, Polynomial) and (degree := Integer(abs(n)) * least[0].degree()) > degrees:
            problem = f"that solution has degree {degree!s}"
            raise BudgetExceeded(problem, "max_degree", degrees)
        power, bits = pair_power(least, 0, D), f"{abs(n):b}"
        for done, bit in enumerate(bits, 1):
            power = pair_product(power, power, D)
            if bit == "1":
                power = pair_product(power, least, D)
            size, squarings = digit_count(power[0]), len(bits) - done
            if size > digits or (size > _REGULAR_GROWTH and size << squarings > 2 * digits):
                problem = "that solution has too many digits to write out"
                raise BudgetExceeded(problem, "max_digits", digits)
        return power[0], -power[1] if n < 0 else power[1]

    def _latex_(self) -> str:
        return str(latex(tuple(self)))
