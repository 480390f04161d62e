r"""The polynomials on which Parusnikov tests his algorithm and Gueting's, and his `R(\omega)`."""

from __future__ import annotations

from itertools import product

import sage_cf.core  # noqa: F401  (starts Sage)

# isort: split
from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ

from sage_cf.core.types import Polynomial


def _quartics(bound: int, constants: range, real_roots: int) -> list[Polynomial]:
    """Return the irreducible monic quartics of a box, one of each pair `f(x)`, `f(-x)`."""
    side = range(-bound, bound + 1)
    box = (
        pari.Pol([1, p, q, r, s])
        for p, q, r, s in product(side, side, side, constants)
        if (p, r) >= (0, 0)
    )
    return [ZZ["x"](f) for f in box if f.polsturm() == real_roots and f.polisirreducible()]


def quartic_family(*, bound: int = 2, constants: range = range(2, 3)) -> list[Polynomial]:
    r"""
    Return the irreducible `x^4 + px^3 + qx^2 + rx + s` without real roots, up to `x \to -x`.

    They have `|p|, |q|, |r|` at most ``bound`` and `s` in ``constants``. The defaults give the
    rows of the paper's Table 1, in its order.

    EXAMPLES::

        sage: from sage_cf.papers.parusnikov_family import quartic_family
        sage: family = quartic_family()
        sage: len(family), family[2]
        (41, x^4 - x^2 + x + 2)
    """
    return _quartics(bound, constants, 0)


def gueting_family() -> list[Polynomial]:
    r"""
    Return the totally real quartics of Gueting's test, one of each class under `x \to \pm x + c`.

    The constant term is at least 2, and the other coefficients are at most 5 in absolute value.

    EXAMPLES::

        sage: from sage_cf.papers.parusnikov_family import gueting_family
        sage: len(gueting_family())
        71
    """
    classes: dict[tuple[object, ...], Polynomial] = {}
    # The squares of the roots add up to at most 35, so their product is below (35/4)^2 < 77.
    for f in _quartics(5, range(2, 77), 4):
        x = f.parent().gen()
        shifted = (g(x - g[3] // 4) for g in (f, f(-x)))
        classes.setdefault(min(tuple(g) for g in shifted), f)
    return list(classes.values())


def ratio_polynomial(f: Polynomial) -> Polynomial:
    r"""
    Return `R(\omega)`, whose roots are `\theta + 1/\theta` for the ratios of two roots of ``f``.

    For a monic quartic, `\operatorname{Res}_x(f(x), f(\theta x)) = (\theta - 1)^4 \theta^6 R`.

    EXAMPLES::

        sage: from sage_cf.papers.parusnikov_family import ratio_polynomial
        sage: x = polygen(ZZ)
        sage: ratio_polynomial(x^4 - 2*x^2 + 2).factor()
        2^4 * (omega + 2)^2 * (omega^2 - 2)^2
    """
    if f.degree() != 4 or not f.is_monic() or not f[0]:
        raise ValueError(f"f must be a monic quartic with a nonzero constant term, not {f}")
    ring = f.base_ring()["omega"]
    omega = theta = ring.gen()
    stretched = ring["x"]([c * theta**k for k, c in enumerate(f)])
    palindrome = ring["x"](f.list()).sylvester_matrix(stretched).determinant() // (theta - 1) ** 4
    # theta^k + theta^-k, as polynomials in omega.
    sums = [ring(2), omega]
    while len(sums) <= 6:
        sums.append(omega * sums[-1] - sums[-2])
    return palindrome[6] + sum(palindrome[6 + k] * sums[k] for k in range(1, 7))
