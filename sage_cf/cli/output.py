"""What the commands print: labelled lines, tables and JSON, and their exit codes."""

from __future__ import annotations

import argparse
import contextlib
import csv
import json
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from sage_cf.claims.wording import one_line as one_line
from sage_cf.claims.wording import order_value as order_value
from sage_cf.claims.wording import with_flag as with_flag
from sage_cf.tables.text_files import spreadsheet_text
from sage_cf.workers.writing import is_standard_output, write_beside

if TYPE_CHECKING:
    from sage_cf.certificates.base import Certificate

SUCCESS = 0
REFUTED = 1  # Also a failed check, or an unexplained difference.
BAD_INPUT = 2
UNDECIDED = 3
INTERNAL_ERROR = 70
HUNG_UP = 129
INTERRUPTED = 130


def add_json_option(parser: argparse._ActionsContainer) -> None:
    """Add ``--json``."""
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def print_result(result: Mapping[str, object], as_json: bool, file: TextIO | None = None) -> None:
    """Print ``result`` as JSON, or as one labelled line for each value that is not ``None``."""
    if as_json:
        print(json.dumps(result, indent=2, default=_jsonable), file=file)
        return
    shown = {key.replace("_", " "): value for key, value in result.items() if value is not None}
    width = max(map(len, shown)) + 1
    for label, value in shown.items():
        print(f"{label + ':':{width}} {_text(value)}", file=file)


def json_line(result: Mapping[str, object]) -> str:
    """Return ``result`` as JSON on one line."""
    return json.dumps(result, default=_jsonable)


def is_signal(error: BaseException) -> bool:
    """Tell whether a command was stopped from outside. Sage turns a hangup into ``SystemExit``."""
    return isinstance(error, KeyboardInterrupt | SystemExit)


def print_last_words(text: str) -> None:
    """Close the output of a command that was stopped, unless it is the output that has failed."""
    with contextlib.suppress(OSError):
        print(text, flush=True)


def stream_beside(*paths: Path | None) -> TextIO:
    """Return where the result goes: standard error, if one of these files takes the output."""
    is_taken = any(path is not None and is_standard_output(path) for path in paths)
    return sys.stderr if is_taken else sys.stdout


def note(text: str) -> None:
    """Say on standard error how the input was read."""
    print(f"sage-cf: {one_line(text)}", file=sys.stderr)


def write_proof(certificate: Certificate, arguments: argparse.Namespace) -> dict[str, Path]:
    """Write ``--certificate`` and ``--script``, and return the names that they got."""
    written = {}
    if arguments.certificate is not None:
        written["certificate"] = write_beside(arguments.certificate, certificate.to_json() + "\n")
    if arguments.script is not None:
        written["script"] = write_beside(arguments.script, certificate.to_script())
    return written


def code_of_rows(counts: Mapping[str, int]) -> int:
    """Return the exit code for a table whose rows ended in these ways."""
    codes = {"refuted": REFUTED, "unreadable": BAD_INPUT, "undecided": UNDECIDED}
    return next((code for status, code in codes.items() if counts.get(status)), SUCCESS)


class CsvRows:
    """Prints rows as CSV that is safe in a terminal or spreadsheet. The first gives the header."""

    def __init__(self) -> None:
        self._headings: list[str] = []

    def write(self, row: Mapping[str, object]) -> None:
        """Print one row at once."""
        lines: list[Iterable[object]] = [] if self._headings else [row]
        self._headings = self._headings or list(row)
        for line in [*lines, map(row.get, self._headings)]:
            cells = ("" if cell is None else spreadsheet_text(one_line(str(cell))) for cell in line)
            csv.writer(sys.stdout, lineterminator="\n").writerow(cells)
        sys.stdout.flush()


def print_table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    width: int = 36,
    file: TextIO | None = None,
) -> None:
    """Print aligned columns, wrapping cells longer than ``width``."""
    lines: list[Sequence[str]] = [header]
    for row in rows:
        cells = [textwrap.wrap(_text(cell), width, break_on_hyphens=False) or [""] for cell in row]
        lines.extend(zip_longest(*cells, fillvalue=""))
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * column_width for column_width in widths])
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip(), file=file)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    return "" if value is None else str(value)


def _jsonable(value: object) -> int | str:
    """Write Sage's integers as numbers, and its other objects as they print."""
    from sage.rings.integer import Integer

    return int(value) if isinstance(value, Integer) else str(value)
