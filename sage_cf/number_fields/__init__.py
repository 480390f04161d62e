"""Grave's continued fractions, and Pell's equation over number fields."""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.number_fields.expansions import grave
from sage_cf.number_fields.pell import relative_pell

__all__ = ["grave", "relative_pell"]
