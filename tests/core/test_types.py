"""The stubs of Sage's types say enough for mypy to tell them apart."""

import ast
from pathlib import Path

import pytest

from sage_cf.core import types

PACKAGE = Path(types.__file__).parents[1]
PROGRAM = """
from sage_cf.core.types import Polynomial
from sage_cf.curves.polynomials import is_separable

def use(f: Polynomial) -> None:
    is_separable(f * f.derivative())
    is_separable(f.base_ring())
    is_separable(f.leading_coefficient())
"""


def test_mypy_rejects_a_field_or_a_constant_for_a_polynomial(monkeypatch, tmp_path):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(PACKAGE.parent)
    (program := tmp_path / "program.py").write_text(PROGRAM)
    report = api.run(["--follow-imports=silent", str(program)])[0]
    errors = [line for line in report.splitlines() if ": error:" in line]
    assert [line.split(":")[1] for line in errors] == ["7", "8"], report


def test_every_name_of_the_stubs_exists():
    tree = ast.parse((PACKAGE / "core" / "types.pyi").read_text())
    names = {node.name for node in tree.body if isinstance(node, ast.ClassDef)}
    names |= {node.target.id for node in tree.body if isinstance(node, ast.AnnAssign)}
    assert {name for name in names if name[0] != "_"} == set(types.__all__)
