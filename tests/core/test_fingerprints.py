from results import results
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.rational_field import QQ

from sage_cf import expand, expand_sqrt, grave, torsion_certificate
from sage_cf.core.fingerprints import fingerprint

x = QQ["x"].gen()


def test_equal_values_in_different_rings_share_a_fingerprint():
    small, large, field = CyclotomicField(4), CyclotomicField(8), GF(9, "a")
    pairs = [
        (small.gen() + 3, large.gen() ** 2 + 3),
        (x**2 / 3 + 1, large["x"](x**2 / 3 + 1)),
        (GF(3)(2), field(2)),
        (x**2 + 1, (x**3 + x) / x),
        ((2 * x + 2) / (2 * x), FunctionField(QQ, "x")((x + 1) / x)),
        (x**0 * 5, 5),
    ]
    for first, second in pairs:
        assert first == second and hash(fingerprint(first)) == hash(fingerprint(second))


def test_equal_results_hash_alike():
    again = results()
    for name, result in results().items():
        assert name == "budget" or hash(result) == hash(again[name]), name
    wider = expand_sqrt(CyclotomicField(4)["x"](x**4 + x))
    assert len({wider, expand_sqrt(x**4 + x)}) == 1


def test_different_results_seldom_collide():
    makers = (
        lambda n: expand_sqrt(x**4 + n),
        lambda n: expand((x + n) / (x**2 + 1)),
        lambda n: grave(n * n + 1),
        lambda n: torsion_certificate(x**3 + n * n, (0, n)),
    )
    for make in makers:
        assert len({hash(make(n)) for n in range(1, 21)}) == 20
