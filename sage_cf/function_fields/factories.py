"""The functions that choose the right expansion for an element."""

from __future__ import annotations

from typing import TypeVar

from sage.categories.function_fields import FunctionFields
from sage.rings.fraction_field import FractionField_generic
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.power_series_ring_element import PowerSeries
from sage.structure.element import parent

from sage_cf.core.types import (
    CurveArgument,
    Element,
    Infinity,
    PlaceArgument,
    Polynomial,
    RingElement,
    RootArgument,
)
from sage_cf.function_fields.expansion import Expansion
from sage_cf.function_fields.quadratic_expansions import ElementExpansion, SquareRootExpansion
from sage_cf.function_fields.rational_expansions import RationalExpansion, SeriesExpansion

Argument = TypeVar("Argument")


def expand(
    element: RingElement, place: PlaceArgument = Infinity, root: RootArgument = None
) -> Expansion:
    r"""
    Return the continued fraction of a rational function, a series or a quadratic element.

    INPUT:

    - ``element`` -- a rational function, a power or Laurent series, or an element of a quadratic
      ``FunctionField``
    - ``place`` -- ``Infinity`` (default) or an irreducible polynomial. A series in `t` is always
      expanded at `t = 0`, in polynomials in `1/t`
    - ``root`` -- for a quadratic function field, the branch: the value of its generator at
      the place, or its leading digit at a zero or a pole. Where the branches share that, give a
      polynomial that is closer to one

    EXAMPLES::

        sage: from sage_cf import expand
        sage: K.<x> = FunctionField(QQ)
        sage: expand((x^3 + 1)/(x^2 + 2))
        [x; -1/2*x - 1/4, -8/9*x + 4/9]
        sage: R.<Y> = K[]
        sage: L.<y> = K.extension(Y^2 - x^4 - x)
        sage: expand((y + x^2)/x)
        [(2*x, 2*x^2)*]

    Over an infinite field, a unit does not make every element periodic::

        sage: expand(y).is_periodic(), expand(y/(x - 1)).is_periodic()
        (True, False)
    """
    source = parent(element)
    if source in FunctionFields():
        return _expand_in_function_field(element, place, root)
    _refuse_root(root)
    if isinstance(element, PowerSeries | LaurentSeries) and source.ngens() == 1:
        return SeriesExpansion(element, place)
    if isinstance(element, LaurentPolynomial_univariate):
        element = source.fraction_field()(element)
    if isinstance(element, Polynomial):
        return RationalExpansion(element, source.one(), place)
    if isinstance(source, FractionField_generic):
        return RationalExpansion(element.numerator(), element.denominator(), place)
    raise TypeError(
        "expected a rational function, a series in one variable or an element of a quadratic "
        f"function field, not an element of {source}; make the variable with x = polygen(QQ)"
    )


def expand_sqrt(
    f: CurveArgument, place: PlaceArgument = Infinity, root: RootArgument = None
) -> Expansion:
    r"""
    Return the continued fraction of `\sqrt{f}`.

    INPUT:

    - ``f`` -- a polynomial that is not a square, over an exact field of characteristic other than
      2; or a curve `y^2 + hy = f`, which stands for `f + h^2/4`
    - ``place`` -- ``Infinity`` (default) or an irreducible polynomial; it must split
    - ``root`` -- the branch: a square root of `f` modulo the place, or at infinity of the leading
      coefficient. The default is the root whose first nonzero coordinate, from the constant term
      up, is positive (modulo `p`: less than `p/2`)

    EXAMPLES::

        sage: from sage_cf import expand_sqrt
        sage: x = polygen(QQ)
        sage: expand_sqrt(x^4 + x), expand_sqrt(x^4 + x, root=-1)
        ([x^2; (2*x, 2*x^2)*], [-x^2; (-2*x, -2*x^2)*])
        sage: expand_sqrt(x^3 + 1, x)[:3]
        [1, (1/2*x^3 + 2)/x^3, (-4*x^3 - 8)/x^3]
    """
    return SquareRootExpansion(f, _plain(place), _plain(root))


def _expand_in_function_field(
    element: RingElement, place: PlaceArgument, root: RootArgument
) -> Expansion:
    field = element.parent()
    base, place, root = field.base_field(), _plain(place), _plain(root)
    if base is not field:
        if field.degree() != 2 or base.base_field() is not base:
            raise ValueError(f"expected a quadratic extension of k(x), not {field}")
        if element.list()[1]:
            return ElementExpansion(element, place, root)
        element = element.list()[0]
    else:
        _refuse_root(root)
    return RationalExpansion(element.numerator(), element.denominator(), place, base)


def _plain(value: Argument) -> Argument:
    """Return a polynomial that was written in a rational function field as a polynomial."""
    field = parent(value)
    if isinstance(value, Element) and field in FunctionFields() and field.base_field() is field:
        return value.numerator() if value.denominator().is_one() else value
    return value


def _refuse_root(root: RootArgument) -> None:
    if root is not None:
        raise ValueError("root picks a branch, and only a quadratic element has one")
