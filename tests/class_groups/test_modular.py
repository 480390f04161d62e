"""Orders and Sylow subgroups modulo a prime, against PARI."""

import itertools
from math import prod

import pytest
from sage.libs.pari import pari
from sage.rings.integer import Integer

from sage_cf.class_groups import order_search
from sage_cf.class_groups.modular import group_order_modulo, sylow_modulo

MODELS = ["ramified", "split", "inert"]


def integers(polynomial):
    return [int(c) for c in polynomial.list()]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("genus", [0, 1, 2, 3, 4, 5, 7])
def test_orders_agree_with_pari(compiled, cases, monkeypatch, genus, model):
    if genus < 7:
        monkeypatch.setattr(order_search, "point_count", lambda f: 0)
    for p in [3, 3, 5, 7, 11, 13, 17, 37, 97, 307][: 10 if genus < 4 else 12 - genus]:
        f = cases.divisor_class(p, genus, model).jacobian.f
        expected = pari(f).hyperellcharpoly()(1) if genus else 1
        assert group_order_modulo(p, integers(f)) == expected


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("p", "genus"), [(3, 1), (3, 3), (5, 2), (7, 3), (3, 4), (31, 2)])
def test_sylow_subgroups_list_their_elements_once(python_path, cases, p, genus, model):
    for _ in range(4):
        jacobian = cases.divisor_class(p, genus, model).jacobian
        f, order = integers(jacobian.f), Integer(pari(jacobian.f).hyperellcharpoly()(1))
        branch = jacobian.branch and int(jacobian.branch)
        for ell, power in [*order.factor(), (1009, 0)]:
            part = sylow_modulo(p, f, branch, ell)
            assert prod(part.invariants) == ell**power
            for n, generator in zip(part.invariants, part.gens):
                assert jacobian(*generator).times(n).is_zero()
            every = list(itertools.product(*map(range, part.invariants)))
            for exponents in cases.sample(every, min(len(every), 30)):
                form = part.element(exponents)
                assert jacobian(*form).is_zero() == (not any(exponents))
                assert part.log(form) == part.component_log(form) == list(exponents)
            with python_path():
                assert sylow_modulo(p, f, branch, ell).gens == part.gens


def test_a_class_outside_the_subgroup_is_refused():
    f = [1, 0, 0, 0, 0, 1]
    assert group_order_modulo(7, f) == 50
    with pytest.raises(ValueError, match="not a power of 2"):
        sylow_modulo(7, f, None, 2).log(([0, 1], [1], 0))
