r"""
Isomorphism of curves `y^2 = f` over the rationals, and their reduced models.

From genus 2 on, two curves are isomorphic exactly if a change of `x` in `PGL_2(\QQ)` takes one
binary form of degree `n = 2g + 2` to a square times the other. Send a rational `r` that is no root
to infinity, divide by `f(r)`, and shift away the second term: this leaves `x^n + c_2 x^{n-2} + c_3
x^{n-3} + \cdots`, unique up to scaling `x`. The image of `r` must have the same `c_3^2/c_2^3`,
which is a polynomial equation for it. Its rational roots are tried.

A curve of genus 1 with a rational point is its Jacobian, and these are compared. One on which no
point is found is only known to be isomorphic to those with an equivalent binary quartic.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from sage.arith.misc import kronecker_symbol
from sage.libs.pari import pari
from sage.rings.fast_arith import prime_range
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from sage_cf.core.types import Polynomial, SageCurve, Scalar
from sage_cf.curves.polynomials import mirrored

_TRACE_PRIMES = 30, 140
_POINT_HEIGHT = 1000


def isomorphism_classes(curves: Iterable[Polynomial]) -> list[list[int]]:
    """Return the positions of the curves, in lists of isomorphic ones. All have one genus."""
    symbols = {
        p: [int(kronecker_symbol(a, p)) for a in range(p)]
        for p in map(int, prime_range(*_TRACE_PRIMES))
    }
    classes: list[list[int]] = []
    firsts: list[Polynomial] = []
    # Isomorphic curves have as many points at each prime that is good for both. A set of classes
    # is the bits of an integer.
    with_count: dict[tuple[int, int | None], int] = defaultdict(int)
    for position, f in enumerate(curves):
        counts, possible = list(_point_counts(f, symbols)), (1 << len(classes)) - 1
        for p, count in counts:
            if count is not None:
                possible &= with_count[p, count] | with_count[p, None]
        while possible and not are_isomorphic(f, firsts[possible.bit_length() - 1]):
            possible ^= 1 << possible.bit_length() - 1
        if possible:
            classes[possible.bit_length() - 1].append(position)
            continue
        for key in counts:
            with_count[key] |= 1 << len(classes)
        classes.append([position])
        firsts.append(f)
    return classes


def _point_counts(f: Polynomial, symbols: dict[int, list[int]]) -> Iterator[tuple[int, int | None]]:
    """Yield each prime with the number of points less ``p + 1``, or ``None`` if it may be bad."""
    f = integral(f)
    bad, at_infinity = int(f.discriminant() * f.leading_coefficient()), int(f[_form_degree(f)])
    values = [0] * max(symbols)
    for coefficient in map(int, reversed(f.list())):
        values = [value * x + coefficient for x, value in enumerate(values)]
    for p, symbol in symbols.items():
        count = sum(symbol[value % p] for value in values[:p]) + symbol[at_infinity % p]
        yield p, count if bad % p else None


def integral(f: Polynomial) -> Polynomial:
    """Return a square times ``f`` that has integer coefficients, in the variable ``x``."""
    return (f * f.denominator() ** 2).change_variable_name("x")


def _form_degree(f: Polynomial) -> int:
    return int(f.degree() + f.degree() % 2)


def are_isomorphic(f: Polynomial, g: Polynomial) -> bool:
    """Tell whether the smooth curves ``y^2 = f`` and ``y^2 = g`` are isomorphic, as above."""
    f, g, n = integral(f), integral(g), _form_degree(f)
    if n != _form_degree(g):
        return False
    if (first := _elliptic(f)) is not None and (second := _elliptic(g)) is not None:
        return bool(first.is_isomorphic(second))
    # Neither c2 nor c3 vanishes everywhere, and c3^2/c2^3 is not constant, for a squarefree form.
    seen_from = (_sent_to_infinity(g, n, g.base_ring()(r)) for r in itertools.count())
    target = next(G for G in map(_depressed, seen_from) if G.degree() == n and G[n - 2] * G[n - 3])
    d2, d3 = (target[n - i] / target[n] for i in (2, 3))
    f0, f1, f2, f3 = itertools.accumulate((1, 2, 3), lambda F, i: F.derivative() / i, initial=f)
    c2 = f0 * f2 - (n - 1) * f1**2 / (2 * n)  # These are multiplied by powers of f.
    c3 = f0**2 * f3 - (n - 2) * f0 * f1 * f2 / n + (n - 1) * (n - 2) * f1**3 / (3 * n * n)
    images = (c3**2 * d2**3 - c2**3 * d3**2).roots(multiplicities=False)
    for F in map(_depressed, [f, *(_sent_to_infinity(f, n, r) for r in images)]):
        if F.degree() == n and F[n - 2] * F[n - 3] and (F[n] / target[n]).is_square():
            scale = F[n - 3] / F[n - 2] * d2 / d3
            if F(F.parent().gen() * scale).monic() == target.monic():
                return True
    return False


def _sent_to_infinity(f: Polynomial, n: int, r: Scalar) -> Polynomial:
    return mirrored(f(f.parent().gen() + r), n)


def _depressed(f: Polynomial) -> Polynomial:
    n = f.degree()
    return f(f.parent().gen() - f[n - 1] / (f[n] * n))


def _elliptic(f: Polynomial) -> SageCurve | None:
    """Return the Jacobian of an integral ``f`` of genus 1, if it is seen to have a point."""
    if f.degree() > 4:
        return None
    e, d, c, b, a = (f[i] for i in range(5))
    if not (a.is_square() or f.roots() or pari(f).hyperellratpoints(_POINT_HEIGHT, 1)):
        return None
    I = 12 * a * e - 3 * b * d + c * c  # noqa: E741
    J = 72 * a * c * e + 9 * b * c * d - 27 * (a * d * d + e * b * b) - 2 * c**3
    return EllipticCurve([-27 * I, -27 * J])


def reduced_model(f: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return ``(F, h)`` such that ``y^2 + h y = F`` is a small minimal model of ``y^2 = f``."""
    if (curve := _elliptic(integral(f))) is not None:
        F, h = (part.list() for part in curve.minimal_model().hyperelliptic_polynomials())
    else:
        minimal = pari("hyperellminimalmodel")(integral(f))
        F, h = (list(part.Vecrev()) for part in pari("hyperellred")(minimal))
    F, h = f.parent()(F), f.parent()(h)
    if not are_isomorphic(f, 4 * F + h * h):
        raise RuntimeError(f"PARI's reduced model of y^2 = {f} is not isomorphic to it")
    return F, h
