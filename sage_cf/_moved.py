"""
The import paths of earlier releases, which programs and pickles still use.

An old path imports as a module that looks each name up in the modules that now hold its contents.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Below sage_cf: an old path, and where its names are now. A path that still exists forwards only
# what it has lost, and does so with ``__getattr__ = partial(moved_name, __name__)``.
MOVED = {
    "cli.claim_files": ("claims.claim_files",),
    "cli.divisor_text": ("reading.divisor_text",),
    "cli.formulas": ("reading.formulas",),
    "cli.polynomial_text": ("reading.polynomial_text",),
    "cli.text_files": ("reading.text_files",),
    "cli.verdicts": ("claims.verdicts",),
    "function_fields": ("torsion", "integrals"),
    "function_fields.antiderivatives": ("integrals.antiderivatives",),
    "function_fields.bounds": ("torsion.bounds",),
    "function_fields.certificate_format": ("torsion.certificate_format",),
    "function_fields.certificates": ("torsion.certificates",),
    "function_fields.checker": ("torsion.checker",),
    "function_fields.convergent_units": ("function_fields.unit_by_convergents",),
    "function_fields.curves": ("curves.models",),
    "function_fields.divisors": ("curves.divisors",),
    "function_fields.fields": ("curves.fields",),
    "function_fields.finite_orders": ("class_groups.element_orders",),
    "function_fields.integrals": ("integrals.abel",),
    "function_fields.jacobian": ("curves.jacobian",),
    "function_fields.linearization": ("function_fields.unit_by_linearization",),
    "function_fields.multiples": ("class_groups.python_multiples",),
    "function_fields.order_search": ("class_groups.order_search",),
    "function_fields.places": ("curves.places",),
    "function_fields.polynomials": ("curves.polynomials",),
    "function_fields.principal_functions": ("curves.principal_functions",),
    "function_fields.reductions": ("curves.reductions",),
    "function_fields.relations": ("class_groups.relations",),
    "function_fields.s_units": ("function_fields.fundamental_unit",),
    "function_fields.square_roots": ("curves.square_roots",),
    "function_fields.torsion": ("torsion.orders",),
    "function_fields.units": ("function_fields.unit_element",),
}


def _below_package(path: str) -> str:
    return path.removeprefix("sage_cf.") if path.startswith("sage_cf.") else ""


def moved_name(path: str, name: str) -> object:
    """Return what ``name`` was in the module ``path``."""
    if f"{_below_package(path)}.{name}" in MOVED:
        return importlib.import_module(f"{path}.{name}")
    if not name.startswith("__"):
        for home in MOVED[_below_package(path)]:
            module = importlib.import_module(f"sage_cf.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {path!r} has no attribute {name!r}")


class _OldPaths(MetaPathFinder, Loader):
    """Python asks this finder last, so it serves only paths that have no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _below_package(name) in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[_below_package(module.__name__)]
        names = [name for home in homes for name in dir(importlib.import_module(f"sage_cf.{home}"))]
        vars(module)["__all__"] = [name for name in names if not name.startswith("_")]
        vars(module)["__getattr__"] = partial(moved_name, module.__name__)


def serve_old_paths() -> None:
    """Let the paths in ``MOVED`` be imported."""
    sys.meta_path.append(_OldPaths())
