r"""
What every part shares: the lazy continued fraction, errors, progress, pickles and types.

A continued fraction is a first state and a rule that turns a state into a partial quotient and the
next state. For `(V + \sqrt{D})/U` the state is `(V, U)`, and the rule is the same in every ring,
but for its integer part. States are exact, so a period is proved when one comes back. Read
``recurrence`` first, and then ``continued_fraction``.

Importing this package starts Sage. Sage's modules import each other in cycles that resolve only
when entered from the top, so every subpackage that uses Sage imports this one first.

EXAMPLES:

With the integer part of a real number, the rule gives the classical expansion of `\sqrt{7}`::

    sage: from itertools import islice
    sage: from sage_cf.core.recurrence import QuadraticRule
    sage: rule = QuadraticRule(7, lambda V, U: (V + 2) // U)
    sage: [quotient for quotient, state in islice(rule.walk((0, 1)), 9)]
    [2, 1, 1, 1, 4, 1, 1, 1, 4]
"""

try:
    import sage.all
except ImportError:  # The passagemath wheels have no sage.all.
    import sage.all__sagemath_schemes  # noqa: F401

from sage_cf.core.errors import BudgetExceeded

__all__ = ["BudgetExceeded"]
