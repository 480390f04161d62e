r"""
The units of relative norm 1 in `O_K[\sqrt{D}]`, from PARI's unit group of `L = K(\sqrt{D})`.

The order is `O_K + \mathfrak{f} O_L`, where the conductor `\mathfrak{f}` is an ideal of `K`. So a
unit of `L` lies in it exactly if it is congruent modulo `\mathfrak{f}` to an element of `K`. That
and the norm are linear conditions on the exponents of a unit.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from cypari2.handle_error import PariError
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_cf.core.errors import BudgetExceeded
from sage_cf.core.pairs import pair_power, pair_product
from sage_cf.number_fields.fields import PowerBasis
from sage_cf.number_fields.pairs import Pair, distinct_powers, inverse, norm, normalized

_PRECISIONS = (128, 256, 512, 1024, 4096)


def _unit_group(relative: Any) -> Any:
    """Run ``bnfinit`` repeatably, and leave the caller's random numbers alone."""
    callers_seed = pari.getrand()
    try:
        for precision in _PRECISIONS:
            pari.setrand(precision)
            try:
                return relative.nfinit(precision=precision).bnfinit(1, precision=precision)
            except PariError as error:  # With a large regulator it can run out of precision.
                failure = error
    finally:
        pari.setrand(callers_seed)
    raise ArithmeticError(f"PARI could not find the unit group: {failure}")


class RelativeUnits:
    """PARI's units of ``K(sqrt(D))``. Exponents list the fundamental units, then the torsion."""

    def __init__(self, D: Any) -> None:
        self._D, self._powers = D, PowerBasis(D.parent())
        defining = pari(self._powers.polynomial.list()).Polrev("y")
        reduced, self._generator = defining.polredbest(1)  # Monic and integral, as PARI needs.
        self._reduced_root = self._powers.element(self._generator.modreverse().lift().Vecrev())
        self._base = reduced.nfinit()
        self._relative = self._base.rnfinit(pari([1, 0, -self._to_base(D)]).Pol("x"))
        self._bnf = _unit_group(self._relative)
        self._torsion_order = ZZ(self._bnf.getattr("tu")[0])
        self._logs = [[float(entry.real()) for entry in column] for column in self._bnf[2]]

    def certify(self) -> None:
        """Prove the units fundamental without the generalized Riemann hypothesis."""
        if self._bnf.bnfcertify() != 1:
            raise ArithmeticError("PARI could not certify the unit group")

    def _to_base(self, z: Any) -> Any:
        return pari(self._powers.coordinates(z)).Polrev("y").subst("y", self._generator)

    def _to_extension(self, pair: Pair) -> Any:
        element = pari([self._to_base(z) for z in pair]).Polrev("x")
        return self._relative.rnfeltreltoabs(element)

    def _to_pair(self, element: Any) -> Pair:
        relative = self._relative.rnfeltabstorel(element).liftall()
        x, y = (
            self._powers.polynomial.parent()(relative.polcoef(k, "x").Vecrev().sage())
            for k in (0, 1)
        )
        field = self._powers.field
        return field(x(self._reduced_root)), field(y(self._reduced_root))

    def exponents(self, unit: Pair) -> list[Any]:
        """Return the exponents of a unit."""
        return [ZZ(entry.lift()) for entry in self._bnf.bnfisunit(self._to_extension(unit))]

    @cached_property
    def _units(self) -> list[Any]:
        return [*self._bnf.getattr("fu"), self._bnf.getattr("tu")[1]]

    @cached_property
    def _pairs(self) -> list[Pair]:
        return [self._to_pair(unit) for unit in self._units]

    def _require_writable(self, logs: Sequence[float], max_digits: int) -> None:
        if (digits := math.ceil(max(map(abs, logs), default=0) / math.log(10))) > max_digits:
            problem = f"a unit with about {digits} digits is too large to write out"
            raise BudgetExceeded(problem, "max_digits", max_digits)

    def _logs_of(self, exponents: Sequence[Any]) -> list[float]:
        return [sum(float(n) * z for n, z in zip(exponents, row)) for row in zip(*self._logs)]

    def solution_basis(self, max_digits: int) -> tuple[list[Any], Any]:
        """Return exponents for a reduced basis of the solutions, and for their torsion."""
        for logs in self._logs:
            self._require_writable(logs, max_digits)
        zero, rank = self._powers.field.zero(), len(self._logs)
        norms = matrix(ZZ, [self.exponents((norm(pair, self._D), zero)) for pair in self._pairs])
        trivial = [[0] * rank + [self._torsion_order]]
        solutions = _kernel(norms, trivial).intersection(self._in_the_order())
        # In echelon form, only the last row has no part in the fundamental units.
        *free, torsion = solutions.echelonized_basis()
        scaled = [[round(entry * 2**30) for entry in self._logs_of(row)] for row in free]
        rows = matrix(ZZ, [[*log, *row] for log, row in zip(scaled, free)]).LLL().rows()
        return [row[-rank - 1 :] for row in rows], torsion

    def _in_the_order(self) -> Any:
        conductor = self._relative[3]  # The index of O_K[sqrt(D)] in the maximal order.
        below = self._base.idealstar(conductor, 2)
        above = self._bnf.idealstar(self._relative.rnfidealup(conductor, 1), 1)
        orders = [ZZ(order) for order in above.getattr("cyc")]

        def logarithm(element: Any) -> list[Any]:
            return [ZZ(entry) for entry in self._bnf.ideallog(element, above)]

        constants = [self._base.nfbasistoalg(element) for element in below.getattr("gen")]
        relations = [logarithm(self._relative.rnfeltup(element)) for element in constants]
        relations += matrix.diagonal(ZZ, orders).rows()
        images = matrix(ZZ, len(self._units), len(orders), list(map(logarithm, self._units)))
        return _kernel(images, relations)

    def solution(self, exponents: Sequence[Any], max_digits: int) -> Pair:
        """Write out the solution with these exponents, and check it."""
        self._require_writable(self._logs_of(exponents), max_digits)
        D, field = self._D, self._powers.field
        product = field.one(), field.zero()
        *free, torsion = exponents
        for pair, n in zip(self._pairs, [*free, torsion % self._torsion_order]):
            product = pair_product(
                product, pair_power(pair if n > 0 else inverse(pair, D), abs(n), D), D
            )
        if norm(product, D) != 1 or not all(part.is_integral() for part in product):
            raise ArithmeticError("a unit from PARI does not solve Pell's equation")
        return product

    def least_associate(self, solution: Pair, torsion: Pair) -> Pair:
        """Return the normalized multiple by a root of unity that is shortest in print."""
        associates = (pair_product(solution, z, self._D) for z in distinct_powers(torsion, self._D))
        choices = (normalized(pair, self._powers) for pair in associates)
        return min(
            choices,
            key=lambda pair: [(self._powers.bits(z), self._powers.coordinates(z)) for z in pair],
        )


def _kernel(images: Any, relations: Sequence[Sequence[Any]]) -> Any:
    """Return the integer combinations of the rows of ``images`` that ``relations`` span."""
    count = images.nrows()
    stacked = images.stack(matrix(ZZ, len(relations), images.ncols(), relations))
    return stacked.left_kernel().basis_matrix().matrix_from_columns(range(count)).row_module()
