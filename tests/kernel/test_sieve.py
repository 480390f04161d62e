"""The vector lanes lose nothing. Modulo a small prime every order occurs, so each one is tried."""

import itertools

import pytest
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_cf import CurveFamily, __version__
from sage_cf.class_groups.element_orders import order_modulo
from sage_cf.kernel.sieve import survivors, timed_survivors
from sage_cf.search.plans import make_plan

x, a, b, c = QQ["x, a, b, c"].gens()
BOX = {a: (-12, 12), b: (-10, 10), c: (1, 11)}
# The place, the degree of f less 2g, and what the class is taken against.
SHAPES = {
    "infinity": (Infinity, 2, "infinity"),
    "point, odd": (2 * x - a, 1, "infinity"),
    "point, odd, conjugate": (x + 1, 1, "conjugate"),
    "point, even, conjugate": (c * x - 1, 2, "conjugate"),
    "point against inf+": (3 * x - a, 2, "infinity+"),
    "point against inf-": (x - 2, 2, "infinity-"),
    "quadratic, odd": (c * x**2 + x + a, 1, "infinity"),
    "quadratic, even": (x**2 + a, 2, "infinity"),
    "quadratic, conjugate": (x**2 + b * x + 1, 1, "conjugate"),
    "double point, even": (x**2, 2, "infinity"),
}


def random_members(cases, genus, shape):
    place, excess, against = SHAPES[shape]
    degree = 2 * genus + excess

    def polynomial(size):
        choices = (cases.choice([a, b, c, a * b]) + cases.randint(-9, 9) for _ in range(size))
        return sum(coefficient * x**i for i, coefficient in enumerate(choices))

    if place is Infinity:
        f, root = c**2 * x**degree + polynomial(degree) + a * x + b, c
    else:
        size = place.degree(x)
        root = b + c + a * x / 2
        top = place.coefficient({x: size}) * x ** (degree - size)
        f = root**2 + place * (top + polynomial(degree - size))
    return CurveFamily(f, BOX, place, root, against)._members


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("genus", "p"), [(1, 211), (2, 53), (3, 19), (4, 11), (5, 7)])
def test_the_lanes_flag_every_class_within_the_bound(compiled, cases, monkeypatch, genus, p, shape):
    members, found = random_members(cases, genus, shape), 0
    for bound in (cases.randint(1, 6), cases.randint(7, 16), 30):
        plan = make_plan(members, 1, bound)._replace(primes=[p])
        if plan.lanes is None:
            assert genus % 2 and members.f.degree() % 2 == 0
            return
        expected = survivors(plan._replace(lanes=None), members.boxes, 0, members.count)
        found += len(expected)
        for instructions in ("portable", "avx2", "avx512"):
            monkeypatch.setenv("SAGE_CF_KERNEL", instructions)
            small = plan._replace(lanes=plan.lanes._replace(p=p))
            assert survivors(small, members.boxes, 0, members.count) == expected
    assert found or genus > 3


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("genus", [2, 4])
def test_the_lanes_flag_few_classes(compiled, cases, genus, shape):
    members = random_members(cases, genus, shape)
    plan = make_plan(members, 1, 40)
    # Modulo these primes every order is below the bound, so the second stage passes the flags.
    lenient = plan._replace(primes=[3, 5, 7], max_order=10**7)
    assert len(survivors(lenient, members.boxes, 0, 500)) < 250


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("genus", [1, 2, 3])
def test_the_second_stage_agrees_with_the_python_path(compiled, python_path, cases, genus, shape):
    members, p = random_members(cases, genus, shape), 13
    plan = make_plan(members, 3, 45)._replace(primes=[p], lanes=None)
    passed = set(survivors(plan, members.boxes, 0, members.count))
    for index in cases.sample(range(members.count), 15) + sorted(passed)[:15]:
        divisor = members.divisor(index)
        if divisor is None or divisor.curve.f.discriminant() * divisor.curve.f.lc() % p == 0:
            assert index not in passed
            continue
        element, branch = divisor.jacobian_class(), divisor.jacobian.branch
        if any(part.denominator() % p == 0 for part in (element.u, element.v)):
            continue
        f, u, v = ([int(z % p) for z in q] for q in (divisor.curve.f, element.u, element.v))
        with python_path():
            order = order_modulo(p, f, u, v, element.t, int(branch % p) if element.t else None)
        assert (index in passed) == (3 <= order <= 45)


def test_any_cut_into_chunks_gives_the_same_survivors(compiled, cases):
    members = random_members(cases, 1, "infinity")
    plan = make_plan(members, 1, 30)._replace(primes=[211])
    plan = plan._replace(lanes=plan.lanes._replace(p=211))
    boxes, count = members.boxes * 2, 2 * members.count
    cuts = [0, *sorted(cases.sample(range(count), 40)), count]
    pieces = [i for ends in itertools.pairwise(cuts) for i in survivors(plan, boxes, *ends)]
    assert pieces == survivors(plan, boxes, 0, count) != []


def test_a_worker_that_cannot_run_the_plan_says_so(python_path, cases):
    members = random_members(cases, 2, "infinity")
    task = make_plan(members, 1, 10), members.boxes, 0, 1
    with pytest.raises(ImportError, match="a worker has sage_cf"):
        timed_survivors("0.0.0", *task)
    with python_path(), pytest.raises(ImportError, match="Python path"):
        timed_survivors(__version__, *task)
