"""Elementary antiderivatives, or the proof that there is none."""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.integrals.abel import abel_integral

__all__ = ["abel_integral"]
