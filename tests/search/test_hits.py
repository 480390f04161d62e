"""A search finds exactly the classes that trying every candidate finds."""

import itertools

import pytest
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

from sage_cf import CurveFamily, FedorovFamily, divisor_order, kernel, search_torsion
from sage_cf.search import plans

x, a, b = QQ["x, a, b"].gens()
R = QQ["x"]
BOX = [(0, 1), (-1, 1), (-1, 1), (-1, 1), (-1, 1), (-2, 2), (-1, 1), (1, 2)]
TATE = ((1 - a) * x - b) ** 2 / 4 + x**3 - b * x**2  # Tate's normal form.

FAMILIES = {
    "Tate": (TATE, x, b / 2, "infinity"),
    "Tate, conjugate": (TATE, x, b / 2, "conjugate"),
    "quartic": ((x**2 + a) ** 2 + 4 * b * (x + 1), Infinity, None, "infinity"),
    "quartic, any leading": (a**2 * x**4 + b * x**2 + 4 * x + 1, Infinity, a, "infinity"),
    "quartic, point": (x**4 + a * x**3 + b * x + 1, x, 1, "infinity"),
    "quartic, inert": (-(x**4) + a * x**2 + b * x + 1, x, 1, "conjugate"),
    "quintic": ((a * x**2 + b * x + 1) ** 2 + 4 * x**4 * (x - 1), x, 1, "infinity"),
    "quintic, branch point": (x * (x**4 + a * x + b), x, 0, "infinity"),
    "quintic, moving place": ((x + b) ** 2 + (a * x - 1) ** 5, a * x - 1, x + b, "infinity"),
    "sextic": ((x**3 + a * x + b) ** 2 - 4 * x * (x - 1), Infinity, None, "infinity"),
    "sextic, inf+": ((x**3 + a * x + b) ** 2 - 4 * x**2, x, b, "infinity+"),
    "sextic, inf-": ((x**3 + a * x + b) ** 2 - 4 * x**2, x, b, "infinity-"),
    "sextic, pair": (b**2 + (x**2 + a) ** 3, x**2 + a, b, "conjugate"),
    "sextic, pair, inf+": (b**2 + (x**2 + a) ** 3, x**2 + a, b, "infinity+"),
    "septic, cubic place": (b**2 * x**2 + x * (x**3 + a) ** 2, x**3 + a, b * x, "infinity"),
    "octic, pair": ((x + b) ** 2 + 3 * (x**2 + a) ** 4, x**2 + a, x + b, "infinity"),
    "genus 4": (x**10 + a * x**5 + b * x, Infinity, None, "infinity"),
    "long root": (x**5 + a * x**4 + b**2, x, b + x**7, "infinity"),
}


def by_trying_all(f, place, root, against, box, max_order):
    orders = {}
    for values in itertools.product(*(range(low, high + 1) for low, high in box.values())):
        curve, u, v = (
            part if part in (None, Infinity) else R(x.parent()(part)(R.gen(), *values))
            for part in (f, place, root)
        )
        keeps_degree = place is Infinity or u.degree() == place.degree(x)
        if keeps_degree and curve.degree() == f.degree(x) and curve.discriminant():
            orders[values] = divisor_order(curve, u, v, against)
    return {values: order for values, order in orders.items() if order <= max_order}


def found(hits):
    orders = {tuple(hit.parameters.values()): hit.order() for hit in hits}
    assert len(orders) == len(hits)
    return orders


def test_the_published_box(shared_data):
    records = shared_data("search_box.json")["records"]
    hits = search_torsion(FedorovFamily([1, 2], BOX), 60)
    assert found(hits) == {(r["h0"], *r["coefficients"]): r["order"] for r in records}
    assert len(hits) == 90


def test_fedorovs_family_against_sages_jacobian():
    box = [(0, 1), (-1, 1), (0, 1), (-1, 0), (-1, 0), (-1, 0), (0, 1), (0, 1)]
    expected, X = {}, R.gen()
    for h0, *c in itertools.product([-1, 0, 1], *(range(low, high + 1) for low, high in box)):
        h, r = X**2 + h0, R(c[:2])
        f = r**2 + 2 * r * R(c[2:4]) * h + R(c[4:6]) * h**2 + R(c[6:]) * h**3
        if f.degree() == 7 and f.discriminant():
            multiple = point = HyperellipticCurve(f).jacobian()(QQ)([h, r])
            for order in range(2, 15):
                if not (multiple := multiple + point):
                    expected[(h0, *c)] = order
                    break
    assert found(search_torsion(FedorovFamily([1, -1, 0, 1], box), 14)) == expected != {}


@pytest.mark.parametrize("name", FAMILIES)
def test_own_families_against_trying_all(name):
    f, *named = FAMILIES[name]
    box = {a: (-6, 7), b: (-6, 6)}
    expected = by_trying_all(f, *named, box, 30)
    assert expected
    family = CurveFamily(f, box, *named)
    assert found(search_torsion(family, 30, workers=1)) == expected
    for order in set(expected.values()) if kernel.is_available() else ():
        exactly = found(search_torsion(family, order, min_order=order, workers=1))
        assert exactly == {values: n for values, n in expected.items() if n == order}


@pytest.mark.parametrize("name", FAMILIES)
def test_tables_find_what_the_lanes_find(name, request):
    f, *named = FAMILIES[name]
    family = CurveFamily(f, {a: (-6, 7), b: (-6, 6)}, *named)
    expected = search_torsion(family, 30, min_order=3, workers=1)
    request.getfixturevalue("with_tables")
    assert search_torsion(family, 30, min_order=3, workers=1) == expected


def test_the_python_path_finds_the_same(monkeypatch):
    family = CurveFamily(TATE, {a: (-6, 6), b: (-6, 6)}, x, b / 2)
    expected = search_torsion(family, 9, min_order=5)
    monkeypatch.setenv("SAGE_CF_KERNEL", "off")
    assert search_torsion(family, 9, min_order=5, workers=2) == expected
    assert len(expected) > 10


def test_bad_reduction_at_the_sieves_own_primes_loses_nothing():
    lanes = next(plans._primes(plans.LANE_PRIMES_BELOW, []))
    first = next(plans._primes(plans._CANTOR_PRIMES_BELOW, []))
    second, third = itertools.islice(plans._primes(plans.PRIMES_BELOW, []), 2)
    bad = lanes * first * second * third
    for f, place, root in [
        (x**5 + a**2, x, a),
        (a * x**5 + 1, x, 1),
        ((a * x - 1) ** 5 + 1, a * x - 1, 1),
        (x**5 / bad + a**2, x, a),
    ]:
        hits = search_torsion(CurveFamily(f, {a: (bad - 1, bad + 1)}, place, root), 5, workers=1)
        assert hits.orders() == {5: 3}


def test_torsion_modulo_the_sieves_primes_alone_is_no_hit():
    lanes = next(plans._primes(plans.LANE_PRIMES_BELOW, []))
    near = lanes * next(plans._primes(plans._CANTOR_PRIMES_BELOW, []))
    family = CurveFamily(x**5 + near * a * x + 1, {a: (-2, 2)}, x, 1)
    assert found(search_torsion(family, 20)) == {(0,): 5}


def test_fedorovs_three_curves_with_certificates():
    box = [(0, 1), (-1, 2), (0, 1), (-1, 1), (-3, 3), (-6, 2), (-1, 1), (1, 2)]
    if not kernel.is_available():
        pytest.skip("too many candidates for the Python path")
    hits = {hit.f: hit for hit in search_torsion(FedorovFamily([1, 2], box), 60, min_order=13)}
    for coefficients, order in [
        ([4, 4, 5, 6, 3, 4, 1, 1], 16),
        ([0, 1, -3, 5, -3, 3, 0, 1], 22),
        ([4, 0, 4, 4, 1, 6, 1, 2], 13),
    ]:
        certificate = hits[R(coefficients)].certificate()
        assert certificate.verify() and certificate.order() == order


def test_groups_are_the_orbits_of_the_two_signs():
    hits = search_torsion(CurveFamily(a * x**5 + b**2, {a: (-2, 1), b: (-1, 2)}, x, b), 5)
    groups = [[tuple(hit.parameters.values()) for hit in group] for group in hits.groups()]
    assert groups == [
        [(-2, -1), (-2, 1)],
        [(-2, 2)],
        [(-1, -1), (-1, 1), (1, -1), (1, 1)],
        [(-1, 2), (1, 2)],
    ]
    distinct = search_torsion(hits._family, 5, distinct=True)
    assert list(distinct) == [group[0] for group in hits.groups()]


def test_a_sign_that_changes_the_class_makes_another_group():
    # y -> -y exchanges the points at infinity, so P - inf+ and iota P - inf+ are not alike.
    hits = search_torsion(CurveFamily(x**4 + a**2, {a: (-1, 1)}, x, a), 12)
    assert [len(group) for group in hits.groups()] == [1, 1]
