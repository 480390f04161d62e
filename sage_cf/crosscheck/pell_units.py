"""Solutions of Pell's equation over a number field, according to ``pari.bnfinit``."""

from __future__ import annotations

import sage_cf.core  # noqa: F401  (starts Sage)

# isort: split
from sage.rings.rational_field import QQ

from sage_cf.core.types import Integer, Scalar


def pell_exponents(D: Scalar, x: Scalar, y: Scalar) -> list[Integer]:
    r"""
    Return the exponents of `x + y\sqrt{D}` in PARI's fundamental units of `K(\sqrt{D})`.

    They are all zero for a root of unity, and an element that is no unit is refused.

    EXAMPLES::

        sage: from sage_cf.crosscheck.pell_units import pell_exponents
        sage: [abs(n) for n in pell_exponents(5, 9, 4)]
        [6]
    """
    field = D.parent().fraction_field()
    relative = field.extension(field["x"]([-D, 0, 1]), "square_root")
    element = x + y * relative.gen()
    if field is not QQ:
        element = relative.absolute_field("generator").structure()[1](element)
    units = element.parent().pari_bnf(proof=False)
    exponents = units.bnfisunit(element.__pari__())
    if not len(exponents):
        raise ValueError(f"{x} + ({y})*sqrt({D}) is not a unit")
    return [Integer(exponent) for exponent in list(exponents)[:-1]]
