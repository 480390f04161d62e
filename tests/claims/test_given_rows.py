"""Rows from Python get the verdict on the objects that they hold, or none."""

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import CyclotomicField, QuadraticField
from sage.rings.polynomial.polynomial_ring import polygen
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.schemes.elliptic_curves.constructor import EllipticCurve
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

from sage_cf import divisor_class, verify_claims

C, R, U = "confirmed", "refuted", "unreadable"
x = polygen(QQ)
K = QuadraticField(-1, "i")


def statuses(rows, **options):
    return [verdict.status for verdict in verify_claims(rows, workers=1, **options)]


@pytest.mark.parametrize(
    "field", [QQ, K, CyclotomicField(3), CyclotomicField(5), GF(13), GF(25, "z")], ids=str
)
def test_an_elliptic_curve_brings_its_field_and_has_the_group_that_sage_finds(field):
    E = EllipticCurve(field, [0, -1, 1, -10, -20])
    twisted = EllipticCurve(field, [field.gen(), 0])
    rows = []
    for curve in (E, twisted):
        group = curve.abelian_group() if field.is_finite() else curve.torsion_subgroup()
        rows += [
            {"curve": curve, "torsion": group},
            {"ainvs": curve.ainvs(), "torsion": group.invariants()},
            {"f": curve.hyperelliptic_polynomials(), "field": field, "torsion": group.order()},
            {"curve": curve, "torsion order": group.order() + 1},
        ]
    assert statuses(iter(rows)) == [C, C, C, R] * 2


def test_only_as_text_may_a_function_field_be_a_number_field():
    field = QQ["a"].fraction_field()
    rows = [{"f": "x^3 + a^2", "field": given, "torsion": [2]} for given in (field, "Q(a)")]
    assert statuses(rows) == [R, U]


def test_points_and_classes():
    f, curve = x**5 + 1, HyperellipticCurve(x**5 + 1)
    places = (0, 1), curve(0, 1), divisor_class(f, (0, 1)), 2 * divisor_class(f, (0, 1)), "(0, 1)"
    assert statuses({"f": curve, "divisor": P, "order": 5} for P in places) == [C] * 5
    assert statuses([{"f": x**6 + x + 1, "order": Infinity}, {"f": f, "group": ()}]) == [C, R]


def test_a_family_and_a_finite_field_need_no_column():
    t = QQ["t"].fraction_field().gen()
    rows = [{"f": polygen(t.parent()) ** 4 + t * polygen(t.parent()), "class order": 3}]
    rows += [{"f": polygen(GF(7)) ** 3 + 1, "field": "F_7", "torsion": [2, 6]}]
    assert statuses(rows) == [C, C]


def test_a_value_that_no_text_would_give_again_is_not_guessed():
    other_modulus = GF(9, "a", modulus=[1, 0, 1])
    tower = K.extension(x**2 - 2, "b")
    rings = other_modulus, tower, RealField(), Zmod(15)
    rows = [{"f": polygen(ring) ** 3 + ring.gen(), "torsion": 6} for ring in rings]
    rows += [{"f": polygen(GF(7)) ** 3 + 1, "field": field, "torsion": 6} for field in ("Q", QQ, K)]
    rows += [{"f": [1e20, 0, 0, 1], "torsion": 3}, {"f": x**3 + 1, "torsion": 6.5}]
    assert statuses(rows) == [U] * len(rows)


def test_the_options_and_other_readings_hold_as_for_a_file():
    rows = [{"poly": x**3 + 4 * x, "d": -1, "T": [2, 4]}]
    assert statuses(rows, columns="f=poly,group=T", field=K) == [C]
    assert statuses([{"f": x**3 + 4 * x, "disc": -1, "torsion": [2, 4]}]) == [U]
    assert statuses([{"f": x**3 - 7, "order": 3}], claim="group", equation="y^2 + y = f") == [C]


def test_a_frame_with_a_gap_and_a_named_index():
    pandas = pytest.importorskip("pandas")
    columns = {"label": list("abc"), "f": [x**3 - 7, "x^3 + 1", "x^3 + 2"], "h": [1, None, None]}
    frame = pandas.DataFrame({**columns, "torsion": [3, 5, None]}).set_index("label")
    found = [(verdict.label, verdict.status) for verdict in verify_claims(frame)]
    assert found == [("a", C), ("b", R), ("c", U)]


@pytest.mark.parametrize("rows", [5, {"f": "x^3+1"}, [("x^3+1", 6)], [], b"claims.csv"])
def test_what_is_no_table_is_refused(rows):
    with pytest.raises((TypeError, ValueError), match=r"rows|row 1|mappings"):
        verify_claims(rows)
