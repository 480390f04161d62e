"""
Run Sage's doctester on every docstring, the README and the manual.

Usage: ``python doctest_runner.py [FILE_OR_FOLDER ...]``. Fails when an example fails or none ran.
"""

from __future__ import annotations

import importlib.util
import logging
import os
import re
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
SUFFIXES = (".py", ".pyx", ".rst", ".md")
# Examples marked "# optional - NAME" run where this module is installed.
OPTIONAL_MODULES = {"plot": "sage.plot.line", "dask": "distributed"}


def files_with_examples(paths: list[Path]) -> list[Path]:
    """Return the files at or below ``paths`` that hold a Sage prompt."""
    found = [file for path in paths for file in (path.rglob("*") if path.is_dir() else [path])]
    return sorted(
        file
        for file in found
        if file.suffix in SUFFIXES
        and "_build" not in file.parts
        and re.search(r"^\s*sage: ", file.read_text(encoding="utf-8"), re.MULTILINE)
    )


def markdown_as_rst(file: Path, folder: Path) -> Path:
    """Copy the fenced blocks of ``file`` into ``folder`` as reST, keeping the line numbers."""
    lines, inside = [], False
    for line in file.read_text(encoding="utf-8").splitlines():
        if line.startswith("```"):
            inside = not inside
            lines.append("::" if inside else "")
        else:
            lines.append(f"    {line}" if inside else "")
    copy = folder / f"{file.stem}.rst"
    copy.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return copy


def is_installed(module: str) -> bool:
    """Tell whether ``module`` can be found."""
    try:
        return importlib.util.find_spec(module) is not None
    except ImportError:
        return False


def run(files: list[Path], scratch: Path) -> int:
    """Run the examples of ``files``, and return the exit status."""
    import sage_cf.core  # noqa: F401  (starts Sage)

    # isort: split
    from sage.doctest.control import DocTestController, DocTestDefaults

    # Some versions of matplotlib report on fonts that Sage asks for, which is no failure.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    counts: list[int] = []

    class CountingController(DocTestController):
        """Reads the number of examples off the log, the one place where every Sage gives it."""

        def log(self, text: str, end: str = "\n") -> None:
            counts.extend(map(int, re.findall(r"^\s*\[(\d+) tests?,", text)))
            super().log(text, end)

    options = DocTestDefaults(
        environment="sage.repl.ipython_kernel.all_jupyter"
        if is_installed("sage.all")
        else "sage.all__sagemath_schemes",
        force_lib=False,
        nthreads=min(4, os.cpu_count() or 1),
        optional={"sage", *(tag for tag, name in OPTIONAL_MODULES.items() if is_installed(name))},
        stats_path=str(scratch / "timings.json"),
        timeout=900,
        warn_long=0,
    )
    sources = [markdown_as_rst(file, scratch) if file.suffix == ".md" else file for file in files]
    status = CountingController(options, [str(source) for source in sources]).run()
    examples = sum(counts)
    print(f"{examples} examples ran in {len(files)} files")
    return status or int(examples == 0)


def main(arguments: list[str]) -> int:
    """Test the named paths, or the whole project."""
    paths = [Path(argument).resolve() for argument in arguments]
    files = files_with_examples(paths or [ROOT / "sage_cf", ROOT / "README.md", ROOT / "docs"])
    if not files:
        print("no examples were found", file=sys.stderr)
        return 1
    with tempfile.TemporaryDirectory() as scratch:
        return run(files, Path(scratch))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
