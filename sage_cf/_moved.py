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
    "claims.columns": ("tables.columns",),
    "claims.headers": ("tables.headers",),
    "claims.shapes": ("tables.shapes",),
    "class_groups.arithmetic": ("curves.hyperelliptic.finite_groups",),
    "class_groups.costs": ("curves.hyperelliptic.costs",),
    "class_groups.element_orders": ("class_groups.finite_classes",),
    "class_groups.forms": ("curves.hyperelliptic.forms",),
    "class_groups.group_orders": ("groups.group_orders",),
    "class_groups.modular": ("curves.hyperelliptic.finite_groups",),
    "class_groups.order_search": ("groups.order_search",),
    "class_groups.point_counts": ("curves.hyperelliptic.point_counts",),
    "class_groups.python_classes": ("curves.hyperelliptic.python_classes",),
    "class_groups.python_multiples": ("curves.hyperelliptic.python_multiples",),
    "class_groups.relations": ("groups.relations",),
    "class_groups.sylow": ("groups.sylow",),
    "cli.claim_files": ("claims.claim_files",),
    "cli.divisor_text": ("curves.curve_text", "curves.hyperelliptic.divisor_text"),
    "cli.formulas": ("formulas.grammar",),
    "cli.polynomial_text": ("formulas.polynomial_text",),
    "cli.text_files": ("tables.text_files", "workers.writing"),
    "cli.verdicts": ("claims.verdicts",),
    "curves.divisor_classes": ("curves.arguments", "curves.hyperelliptic.classes"),
    "curves.divisors": ("curves.hyperelliptic.divisors",),
    "curves.jacobian": ("curves.hyperelliptic.jacobian",),
    "curves.models": ("curves.hyperelliptic.models",),
    "curves.notations": ("curves.hyperelliptic.notations",),
    "curves.principal_functions": ("curves.hyperelliptic.principal_functions",),
    "curves.sage_classes": ("curves.hyperelliptic.sage_classes",),
    "curves.split_fields": ("curves.hyperelliptic.split_fields",),
    "function_fields": ("torsion", "integrals"),
    "function_fields.antiderivatives": ("integrals.antiderivatives",),
    "function_fields.bounds": ("torsion.bounds",),
    "function_fields.certificate_format": ("certificates.writing",),
    "function_fields.certificates": ("torsion.certificates",),
    "function_fields.checker": (
        "certificates.hyperelliptic.checker",
        "certificates.checker",
        "torsion.order_checker",
    ),
    "function_fields.convergent_units": ("function_fields.unit_by_convergents",),
    "function_fields.curves": ("curves.hyperelliptic.models",),
    "function_fields.divisors": ("curves.hyperelliptic.divisors",),
    "function_fields.fields": ("curves.fields",),
    "function_fields.finite_orders": ("class_groups.finite_classes",),
    "function_fields.integrals": ("integrals.abel",),
    "function_fields.jacobian": ("curves.hyperelliptic.jacobian",),
    "function_fields.linearization": ("function_fields.unit_by_linearization",),
    "function_fields.multiples": ("curves.hyperelliptic.python_multiples",),
    "function_fields.order_search": ("groups.order_search",),
    "function_fields.places": ("curves.places",),
    "function_fields.polynomials": ("curves.polynomials",),
    "function_fields.principal_functions": ("curves.hyperelliptic.principal_functions",),
    "function_fields.reductions": ("curves.reductions", "curves.residues"),
    "function_fields.relations": ("groups.relations",),
    "function_fields.s_units": ("function_fields.fundamental_unit",),
    "function_fields.square_roots": ("curves.square_roots",),
    "function_fields.torsion": ("torsion.orders",),
    "function_fields.units": ("function_fields.unit_element",),
    "multidimensional.chains": ("field_units.chains",),
    "multidimensional.forms": ("field_units.forms",),
    "multidimensional.lattices": ("field_units.lattices",),
    "multidimensional.orders": ("field_units.orders",),
    "multidimensional.pari_units": ("field_units.pari_units",),
    "multidimensional.pictures": ("field_units.pictures",),
    "multidimensional.places": ("field_units.places",),
    "multidimensional.polygons": ("field_units.polygons",),
    "multidimensional.power_products": ("field_units.power_products",),
    "multidimensional.regulator_bounds": ("field_units.regulator_bounds",),
    "multidimensional.saturation": ("field_units.saturation",),
    "multidimensional.short_vectors": ("field_units.short_vectors",),
    "multidimensional.steps": ("core.budget",),
    "multidimensional.suborders": ("field_units.suborders",),
    "multidimensional.unit_proofs": ("field_units.unit_proofs",),
    "multidimensional.unit_search": ("field_units.unit_search",),
    "multidimensional.units": ("field_units.units",),
    "reading": (),
    "reading.cells": ("tables.cells", "tables.rows"),
    "reading.divisor_sums": ("curves.hyperelliptic.divisor_sums",),
    "reading.divisor_text": ("curves.curve_text", "curves.hyperelliptic.divisor_text"),
    "reading.family_text": ("search.family_text",),
    "reading.formulas": ("formulas.grammar",),
    "reading.group_text": ("formulas.group_text",),
    "reading.integrand_text": ("integrals.integrand_text",),
    "reading.json_rows": ("tables.records",),
    "reading.latex_tables": ("tables.latex_tables",),
    "reading.polynomial_text": ("formulas.polynomial_text",),
    "reading.program_lists": ("tables.program_lists", "tables.programs"),
    "reading.tables": ("tables.text_tables", "tables.workbooks"),
    "reading.text_files": ("tables.text_files", "workers.writing"),
    "search.cluster": ("workers.cluster",),
    "search.ordered_map": ("workers.ordered_map",),
    "search.remote": ("workers.remote",),
    "search.store": ("workers.store",),
    "search.workers": ("workers.local",),
    "torsion.certificate_base": ("certificates.base",),
    "torsion.certificate_format": ("certificates.writing",),
    "torsion.certificate_kinds": ("certificates.reader",),
    "torsion.checker": (
        "certificates.hyperelliptic.checker",
        "certificates.checker",
        "torsion.order_checker",
    ),
    "torsion.subgroups.charts": ("curves.hyperelliptic.charts", "curves.hyperelliptic.lifters"),
    "torsion.subgroups.completions": ("curves.completions",),
    "torsion.subgroups.heights": ("curves.hyperelliptic.heights",),
    "torsion.subgroups.lifting": ("curves.hyperelliptic.lifting",),
    "torsion.subgroups.pencils": ("curves.hyperelliptic.pencils",),
    "torsion.subgroups.sublattices": ("groups.spans",),
}


def _below_package(path: str) -> str:
    return path.removeprefix("sage_cf.") if path.startswith("sage_cf.") else ""


def moved_name(path: str, name: str) -> object:
    """Return what ``name`` was in the module ``path``."""
    if f"{_below_package(path)}.{name}" in MOVED:
        return importlib.import_module(f"{path}.{name}")
    if not name.startswith("__"):
        for home in MOVED.get(_below_package(path), ()):
            module = importlib.import_module(f"sage_cf.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {path!r} has no attribute {name!r}")


class _OldPaths(MetaPathFinder, Loader):
    """Python asks this finder last, so it serves only paths that have no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        old = _below_package(name)
        if old not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=any(key.startswith(f"{old}.") for key in MOVED))

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[_below_package(module.__name__)]
        names = [name for home in homes for name in dir(importlib.import_module(f"sage_cf.{home}"))]
        vars(module)["__all__"] = [name for name in names if not name.startswith("_")]
        vars(module)["__getattr__"] = partial(moved_name, module.__name__)


def serve_old_paths() -> None:
    """Let the paths in ``MOVED`` be imported."""
    sys.meta_path.append(_OldPaths())
