import itertools
import random

import pytest
from random_curves import finite_ring, random_polynomial, random_squarefree
from sage.libs.pari import pari
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

from sage_cf import BudgetExceeded, expand_sqrt, polynomial_pell, regulator

x = QQ["x"].gen()


def first_unit(f, steps):
    fraction = expand_sqrt(f)
    for n in range(steps):
        p, q = fraction.numerator(n), fraction.denominator(n)
        if (p * p - f * q * q).degree() == 0:
            return p, q
    return None


@pytest.mark.parametrize("size", [3, 5, 9])
def test_against_convergents_over_finite_fields(size):
    generator, ring = random.Random(size), finite_ring(size)
    for _ in range(30):
        f = random_squarefree(ring, generator.choice([2, 4]), generator).monic()
        f *= random_polynomial(ring, generator.randint(0, 1 if size > 3 else 3), generator) ** 2
        p, q = first_unit(f, 10_000)
        assert regulator(f) == p.degree()
        a, b = polynomial_pell(f)
        assert a * a - f * b * b == 1
        assert a.degree() == p.degree() * (1 if (p * p - f * q * q)[0].is_square() else 2)


@pytest.mark.parametrize(
    "square", [x, 2 * x - 1, 2 * x**2 - 1, x - 1, x**2, x * (2 * x + 1), x - 2, x**2 + 1, x**2 - 1]
)
def test_square_factors_over_the_rationals(square):
    f = square**2 * (x**2 - 1)
    found = first_unit(f, 14)
    assert regulator(f) == (Infinity if found is None else found[0].degree())
    assert (polynomial_pell(f) is None) == (found is None)


def test_solutions_are_chebyshev_polynomials():
    solution = polynomial_pell(x**2 - 1)
    for n in range(-3, 8):
        p, q = solution.solution(n)
        assert p == x.parent()(pari.polchebyshev(abs(n)))
        assert p * p - (x**2 - 1) * q * q == 1 and q(1) == n


def test_a_norm_that_becomes_a_square_in_a_number_field():
    assert polynomial_pell(x**2 + 1) == (2 * x**2 + 1, 2 * x)
    z = QuadraticField(-1, "i")["z"].gen()
    assert polynomial_pell(z**2 + 1)[0].degree() == 1


@pytest.mark.parametrize("f", [x**3 + 1, 2 * x**2 + 1, 2 * x**2, x**4 + x + 1])
def test_proved_absent(f):
    assert polynomial_pell(f) is None and regulator(f) is Infinity


def test_a_square_is_refused():
    with pytest.raises(ValueError, match="is a square"):
        polynomial_pell((x**2 + 1) ** 2)


def test_integral_solutions_against_the_first_powers():
    exponents = set()
    for a, b, c, s in itertools.product(
        [1, 2, 3, 4, 6, 9], [0, 1, 2], [-4, -1, 1, 2, 3, 4], [1, 2, 3]
    ):
        f = s * s * ((a * x + b) ** 2 + c)
        least = polynomial_pell(f)
        powers = ((n, least.solution(n)) for n in range(1, 13))
        first = next((n for n, (p, q) in powers if p.denominator() == q.denominator() == 1), None)
        assert least.integral_exponent() == first, f
        assert polynomial_pell(f, integral=True) == (first and least.solution(first))
        exponents.add(first)
    assert exponents >= {None, 1, 2, 3, 4, 6}


def test_an_integral_solution_of_huge_degree_is_not_written_out():
    prime = 10**9 + 7
    f = prime**2 * ((prime * x + 2) ** 2 - 1)
    assert (prime - 1) % polynomial_pell(f).integral_exponent() == 0
    with pytest.raises(BudgetExceeded, match="max_degree"):
        polynomial_pell(f, integral=True)


def test_a_parameter_over_the_integers():
    field = ZZ["t"].fraction_field()
    t, z = field.gen(), field["x"].gen()
    solution = polynomial_pell(z**4 + t * z)
    assert repr(solution) == "(2/t*x^3 + 1, 2/t*x)"
    with pytest.raises(BudgetExceeded, match="max_digits"):
        solution.solution(10**5, max_digits=10**4)
