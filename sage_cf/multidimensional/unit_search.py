"""From a field and an order to their normalized fundamental units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.number_field.order import Order as SageOrder

from sage_cf.core.errors import step_budget
from sage_cf.core.progress import Progress
from sage_cf.multidimensional.chains import (
    Factors,
    Walker,
    rank_one_unit,
    voronoi_units,
)
from sage_cf.multidimensional.lattices import Number
from sage_cf.multidimensional.orders import Order, generated_order_basis, maximal_order_basis
from sage_cf.multidimensional.places import Places, number_field
from sage_cf.multidimensional.power_products import (
    PowerProduct,
    normalized,
    reduced_pair,
    turns,
)
from sage_cf.multidimensional.units import FundamentalUnits

_SIGNATURES = ((2, 0), (1, 1), (0, 2), (3, 0))
_MAX_STEPS = 500_000


def fundamental_units(f: Any, *, order: Any = None, max_steps: Any = None) -> FundamentalUnits:
    r"""
    Return fundamental units of a number field or of an order, proved without any hypothesis.

    The field must be real quadratic, cubic, or totally complex quartic. The units come from chains
    of relative minima; in rank 1 the time grows like the square root of the regulator.

    INPUT:

    - ``f`` -- an irreducible polynomial over `\QQ`, a number field, or an order
    - ``order`` -- a Sage order, or a list of elements that generate one as a ring (default: the
      maximal order)
    - ``max_steps`` -- a bound on the steps from one minimum to another (default: 500000)

    EXAMPLES::

        sage: from sage_cf import fundamental_units
        sage: x = polygen(QQ)
        sage: fundamental_units(x^3 - 2)
        Fundamental unit x^2 + x + 1, of regulator 1.34737734832938
        sage: fundamental_units(x^2 - 5).units(), fundamental_units(x^2 - 5, order=[x]).units()
        ([1/2*x + 1/2], [x + 2])
        sage: fundamental_units(x^3 - 4*x - 1).units()
        [x, x + 2]
        sage: fundamental_units(x^4 - 2)
        Traceback (most recent call last):
        ...
        NotImplementedError: the field must be real quadratic, cubic or totally complex quartic,
        and this one has signature (2, 1) and unit rank 2
    """
    budget = step_budget(max_steps, _MAX_STEPS)
    if isinstance(f, SageOrder):
        if order is not None:
            raise ValueError("give the order once: f is an order already")
        f, order = f.number_field(), f
    field = number_field(f)
    places = Places(field)
    if places.signature not in _SIGNATURES:
        raise NotImplementedError(
            "the field must be real quadratic, cubic or totally complex quartic, and this one has "
            f"signature {places.signature} and unit rank {sum(places.signature) - 1}"
        )
    basis = _order_basis(field, order)
    ring = Order(places, basis)
    with Progress("walking the minima") as progress:
        walker = Walker(budget, progress)
        if len(places.degrees) == 2:
            factors, associates = rank_one_unit(ring, walker)
            products, torsion = [_product(ring, factors)], _torsion(ring, associates)
        else:
            pair = [_product(ring, factors) for factors in voronoi_units(ring, walker)]
            products, torsion = reduced_pair(pair, places), (-field.one(), 2)
    products = [normalized(product, places, *torsion) for product in products]
    units = FundamentalUnits(field, basis, tuple(products), *torsion)
    units._places = places  # With the roots that it has found.
    return units


def _order_basis(field: Any, order: Any) -> tuple[Any, ...]:
    if order is None:
        return maximal_order_basis(field)
    if isinstance(order, SageOrder):
        other = order.number_field()
        if not other.is_absolute() or other.polynomial().monic().list() != _monic(field):
            raise ValueError(f"the order lies in another field, the {other}")
        return generated_order_basis(field, [field(other(b).list()) for b in order.basis()])
    # Sage would evaluate a string as code.
    if not isinstance(order, list | tuple) or any(isinstance(item, str) for item in order):
        raise TypeError(f"order must be a Sage order or a list of its generators, not {order!r}")
    try:
        generators = [field(generator) for generator in order]
    except (TypeError, ValueError):
        raise TypeError(f"the generators {order} are not all in the {field}") from None
    return generated_order_basis(field, generators)


def _monic(field: Any) -> Any:
    return field.polynomial().monic().list()


def _product(ring: Order, factors: Factors) -> PowerProduct:
    return tuple((ring.element(*number), n) for number, n in factors if n)


def _torsion(ring: Order, associates: Sequence[Number]) -> tuple[Any, int]:
    """Return the root of unity of the least positive argument at the first place, and its order."""
    forms = ring.forms
    if len(associates) == 1:
        return -forms.basis[0], 2
    multiples = [ring.element(*number) for number in associates]
    roots = [sign * multiple / multiples[0] for multiple in multiples for sign in (-1, 1)]
    count = len(roots)
    return next(root for root in roots if turns(((root, 1),), forms.places, count) == 1), count
