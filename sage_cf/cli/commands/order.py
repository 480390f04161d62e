"""
Find the order of a divisor class, or prove it infinite.

Example: sage-cf order "x^5 + 1" --place "(0, 1)" --certificate five.json
"""

from __future__ import annotations

import argparse
from pathlib import Path

from sage_cf.cli import output
from sage_cf.cli.arguments import AGAINST_HELP, add_curve_arguments
from sage_cf.reading.text_files import write_beside


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_curve_arguments(
        parser, "a polynomial u, a point (x, y), a pair (u, v), or inf (default) for inf+ - inf-"
    )
    parser.add_argument("--against", default="", help=AGAINST_HELP)
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the proof as JSON")
    parser.add_argument(
        "--script", type=Path, metavar="FILE", help="write the proof as a stand-alone Sage script"
    )
    output.add_json_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.curves.divisors import Divisor
    from sage_cf.reading.divisor_text import read_divisor
    from sage_cf.torsion import divisor_order, torsion_certificate

    named = read_divisor(
        arguments.f,
        field=arguments.field,
        place=arguments.place,
        root=arguments.root,
        against=arguments.against,
    )
    divisor = Divisor(*named)
    result = {"curve": str(divisor.curve), "field": divisor.curve.field, "divisor": str(divisor)}
    if arguments.certificate is None and arguments.script is None:
        result["order"] = output.order_value(divisor_order(*named, max_steps=arguments.max_steps))
    else:
        certificate = torsion_certificate(*named, max_steps=arguments.max_steps)
        result["order"] = output.order_value(certificate.order())
        if arguments.certificate is not None:
            result["certificate"] = write_beside(
                arguments.certificate, certificate.to_json() + "\n"
            )
        if arguments.script is not None:
            result["script"] = write_beside(arguments.script, certificate.to_script())
    output.print_result(result, arguments.json)
    return output.SUCCESS
