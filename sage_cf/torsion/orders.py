r"""
Deciding whether a divisor class has finite order.

At an odd unramified prime of good reduction, reduction is injective on torsion. So the order `n`
modulo one such prime is the only candidate, and the class is torsion exactly if `n` kills it.
Multiples of a class of infinite order have huge coefficients, so `n` is first tried modulo a large
prime, and over the field itself only when it passes.

EXAMPLES::

    sage: from sage_cf import divisor_order
    sage: x = polygen(QQ)
    sage: divisor_order(x^4 + 10*x^2 - 96*x - 71), divisor_order(x^4 + 10*x^2 - 96*x - 72)
    (8, +Infinity)
"""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_cf.class_groups.element_orders import is_killed_modulo, order_modulo, order_of
from sage_cf.core.errors import BudgetExceeded, step_budget
from sage_cf.core.progress import Progress
from sage_cf.curves.divisors import named_divisor
from sage_cf.curves.jacobian import DivisorClass
from sage_cf.curves.reductions import good_reductions, has_reductions

_FILTER_PRIMES_ABOVE = 2**61
_DEFAULT_ADDITIONS = 30  # Without reduction, the k-th multiple has coefficients of size k^2.
_DEFAULT_PRINTED_SIZE = 5_000


def divisor_order(
    f: Any,
    place: Any = Infinity,
    root: Any = None,
    against: str = "infinity",
    *,
    max_steps: Any = None,
) -> Any:
    r"""
    Return the order of a divisor class on a hyperelliptic curve: an integer or ``Infinity``.

    Either answer is proved, over finite fields, number fields, and number fields with a parameter.

    INPUT:

    - ``f`` -- a squarefree polynomial for `y^2 = f`, a pair ``(f, h)`` for `y^2 + hy = f`, or a
      Sage curve; or, alone, a point of a Sage curve or of its Jacobian
    - ``place`` -- the polynomial `u` of the Mumford pair of a divisor `D`; or `D` itself, as a
      point or a pair; or ``Infinity`` (default) for the class of `\infty_+ - \infty_-`
    - ``root`` -- the polynomial `v` of the Mumford pair, that is `y` modulo `u`; by default the
      preferred root at each factor of `u`
    - ``against`` -- ``"infinity"`` (default) for `D - \deg(D) \infty`, or ``"conjugate"`` for
      `D - \iota D`
    - ``max_steps`` -- a bound on the group operations

    A model of even degree has two points at infinity. There ``"infinity"`` takes half of `\deg D`
    from each, and an odd one left over from `\infty_+`, the point where `(y + h/2)/x^{g+1}` is the
    preferred (over the rationals: the positive) root. ``"infinity+"`` and ``"infinity-"`` take all
    of it from one point.

    EXAMPLES::

        sage: from sage_cf import divisor_order
        sage: x = polygen(QQ)
        sage: f = x^7 + x^6 + 4*x^5 + 3*x^4 + 6*x^3 + 5*x^2 + 4*x + 4
        sage: divisor_order(f, x^2 + 2, x), divisor_order(f, x^2 + 2, x, "conjugate")
        (16, 8)
        sage: divisor_order(x^5 + x + 1, (0, 1))
        +Infinity

    Sage's own points and classes, here on `y^2 + y = x^5`::

        sage: C = HyperellipticCurve(x^5, 1)
        sage: divisor_order(C(0, 0)), divisor_order(2*C.jacobian()(C(0, 0)))
        (5, 5)
    """
    return class_order(named_divisor(f, place, root, against).jacobian_class(), max_steps)


def is_decidable(field: Any) -> bool:
    """Tell whether :func:`class_order` has a theorem that decides torsion over ``field``."""
    return bool(field.is_finite()) or has_reductions(field)


def class_order(element: DivisorClass, max_steps: Any = None) -> Any:
    """Return the order of a class, or ``Infinity``."""
    step_budget(max_steps, 0)  # Refuses a bad value on every path.
    jacobian = element.jacobian
    if jacobian.field.is_finite():
        return order_of(element, max_steps)
    if not has_reductions(jacobian.field):
        return _order_by_addition(element, max_steps)
    small, large = good_reductions(element, (2, _FILTER_PRIMES_ABOVE))
    candidate = order_modulo(*small, max_steps)
    if is_killed_modulo(candidate, *large) and _is_killed_by(candidate, element):
        return candidate
    return Infinity


def _is_killed_by(n: Any, element: DivisorClass) -> bool:
    """Meet in the middle, which mostly saves the last and largest addition."""
    half = element.times(n // 2)
    rest = half + element if n % 2 else half
    return rest.key() == element.jacobian.reduce(-half).key() or (half + rest).is_zero()


def _order_by_addition(element: DivisorClass, max_steps: Any) -> Any:
    multiple, budget = element, step_budget(max_steps, _DEFAULT_ADDITIONS)
    with Progress("adding the class to itself", budget) as progress:
        for order in range(1, budget + 1):
            if multiple.is_zero():
                return Integer(order)
            if max_steps is None and len(str(multiple)) > _DEFAULT_PRINTED_SIZE:
                budget = order
                break
            multiple += element
            progress.advance()
    problem = f"no order was found, and no theorem decides torsion over {element.jacobian.field}"
    raise BudgetExceeded(problem, "max_steps", budget)
