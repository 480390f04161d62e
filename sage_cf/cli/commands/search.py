"""
Search a family of curves for classes of finite order.

Fedorov's family of genus 3 takes --h0 and eight ranges, for f00, f01, f10, f11, f20, f21, f30, f31:

  sage-cf search --h0 1 2 --box 0:1 -1:1 -1:1 -1:1 -1:1 -2:2 -1:1 1:2 --max-order 60

Your own family is a polynomial in x and in parameters, each with its range:

  sage-cf search "x^5 + a*x^2 + b*x + 1" --place x --root 1 --box a=-50:50 b=-50:50 --max-order 40

The work is kept in the store. After an interruption, the same command goes on from there.
"""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path
from typing import Any

from sage_cf.cli import output
from sage_cf.cli.arguments import AGAINST_HELP, positive_integer
from sage_cf.cli.plots import add_plot_option, save_plot
from sage_cf.reading.text_files import write_beside

_RANGE = re.compile(r"(?:([A-Za-z]\w*)=)?([+-]?[0-9]+)(?:(?::|\.\.)([+-]?[0-9]+))?", re.ASCII)


def _words(text: str) -> list[str]:
    return text.replace("\N{MINUS SIGN}", "-").replace(",", " ").split()


def _ranges(text: str) -> list[tuple[str | None, tuple[int, int]]]:
    ranges = []
    for word in _words(text):
        if not (found := _RANGE.fullmatch(word)):
            raise argparse.ArgumentTypeError(f"expected LOW:HIGH or NAME=LOW:HIGH, not {word!r}")
        ranges.append((found[1], (int(found[2]), int(found[3] or found[2]))))
    return ranges


def _integers(text: str) -> list[int]:
    try:
        return [int(word) for word in _words(text)]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected integers, not {text.strip()!r}") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("f", nargs="?", metavar="F", help="a polynomial in x and the parameters")
    parser.add_argument(
        "--h0", nargs="+", type=_integers, metavar="N", help="Fedorov's family, with h = x^2 + h0"
    )
    parser.add_argument(
        "--box", nargs="+", type=_ranges, required=True, metavar="RANGE", help="ends included"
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
        "--store", type=Path, metavar="FILE", help="default: a file here, named after the search"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=positive_integer, metavar="N", help="default: all cores")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    parser.add_argument(
        "--export", type=Path, metavar="FILE", help="write the hits as CSV for sage-cf verify"
    )
    add_plot_option(parser)
    output.add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.search import search_torsion
    from sage_cf.search.driver import store_name

    family = _family(arguments)
    store = arguments.store or Path(store_name(family, arguments.min_order, arguments.max_order))
    for path in filter(None, (arguments.export, arguments.plot)):
        if path.resolve() == store.resolve():
            raise ValueError(f"{path} is the store; name another file")
        if not path.parent.is_dir():
            raise ValueError(f"there is no folder {path.parent}")
    try:
        hits = search_torsion(
            family,
            arguments.max_order,
            min_order=arguments.min_order,
            distinct=arguments.distinct,
            store=store,
            workers=arguments.workers,
            scheduler=arguments.scheduler,
        )
    except (KeyboardInterrupt, ChildProcessError, ConnectionError):
        print(f"sage-cf: the work so far is in {store}; the same command resumes", file=sys.stderr)
        raise
    result = {"candidates": family.cardinality(), "hits": len(hits), "store": store}
    if arguments.export is not None:
        result["export"] = write_beside(arguments.export, hits.to_csv())
    if arguments.plot is not None:
        save_plot(hits.plot(), arguments.plot)
    if arguments.json:
        orders = [{"order": order, "hits": count} for order, count in hits.orders().items()]
        result |= {"orders": orders, "curves": [_record(hit) for hit in hits]}
    output.print_result(result, arguments.json)
    if len(hits) and not arguments.json:
        print()
        rows = ((*row[:3], output.order_value(row[3]), row[4]) for row in hits.summary())
        output.print_table(["order", "hits", "smallest f", "place", "root"], rows, width=80)
    return output.SUCCESS


def _record(hit: Any) -> dict[str, Any]:
    return {
        "parameters": hit.parameters,
        "f": hit.f,
        "place": output.order_value(hit.h),
        "root": hit.root,
        "against": hit.against,
        "order": hit.order(),
    }


def _family(arguments: argparse.Namespace) -> Any:
    from sage_cf.search import FedorovFamily

    ranges = [entry for group in arguments.box for entry in group]
    if (arguments.f is None) == (arguments.h0 is None):
        raise ValueError("give either a polynomial F, or --h0 for Fedorov's family")
    if arguments.f is not None:
        return _own_family(arguments, ranges)
    if arguments.place or arguments.root or arguments.against or any(name for name, _ in ranges):
        raise ValueError("Fedorov's family takes no --place, --root, --against, or names in --box")
    h0 = [value for group in arguments.h0 for value in group]
    return FedorovFamily(h0, [ends for _, ends in ranges])


def _own_family(arguments: argparse.Namespace, ranges: list[Any]) -> Any:
    from sage_cf.reading.formulas import plain_text
    from sage_cf.reading.polynomial_text import read_multivariate
    from sage_cf.search import CurveFamily

    box = dict(ranges)
    if None in box or "x" in box or len(box) < len(ranges):
        raise ValueError("--box must name each parameter once, as in a=-5:5; x is the variable")
    named = {"against": (arguments.against or "infinity").strip()}
    if (arguments.place or "inf").strip().lower() not in ("inf", "infinity", "oo"):
        if "," in arguments.place:
            raise ValueError("give a point (s, t) of a family as --place 'x - s' --root t")
        named["place"] = read_multivariate(arguments.place, [*box, "x"])
    if arguments.root is not None:
        named["root"] = read_multivariate(arguments.root, [*box, "x"])
    f = re.sub(r"^y *\^ *[({]?2[)}]? *=", "", plain_text(arguments.f))
    if re.match(r"[^=]*y[^=]*=", f):
        raise ValueError("a family is y^2 = f; for y^2 + h*y = f, search f + h^2/4")
    return CurveFamily(read_multivariate(f, [*box, "x"]), box, **named)
