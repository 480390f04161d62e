"""
Search a family of curves for classes of finite order.

Fedorov's family of genus 3 takes --h0 and eight ranges, for f00, f01, f10, f11, f20, f21, f30, f31:

  sage-cf search --h0 1 2 --box 0:1 -1:1 -1:1 -1:1 -1:1 -2:2 -1:1 1:2 --max-order 60

Your own family is a polynomial in x and in parameters, each with its range:

  sage-cf search "x^5 + a*x^2 + b*x + 1" --place x --root 1 --box a=-50:50 b=-50:50 --max-order 40

The range height:N is every fraction a/b with |a| <= N and 1 <= b <= N. Parameters may divide:

  sage-cf search "x^6 + a*x^2 + x/b + 1" --box a=-50:50 b=height:30 --max-order 40

The work is kept in the store. After an interruption, the same command goes on from there.
"""

from __future__ import annotations

import argparse
import contextlib
import re
import sys
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from sage_cf.cli import output
from sage_cf.cli.arguments import AGAINST_HELP, add_max_steps_option, positive_integer
from sage_cf.cli.plots import add_plot_option, save_plot
from sage_cf.workers.writing import write_beside

if TYPE_CHECKING:
    from sage_cf.search import CurveFamily
    from sage_cf.search.hits import Hit
    from sage_cf.search.ranges import Range
    from sage_cf.search.results import SearchResult

_INTEGER = "[+-]?[0-9]+"
_RANGE = re.compile(
    rf"(?:(?P<name>[A-Za-z]\w*)=)?(?:(?P<low>{_INTEGER})(?:(?::|\.\.)(?P<high>{_INTEGER}))?"
    r"|(?i:h|height)(?::?(?P<height>[0-9]+)|\((?P<bracketed>[0-9]+)\)))",
    re.ASCII,
)


def _words(text: str) -> list[str]:
    return text.replace("\N{MINUS SIGN}", "-").replace(",", " ").split()


def _integer(digits: str) -> int:
    return int(Decimal(digits))  # On its own, int refuses more than 4,300 digits.


def _ranges(text: str) -> list[tuple[str | None, tuple[int, int] | int]]:
    """Return the names, each with two ends or with a height."""
    ranges: list[tuple[str | None, tuple[int, int] | int]] = []
    for word in _words(text):
        if not (found := _RANGE.fullmatch(word)):
            raise argparse.ArgumentTypeError(
                f"expected LOW:HIGH or height:N, each with or without NAME=, not {word!r}"
            )
        name, low, high, height, bracketed = found.groups()
        ends = (_integer(low), _integer(high or low)) if low else _integer(height or bracketed)
        ranges.append((name, ends))
    return ranges


def _integers(text: str) -> list[int]:
    if not all(re.fullmatch(_INTEGER, word) for word in _words(text)):
        raise argparse.ArgumentTypeError(f"expected integers, not {text.strip()!r}")
    return list(map(_integer, _words(text)))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("f", nargs="?", metavar="F", help="a polynomial in x and the parameters")
    parser.add_argument(
        "--h0", nargs="+", type=_integers, metavar="N", help="Fedorov's family, with h = x^2 + h0"
    )
    parser.add_argument(
        "--box",
        nargs="+",
        type=_ranges,
        required=True,
        metavar="RANGE",
        help="LOW:HIGH with both ends, or height:N",
    )
    parser.add_argument("--place", help="a polynomial, or inf for inf+ - inf- (default)")
    parser.add_argument("--root", help="the value of y at the place")
    parser.add_argument("--against", help=AGAINST_HELP)
    parser.add_argument(
        "--max-order", type=positive_integer, required=True, metavar="N", help="the largest order"
    )
    parser.add_argument(
        "--min-order", type=positive_integer, default=1, metavar="N", help="the smallest order"
    )
    parser.add_argument(
        "--distinct",
        action="store_true",
        help="keep one of the hits that differ by x -> -x or y -> -y",
    )
    parser.add_argument(
        "--isomorphic",
        action="store_true",
        help="keep one hit for each curve up to isomorphism over Q",
    )
    parser.add_argument(
        "--details",
        nargs="+",
        choices=("torsion", "reduced", "simple"),
        help="add to each hit its torsion subgroup, a reduced model, or a proof that the Jacobian "
        "is geometrically simple",
    )
    parser.add_argument(
        "--store", type=Path, metavar="FILE", help="default: a file here, named after the search"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=positive_integer, metavar="N", help="default: all cores")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.add_argument(
        "--export", type=Path, metavar="FILE", help="write the hits as CSV for sage-cf verify"
    )
    add_max_steps_option(parser)
    add_plot_option(parser)
    output.add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.core.plotting import graphics
    from sage_cf.search import search_torsion
    from sage_cf.search.driver import store_name

    family = _family(arguments)
    store = arguments.store or Path(store_name(family, arguments.min_order, arguments.max_order))
    for path in filter(None, (arguments.export, arguments.plot)):
        if path.resolve() == store.resolve():
            raise ValueError(f"{path} is the store; name another file")
        if not path.parent.is_dir():
            raise ValueError(f"there is no folder {path.parent}")
        if path.is_dir():
            raise ValueError(f"{path} is a folder; name a file")
    if arguments.plot is not None:
        graphics()  # What is missing is told now, and not after the search.
    try:
        hits = search_torsion(
            family,
            arguments.max_order,
            min_order=arguments.min_order,
            distinct="isomorphic" if arguments.isomorphic else arguments.distinct,
            store=store,
            workers=arguments.workers,
            scheduler=arguments.scheduler,
            max_steps=arguments.max_steps,
        )
    except (KeyboardInterrupt, SystemExit, ChildProcessError, ConnectionError):
        with contextlib.suppress(OSError):  # After a hangup the terminal is gone.
            advice = f"sage-cf: the work so far is in {store}; the same command resumes"
            print(advice, file=sys.stderr)
        raise
    result = {"candidates": family.cardinality(), "hits": len(hits), "store": store}
    _report(arguments, hits, result)
    return output.SUCCESS


def _report(arguments: argparse.Namespace, hits: SearchResult, result: dict[str, object]) -> None:
    from sage_cf.search.exports import all_details, checked_details, claims_csv

    details = checked_details(arguments.details or ())
    found = list(all_details(hits, len(hits), details, arguments.workers, arguments.scheduler))
    if arguments.export is not None:
        result["export"] = write_beside(arguments.export, claims_csv(hits, details, found))
    if arguments.plot is not None:
        save_plot(hits.plot(), arguments.plot)
    if "torsion" in details and (count := sum(more["torsion"] is None for more in found)):
        result["open_groups"] = count
    if arguments.json:
        result["orders"] = [{"order": n, "hits": count} for n, count in hits.orders().items()]
        result["curves"] = [_record(hit) | more for hit, more in zip(hits, found)]
    with contextlib.redirect_stdout(output.stream_beside(arguments.export)):
        output.print_result(result, arguments.json)
        if arguments.json or not len(hits):
            return
        print()
        rows = ((*row[:3], output.order_value(row[3]), row[4]) for row in hits.summary())
        output.print_table(["order", "hits", "smallest f", "place", "root"], rows, width=80)
        if details and arguments.export is None:
            print()
            output.print_table(
                ["parameters", "order", *(column.replace("_", " ") for column in found[0])],
                (
                    (hit._label(), hit.order(), *(_shown(value) for value in more.values()))
                    for hit, more in zip(hits, found)
                ),
                width=80,
            )


def _shown(value: object) -> str:
    return "?" if value is None else str(value)


def _record(hit: Hit) -> dict[str, object]:
    return {
        # Python neither writes nor reads a longer number in JSON.
        "parameters": {
            name: str(value) if abs(value) >= 10**4300 else value
            for name, value in hit.parameters.items()
        },
        "f": hit.f,
        "place": output.order_value(hit.h),
        "root": hit.root,
        "against": hit.against,
        "order": hit.order(),
    }


def _family(arguments: argparse.Namespace) -> CurveFamily:
    from sage_cf.search import FedorovFamily, Height

    entries = [entry for group in arguments.box for entry in group]
    names = [name for name, _ in entries]
    ranges = [Height(ends) if isinstance(ends, int) else ends for _, ends in entries]
    if (arguments.f is None) == (arguments.h0 is None):
        raise ValueError("give either a polynomial F, or --h0 for Fedorov's family")
    if arguments.f is not None:
        if None in names or "x" in names or len(set(names)) < len(names):
            raise ValueError("--box must name each parameter once, as in a=-5:5; x is the variable")
        return _own_family(arguments, dict(zip(names, ranges)))
    if arguments.place or arguments.root or arguments.against or any(names):
        raise ValueError("Fedorov's family takes no --place, --root, --against, or names in --box")
    return FedorovFamily([value for group in arguments.h0 for value in group], ranges)


def _own_family(arguments: argparse.Namespace, box: dict[str, Range]) -> CurveFamily:
    from sage_cf.core.types import Infinity
    from sage_cf.search import CurveFamily
    from sage_cf.search.family_text import read_family_curve, read_family_formula

    is_finite = (arguments.place or "inf").strip().lower() not in ("inf", "infinity", "oo")
    if is_finite and "," in arguments.place:
        raise ValueError("give a point (s, t) of a family as --place 'x - s' --root t")
    return CurveFamily(
        read_family_curve(arguments.f, list(box)),
        box,
        read_family_formula(arguments.place, list(box)) if is_finite else Infinity,
        None if arguments.root is None else read_family_formula(arguments.root, list(box)),
        (arguments.against or "infinity").strip(),
    )
