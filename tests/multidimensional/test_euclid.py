import random
from fractions import Fraction

import pytest
from sage.modules.free_module_element import vector
from sage.rings.continued_fraction import continued_fraction
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR, RealField

from sage_cf import BudgetExceeded, brun, gueting, jacobi_perron

R = QQ["x"]
x = R.gen()
HALF = QQ((1, 2))


def gueting_step(numbers, shift=0):
    remainder, quotients = numbers[0], []
    for divisor in numbers[1:]:
        quotients.append((remainder / divisor + shift).floor())
        remainder -= quotients[-1] * divisor
    return tuple(quotients), [*numbers[1:], abs(remainder)]


def brun_step(numbers, subtractive=False):
    quotient = 1 if subtractive else (numbers[0] / numbers[1]).floor()
    return (quotient,), sorted([numbers[0] - quotient * numbers[1], *numbers[1:]], reverse=True)


def jacobi_perron_step(numbers):
    quotients = tuple((a / numbers[0]).floor() for a in numbers[1:])
    return quotients, [*(a - q * numbers[0] for a, q in zip(numbers[1:], quotients)), numbers[0]]


RULES = [
    (gueting, {}, gueting_step),
    (gueting, {"rounding": "nearest"}, lambda numbers: gueting_step(numbers, HALF)),
    (brun, {}, brun_step),
    (brun, {"subtractive": True}, lambda numbers: brun_step(numbers, True)),
    (jacobi_perron, {}, jacobi_perron_step),
]


def assert_follows(run, step, numbers):
    if step is not jacobi_perron_step:
        numbers = sorted(map(abs, numbers), reverse=True)
    for quotients in run.quotients():
        expected, numbers = step(numbers)
        assert quotients == expected
    return numbers


@pytest.mark.parametrize(("algorithm", "options", "step"), RULES)
def test_algebraic_vectors_against_floats(algorithm, options, step):
    rng, periodic = random.Random(1), 0
    for degree in [2, 3, 3, 3, 4, 5] * 4:
        f = x**degree - rng.randint(1, 4) * x - rng.choice([1, 2, 3, 5])
        if not f.is_irreducible():
            continue
        w, root = NumberField(f, "w").gen(), rng.choice(f.roots(RealField(2000)))[0]
        v = [w**k for k in range(degree)]
        run = algorithm(v, root=RR(root), max_steps=60, **options)
        assert_follows(run, step, [root**k for k in range(degree)])
        assert abs(run.basis(run.length()).det()) == 1
        if run.outcome() == "periodic":
            periodic += 1
            unit, start = run.unit(), run.preperiod_length()
            assert vector(v) * run.unit_matrix() == unit * vector(v)
            assert run.characteristic_polynomial() == unit.charpoly() and abs(unit.norm()) == 1
            assert 0 < unit.polynomial()(root) < 1
            states = [tuple(vector(run.values(n)) / run.values(n)[0]) for n in range(run.length())]
            assert len(set(states)) == len(states)
            assert vector(run.values(run.length())) == unit * vector(run.values(start))
        else:
            with pytest.raises(BudgetExceeded, match=r"max_steps \(now 60\)"):
                run.is_periodic()
    assert periodic >= 5


@pytest.mark.parametrize(("algorithm", "options", "step"), RULES)
def test_rational_vectors_end_with_a_relation(algorithm, options, step):
    rng = random.Random(2)
    for _ in range(30):
        v = [QQ(1)] + [QQ((rng.randint(-30, 30), 6)) for _ in range(rng.randint(1, 4))]
        run = algorithm(v, **options)
        assert 0 in assert_follows(run, step, v)
        assert run.relation() * vector(v) == 0 and run.relation() != 0
        assert (run.outcome(), run.is_periodic(), run.period_length()) == ("finite", False, 0)
    with pytest.raises(ValueError, match="no period"):
        run.unit()


def test_two_numbers_give_the_ordinary_continued_fraction():
    for D in (2, 7, 13, 46, 94):
        root = QuadraticField(D).gen()
        classical = continued_fraction(root)
        for run in (gueting([root, 1]), brun([1, root]), jacobi_perron([root])):
            assert [q for (q,) in run.quotients()] == [*classical.preperiod(), *classical.period()]


def test_the_published_family_of_jacobi_perron_periods(shared_data):
    for record in shared_data("jacobi_perron.json")["records"]:
        field = NumberField(R(record["polynomial"]), "w")
        run = jacobi_perron([field(entry) for entry in record["vector"]])
        assert run.preperiod_length() == record["preperiod"]
        assert run.period_length() == record["period"] and abs(run.unit().norm()) == 1


def test_every_way_to_give_a_vector():
    f = x**3 - 3 * x - 1
    for root in f.roots(AA, multiplicities=False):
        plain, embedded = NumberField(f, "w").gen(), NumberField(f, "w", embedding=RR(root)).gen()
        runs = [
            gueting([1, plain, plain**2], root=float(root)),
            gueting(vector([1, embedded, embedded**2])),
            gueting((1, root, root**2)),
        ]
        assert runs[0].quotients() == runs[1].quotients() == runs[2].quotients()
        assert runs[0].unit().polynomial()(root) == runs[2].unit()
    assert jacobi_perron([1, root, root**2]) == jacobi_perron([root, root**2])
    assert brun([Fraction(1, 3), 2]).quotients() == [(6,)]


def test_a_quotient_just_below_an_integer_and_one_exactly_there():
    root = QuadraticField(2).gen()
    assert brun([3 * root - (root - 1) ** 500, root], max_steps=1).quotients() == [(2,)]
    assert brun([3 * root, root]).quotients() == [(3,)]
    assert gueting([5 * root, 2 * root], rounding="nearest").quotients()[0] == (3,)


def test_the_budget_counts_preperiod_and_period():
    v = [QuadraticField(7).gen(), 1]
    assert [gueting(v, max_steps=n).outcome() for n in (4, 5)] == ["undecided", "periodic"]


def test_a_run_that_ends_at_the_budget_is_finite():
    assert [brun([15, 10, 6], max_steps=n).outcome() for n in (4, 5)] == ["undecided", "finite"]


@pytest.mark.parametrize("embedding", [None, RR(1.26)])
def test_elements_of_orders_and_subfields(embedding):
    field = NumberField(x**3 - 2, "w", embedding=embedding)
    expected = brun([1, field.gen(), field.gen() ** 2]).unit()
    unit = brun(field.integral_basis()).unit()
    assert unit == expected and unit.parent() is field
    larger = NumberField(x**6 - 2, "m", embedding=embedding and RR(1.12))
    s = larger.subfield(larger.gen() ** 2)[0].gen()
    assert brun([1, s, s**2]).unit().list() == expected.list()


W = NumberField(x**3 - 3 * x - 1, "w").gen()


@pytest.mark.parametrize(
    ("v", "options", "error", "message"),
    [
        ([1, W], {}, ValueError, "several real embeddings"),
        ([1, W], {"root": 0.8}, ValueError, "single out"),
        ([1, W], {"root": "1.9"}, TypeError, "real number near"),
        ([1, 2], {"root": 1}, ValueError, "lies in none"),
        ([1, QuadraticField(-1).gen()], {}, ValueError, "no real embedding"),
        ([1, 1.5], {}, TypeError, "exact"),
        (["1", "2"], {}, TypeError, "exact"),
        ([1, x], {}, TypeError, "real algebraic"),
        (5, {}, TypeError, "list or a vector"),
        (W, {}, TypeError, "list or a vector"),
        (x**3 - x - 1, {}, TypeError, "list or a vector"),
        (W.parent(), {}, TypeError, "list or a vector"),
        ([2], {}, ValueError, "too few"),
        ([1, 2], {"rounding": "up"}, ValueError, "floor"),
    ],
)
def test_errors(v, options, error, message):
    with pytest.raises(error, match=message):
        gueting(v, **options)
