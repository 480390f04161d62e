"""
What every expansion shares: the lazy continued fraction, its recurrence, and errors.

Importing this package starts Sage. Sage's modules import each other in cycles that resolve only
when entered from the top, so every subpackage that uses Sage imports this one first.
"""

try:
    import sage.all
except ImportError:  # The passagemath wheels have no sage.all.
    import sage.all__sagemath_schemes  # noqa: F401

from sage_cf.core.errors import BudgetExceeded

__all__ = ["BudgetExceeded"]
