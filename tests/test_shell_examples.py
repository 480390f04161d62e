"""
Run the ``console`` blocks of the README and the manual, each page in a folder of its own.

``cat FILE`` makes the file, if it is not there yet, from the lines that follow. Those that follow
any other command are its output and errors, in which ``...`` matches anything.
"""

import doctest
import re
import shlex
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(
    r"^( *)\.\. code-block:: console\n\n((?:\1 +.*\n|\n)+)|^()```console\n([^`]*)```", re.MULTILINE
)
PAGES = [
    p
    for p in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.rst"))]
    if BLOCK.search(p.read_text())
]


def examples(page):
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        text = textwrap.dedent(block[2] or block[4]).replace("\\\n", " ")
        for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            yield shlex.split(command), shown.strip("\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_shell_examples(page, run_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for (program, *words), shown in examples(page):
        if program == "cat":
            if not (file := Path(words[0])).exists():
                file.write_text(shown + "\n", encoding="utf-8")
            printed = file.read_text(encoding="utf-8")
        else:
            assert program == "sage-cf", "a command that cannot be run belongs in a block of sh"
            target = words[-1] if words[-2:-1] == [">"] else None
            _, out, err = run_command(*(words[:-2] if target else words))
            printed = err if target else err + out
            if target:
                Path(target).write_text(out, encoding="utf-8")
        matches = doctest.OutputChecker().check_output(shown + "\n", printed + "\n", flags)
        assert matches, f"{shlex.join([program, *words])} printed:\n{printed}"


def test_the_manual_has_shell_examples():
    assert sum(len(list(examples(page))) for page in PAGES) >= 10
