"""An elementary antiderivative as a formula: in text, in LaTeX, and in Sage's symbolic ring."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.misc.latex import latex

from sage_cf.core.pickling import Storable


class Antiderivative(Storable):
    r"""
    The function `A\sqrt{f} + (c/r) \log(p + q\sqrt{f}/r)`, where `r^2` leads `f`.

    EXAMPLES::

        sage: from sage_cf import abel_integral
        sage: x = polygen(QQ)
        sage: latex(abel_integral(1, x^2 + 1).antiderivative())
        \log\left(x + \sqrt{x^{2} + 1}\right)
    """

    def __init__(self, f: Any, algebraic: Any, logarithm: tuple[Any, Any, Any] | None) -> None:
        self._f, self._algebraic, self._logarithm = f, algebraic, logarithm

    def _arguments(self) -> tuple[Any, ...]:
        return self._f, self._algebraic, self._logarithm

    def _formula(
        self, show: Callable[[Any], Any], root: str, group: str, log: str, dot: str
    ) -> str:
        def times(factor: Any, text: str) -> str:
            if factor in (1, -1):
                return text if factor == 1 else f"-{text}"
            is_sum = len(self._f.parent()(factor).coefficients()) > 1
            return f"{group % show(factor) if is_sum else show(factor)}{dot}{text}"

        radical = root % show(self._f)
        terms = [times(self._algebraic, radical)] if self._algebraic else []
        if self._logarithm is not None:
            (c, p, q), leading = self._logarithm, self._f.leading_coefficient()
            if leading.is_square():
                c, q, surd = c / leading.sqrt(), q / leading.sqrt(), ""
            else:
                c, q, surd = c / leading, q / leading, root % show(leading) + dot
            terms.append(times(c, surd + log + group % f"{show(p)} + {times(q, surd + radical)}"))
        return " + ".join(terms).replace("+ -", "- ") or "0"

    def _repr_(self) -> str:
        return self._formula(str, "sqrt(%s)", "(%s)", "log", "*")

    def _latex_(self) -> str:
        return self._formula(latex, r"\sqrt{%s}", r"\left(%s\right)", r"\log", " ")

    def _symbolic_(self, ring: Any) -> Any:
        radical = ring(self._f).sqrt()
        total = ring(self._algebraic) * radical
        if self._logarithm is not None:
            c, p, q = map(ring, self._logarithm)
            surd = ring(self._f.leading_coefficient()).sqrt()
            total += c / surd * (p + q * radical / surd).log()
        return total
