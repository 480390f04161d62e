r"""
Which power of a solution `(p, q)` of Pell's equation over `\QQ[x]` is the first in `\ZZ[x]`.

With `P = 2p` the `n`-th power is `(V_n(P)/2, q U_n(P))`, where Lucas's `U_n` and `V_n` are monic
over `\ZZ`. So `P` must be integral. By Gauss's lemma the denominator of `q` must divide `U_n(P)`,
and if `p` is not integral, 2 must divide `V_n(P)`. A monic polynomial in `P` vanishes modulo a
prime only if `P` is constant there. If it is, `p + q\sqrt{f}` is a constant plus a nilpotent modulo
that denominator, and has a finite order that is known.
"""

from __future__ import annotations

from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_cf.core.types import Integer, Polynomial, RingElement


def has_integer_coefficients(f: RingElement) -> bool:
    """Tell whether a polynomial is given over the rationals and lies in ``ZZ[x]``."""
    return f.base_ring() in (ZZ, QQ) and f.denominator() == 1


def require_integer_coefficients(f: RingElement) -> None:
    """Refuse a polynomial for which solutions in ``ZZ[x]`` make no sense."""
    if not has_integer_coefficients(f):
        raise ValueError(f"integral solutions need a polynomial over ZZ, not {f} in {f.parent()}")


def integral_exponent(p: Polynomial, q: Polynomial) -> Integer | None:
    """Return the least positive exponent that gives an integral pair, or ``None``."""
    trace, modulus = 2 * p, Integer(q.denominator())
    if trace.denominator() != 1:
        return None
    primes = (modulus * p.denominator()).prime_divisors()
    if any(c % prime for prime in primes for c in map(Integer, trace.list()[1:])):
        return None
    # For an odd constant P, the number V_n(P) is even exactly if 3 divides n.
    exponent = Integer(1 if p.denominator() == 1 else 3)
    for prime, times in modulus.factor():
        reduced = trace.change_ring(Zmod(prime**times))
        n = prime**times * (prime**2 - 1)
        for divisor in {prime, *(prime - 1).prime_divisors(), *(prime + 1).prime_divisors()}:
            while n % divisor == 0 and not _lucas(reduced, n // divisor):
                n //= divisor
        exponent = exponent.lcm(n)
    return exponent


def _lucas(trace: Polynomial, n: Integer) -> Polynomial:
    """Return ``U_n(trace)``."""
    now, following = trace.parent().zero(), trace.parent().one()
    for bit in f"{int(n):b}":
        now, following = now * (2 * following - trace * now), following**2 - now**2
        if bit == "1":
            now, following = following, trace * following - now
    return now
