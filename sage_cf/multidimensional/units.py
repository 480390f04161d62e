"""Proved fundamental units of an order, kept as power products."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer import Integer
from sage.rings.real_mpfr import RealField
from sage.structure.factorization import Factorization

from sage_cf.core.errors import BudgetExceeded, checked_integer, checked_limit, step_budget
from sage_cf.core.pickling import Storable
from sage_cf.core.progress import Progress
from sage_cf.multidimensional import polygons
from sage_cf.multidimensional.chains import Walker
from sage_cf.multidimensional.forms import Point
from sage_cf.multidimensional.orders import Order
from sage_cf.multidimensional.pictures import polygon_plot
from sage_cf.multidimensional.places import Places, precisions
from sage_cf.multidimensional.power_products import (
    PowerProduct,
    expanded,
    logarithm,
    normalized,
)

_MAX_MINIMA = 5000
_MAX_DIGITS = 10**7
_PRINTED_DIGITS = 40


class FundamentalUnits(Storable):
    r"""
    Generators of the units of an order modulo its roots of unity.

    They are normalized at the first of the :meth:`roots`. There each unit has absolute value above
    1, and is positive if that root is real. Otherwise its argument `\theta` satisfies
    `-3 < w\theta < 2\pi - 3`, where `w` is the number of roots of unity. Two units are a shortest
    basis of the lattice of logarithms.

    EXAMPLES::

        sage: from sage_cf import fundamental_units
        sage: x = polygen(QQ)
        sage: fundamental_units(x^4 + 2)
        Fundamental unit x^3 - x^2 + 1, of regulator 2.44845244767808
        sage: fundamental_units(x^4 + 39*x^3 + 481*x^2 + 647*x + 728)
        Fundamental unit of about 58942 digits, of regulator 271433.984296929
    """

    def __init__(
        self,
        field: Any,
        basis: Sequence[Any],
        products: Sequence[PowerProduct],
        zeta: Any,
        zeta_order: int,
    ) -> None:
        self._field, self._basis, self._products = field, tuple(basis), tuple(products)
        self._zeta, self._zeta_order = zeta, zeta_order

    def _arguments(self) -> tuple[Any, ...]:
        return self._field, self._basis, self._products, self._zeta, self._zeta_order

    @cached_property
    def _places(self) -> Places:
        return Places(self._field)

    @cached_property
    def _order(self) -> Order:
        return Order(self._places, self._basis)

    @cached_property
    def _digits(self) -> int:
        """The length of the largest conjugate of a unit, which its coordinates roughly share."""
        places = [0] if self.rank() == 1 else [0, 1, 2]
        logs = [logarithm(unit, self._places, i, 10) for unit in self._products for i in places]
        return math.ceil(max(float(log.mid()) for log in logs) / math.log(10))

    @cached_property
    def _units(self) -> list[Any]:
        return [expanded(product) for product in self._products]

    def units(self, *, max_digits: Any = None) -> list[Any]:
        r"""
        Return the units as field elements, unless they exceed ``max_digits`` (default: `10^7`).

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(94)).units()
            [221064*a + 2143295]
        """
        limit = checked_limit(max_digits, "max_digits", _MAX_DIGITS, minimum=0)
        if self._digits > limit:
            problem = f"a unit has about {self._digits} digits (power_products() is short)"
            raise BudgetExceeded(problem, "max_digits", limit)
        return list(self._units)

    def power_products(self) -> list[Any]:
        r"""
        Return each unit as a ``Factorization`` into small elements, which need not be units.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: (unit,) = fundamental_units(QuadraticField(7)).power_products(); unit
            (a + 2) * (1/3*a + 1/3) * (1/2*a + 1/2) * (1/3*a + 2/3)
            sage: unit.prod()
            3*a + 8
        """
        one = self._field.one()
        return [
            Factorization(product, unit=one, sort=False, simplify=False)
            for product in self._products
        ]

    def regulator(self, *, prec: Any = 53) -> Any:
        r"""
        Return the regulator with ``prec`` bits, off by at most one unit of the last.

        As in Sage and PARI, a complex place counts twice.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(2)).regulator(prec=100)
            0.88137358701954302523260932498
        """
        prec = checked_integer(prec, "prec", 2)
        for bits in precisions(prec + 8):
            logs = [
                [logarithm(unit, self._places, i, bits) for i in range(self.rank())]
                for unit in self._products
            ]
            if self.rank() == 1:
                ball = logs[0][0] * self._places.degrees[0]
            else:
                ball = abs(logs[0][0] * logs[1][1] - logs[0][1] * logs[1][0])
            if ball.accuracy() > prec + 2:
                break
        return RealField(prec)(ball.mid())

    def rank(self) -> Any:
        r"""
        Return the number of fundamental units.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(CyclotomicField(5)).rank()
            1
        """
        return Integer(len(self._products))

    def number_field(self) -> Any:
        r"""
        Return the field of the units. For a polynomial, its generator is named like the variable.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: t = polygen(ZZ, "t")
            sage: fundamental_units(2*t^3 - 3).number_field()
            Number Field in t with defining polynomial 2*t^3 - 3
        """
        return self._field

    def order_basis(self) -> list[Any]:
        r"""
        Return a basis over `\ZZ` of the order.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(5)).order_basis()
            [1, 1/2*a + 1/2]
        """
        return list(self._basis)

    def torsion_generator(self) -> Any:
        r"""
        Return the root of unity in the order with the least positive argument at the first root.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(CyclotomicField(5)).torsion_generator().multiplicative_order()
            10
        """
        return self._zeta

    def zeta_order(self) -> Any:
        r"""
        Return the number of roots of unity in the order.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: K.<z> = CyclotomicField(8)
            sage: [fundamental_units(K, order=[generator]).zeta_order() for generator in (z, 2*z)]
            [8, 2]
        """
        return Integer(self._zeta_order)

    def roots(self) -> list[Any]:
        r"""
        Return the value of the generator at each place, in the order that is used here.

        The real roots decrease. Those above the real axis follow, from left to right and upwards.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: x = polygen(QQ)
            sage: fundamental_units(x^3 - 2).roots()
            [1.25992104989487, -0.629960524947437 + 1.09112363597172*I]
        """
        attempts = map(self._places.roots, precisions())
        roots = next(balls for balls in attempts if all(ball.accuracy() > 60 for ball in balls))
        return [ComplexField(53)(root.mid()) for root in roots]

    def _minima(self, max_steps: Any) -> list[list[Point]]:
        if self.rank() != 1:
            raise ValueError("best approximations and their polygon need unit rank 1, not 2")
        budget = step_budget(max_steps, _MAX_MINIMA)
        with Progress("listing the minima") as progress:
            try:
                return polygons.period_of_minima(self._order, Walker(budget, progress))
            except BudgetExceeded:
                problem = "the unit is proved, but its period has too many minima to list or draw"
                raise BudgetExceeded(problem, "max_steps", budget) from None

    def _normalized(self, point: Point) -> Any:
        product = ((self._order.element(point), 1),)
        return expanded(normalized(product, self._places, self._zeta, self._zeta_order))

    def best_approximations(self, *, max_steps: Any = None) -> list[Any]:
        r"""
        Return the relative minima from 1 to the fundamental unit, up to roots of unity.

        All others are these times units. They come by increasing size at the first root, with
        arguments as for the unit. The rank must be 1, and the period at most ``max_steps`` long
        (default: 5000).

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(7)).best_approximations()
            [1, a + 2, a + 3, 2*a + 5, 3*a + 8]
        """
        return [self._normalized(point) for tied in self._minima(max_steps) for point in tied]

    def polygon(self, *, max_steps: Any = None) -> list[Any]:
        r"""
        Return a best approximation for each corner of the polygon, from 1 to the fundamental unit.

        The polygon bounds the convex hull of the points `(m_1, m_2)` of all nonzero elements, where
        `m_i` is the absolute value at a real place, and its square at a complex one.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(7)).polygon()
            [1, a + 3, 3*a + 8]
        """
        minima = [tied[0] for tied in self._minima(max_steps)]
        return [self._normalized(point) for point in polygons.corners(self._order, minima)]

    def plot(self, *, max_steps: Any = None) -> Any:
        r"""
        Draw the :meth:`polygon`, its period and the best approximations.

        The axes are `\log(m_1/m_2)` and `\log(m_1 m_2)`, so a unit acts by a shift and each edge
        shows as an arch.

        EXAMPLES::

            sage: from sage_cf import fundamental_units
            sage: fundamental_units(QuadraticField(7)).plot()  # optional - plot
            Graphics object consisting of 4 graphics primitives
        """
        minima = [tied[0] for tied in self._minima(max_steps)]
        forms = self._order.forms
        corners = polygons.corners(self._order, minima)
        return polygon_plot([*map(forms.log_sizes, minima)], [*map(forms.log_sizes, corners)])

    def _repr_(self) -> str:
        if self._digits > _PRINTED_DIGITS:
            units = f"of {'about' if self.rank() == 1 else 'up to'} {self._digits} digits"
        else:
            units = " and ".join(map(str, self._units))
        return f"Fundamental unit{'s' * (self.rank() > 1)} {units}, of regulator {self.regulator()}"

    def _latex_(self) -> str:
        names = [r"\varepsilon"] if self.rank() == 1 else [r"\varepsilon_1", r"\varepsilon_2"]
        units = zip(names, self._units) if self._digits <= _PRINTED_DIGITS else ()
        parts = [f"{name} = {latex(unit)}" for name, unit in units]
        return r",\quad ".join([*parts, f"R = {latex(self.regulator())}"])
