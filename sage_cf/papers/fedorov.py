"""Fedorov's three curves of genus 3."""

from __future__ import annotations

from typing import NamedTuple

from sage_cf.crosscheck.jacobians import jacobian_order
from sage_cf.function_fields import fedorov
from sage_cf.papers.report import Report

# isort: split
from sage.rings.rational_field import QQ

from sage_cf.core.types import Polynomial, Rational, RingElement


class Example(NamedTuple):
    """A curve, and what the paper prints about it. The unit is ``mu_1 - mu_2 sqrt(f)``."""

    f: Polynomial
    h: Polynomial
    root: Polynomial
    quotients: list[RingElement | int]
    period: int
    quasi_period: int
    constant: Rational | None
    orders: tuple[int, int]
    mu_1: Polynomial
    mu_2: Polynomial


def examples() -> list[Example]:
    """Return the three examples as printed."""
    x = QQ["x"].gen()

    def falling(*coefficients: int) -> Polynomial:
        return x.parent()(coefficients[::-1])

    h = x**2 + 2
    a_0, a_1 = -falling(1, -1, 1, -2) / h, -falling(1, 2, 2, 2) / h
    first = Example(
        f=falling(1, 1, 4, 3, 6, 5, 4, 4),
        h=h,
        root=x,
        quotients=[a_0, a_1, x, x, 1, -2, 1, x, x, a_1, 2 * a_0],
        period=10,
        quasi_period=10,
        constant=None,
        orders=(16, 8),
        mu_1=falling(
            1, 18, 40, 140, 242, 426, 724, 664, 1408, 512, 1904, 32, 1760, -224, 1056, -96, 320
        ),
        mu_2=falling(6, 28, 38, 152, 56, 352, -32, 480, -160, 384, -192, 128, -96),
    )
    a_0, c = -falling(1, -1, 0, -2) / h, x * falling(1, 2, 2) / h
    half = [-1, -2 * x, -c / 2, 2 * c, x / 2, 4]
    third = Example(
        f=falling(2, 1, 6, 1, 4, 4, 0, 4),
        h=h,
        root=2 * x,
        quotients=[a_0, *half, -a_0 / 2, *half[::-1], 2 * a_0],
        period=14,
        quasi_period=7,
        constant=QQ(-1) / 4,
        orders=(13, 13),
        mu_1=falling(1, 16, 45, 149, 220, 430, 352, 584, 224, 528, 48, 336, 0, 96),
        mu_2=falling(4, 19, 48, 100, 112, 144, 64, 80, 0, 16),
    )
    h = x**2 + 1
    a_0 = (x + 1) * (x**2 - x + 1) / h
    half = [-falling(1, -1, 1, 1) / h, x - 1, -x - 1, 1, -2 * x, x]
    top = 1, 7, 12, 30, 29, 61, 152, -120, 642, -946, 2048
    second = Example(
        f=falling(1, 0, 3, -3, 5, -3, 1, 0),
        h=h,
        root=1 - x,
        quotients=[a_0, *half, -2 * x * (x**2 - x + 2) / h, *half[::-1], 2 * a_0],
        period=14,
        quasi_period=14,
        constant=None,
        orders=(22, 11),
        mu_1=(x + 1) * falling(*top, -2588, 3026, -2062, 936, 264, -515, 379, -76, -18, 17, 1),
        mu_2=falling(2, 4, 8, -4, 20, 4, 0, 12, 2) * falling(2, 1, 5, -2, 6, 8, -16, 18, -8, -1, 3),
    )
    return [first, second, third]


def report() -> Report:
    """Recompute the three examples."""
    result = Report(
        "G. V. Fedorov, Periodic continued fractions and S-units with second degree valuations in "
        "hyperelliptic fields, Chebyshevskii Sbornik 19 (2018), no. 3, 282-297."
    )
    for number, example in enumerate(examples(), 1):
        _compare(result, f"example {number}", example)
        result.remarks.append(f"Example {number} is f = {example.f} at h = {example.h}.")
    result.remarks.append(
        "With the printed sign of mu_2, the units of examples 1 and 3 vanish at iota D, and that "
        "of example 2 at D. Ours vanish at D."
    )
    return result


def _compare(result: Report, name: str, example: Example) -> None:
    f, h, root = example[:3]
    fraction = fedorov(f, h, root)
    for n, printed in enumerate(example.quotients):
        result.compare(f"{name}: a_{n}", printed, fraction[n])
    result.compare(f"{name}: period", example.period, fraction.period_length())
    result.compare(f"{name}: quasi-period", example.quasi_period, fraction.quasi_period_length())
    if example.constant is not None:
        result.compare(f"{name}: constant", example.constant, fraction.quasi_period_constant())
        # The denominator U_j of a complete quotient is the inverse of its coefficient of sqrt(f).
        first, last = (fraction.complete_quotient(j).list()[1] for j in (0, example.quasi_period))
        result.compare(
            f"{name}: U_{example.quasi_period}/U_0",
            1,
            first / last,
            corrected=-4,
            note="Algorithm 1 must stop when U_n is any constant multiple of U_0.",
        )
    classes = {"infinity": ("D - 2 inf", 1), "conjugate": ("D - iota D", 2)}
    for printed, (against, (divisor, times)) in zip(example.orders, classes.items()):
        order, sage_order = fraction.order(against), jacobian_order(f, h, root, times=times)
        check = f"Sage's Jacobian: {sage_order}", sage_order == order
        result.compare(
            f"{name}: order of {divisor}", printed, order, check=check, is_headline=times == 1
        )
    unit = fraction.s_unit()
    if unit is None:
        result.compare(f"{name}: mu_1", example.mu_1, None)
        return
    check = f"the norm is h^{unit.degree()}", unit.a**2 - unit.b**2 * f == h ** unit.degree()
    result.compare(f"{name}: mu_1", example.mu_1, unit.a, check=check)
    # The printed sign of mu_2 picks the point D in one example, and its conjugate in the others.
    mu_2 = unit.b if unit.b.leading_coefficient() > 0 else -unit.b
    result.compare(f"{name}: mu_2, up to sign", example.mu_2, mu_2, check=check)
