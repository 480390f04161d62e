"""Second opinions from Sage's and PARI's own machinery. They share no code with what they check."""

import sage_cf.core  # noqa: F401  (starts Sage)
