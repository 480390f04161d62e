"""Searching families of hyperelliptic curves over the rationals for torsion."""

import sage_cf.core  # noqa: F401  (starts Sage)
from sage_cf.search.driver import search_torsion
from sage_cf.search.families import CurveFamily, FedorovFamily
from sage_cf.search.ranges import Height

__all__ = ["CurveFamily", "FedorovFamily", "Height", "search_torsion"]
