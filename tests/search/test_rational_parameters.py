"""Heights and denominators, against PARI's ellorder and against trying every candidate."""

import itertools
from fractions import Fraction

import pytest
from sage.libs.pari import pari
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_cf import CurveFamily, FedorovFamily, Height, divisor_order, search_torsion
from sage_cf.kernel import sieve
from sage_cf.search import jobs, table_plans
from sage_cf.search.jobs import Job

x, a, b, c = QQ["x, a, b, c"].gens()
R = QQ["x"]


@pytest.fixture(params=["lanes", "tables", "python"])
def method(request, monkeypatch):
    if request.param == "tables":
        request.getfixturevalue("with_tables")
    elif request.param == "python":
        monkeypatch.setenv("SAGE_CF_KERNEL", "off")
    return request.param


def values(ends):
    return ends if isinstance(ends, Height) else range(ends[0], ends[1] + 1)


def found(family, max_order):
    hits = search_torsion(family, max_order, workers=1)
    return [(tuple(hit.parameters.values()), hit.order()) for hit in hits]


def tate(b, c):
    """Return f for Tate's normal form y^2 + (1 - c)xy - by = x^3 - bx^2, and its point."""
    return ((1 - c) * x - b) ** 2 / 4 + x**3 - b * x**2, x, -b / 2


def by_pari(b, c):
    curve = pari.ellinit([1 - c, -b, -b, 0, 0])
    return int(curve.ellorder([0, 0])) if len(curve) else 0


@pytest.mark.parametrize("n", [1, 2, 6, 30])
def test_a_height_has_each_value_once(n):
    fractions = {Fraction(p, q) for p in range(-n, n + 1) for q in range(1, n + 1)}
    assert sorted(Height(n)) == [QQ(t.as_integer_ratio()) for t in sorted(fractions)]
    assert Height(n).cardinality() == len(fractions)
    assert QQ((-1, n)) in Height(n) and QQ((n, n + 1)) not in Height(n)


@pytest.mark.parametrize("ranges", [(Height, Height), (Height, tuple), (tuple, Height)])
def test_tates_normal_form_against_pari(method, ranges):
    n = 3 if method == "python" else 8
    box = [Height(n) if kind is Height else (-n, n) for kind in ranges]
    orders = ((pair, by_pari(*pair)) for pair in itertools.product(*map(values, box)))
    f, *point = tate(a, b)
    family = CurveFamily(f, dict(zip((a, b), box)), *point)
    assert found(family, 12) == [(pair, order) for pair, order in orders if order]
    assert family.cardinality() == len(list(itertools.product(*map(values, box))))


def test_kuberts_curves_of_order_eight_against_pari(method):
    B = (2 * a - 1) * (a - 1)
    f, *point = tate(B, B / a)
    orders = [((t,), by_pari(B(0, t, 0, 0), B(0, t, 0, 0) / t)) for t in Height(5) if t]
    hits = found(CurveFamily(f, {a: Height(5)}, *point), 12)
    assert hits == [pair for pair in orders if pair[1]] and {order for _, order in hits} == {8}


FAMILIES = {
    "at infinity": ((x**2 + 1 / a) ** 2 + 4 * b * (x + 1), Infinity, None, "infinity"),
    "branch": (x**4 / a**2 + b * x**2 + 4 * x + 1, Infinity, -1 / a, "infinity"),
    # Scaled by a, this family is smooth at a = 0 too.
    "smooth pole": ((x**4 + b * x) / a**2 + (a - 1) * x**2, Infinity, 1 / a, "infinity"),
    "inf+": ((x**3 + a * x / (a + b) + b) ** 2 - 4 * x**2 / b, x, b, "infinity+"),
    "inf-": ((x**2 + a * x + 1 / b) ** 2 - 4 * x / b, x, -1 / b, "infinity-"),
    "moving place": ((x + b) ** 2 + (x / b - a) ** 5, x / b - a, x + b, "infinity"),
    "pair": (1 / b**2 + (x**2 + a) ** 3, x**2 + a, 1 / b, "conjugate"),
    "cubic place": (b**2 * x**2 + x * (a * x**3 + 1) ** 2, a * x**3 + 1, b * x, "infinity"),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_families_against_trying_all(method, name):
    f, place, root, against = FAMILIES[name]
    box, expected = {a: Height(2), b: Height(3)}, []
    for pair in itertools.product(*box.values()):
        try:
            curve, u, v = (
                part if part in (None, Infinity) else R(part(R.gen(), *pair, 0))
                for part in (f, place, root)
            )
        except ZeroDivisionError:
            continue
        keeps_degree = u is Infinity or u.degree() == place.numerator().degrees()[0]
        if keeps_degree and curve.degree() == f.numerator().degrees()[0] and curve.discriminant():
            expected.append((pair, divisor_order(curve, u, v, against)))
    hits = found(CurveFamily(f, box, place, root, against), 30)
    assert hits == [entry for entry in expected if entry[1] <= 30] != []


@pytest.mark.skipif(not sieve.is_available(), reason="tables need the kernel")
class TestTheChoiceOfTables:
    def plan(self, family, max_order=40):
        return Job(family._members, 1, max_order, family._members.count).plan

    def test_a_large_box_has_tables_and_the_same_hits(self, monkeypatch):
        box = {a: Height(4), b: (-40, 40), c: Height(15)}
        family = CurveFamily((x**3 + a * x + b) ** 2 + 4 * c * x * (x + 1), box)
        assert self.plan(family).tables is not None
        hits = search_torsion(family, 40, min_order=8, workers=1)
        monkeypatch.setattr(jobs, "tuned", lambda plan, *_: plan)
        assert search_torsion(family, 40, min_order=8, workers=1) == hits and len(hits) > 5

    def test_a_family_without_lanes_has_tables(self):
        f = (x + b) ** 2 + (x**3 + a) * (x**4 + c)
        plan = self.plan(CurveFamily(f, dict.fromkeys((a, b, c), (1, 200)), x**3 + a, x + b))
        assert plan.lanes is None and len(plan.tables.primes) > 3

    def test_many_short_ranges_have_none(self):
        assert self.plan(FedorovFamily([1, 2], [(1, 3)] * 8)).tables is None

    def test_tables_keep_to_their_memory(self, monkeypatch):
        monkeypatch.setattr(table_plans, "TABLE_BYTES", 10**6)
        box = {a: Height(20), b: (1, 10**4), c: (1, 10**5)}
        family = CurveFamily(x**6 + a * x**2 + b * x + c, box)
        made = sieve.new_sieve(self.plan(family), family._members.boxes[0])
        assert 10**5 < made.table_bytes < 10**6
