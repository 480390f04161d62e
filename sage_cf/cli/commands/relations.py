"""
Find all relations among divisor classes, or prove them independent.

Example: sage-cf relations "x^3 - x + 1" "(0, 1)" "(1, 1)" "(-1, 1)" --certificate points.json
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from sage_cf.cli import output
from sage_cf.cli.arguments import (
    AGAINST_HELP,
    CURVE_HELP,
    add_field_option,
    add_max_steps_option,
    positive_integer,
)
from sage_cf.workers.writing import write_beside

if TYPE_CHECKING:
    from sage_cf.curves.divisor_classes import JacobianElement


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("f", metavar="F", help=CURVE_HELP)
    parser.add_argument(
        "classes", nargs="+", metavar="CLASS", help="a class, given as for `order --place`"
    )
    parser.add_argument("--against", default="", help=AGAINST_HELP)
    add_field_option(parser)
    add_max_steps_option(parser)
    parser.add_argument(
        "--max-primes", type=positive_integer, metavar="N", help="a bound on the reductions"
    )
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the proof as JSON")
    parser.add_argument(
        "--script", type=Path, metavar="FILE", help="write the proof as a stand-alone Sage script"
    )
    output.add_json_option(parser)


def read_classes(arguments: argparse.Namespace, texts: Sequence[str]) -> list[JacobianElement]:
    """Read classes on the curve of a command."""
    from sage_cf.curves.curve_text import read_divisor_class

    if not all(text.strip() for text in texts):
        raise ValueError("a class is empty; write inf for inf+ - inf-")
    options = {"field": arguments.field, "against": arguments.against}
    return [read_divisor_class(arguments.f, text, **options) for text in texts]


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.curves.hyperelliptic.divisor_text import a_invariant_hint
    from sage_cf.torsion.relations import class_relations

    classes = read_classes(arguments, arguments.classes)
    if hint := a_invariant_hint(arguments.f):
        output.note(hint)
    limits = {"max_steps": arguments.max_steps, "max_primes": arguments.max_primes}
    written = {}
    if arguments.certificate is None and arguments.script is None:
        basis = class_relations(classes, **limits)
    else:
        basis, proof = class_relations(classes, certificate=True, **limits)
        if arguments.certificate is not None:
            written["certificate"] = write_beside(arguments.certificate, proof.to_json() + "\n")
        if arguments.script is not None:
            written["script"] = write_beside(arguments.script, proof.to_script())
    curve, rows = classes[0].parent().curve, [list(row) for row in basis.rows()]
    names = [str(D.divisor()) for D in classes]
    torsion = [d for d in basis.elementary_divisors() if d > 1]
    result: dict[str, object] = {"curve": str(curve), "field": curve.field}
    if arguments.json:
        result |= {"classes": names, "relations": rows}
    else:
        result |= {f"D{i}": name for i, name in enumerate(names, 1)}
        equations = {f"relation {i}": _equation(row) for i, row in enumerate(rows, 1)}
        result |= equations or {"relations": "none: the classes are independent"}
    result["rank"] = len(classes) - len(rows)
    result["torsion"] = torsion if torsion or arguments.json else "none"
    stream = output.stream_beside(arguments.certificate, arguments.script)
    output.print_result(result | written, arguments.json, stream)
    return output.SUCCESS


def _equation(row: Sequence[int]) -> str:
    terms = (
        f" {'+' if n > 0 else '-'} {'' if abs(n) == 1 else f'{abs(n)}*'}D{i}"
        for i, n in enumerate(row, 1)
        if n
    )
    return "".join(terms).removeprefix(" + ") + " = 0"
