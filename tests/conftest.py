import json
from pathlib import Path

import pytest

import sage_cf.core  # noqa: F401  (starts Sage, so that tests can import its modules in any order)

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture
def shared_data():
    """Load a file of published cases from the optional folder beside the checkout."""

    def load(name):
        if not (SHARED_DATA / name).is_file():
            pytest.skip(f"{name} is not beside the checkout")
        return json.loads((SHARED_DATA / name).read_text(encoding="utf-8"))

    return load


@pytest.fixture
def run_command(capsys):
    """Run ``sage-cf`` in this process, and return its exit code, output and error output."""
    from sage_cf.cli.main import main

    def run(*words):
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run
