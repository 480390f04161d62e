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
