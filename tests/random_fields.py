"""Seeded number fields in which chains of minima find the units."""

import itertools
import random

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

R = QQ["x"]
x = R.gen()


def random_fields(seed, count, size=9):
    """Yield fields of every signature that is served, with every number of roots of unity."""
    rng = random.Random(seed)

    def polynomial(degree, leading=None):
        lower = [rng.randint(-size, size) for _ in range(degree)]
        return R([*lower, leading or rng.choice([1, 1, 2, -3, 5])])

    def norm_form(trace):
        a, b = polynomial(2, 1), polynomial(1)
        return a * a + trace * a * b + b * b

    kinds = itertools.cycle(
        [
            (lambda: polynomial(2)(3 * x) - rng.randrange(10**4), (2, 0)),
            (lambda: polynomial(3), (1, 1)),
            (lambda: polynomial(3) - 2 * size * x, (3, 0)),
            (lambda: polynomial(4), (0, 2)),
            (lambda: polynomial(2, 1)(x * x), (0, 2)),
            (lambda: norm_form(rng.randrange(2)), (0, 2)),
            (lambda: polynomial(3), (3, 0)),
            (lambda: R.cyclotomic_polynomial(rng.choice([5, 8, 12]))(polynomial(1)), (0, 2)),
        ]
    )
    for make, signature in itertools.islice(kinds, count):
        while not (f := make()).is_irreducible() or pari(f).polsturm() != signature[0]:
            pass
        yield NumberField(f, "a")


def lies_in(element, basis):
    return matrix([b.list() for b in basis]).solve_left(vector(element.list())).denominator() == 1
