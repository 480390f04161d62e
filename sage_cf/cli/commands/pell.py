"""
Solve Pell's equation x^2 - D*y^2 = 1 for a polynomial or an algebraic integer D.

Examples: sage-cf pell "x^4 + x"
          sage-cf pell "3 + i" --field "Q(i)" --group
"""

from __future__ import annotations

import argparse
from typing import Any

from sage_cf.cli import output
from sage_cf.cli.arguments import add_field_option, add_max_steps_option, positive_integer
from sage_cf.cli.plots import add_plot_option, save_plot

_NUMBER_OPTIONS = ("method", "group", "assume_grh", "max_digits", "plot")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("D", help="a polynomial over the field, or an integer of the field")
    add_field_option(parser)
    parser.add_argument(
        "--power", type=positive_integer, default=1, metavar="N", help="give the N-th solution"
    )
    add_max_steps_option(parser)
    output.add_json_option(parser)
    polynomials = parser.add_argument_group("for a polynomial")
    polynomials.add_argument(
        "--max-degree", type=positive_integer, metavar="N", help="the largest degree to write out"
    )
    numbers = parser.add_argument_group("for a number")
    numbers.add_argument("--method", help="auto (default), grave or pari")
    numbers.add_argument("--group", action="store_true", help="give generators of all solutions")
    numbers.add_argument(
        "--assume-grh", action="store_true", help="do not prove that the generators are complete"
    )
    numbers.add_argument(
        "--max-digits", type=positive_integer, metavar="N", help="the longest unit to write out"
    )
    add_plot_option(numbers)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.curves.models import Curve
    from sage_cf.function_fields import polynomial_pell
    from sage_cf.reading.polynomial_text import read_curve, read_field

    f, h = read_curve(arguments.D, read_field(arguments.field))
    if f.degree() <= 0 and not h:
        return _run_for_number(f[0], arguments)
    for name in _NUMBER_OPTIONS:
        if getattr(arguments, name):
            raise ValueError(f"--{name.replace('_', '-')} is for a number, and D is a polynomial")
    D = Curve((f, h)).f
    solution = polynomial_pell(D, max_steps=arguments.max_steps, max_degree=arguments.max_degree)
    output.print_result(_result(D, f.base_ring(), solution, arguments.power), arguments.json)
    return output.SUCCESS


def _result(D: Any, field: Any, solution: Any, power: int) -> dict[str, Any]:
    result = {"D": str(D), "field": field, "solvable": solution is not None}
    if solution is not None:
        result["x"], result["y"] = map(str, solution.solution(power))
    return result


def _run_for_number(D: Any, arguments: argparse.Namespace) -> int:
    from sage_cf.number_fields import grave, relative_pell

    solution = relative_pell(
        D,
        method=arguments.method or "auto",
        max_steps=arguments.max_steps,
        max_digits=arguments.max_digits,
    )
    result = _result(D, D.parent(), solution, arguments.power)
    if solution is not None:
        result["method"] = solution.method()
        if arguments.group:
            group = solution.group(proof=not arguments.assume_grh, max_digits=arguments.max_digits)
            result["generators"] = list(map(str, group.gens()))
            result["torsion"] = list(map(str, group.torsion()))
            result["index"] = group.index(solution) * arguments.power
            result["assumes_grh"] = group.assumes_grh()
    output.print_result(result, arguments.json)
    if arguments.plot is not None:
        save_plot(grave(D).plot(), arguments.plot)
    return output.SUCCESS
