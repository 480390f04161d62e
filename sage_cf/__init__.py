r"""
Continued fractions beyond the integers.

EXAMPLES::

    sage: from sage_cf import divisor_order, expand_sqrt
    sage: x = polygen(QQ)
    sage: expand_sqrt(x^4 + x)
    [x^2; (2*x, 2*x^2)*]
    sage: divisor_order(x^4 + x)
    3
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

__all__ = [
    "BudgetExceeded",
    "CurveFamily",
    "FedorovFamily",
    "TorsionCertificate",
    "abel_integral",
    "brun",
    "divisor_order",
    "expand",
    "expand_sqrt",
    "fedorov",
    "fundamental_s_unit",
    "fundamental_units",
    "grave",
    "gueting",
    "jacobi_perron",
    "parusnikov",
    "polynomial_pell",
    "regulator",
    "relative_pell",
    "s_unit_group",
    "search_torsion",
    "torsion_bound",
    "torsion_certificate",
]

_SUBPACKAGES = ("core", "function_fields", "number_fields", "multidimensional", "search")


def _require_sage() -> None:
    """Raise ImportError, with the remedy, where no Sage is installed."""
    if importlib.util.find_spec("sage") is None:
        raise ImportError(
            "sage_cf needs SageMath, and this Python has none. In the sage_cf source folder, run "
            "`sage -pip install .` to use a Sage that you have, or "
            '`pip install ".[passagemath]"` to install Sage as wheels.'
        )


def __getattr__(name: str) -> Any:
    # Loading Sage takes seconds, so it waits until a name is used.
    if name in __all__:
        for subpackage in _SUBPACKAGES:
            module = importlib.import_module(f"{__name__}.{subpackage}")
            if name in module.__all__:
                globals()[name] = getattr(module, name)
                return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


# The command line gives its help without Sage, and checks for it afterwards.
if os.path.basename(sys.argv[0] if sys.argv else "") not in ("sage-cf", "-m"):
    _require_sage()

if TYPE_CHECKING:
    from sage_cf.core import BudgetExceeded
    from sage_cf.function_fields import (
        TorsionCertificate,
        abel_integral,
        divisor_order,
        expand,
        expand_sqrt,
        fedorov,
        fundamental_s_unit,
        polynomial_pell,
        regulator,
        s_unit_group,
        torsion_bound,
        torsion_certificate,
    )
    from sage_cf.multidimensional import brun, fundamental_units, gueting, jacobi_perron, parusnikov
    from sage_cf.number_fields import grave, relative_pell
    from sage_cf.search import CurveFamily, FedorovFamily, search_torsion
