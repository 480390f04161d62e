"""Hyperelliptic curves: models, places, divisor classes and their arithmetic, reduction."""

import sage_cf.core  # noqa: F401  (starts Sage)

__all__: list[str] = []
