"""Seeded random curves and places."""

from sage.rings.finite_rings.finite_field_constructor import GF


def random_constant(field, generator):
    if not field.is_finite():
        return sum(generator.randint(-3, 3) * field.gen() ** i for i in range(field.degree()))
    p = field.characteristic()
    return sum(generator.randrange(p) * field.gen() ** i for i in range(field.degree()))


def random_polynomial(ring, degree, generator):
    while True:
        f = ring([random_constant(ring.base_ring(), generator) for _ in range(degree + 1)])
        if f.degree() == degree:
            return f


def random_squarefree(ring, degree, generator):
    while not (f := random_polynomial(ring, degree, generator)).is_squarefree():
        pass
    return f


def random_split_place(ring, degree_of_f, degree_of_h, generator):
    """Return f, an irreducible h that is not always monic, and a root of f modulo h."""
    while True:
        h = random_polynomial(ring, degree_of_h, generator)
        root = random_polynomial(ring, generator.randrange(degree_of_h), generator)
        f = random_polynomial(ring, degree_of_f, generator)
        f += (root**2 - f) % h
        if h.is_irreducible() and f.degree() == degree_of_f and f.is_squarefree():
            return f, h, root


def finite_ring(size):
    return GF(size, "a")["x"]
