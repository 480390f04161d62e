"""
Recompute the papers, and show printed and computed values side by side.

Known misprints are marked. The exit code is 1 if any other value differs.
"""

from __future__ import annotations

import argparse
import importlib
import textwrap
from collections import Counter
from dataclasses import asdict

from sage_cf.cli import output
from sage_cf.papers import PAPERS
from sage_cf.papers.report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paper", nargs="?", metavar="PAPER", help=f"one of {', '.join(PAPERS)} (default: all)"
    )
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--brief", action="store_true", help="show each paper's headline only")
    output.add_json_option(formats)


def run(arguments: argparse.Namespace) -> int:
    reports = {}
    for name in _chosen(arguments.paper):
        reports[name] = importlib.import_module(f"sage_cf.papers.{PAPERS[name]}").report()
        if not arguments.json and not arguments.brief:
            _print(reports[name])
    if arguments.brief:
        _print_headlines(reports)
    differences = sum(len(report.differences()) for report in reports.values())
    if arguments.json:
        papers = {name: asdict(report) for name, report in reports.items()}
        output.print_result({"papers": papers, "unexplained": differences}, as_json=True)
    else:
        print(f"Unexplained differences: {differences}")
    return output.REFUTED if differences else output.SUCCESS


def _chosen(word: str | None) -> list[str]:
    if word is None:
        return list(PAPERS)
    # An author's name is enough, and a year may follow it.
    start = word.strip().lower().replace("_", "-").rstrip("-0123456789")
    names = [name for name in PAPERS if f"-{start}-" in f"-{name}-"]
    if not names:
        raise ValueError(f"there is no paper {word!r}; choose from {', '.join(PAPERS)}")
    return names


def _print_headlines(reports: dict[str, Report]) -> None:
    rows = []
    for name, report in reports.items():
        rows.append([name.title(), "", "", ""])
        rows += [[f"- {r.item}", r.printed, r.computed, r.crosscheck] for r in report.headline]
    output.print_table(["", "printed", "computed", "cross-check"], rows)
    counts = Counter(row.status for report in reports.values() for row in report.rows)
    print("\nAll rows:", ", ".join(f"{status} {count}" for status, count in counts.items()))
    print("The full tables: sage-cf reproduce [PAPER]")


def _print(report: Report) -> None:
    print(textwrap.fill(report.citation, 100), end="\n\n")
    output.print_table(
        ["item", "printed", "computed", "cross-check", "status"],
        [(r.item, r.printed, r.computed, r.crosscheck, r.status) for r in report.rows],
        width=30,
    )
    print()
    notes = [f"{row.item}: {row.note}" for row in report.rows if row.note]
    for note in notes + report.remarks:
        print(textwrap.fill(note, 100, initial_indent="- ", subsequent_indent="  "))
    counts = Counter(row.status for row in report.rows)
    print("Rows:", ", ".join(f"{status} {count}" for status, count in counts.items()), end="\n\n\n")
