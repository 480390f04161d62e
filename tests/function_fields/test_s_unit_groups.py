import itertools
import random

import pytest
from random_curves import finite_ring, random_polynomial, random_squarefree
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_cf import fundamental_s_unit, s_unit_group
from sage_cf.curves.models import Curve

x = QQ["x"].gen()


@pytest.mark.parametrize("seed", range(12))
def test_the_basis_is_complete_by_riemann_roch(seed):
    generator = random.Random(seed)
    ring = finite_ring(generator.choice([3, 5]))
    f = random_squarefree(ring, 3 + seed % 3, generator)
    below = random_polynomial(ring, 2, generator).radical()
    group = s_unit_group(f, [below, Infinity])
    field = Curve(f).function_field()
    z = field(field.base_field()(below))
    places = z.zeros() + z.poles()
    assert group.rank() == len(places) - 1
    rows = [vector(ZZ, [unit.valuation(place) for place in places]) for unit in group]
    assert all(set(unit.divisor().support()) <= set(places) for unit in group)
    assert sorted(map(sorted, rows)) == sorted(map(sorted, group.valuations()))
    # A missing unit would be a p-th root of a product of the generators.
    lattice = (ZZ ** len(places)).submodule(rows)
    for p in ZZ(lattice.index_in_saturation()).prime_divisors():
        basis = lattice.basis_matrix()
        kernel = basis.change_ring(ZZ.quotient(p).field()).left_kernel()
        for word in itertools.islice(kernel, 1, 10):
            root = word.change_ring(ZZ) * basis / p
            assert sum(ZZ(n) * place for n, place in zip(root, places)).dimension() == 0


def test_over_the_rationals():
    f, h = x**7 + x**6 + 4 * x**5 + 3 * x**4 + 6 * x**3 + 5 * x**2 + 4 * x + 4, x**2 + 2
    assert s_unit_group(f, [h, Infinity]).valuations().echelon_form().list() == [
        1,
        1,
        -4,
        0,
        16,
        -32,
    ]
    assert s_unit_group(f, [h]).valuations().list() == [8, -8]
    (unit,) = s_unit_group(f, [(h, x), Infinity])
    assert unit == fundamental_s_unit(f, h, x).element()
    assert (
        s_unit_group(x**5 + x + 1, [x]).rank() == 0 == len(s_unit_group(x**5 + x + 1, [x]).gens())
    )
    assert s_unit_group(x**5 + 2, [x, Infinity]).valuations().list() == [1, -2]
    assert s_unit_group(x**3 - x, [x**3 - x, Infinity]).valuations().index_in_saturation() == 4


def test_even_models_and_number_fields():
    # The leading coefficient is a square modulo 3, but not in the field.
    assert s_unit_group(7 * x**6 + 1, [x]).valuations().list() == [3, -3]
    assert s_unit_group(7 * x**4 + 1, [x]).valuations().list() == [2, -2]
    z = QuadraticField(2, "a")["z"].gen()
    assert s_unit_group(z**5 + 2, [z]).valuations().list() == [5, -5]


def test_several_places_of_infinite_order_are_not_guessed():
    with pytest.raises(NotImplementedError, match="Mordell-Weil"):
        s_unit_group(x**5 - x + 1, [x, x - 1, Infinity])
