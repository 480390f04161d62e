"""What every use of PARI must keep to: no name of the user's reaches it, and nothing stays."""

import gc
from itertools import pairwise

import pytest

from sage_cf import (
    abel_integral,
    fundamental_units,
    grave,
    jacobi_perron,
    parusnikov,
    pell_solutions,
    relative_pell,
    torsion_subgroup,
)
from sage_cf.crosscheck.jacobians import jacobian_order
from sage_cf.crosscheck.pell_units import pell_exponents
from sage_cf.curves.plane.base_points import base_point
from sage_cf.curves.plane.equations import plane_curve

# isort: split
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

x = QQ["x"].gen()


def answers(name):
    t = QQ[name].gen()
    i, w = NumberField(t**2 + 1, name).gen(), NumberField(t**3 - 2, name).gen()
    s, finite = i.parent()["s"].gen(), GF(3**4, name)
    u = finite["u"].gen()
    return [
        grave(3 + i).period_length(),
        relative_pell(3 + i, method="pari").group().gens()[0][0].list(),
        len(pell_solutions(3 + i, 1 - i)),
        [abs(n) for n in pell_exponents(3 + i, 3 + 4 * i, 2 + 2 * i)],
        fundamental_units(t**4 - 2).units()[0].list(),
        jacobi_perron([1, w, w**2]).unit().list(),
        parusnikov(t**4 - t**2 + t + 2).unit().list(),
        abel_integral(t, t**4 + t).unit_degree(),
        abel_integral(1 / (s**2 + 3), s + i).is_elementary(),
        jacobian_order(u**3 + u + finite.gen() ** 2, u, finite.gen()),
    ]


@pytest.mark.parametrize("name", ["theta", "I", "y", "residue"])
def test_the_name_of_a_variable_changes_no_answer(name):
    assert answers(name) == answers("a")


@pytest.mark.parametrize(
    "job",
    [
        lambda: fundamental_units(x**5 - x - 3, method="pari"),
        lambda: fundamental_units(x**3 - 7),
        lambda: pell_solutions(2445, -20),
        lambda: base_point(plane_curve(QQ["x, y"]("x^4 + 2*y^4 + 7"))),
        lambda: torsion_subgroup("x^3*y + y^3 + x").certificate().verify(),
    ],
)
def test_the_heap_of_pari_does_not_grow(job):
    def objects_after(count):
        for _ in range(count):
            job()
        gc.collect()
        return int(pari.getheap()[0])

    # A leak shows in each round. Objects of earlier tests may move from PARI's stack in any one.
    sizes = [objects_after(count) for count in (2, 4, 4, 4)]
    assert min(after - before for before, after in pairwise(sizes)) < 4


def test_a_singular_curve_brings_no_prime_field_of_its_own():
    def fields_after(constants):
        for c in constants:
            assert plane_curve(QQ["x, y"](f"x^4 + y^4 + {c}*x*y")).genus == 2
        return sum(isinstance(found, FiniteField) for found in gc.get_objects())

    before = fields_after([1])
    assert fields_after(range(2, 12)) <= before
