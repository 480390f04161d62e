r"""
Abel's integrals `\int P\,dx/\sqrt{f}` with a polynomial `P`: elementary, or proved not to be.

Subtracting the derivative of `A\sqrt{f}` leaves a numerator `R` of degree less than `\deg f - 1`.
By Liouville's theorem what is left, unless it is zero, can only be `c \log(p + q\sqrt{f})` for a
unit of `\overline{\QQ}[x, \sqrt{f}]`, since the integrand has no finite poles. So `f` has even
degree `2g + 2`, the class of `\infty_+ - \infty_-` is torsion, and `R` is a multiple of `p'/q`,
which has degree `g` (Abel, Chebyshev, Zolotarev).
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_cf.core.pickling import Storable
from sage_cf.curves.models import Curve
from sage_cf.curves.polynomials import read_polynomial
from sage_cf.function_fields.fundamental_unit import fundamental_s_unit
from sage_cf.integrals.antiderivatives import Antiderivative
from sage_cf.torsion.certificates import TorsionCertificate, torsion_certificate


def abel_integral(numerator: Any, f: Any) -> AbelIntegral:
    r"""
    Integrate ``numerator/sqrt(f)`` in elementary terms, or prove that it cannot be done.

    INPUT:

    - ``numerator`` -- a polynomial over the rationals
    - ``f`` -- a squarefree polynomial over the rationals, with any leading coefficient

    EXAMPLES::

        sage: from sage_cf import abel_integral
        sage: x = polygen(QQ)
        sage: abel_integral(x, x^4 + x)
        1/3*log(2*x^3 + 1 + 2*x*sqrt(x^4 + x))
        sage: abel_integral(x^2, 2*x^2 + 1)
        1/4*x*sqrt(2*x^2 + 1) - 1/8*sqrt(2)*log(x + 1/2*sqrt(2)*sqrt(2*x^2 + 1))
        sage: abel_integral(x, x^4 + 10*x^2 - 96*x - 72)
        Not elementary: a logarithm needs a unit, and inf+ - inf- has infinite order
    """
    return AbelIntegral(numerator, f)


class AbelIntegral(Storable):
    r"""
    The outcome of :func:`abel_integral`. An antiderivative is checked by differentiating it.

    EXAMPLES::

        sage: from sage_cf import abel_integral
        sage: x = polygen(QQ)
        sage: abel_integral(x^2, x^3 + 1)
        2/3*sqrt(x^3 + 1)
    """

    def __init__(self, numerator: Any, f: Any) -> None:
        curve = Curve(f, numerator).require_smooth()
        if curve.field is not QQ:
            raise ValueError(f"the integrand must have rational coefficients, not {curve.field}")
        self._f, self._numerator = curve.f, read_polynomial(numerator, curve.ring, "the numerator")
        self._algebraic, self._rest = _hermite_reduction(self._numerator, self._f)
        # (c, p, q) for the integral of rest/sqrt(f/lc(f)), which is c log(p + q sqrt(f/lc(f))).
        self._logarithm: tuple[Any, Any, Any] | None = None
        self._reason = self._integrate_rest(curve.genus) if self._rest else None
        if self._reason is None and not self._has_the_right_derivative():
            raise ArithmeticError("the antiderivative fails its check by differentiation")

    def _arguments(self) -> tuple[Any, ...]:
        return self._numerator, self._f

    def _integrate_rest(self, genus: int) -> str | None:
        """Find the logarithm, or return the reason why there is none."""
        rest = self._rest
        if self._f.degree() % 2 or rest.degree() != genus:
            flaw = "has no pole" if rest.degree() < genus else "has a multiple pole at infinity"
            return f"after the algebraic part, ({rest}) dx/sqrt(f) is left, which {flaw}"
        unit = fundamental_s_unit(self._f.monic(), Infinity, -1)
        if unit is None:
            return "a logarithm needs a unit, and inf+ - inf- has infinite order"
        scale = unit.a.denominator().lcm(unit.b.denominator())
        p, q = unit.a * scale, unit.b * scale
        only = p.derivative() // q
        if rest.monic() != only.monic():
            return (
                f"after the algebraic part the numerator is {rest}, "
                f"and only multiples of {only.monic()} give a logarithm"
            )
        self._logarithm = rest.leading_coefficient() / only.leading_coefficient(), p, q
        return None

    def _has_the_right_derivative(self) -> bool:
        def derived(a: Any, f: Any) -> Any:
            # Through the square a^2 f, so as to share no formula with the reduction.
            return (a * a * f).derivative() / (2 * a) if a else a

        left = self._numerator - derived(self._algebraic, self._f)
        if self._logarithm is None:
            return not left
        c, p, q = self._logarithm
        # Times sqrt(f) (p + q sqrt(f)), the claim splits into its two coordinates.
        return bool(c * p.derivative() == left * q and c * derived(q, self._f.monic()) == left * p)

    def _require_elementary(self) -> None:
        if self._reason is not None:
            raise ValueError(f"the integral is not elementary: {self._reason}")

    def is_elementary(self) -> bool:
        r"""
        Tell whether the integral is elementary. Either answer is proved.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: [abel_integral(x, x^4 + 10*x^2 - 96*x - c).is_elementary() for c in (71, 72)]
            [True, False]
        """
        return self._reason is None

    def reason(self) -> str | None:
        r"""
        Return why the integral is not elementary, or ``None`` if it is.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: abel_integral(1, x^3 + 1).reason()
            'after the algebraic part, (1) dx/sqrt(f) is left, which has no pole'
        """
        return self._reason

    def algebraic_part(self) -> Any:
        r"""
        Return the polynomial `A` of the term `A\sqrt{f}`, whether or not the rest is elementary.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: abel_integral(x^3, x^3 + 1).algebraic_part()
            2/5*x
        """
        return self._algebraic

    def logarithmic_part(self) -> tuple[Any, Any, Any] | None:
        r"""
        Return `(c, a, b)` for the term `c \log(a + b\sqrt{f})`, or ``None`` if none is needed.

        If the leading coefficient of `f` is not a square, they lie in the field of its root ``r``.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: abel_integral(x, x^4 + x).logarithmic_part()
            (1/3, 2*x^3 + 1, 2*x)
            sage: abel_integral(1, 2*x^2 + 1).logarithmic_part()
            (1/2*r, x, 1/2*r)
        """
        self._require_elementary()
        if self._logarithm is None:
            return None
        (c, p, q), leading = self._logarithm, self._f.leading_coefficient()
        name = "s" if self._f.variable_name() == "r" else "r"
        root = leading.sqrt() if leading.is_square() else QuadraticField(leading, name).gen()
        return c / root, p * root**0, q * ~root

    def unit_degree(self) -> Any:
        r"""
        Return the degree of the unit inside the logarithm, or ``None`` if there is no logarithm.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: abel_integral(x, x^4 + 10*x^2 - 96*x - 71).unit_degree()
            8
        """
        return None if self._logarithm is None else self._logarithm[1].degree()

    def certificate(self) -> TorsionCertificate:
        r"""
        Return the certificate for the order of `\infty_+ - \infty_-`, with `f` made monic.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: certificate = abel_integral(x, x^4 + 10*x^2 - 96*x - 72).certificate()
            sage: certificate.order(), certificate.verify()
            (+Infinity, True)
        """
        return torsion_certificate(self._f.monic())

    def antiderivative(self) -> Antiderivative:
        r"""
        Return the antiderivative as a formula. Where Sage has symbolics, ``SR`` converts it.

        EXAMPLES::

            sage: from sage_cf import abel_integral
            sage: x = polygen(QQ)
            sage: abel_integral(x^2, x^6 + 1).antiderivative()
            1/3*log(x^3 + sqrt(x^6 + 1))
        """
        self._require_elementary()
        return Antiderivative(self._f, self._algebraic, self._logarithm)

    def _repr_(self) -> str:
        return f"Not elementary: {self._reason}" if self._reason else repr(self.antiderivative())

    def _latex_(self) -> str:
        integral = rf"\int \frac{{{latex(self._numerator)}}}{{\sqrt{{{latex(self._f)}}}}}"
        integral += rf" \, d{latex(self._f.parent().gen())}"
        if self._reason:
            return rf"{integral} \quad \text{{is not elementary}}"
        return f"{integral} = {self.antiderivative()._latex_()}"


def _derivative_numerator(a: Any, f: Any) -> Any:
    """Return ``sqrt(f)`` times the derivative of ``a sqrt(f)``."""
    return a.derivative() * f + a * f.derivative() / 2


def _hermite_reduction(numerator: Any, f: Any) -> tuple[Any, Any]:
    """Return ``(A, R)``, with ``R`` the numerator that is left after the term ``A sqrt(f)``."""
    algebraic = f.parent().zero()
    while (excess := numerator.degree() - f.degree() + 1) >= 0 and numerator:
        monomial = f.parent().gen() ** excess
        derivative = _derivative_numerator(monomial, f)
        scale = numerator.leading_coefficient() / derivative.leading_coefficient()
        algebraic, numerator = algebraic + scale * monomial, numerator - scale * derivative
    return algebraic, numerator
