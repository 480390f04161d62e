import itertools
import random

import pytest
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_cf import BudgetExceeded, grave
from sage_cf.crosscheck.pell_units import pell_exponents

x = QQ["x"].gen()
i = QuadraticField(-1, "i").gen()
POLYNOMIALS = [
    x**2 + 1,
    x**2 + 3,
    x**2 + 5,
    x**2 - 2,
    x**3 - 2,
    x**4 + 1,
    2 * x**3 - x + 5,
    x**4 + 5 * x**2 + 3,
]


def random_radicand(field, generator):
    while True:
        D = field(sum(generator.randint(-9, 9) * w for w in field.integral_basis()))
        if not D.is_square() and all(place(D) > 0 for place in field.real_embeddings()):
            return D


def floating_quotients(D, signs, count):
    """Run the rule on the values at Sage's places, at a precision far beyond the need."""
    field, reals = D.parent(), RealField(2000)
    places = [
        min(field.places(prec=2000), key=lambda fine: abs(fine(field.gen()) - rough(field.gen())))
        for rough in field.places()
    ]
    real_count = field.signature()[0]

    def flat(values):
        return [z.real() for z in values] + [z.imag() for z in values[real_count:]]

    basis = field.integral_basis()
    to_coordinates = ~matrix(reals, [flat([place(w) for place in places]) for w in basis])
    # A tiny turn puts a negative real value on the principal side of the cut.
    turns = [1] * real_count + [reals.complex_field()(1, -(reals(2) ** -1900))] * len(places)
    values = [sign * (place(D) * turn).sqrt() for sign, place, turn in zip(signs, places, turns)]
    for _ in range(count):
        coordinates = vector(reals, flat(values)) * to_coordinates
        quotient = sum(
            (c + QQ(1) / 2 + reals(2) ** -1000).floor() * w for c, w in zip(coordinates, basis)
        )
        yield quotient
        values = [1 / (z - place(quotient)) for z, place in zip(values, places)]


@pytest.mark.parametrize("polynomial", POLYNOMIALS, ids=str)
def test_against_floating_point_and_the_identity_of_the_table(polynomial):
    field, generator = NumberField(polynomial, "a"), random.Random(12)
    for D in [random_radicand(field, generator) for _ in range(4)] + [field(7), field(11)]:
        signs = [generator.choice([1, -1]) for _ in field.places()]
        fraction = grave(D, signs)
        assert fraction[:20] == list(floating_quotients(D, signs, 20))
        for (n, _, _, P, Q), following in itertools.pairwise(fraction.table(20)):
            assert P * P - D * Q * Q == (-1) ** (n + 1) * following[1]
        assert fraction.value() ** 2 == D


def test_over_the_rationals_against_quadunit():
    for D in range(2, 1000):
        if not ZZ(D).is_square():
            unit = pari(4 * D).quadunit()
            unit = unit if unit.norm() == 1 else unit**2
            assert grave(D).pell_solution() == (unit.real(), unit.imag())


def test_hurwitz():
    fraction = grave(3 + i)
    assert (fraction.preperiod(), fraction.period()) == ((2,), (-2 - 2 * i, 4))
    assert grave(3 + i, [-1])[:3] == [-2, 2 + 2 * i, -4]


def test_an_exact_half_rounds_up_and_a_near_half_does_not():
    z = i.parent()["z"].gen()
    # The roots are (+-1 + sqrt(-7))/2, with real part exactly a half.
    assert grave(z**2 - z + 2)[0] == 1 + i and grave(z**2 + z + 2)[0] == i
    assert grave(z**2 - z + 2, [-1])[0] == 1 - i
    tiny = QQ(1) / 10**90
    assert [grave((z - QQ(1) / 2 - e) ** 2 + 2)[0] for e in (tiny, -tiny)] == [1 + i, i]
    for field in (NumberField(x**5 - x - 1, "a"), CyclotomicField(7)):
        a, w = field.gen(), field["w"].gen()
        # The coordinates of a/2 + sqrt(5) are those of its two terms.
        assert grave((w - a / 2) ** 2 - 5)[0] == 2 + a
        assert grave((w + a / 2) ** 2 - 5)[0] == 2


def test_a_root_of_a_quadratic_form():
    z = i.parent()["z"].gen()
    A, B, C = 2 + i, 3 - i, 5 * i
    fraction = grave(A * z**2 - 2 * B * z + C)
    root = fraction.value()
    assert A * root**2 - 2 * B * root + C == 0
    for (n, _, _, P, Q), following in itertools.pairwise(fraction.table(12)):
        assert A * P * P - 2 * B * P * Q + C * Q * Q == (-1) ** (n + 1) * following[1]
    assert any(pell_exponents(B * B - A * C, *fraction.unit()))


def test_elements_of_the_field():
    z, generator = i.parent()["z"].gen(), random.Random(13)
    for _ in range(20):
        element = (generator.randint(-999, 999) + generator.randint(-999, 999) * i) / 1001
        assert grave(z - element).convergents()[-1] == element
    a = QuadraticField(-5, "a").gen()
    # The ideal (2, 1 + a) is not principal, so no fraction can end at this element.
    assert grave(a.parent()["z"]([-1 - a, 2])).is_periodic()
    with pytest.raises(BudgetExceeded, match="max_steps"):
        grave(x - QQ(355) / 113, max_steps=2)
    assert grave(x - QQ(355) / 113, max_steps=3).length() == 3


def test_a_basis_of_the_user_and_a_relative_field():
    # sqrt(3 + i) = 1.755 + 0.285 i = 1.470 + 0.285 (1 + i).
    assert grave(3 + i, basis=[1, 1 + i])[0] == 1 != grave(3 + i)[0]
    theta = i.parent().extension(i.parent()["z"]([-i, 0, 1]), "theta").gen()
    basis = [1, i, theta, i * theta]
    starts = {tuple(grave(theta, s, basis=basis)[:2]) for s in itertools.product([1, -1], repeat=2)}
    assert (1 + theta, 2 * (i - theta)) in starts
    X, Y = grave(theta, basis=basis).pell_solution()
    assert X * X - theta * Y * Y == 1 and grave(theta).value() ** 2 == theta


def test_degenerate_cycles_are_not_solutions():
    a = QuadraticField(-5, "a").gen()
    for D, reason in [
        (a + 3, "scalar"),
        (QuadraticField(-7, "b")(-1), None),
        (i, None),
        (i.parent()(-3), None),
    ]:
        fraction = grave(D)
        if fraction.is_degenerate():
            with pytest.raises(ValueError, match=reason or "degenerate"):
                fraction.pell_solution()
        else:
            assert reason is None and any(pell_exponents(D, *fraction.pell_solution()))


def test_a_root_of_unity_is_recognized():
    from sage_cf.number_fields.fields import PowerBasis
    from sage_cf.number_fields.pairs import has_finite_order

    a = QuadraticField(3, "a").gen()
    powers = PowerBasis(a.parent())
    assert has_finite_order((a / 2, a / a / 2), powers)
    assert not has_finite_order((a - 1, 0), powers)  # One conjugate of the trace is in [-2, 2].


def test_a_budget_is_not_an_answer():
    with pytest.raises(BudgetExceeded, match="max_steps"):
        grave(357 + 216 * i).is_periodic(max_steps=10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grave(2 * i), "is a square"),
        (lambda: grave(x**2 - 4), "is a square"),
        (lambda: grave(3 + i, [1, 1]), "1 entries"),
        (lambda: grave(3 + i, [2]), "1 or -1"),
        (lambda: grave(3 + i, 2), "1 or -1"),
        (lambda: grave(-2), "negative at the real place"),
        (lambda: grave(QuadraticField(2, "a").gen()), "negative at the real place"),
        (lambda: grave(i / 3).pell_solution(), "not integral"),
        (lambda: grave(2.5), "number field"),
        (lambda: grave("2"), "number field"),
        (lambda: grave(x**3 - 2), "degree 1 or 2"),
        (lambda: grave(3 + i, basis=[1, 2]), "independent"),
        (lambda: grave(3 + i, basis=[1, i / 2]), "algebraic integers"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
