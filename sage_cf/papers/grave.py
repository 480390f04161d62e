"""Grave's four expansions."""

from __future__ import annotations

from sage_cf.crosscheck.pell_units import pell_exponents
from sage_cf.number_fields import grave
from sage_cf.number_fields.expansions import GraveExpansion
from sage_cf.papers.report import Report

# isort: split
from sage.rings.complex_double import CDF
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.rational_field import QQ

from sage_cf.core.types import NumberFieldElement, RingElement

# Rows of sigma_i, a_i, P_i and Q_i, each as a real and an imaginary part.
PRINTED_TABLE = (
    (1, 0, 20, 5, 20, 5, 1, 0),
    (-18, 16, -1, -1, -14, -25, -1, -1),
    (3, -14, 0, 2, 70, -23, 3, -2),
    (6, 16, 1, -2, 10, -188, -2, -9),
    (21, 20, 1, -1, -108, -221, -8, -9),
    (4, 0, 9, 2, -520, -2393, -56, -106),
    (3, 16, 1, -2, -5414, -1574, -276, -3),
    (3, -8, 0, 4, 5776, -24049, -44, -1210),
    (3, 16, 1, -2, -47736, -37175, -2740, -1125),
    (4, 0, 10, 2, -397234, -491271, -25194, -17940),
)
# From row 10 on: a_i as printed, and by the rule.
_LATER_QUOTIENTS = (
    (-1, -2, -1, -1),
    (-1, -1, -1, 1),
    (1, 2, 0, -3),
    (-1, -1, 1, -1),
    (40, 10, 39, 10),
)


def report() -> Report:
    """Recompute the four expansions."""
    result = Report("D. Grave, On periodic continued fractions (in Russian), Kiev, 1915.")
    _gaussian(result)
    _eighth_root(result)
    _cube_root(result)
    return result


def _is_pell_solution(D: NumberFieldElement, x: RingElement, y: RingElement) -> tuple[str, bool]:
    if x * x - y * y * D != 1:
        return "not of norm 1", False
    return "norm 1; PARI: infinite order", any(pell_exponents(D, *map(D.parent(), (x, y))))


def _gaussian(result: Report) -> None:
    field = QuadraticField(-1, "i")
    D = field([357, 216])
    fraction, root = grave(D), CDF(D).sqrt()
    result.compare("Im sqrt(357 + 216i)", "5.495", f"{float(root.imag()):.3f}", corrected="5.489")
    table = fraction.table()
    for n, parts in enumerate(PRINTED_TABLE):
        printed = tuple(field(parts[k : k + 2]) for k in range(0, 8, 2))
        P, Q = table[n][3:]
        check = "P^2 - D Q^2 = +-sigma", P * P - D * Q * Q == (-1) ** (n + 1) * table[n + 1][1]
        result.compare(f"row {n}", printed, table[n][1:], check=check)
    for n, both in enumerate(_LATER_QUOTIENTS, len(PRINTED_TABLE)):
        note = "the imaginary part is -1.4998; the print rounds it to -2, and takes another path."
        printed, corrected = field(both[:2]), field(both[2:])
        result.compare(f"a_{n}", printed, fraction[n], corrected=corrected, note=note * (n == 10))
    result.compare(
        "preperiod, period", (1, 14), tuple(map(len, (fraction.preperiod(), fraction.period())))
    )
    P, Q = table[13][3:]
    result.compare(
        "P_13, Q_13, up to sign",
        (field([1529983, -7282224]), field([-23652, -363516])),
        (P, Q) if P[0] > 0 else (-P, -Q),
        check=_is_pell_solution(D, P, Q),
    )
    for n in (4, 8):
        P, Q = table[n][3:]
        result.compare(f"P_{n}^2 - D Q_{n}^2", 1, P * P - D * Q * Q, corrected=-4)


def _compare_period(
    result: Report, name: str, fraction: GraveExpansion, printed: object, corrected: object = None
) -> None:
    result.compare(name, printed, (fraction.preperiod(), fraction.period()), corrected=corrected)


def _eighth_root(result: Report) -> None:
    theta = NumberField(QQ["x"]([1, 0, 0, 0, 1]), "t").gen()
    i = theta**2
    # The paper fixes the root by its coordinates, whose integer part is 1 + theta.
    fractions = (grave(theta, signs) for signs in ([1, 1], [1, -1], [-1, 1], [-1, -1]))
    fraction = next(fraction for fraction in fractions if fraction[0] == 1 + theta)
    name, start = "t^2 = i", ((1 + theta,), (2 * (i - theta), 2 * (i + theta)))
    corrected = (1 + theta,), (2 * (i - theta), 2 * (1 + theta))
    _compare_period(result, f"{name}: sqrt(t)", fraction, start, corrected=corrected)
    x, y = fraction.numerator(1), fraction.denominator(1)
    check = _is_pell_solution(theta, x, y)
    printed, corrected = 1 - 2 * theta - 2 * theta * i, 1 - 2 * theta + 2 * theta * i
    result.compare(f"{name}: x", printed, x, corrected=corrected, check=check)
    result.compare(f"{name}: y", 2 * (i - theta), y, check=check)


def _cube_root(result: Report) -> None:
    theta = NumberField(QQ["x"]([-2, 0, 0, 1]), "t").gen()
    name, fraction = "t^3 = 2, first", grave(theta, [1, 1])
    printed = (1 + theta,), (2 * (1 - theta**2), 2 * (1 + theta))
    _compare_period(result, f"{name}: sqrt(t)", fraction, printed)
    x, y = fraction.numerator(1), fraction.denominator(1)
    check, corrected = _is_pell_solution(theta, x, y), -1 + 2 * theta - 2 * theta**2
    result.compare(f"{name}: x", -1 - 2 * theta + 2 * theta**2, x, corrected=corrected, check=check)
    result.compare(f"{name}: y", 2 * (1 - theta**2), y, check=check)

    name, fraction = "t^3 = 2, second", grave(theta, [1, -1])
    _compare_period(result, f"{name}: sqrt(t)", fraction, ((theta**2,), (-2 * theta, 2 * theta**2)))
    x, y = fraction.pell_solution()
    check = _is_pell_solution(theta, x, y)
    result.compare(f"{name}: x, y", (3, 2 * theta), (x, y), check=check, is_headline=True)
    result.remarks.append("The two cases for t^3 = 2 differ in the sign at the complex place.")
