"""The kernel's steps and quasi-periods, against the plain recurrence."""

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity

from sage_cf import BudgetExceeded, expand_sqrt, fedorov
from sage_cf.core.recurrence import QuadraticRule
from sage_cf.curves.places import read_place
from sage_cf.function_fields.finite_periods import first_return

PRIMES = [3, 5, 7, 2**31 - 1, 2**31 + 11, 2**32 - 5, 2**32 + 15, 2**62 - 57]


def integers(polynomial):
    return [int(c) for c in polynomial.list()]


def classical(cases, field, genus, place=Infinity, is_principal=False):
    """Return a rule, its branch and a reduced state. The radicand may have square factors."""
    while True:
        V = cases.polynomial(field, genus + 1, cases.leading(field, cases.random() < 0.5))
        U, previous = (
            cases.polynomial(field, cases.randint(0, genus), cases.leading(field, False))
            for _ in range(2)
        )
        previous = previous.parent().one() if is_principal else previous
        if not (V * V + U * previous).is_square():
            break
    root = V.leading_coefficient()
    if place is not Infinity:
        V, U, previous = (
            V.parent()(part(~place) * place ** (genus + 1)) for part in (V, U, previous)
        )
    f = V * V + U * previous
    branch = read_place(place, f.parent()).branch(f, root)
    return QuadraticRule(f, branch.integer_part), branch, (V, U)


def fedorovs(cases, field, genus, leading=1):
    while not (h := cases.polynomial(field, 2, leading)).is_irreducible():
        pass
    while True:
        root = cases.polynomial(field, cases.randint(0, 1), cases.leading(field, False))
        f = root * root + h * cases.polynomial(field, 2 * genus - 1, cases.leading(field, False))
        if f.gcd(f.derivative()) == 1:
            branch = read_place(h, f.parent()).branch(f, root)
            rule = QuadraticRule(f, branch.integer_part, h)
            return rule, branch, rule.step((f.parent().zero(), h ** (genus // 2)))[1]


@pytest.mark.parametrize("make", [classical, fedorovs])
@pytest.mark.parametrize("p", PRIMES)
def test_steps_agree_with_the_recurrence(compiled, cases, p, make):
    for genus in range(1 if make is classical else 2, 11):
        rule, branch, (V, U) = make(cases, GF(p), genus)
        ring, depth = V.parent(), 0
        h = ring(rule.partial_numerator)
        previous = (rule.radicand - V * V) // (h * U)
        walk = compiled.Walk(p, *map(integers, (previous, V, U, h)))
        for steps in range(1, 61 if p < 10 else 13):
            previous, (quotient, (V, U)) = U, rule.step((V, U))
            depth -= branch.place.valuation(quotient)
            event = walk.run(1)
            assert [ring(part) for part in walk.position()] == [previous, V, U]
            assert (walk.steps, walk.depth) == (steps, depth)
            if event:
                break


@pytest.mark.parametrize(("p", "top_genus"), [(3, 5), (5, 3), (7, 3), (13, 2), (101, 1)])
def test_classical_quasi_periods_agree(compiled, python_path, cases, p, top_genus):
    field = GF(p)
    for _ in range(60):
        place = cases.choice([Infinity, cases.polynomial(field, 1, cases.leading(field, False))])
        walk = classical(cases, field, cases.randint(0, top_genus), place, cases.random() < 0.3)
        with python_path():
            expected = first_return(*walk)
        assert first_return(*walk) == expected


@pytest.mark.parametrize(("p", "top_genus"), [(3, 5), (5, 3), (7, 3), (13, 2)])
def test_fedorovs_quasi_periods_agree(compiled, python_path, cases, p, top_genus):
    for _ in range(25):
        rule, branch, state = fedorovs(
            cases, GF(p), cases.randint(2, top_genus), cases.choice([1, 2])
        )
        for _ in range(cases.randrange(4)):
            state = rule.step(state)[1]
        with python_path():
            expected = first_return(rule, branch, state)
        assert first_return(rule, branch, state) == expected


def test_the_budget_is_the_length_on_either_path(cases):
    for _ in range(40):
        walk = classical(cases, GF(5), 2)
        length = first_return(*walk).length
        assert first_return(*walk, length).length == length
        if length > 1:
            with pytest.raises(BudgetExceeded, match="max_steps"):
                first_return(*walk, length - 1)


def test_a_long_quasi_period_sums_to_the_order(compiled):
    from sage_cf import divisor_order

    x = GF(2003)["x"].gen()
    f, h = (x + 1) ** 2 + (x**2 + 1) * (x**3 + 5), x**2 + 1
    assert fedorov(f, h, x + 1).order() == divisor_order(f, h, x + 1) > 10**5


def test_a_period_too_long_for_any_walk_is_a_budget_error():
    x = GF(2**61 - 1)["x"].gen()
    with pytest.raises(BudgetExceeded):
        expand_sqrt(x**6 + x + 1).period_length(max_steps=1000)
