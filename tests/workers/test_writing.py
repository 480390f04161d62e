import errno
import os
from pathlib import Path

import pytest

from sage_cf.workers.writing import write_beside


def test_no_other_text_is_overwritten(tmp_path):
    names = [write_beside(tmp_path / "a.json", text).name for text in ("one", "two", "one", "two")]
    assert names == ["a.json", "a-2.json"] * 2
    assert sorted(file.read_text() for file in tmp_path.iterdir()) == ["one", "two"]


def test_a_full_disk_leaves_no_file_and_is_reported_by_name(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"cannot write .*proof\.json: No space"):
        write_beside(tmp_path / "proof.json", "text")
    assert list(tmp_path.iterdir()) == []


def test_a_dash_is_standard_output(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_beside(Path("-"), "text")
    assert capsys.readouterr().out == "text" and list(tmp_path.iterdir()) == []
