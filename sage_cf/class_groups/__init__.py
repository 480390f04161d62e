"""Class groups over finite fields: orders, structure, logarithms."""

import sage_cf.core  # noqa: F401  (starts Sage)

__all__: list[str] = []
