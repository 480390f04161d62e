import json

import pytest


@pytest.fixture
def verify(run_command, tmp_path):
    """Run ``sage-cf verify`` on a text, and return the exit code, the rows and the notes."""

    def run(content, *options):
        path = tmp_path / "claims"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        code, out, error = run_command("verify", path, *options)
        return code, json.loads(out)["rows"] if out and "--json" in options else out, error

    return run
