"""The example over GF(3) of Benyash-Krivets and Platonov."""

from __future__ import annotations

from sage_cf.crosscheck.jacobians import jacobian_order, unit_divisor
from sage_cf.function_fields import expand_sqrt, fundamental_s_unit
from sage_cf.papers.report import Report

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_cf.core.types import Infinity, PlusInfinity, Polynomial, RingElement


def report() -> Report:
    """Recompute the example."""
    result = Report(
        "V. V. Benyash-Krivets and V. P. Platonov, Continued fractions and S-units in function "
        "fields, Doklady Mathematics 78 (2008). Over GF(3), d = x^3 + 2x^2 + x + 1, v = x^2 + 1."
    )
    x = GF(3)["x"].gen()
    d, v = x**3 + 2 * x**2 + x + 1, x**2 + 1
    fraction = expand_sqrt(d, v, x)

    digits = fraction.digits(7)
    root = sum(digit * v**i for i, digit in enumerate(digits))
    result.compare(
        "digits of sqrt(d)",
        [x, x + 2, x + 1, x, x, 2 * x, 2 * x + 1],
        digits,
        check=("squares to d mod v^7", not (root**2 - d) % v**7),
    )
    for n, printed in enumerate([x, (x + 1) / v + 1, 1 / v + x + 1]):
        result.compare(f"a_{n}", printed, fraction[n])
    result.compare(
        "a_3",
        (2 * x + 1) / v,
        fraction[3],
        corrected=(2 * x + 1) / v + 2 * x + 1,
        check=("p_3/q_3 squares to d mod v^7", not _error(fraction.convergent(3), d) % v**7),
        note="the print drops the last digit, 2x + 1.",
    )
    printed_convergents = {
        1: ((x - 1) / v + x + 2, (x + 1) / v + 1),
        2: ((x - 1) / v**2 + x / v + x + 2 + v, (x + 1) / v**2 + (2 * x + 1) / v + x),
    }
    for n, (p, q) in printed_convergents.items():
        result.compare(f"p_{n}/q_{n}", p / q, fraction.convergent(n))
    result.compare(
        "p_2/q_2 is best",
        False,
        fraction.is_best_approximation(fraction.numerator(2) / fraction.denominator(2)),
        check=("it misses sqrt(d) at v^5", bool(_error(fraction.convergent(2), d) % v**6)),
    )
    norm = fraction.numerator(2) ** 2 - d * fraction.denominator(2) ** 2
    result.compare("A_2", 2 * x * v * (x**2 + x + 2), norm)

    unit = fundamental_s_unit(d, v, x, method="linearization")
    assert unit is not None, "every class over a finite field is torsion"
    order = jacobian_order(d, v, x)
    result.compare(
        "degree of the unit",
        5,
        unit.degree(),
        check=(f"Sage's Jacobian: {order}", order == unit.degree()),
        is_headline=True,
    )
    is_unit = unit_divisor(unit.element()) == [(None, 1, -10), (v, 2, 5)]
    check = "Sage's divisor: 5 P - 10 inf", is_unit
    # The print takes the negative of our normalized unit.
    result.compare("f of the unit", 1 - 2 * x * v - x * v**2, -unit.a, check=check)
    result.compare("g of the unit", x, -unit.b, check=check)
    result.remarks.append(
        "The unit is not a convergent, since v has degree 2. It comes from matrix linearization."
    )
    return result


def _error(fraction: RingElement | PlusInfinity, d: Polynomial) -> Polynomial:
    assert fraction is not Infinity
    return (fraction**2 - d).numerator()
