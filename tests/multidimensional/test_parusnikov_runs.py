import itertools
import random
from decimal import Decimal, getcontext

import pytest
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import CBF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from sage_cf import BudgetExceeded, parusnikov
from sage_cf.multidimensional.parusnikov_steps import ParusnikovRule
from sage_cf.papers.parusnikov_family import quartic_family

x = QQ["x"].gen()
i = QQbar.gen()
getcontext().prec = 100


def power_forms(f):
    roots = [root for root in f.roots(QQbar, multiplicities=False) if root.imag() > 0]
    roots.sort(key=lambda root: (round(float(root.real()), 9), root.imag()))
    return [[root**k for k in range(4)] for root in roots]


def plain_reading(forms, projection, bound, steps):
    """Follow the manual word by word, with no filter; numbers tie if 50 digits agree."""
    forms = [[ComplexField(400)(entry) for entry in form] for form in forms]
    parts = [[[Decimal(str(z[k])) for z in form] for k in (0, 1)] for form in forms]

    def rounded(number):
        return Decimal(f"{number:.50e}")

    def plane(point):
        m1, m2 = (sum(sum(a * b for a, b in zip(row, point)) ** 2 for row in L) for L in parts)
        return m1 / m2, m1 * m2

    def coarse(point):
        return tuple(map(rounded, plane(point)))

    def slope(point, last):
        if coarse(point)[1] == coarse(last)[1]:
            return 0
        if coarse(point)[0] == coarse(last)[0]:
            return Decimal("Infinity")
        (u, v), (u4, v4) = plane(point), plane(last)
        return rounded((v - v4) / (u - u4) if projection == 1 else (v / v4).ln() / (u / u4).ln())

    basis = [tuple(int(j == k) for j in range(4)) for k in range(4)]
    earlier, chosen = set(basis), []
    box = itertools.product(range(-bound, bound + 1), repeat=3)
    box = sorted(box, key=lambda a: sum(map(abs, a)))
    for _ in range(steps):
        basis.sort(key=lambda point: coarse(point)[0])
        (u4, v4), top = coarse(basis[3]), max(coarse(point)[1] for point in basis)
        left, right = [], []
        for a in box:
            point = tuple(p + a[0] * q + a[1] * r + a[2] * s for p, q, r, s in zip(*basis))
            if point not in earlier and tuple(-c for c in point) not in earlier:
                u, v = coarse(point)
                left += [(a, point)] * (u <= u4 and v <= v4)
                right += [(a, point)] * (u >= u4 and v <= top)
        if not left and not right:
            break
        a, basis[0] = (max if left else min)(left or right, key=lambda c: slope(c[1], basis[3]))
        earlier.add(basis[0])
        chosen.append(a)
    return chosen


def assert_follows_the_reading(run, forms, projection, bound):
    steps = run.length() + (run.outcome() == "stuck")
    assert run.quotients() == plain_reading(forms, projection, bound, steps)


TIED = [x**4 + 1, x**4 + 3 * x**2 + 1, x**4 + 4 * x**2 + 8, x**4 + x**3 + x**2 + x + 1]


@pytest.mark.parametrize("projection", [1, 2])
@pytest.mark.parametrize("f", [*TIED, x**4 + x + 30, 3 * x**4 + x + 1, x**4 + 6], ids=str)
def test_runs_follow_the_reading(f, projection):
    for swap, bound in [(False, 2), (True, 3)]:
        options = {"first_bound": bound, "last_bound": bound, "swap_roots": swap, "max_steps": 25}
        forms = power_forms(f)[:: -1 if swap else 1]
        assert_follows_the_reading(parusnikov(f, projection, **options), forms, projection, bound)


@pytest.mark.parametrize("projection", [1, 2])
def test_random_forms_follow_the_reading(projection):
    rng = random.Random(projection)
    for _ in range(5):
        forms = [[complex(rng.gauss(0, 1), rng.gauss(0, 1)) for _ in range(4)] for _ in range(2)]
        run = parusnikov(forms, projection, first_bound=3, last_bound=3, max_steps=15)
        assert_follows_the_reading(run, forms, projection, 3)


def test_the_reading_in_every_row(shared_data):
    for f, record in zip(quartic_family(), shared_data("parusnikov.json")["records"], strict=True):
        for projection in (1, 2):
            run, expected = parusnikov(f, projection), record[f"reading_U{projection}"]
            if expected is None:
                assert run.outcome() == "stuck"
                continue
            found = run.period_length(), run.preperiod_length(), run.unit().list()
            assert found == (expected["T"], expected["preperiod"], expected["mu"])
            assert run.unit_matrix() == run.unit().matrix().transpose()
            assert run.characteristic_polynomial() == run.unit().charpoly()


@pytest.mark.parametrize("f", [x**4 + 2 * x + 2, x**4 + 2], ids=str)
def test_algebraic_forms_find_the_period_of_their_field(f):
    forms = power_forms(f)
    general, special = parusnikov(forms, 2), parusnikov(f, 2)
    assert general.quotients() == special.quotients()
    assert general.unit_matrix() == special.unit_matrix()
    assert general.unit() == special.unit().polynomial()(forms[0][1])


def test_equal_logarithmic_slopes_are_proved_equal():
    def compare(source, a, b):
        rule = ParusnikovRule(parusnikov(source)._forms, 2, (4, 4), 256)
        return rule._compare_logarithmic_slopes(a, b, (1, 0, 0, 0))

    # 1 + x and its square lie on a line through 1.
    assert compare(x**4 + x + 3, (1, 1, 0, 0), (1, 2, 1, 0)) == 0
    assert compare(x**4 + x + 3, (1, 1, 0, 0), (1, 2, 1, 1)) != 0
    # Both slopes are 1, as the second sizes are equal; the first sizes are independent.
    assert compare([(1, 2 + i, 3 * i, 7), (1, i, -1, 5 + i)], (0, 1, 0, 0), (0, 0, 1, 0)) == 0


def test_a_stuck_run_names_the_bound_and_keeps_its_steps():
    run = parusnikov(x**4 + x**2 + x + 2, last_bound=5)
    assert run.outcome() == "stuck" and len(run.steps()) == run.length() > 0
    for question in (run.unit, run.period_length, run.is_periodic):
        with pytest.raises(BudgetExceeded, match=r"stuck.*last_bound \(now 5\)"):
            question()
    with pytest.raises(IndexError, match="only"):
        run.basis(run.length() + 1)


def test_an_integer_point_on_a_plane_ends_the_run():
    first = (1, i, 2 + i, 3)
    run = parusnikov([first, (1, 5 - i, 2, 7 * i)])
    assert run.outcome() == "finite" and run.relation() * vector(QQbar, first) == 0


def test_transcendental_forms():
    constants = pytest.importorskip("sage.symbolic.constants")
    from sage.symbolic.ring import SR

    pi, e, j = constants.pi, constants.e + 0, SR(-1).sqrt()
    forms = [(1, pi * j, e, 1 + j), (2, e + j, pi, 3 * j)]
    assert_follows_the_reading(parusnikov(forms, 2, last_bound=4, max_steps=8), forms, 2, 4)
    with pytest.raises(BudgetExceeded, match="max_precision"):
        parusnikov([(1, pi * j, pi, 1 + j), (2, e + j, e - j, 3 * j)]).is_periodic()


@pytest.mark.parametrize(
    ("f", "options", "error", "message"),
    [
        (x**4 - 2, {}, ValueError, "2 real roots"),
        (x**6 + 2, {}, ValueError, "degree 6"),
        (x**4 + 4, {}, ValueError, "irreducible"),
        (x**4 + 2, {"projection": 3}, ValueError, "1 or 2"),
        (x**4 + 2, {"first_bound": 64}, ValueError, "last_bound must be at least 64"),
        (x**4 + 2, {"last_bound": 10**9}, ValueError, "at most"),
        ([2, 0, 0, 0, 1], {}, ValueError, "two forms"),
        ([(1, i, 2, 3), (1, -i, 2, 3)], {}, ValueError, "independent"),
        ([(1, i, 0, 3), (1, 5, i, 4)], {}, ValueError, "may be 0"),
        ([(1, i, "2", 3), (1, 5, i, 4)], {}, TypeError, "exact complex number"),
        ([(1, i, CBF(2), 3), (1, 5, i, 4)], {}, TypeError, "exact complex number"),
        ([(1, i, float("nan"), 3), (1, 5, i, 4)], {}, ValueError, "finite"),
    ],
)
def test_errors(f, options, error, message):
    with pytest.raises(error, match=message):
        parusnikov(f, **options)
