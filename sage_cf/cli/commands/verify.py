"""
Decide a table of torsion claims.

The file is CSV, TSV, JSON or JSON Lines. Its columns are f and order, and as needed label, field,
h, against, and the divisor: place and root, x and y, or point. Without a divisor, the claim is
about inf+ - inf-. Each row ends as confirmed, refuted, undecided or unreadable.

The exit code is 1 if a row is refuted; otherwise 2 if one is unreadable; otherwise 3 if one is
undecided; otherwise 0.
"""

from __future__ import annotations

import argparse
import csv
import sys
from collections import Counter
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from sage_cf.claims.claim_files import read_claims
from sage_cf.cli import output
from sage_cf.cli.arguments import AGAINST_HELP, add_field_option, add_max_steps_option
from sage_cf.reading.text_files import read_text, spreadsheet_text

# In the order in which they decide the exit code.
_EXIT_CODES = {
    "refuted": output.REFUTED,
    "unreadable": output.BAD_INPUT,
    "undecided": output.UNDECIDED,
    "confirmed": output.SUCCESS,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the claims, or - for standard input")
    parser.add_argument(
        "--certificates", type=Path, metavar="FOLDER", help="write a certificate for each row"
    )
    parser.add_argument("--against", default="", help=f"for rows without one: {AGAINST_HELP}")
    add_field_option(parser)
    parser.add_argument("--encoding", help="the code page, such as cp1251 (default: detected)")
    add_max_steps_option(parser)
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--csv", action="store_true", help="print the result as CSV")
    output.add_json_option(formats)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.claims.verdicts import Verdict, judge
    from sage_cf.core.progress import Progress

    ignored: set[str] = set()
    claims = read_claims(read_text(arguments.file, arguments.encoding), ignored)
    if not claims:
        raise ValueError(f"{arguments.file} holds no claims")
    if ignored:
        names = ", ".join(sorted(output.one_line(name) or "(no heading)" for name in ignored))
        print(f"sage-cf: these columns are not read: {names}", file=sys.stderr)
    if arguments.certificates is not None:
        arguments.certificates.mkdir(parents=True, exist_ok=True)
    defaults = {"field": arguments.field, "against": arguments.against}
    table = csv.writer(sys.stdout, lineterminator="\n")
    if arguments.csv:
        table.writerow(column.name for column in fields(Verdict))
    rows = []
    with Progress("verifying", len(claims), "rows") as progress:
        for claim in claims:
            row = asdict(judge(claim, defaults, arguments.max_steps, arguments.certificates))
            rows.append(row)
            progress.clear()
            if arguments.csv:
                table.writerow(spreadsheet_text("" if c is None else str(c)) for c in row.values())
            elif not arguments.json:
                print(output.one_line(_sentence(row)), flush=True)
            progress.advance()
    found = Counter(row["status"] for row in rows)
    counts = {s: found[s] for s in ("confirmed", "refuted", "undecided", "unreadable")}
    if arguments.json:
        output.print_result({"rows": rows, "summary": counts}, as_json=True)
    elif not arguments.csv:
        print(", ".join(f"{count} {status}" for status, count in counts.items() if count))
    return next(code for status, code in _EXIT_CODES.items() if counts[status])


def _sentence(row: dict[str, Any]) -> str:
    parts = [f"line {row['line']}" + (f" ({row['label']})" if row["label"] else ""), row["status"]]
    if row["order"] is not None:
        denial = f", not {row['claimed']}" if row["status"] == "refuted" else ""
        parts.append(f"{row['divisor']} has order {row['order']}{denial}")
    if row["cause"] is not None:
        parts.append(("" if row["order"] is None else "no certificate: ") + row["cause"])
    return ": ".join(parts)
