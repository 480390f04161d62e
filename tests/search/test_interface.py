"""Families and results as objects: reading, errors, printing and pickles."""

import pickle
from pathlib import Path

import pytest
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_cf import CurveFamily, FedorovFamily, Height, search_torsion

x, a, b = QQ["x, a, b"].gens()
A = {a: (1, 2)}
EIGHT = [(0, 1)] * 8


def stored_objects():
    family = CurveFamily(x**5 + a**2, A, x, a)
    hits = search_torsion(family, 10)
    at_infinity = search_torsion(CurveFamily(x**4 + a * x, A), 10)
    return [family, FedorovFamily([1, 2], EIGHT), hits, hits[1], at_infinity, at_infinity[0]]


def test_objects_print_and_pickle():
    for value in stored_objects() + later_objects():
        assert pickle.loads(pickle.dumps(value)) == value
        assert "object at" not in repr(value) and "texttt" not in latex(value)


def test_pickles_of_format_1_still_open():
    stored = pickle.loads(Path(__file__).with_name("format_1.pickle").read_bytes())
    assert stored == stored_objects()
    assert [hit.order() for hit in stored[2]] == [5, 5]


def later_objects():
    family = CurveFamily(x**5 / b + a**2, {a: Height(2), b: (0, 1)}, x, a)
    hits = search_torsion(family, 10)
    return [Height(3), family, hits, hits[-1], hits[-1].simplicity_proof()]


def test_pickles_with_rational_parameters_still_open():
    stored = pickle.loads(Path(__file__).with_name("format_1_rational.pickle").read_bytes())
    assert stored == later_objects()
    assert stored[2][-1].parameters == {"a": QQ((1, 2)), "b": 1}


def test_any_tower_of_rings_gives_the_same_family():
    inner = ZZ["a"].gen()
    outer = inner.parent()["x"].gen()
    nested = CurveFamily(outer**5 + inner**2, {"a": [1, 2]}, outer, inner)
    assert nested == CurveFamily(x**5 + a**2, A, x, a)
    t = QQ["a"].fraction_field().gen()
    assert CurveFamily(t.parent()["x"]([1 / t, 0, 0, 0, 1]), A) == CurveFamily(x**4 + 1 / a, A)


def test_a_symbolic_family():
    X, T = pytest.importorskip("sage.symbolic.ring").SR.var("x, a")
    assert CurveFamily(X**4 + X / T, {T: (1, 2)}) == CurveFamily(x**4 + x / a, A)
    with pytest.raises(TypeError, match="polynomial over the rationals"):
        CurveFamily(X**4 + T.sqrt(), A)


def test_the_variable_keeps_its_name():
    t, k = QQ["t, k"].gens()
    hits = search_torsion(CurveFamily(t**4 + k * t, {k: (0, 3)}), 5)
    assert [str(hit.f) for hit in hits[1:]] == ["t^4 + 2*t", "t^4 + 3*t"]


def test_a_search_without_hits():
    hits = search_torsion(CurveFamily(x**5 + a**2, A, x, a), 4)
    assert (repr(hits), hits.orders(), hits.groups()) == ("0 hits among 2 candidates", {}, [])
    assert len(hits.summary()) == 0 and hits.to_csv() == "label,f,place,root,against,order\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((x**4 + a, [(1, 2)]), "dictionary"),
        ((x**4 + a, {a: (2, 1)}), "range of a is empty"),
        ((x**4 + a, {a: (1, 2.5)}), "must be an integer"),
        ((x**4 + a, {a: range(3)}), "must be a pair"),
        ((x**4 + a, {a: (1, 2), "a": (1, 2)}), "two ranges"),
        ((x**4 + a, {a: (0, 2**63)}), "too large"),
        ((x**4 + a + b, A), "it has b, x"),
        ((x**4 + a, A | {b: (0, 1)}), "parameter b is in the box"),
        (("x^4 + a", A), "polynomial over the rationals"),
        (((x**4 + a).change_ring(GF(5)), A), "polynomial over the rationals"),
        ((x**4 + a / x, A), "must be a polynomial in x"),
        ((x**4 + a + b, {a: Height(2**16), b: Height(2**16)}), "too large"),
        ((x**4 / a + 1, A), "give it as root"),
        ((x**2 + a, A), "degree at least 3"),
        (((x + a) ** 2 * (x**2 + 1), A), "repeated factor"),
        ((x**5 + a, A), "ramified"),
        ((a * x**4 + 1, A), "give it as root"),
        ((x**4 + a, A, float("inf"), 2), "wrong root"),
        ((x**5 + a, A, x), "needs its root"),
        ((x**5 + a, A, x, a), "wrong root"),
        ((x**5 + a**2, A, x, b), "root has the variable b"),
        ((x**5 + a**2, A, a, a), "not constant"),
        ((x**5 + a**2, A, x, a, "zero"), "against must be"),
        ((2 * x**4 + a**2, A, x, a), "conjugate"),
    ],
)
def test_a_bad_family_is_refused(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        CurveFamily(*arguments)


@pytest.mark.parametrize(
    ("h0", "box", "message"),
    [(1, EIGHT, "list"), ([], EIGHT, "list"), ([0.5], EIGHT, "integer"), ([1], EIGHT[1:], "eight")],
)
def test_a_bad_fedorov_family_is_refused(h0, box, message):
    with pytest.raises((TypeError, ValueError), match=message):
        FedorovFamily(h0, box)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_order": 0}, "max_order must be at least 1"),
        ({"max_order": 10**6 + 1}, "at most"),
        ({"max_order": 5, "min_order": 6}, "at least 6"),
        ({"max_order": 5, "distinct": "isogenous"}, "distinct must be"),
        ({"max_order": 5, "workers": 0}, "workers"),
        ({"max_order": 5, "workers": 1, "scheduler": "unused"}, "not both"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        search_torsion(FedorovFamily([1], EIGHT), **options)
