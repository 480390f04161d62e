"""
Integrate a rational function of x and one square root, or prove that no elementary function does.

Either outcome has the exit code 0.

Examples: sage-cf integrate "(x+1)/((x-2)*sqrt(x^3+1))"
          sage-cf integrate "x/((x+2)*sqrt(1-x^3))" --certificate proof.json
"""

from __future__ import annotations

import argparse
from pathlib import Path

from sage_cf.cli import output
from sage_cf.cli.arguments import add_max_steps_option, positive_integer
from sage_cf.workers.writing import write_beside


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("integrand", help="a formula with sqrt(f), or a power such as (f)^(3/2)")
    parser.add_argument(
        "--field", default="", help="Q (default), Q(i), or the polynomial of a number field"
    )
    parser.add_argument(
        "--real", action="store_true", help="give real terms even where a sum over roots is shorter"
    )
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the proof as JSON")
    parser.add_argument(
        "--script", type=Path, metavar="FILE", help="write the proof as a stand-alone Sage script"
    )
    add_max_steps_option(parser)
    parser.add_argument(
        "--max-degree",
        type=positive_integer,
        metavar="N",
        help="the largest degree of the argument of a logarithm (default: 1000)",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--latex", action="store_true", help="print the result as LaTeX")
    output.add_json_option(form)


def run(arguments: argparse.Namespace) -> int:
    from sage_cf.formulas.polynomial_text import read_field
    from sage_cf.integrals.abel import AbelIntegral
    from sage_cf.integrals.formulas import integrand_formula
    from sage_cf.integrals.integrand_text import read_integrand

    field = read_field(arguments.field)
    integrand = read_integrand(arguments.integrand, field)
    rational, numerator, radicand, factors = integrand
    integral = AbelIntegral(
        numerator, radicand, rational, arguments.max_steps, arguments.max_degree, factors
    )
    found = integral.antiderivative(real=arguments.real) if integral.is_elementary() else None
    result: dict[str, object] = {
        "integrand": str(integrand_formula(integrand)),
        "field": field,
        "elementary": found is not None,
        "antiderivative": None if found is None else repr(found),
        "reason": integral.reason(),
    }
    if arguments.certificate is not None or arguments.script is not None:
        certificate = integral.certificate(complete=True)
        if arguments.certificate is not None:
            text = certificate.to_json() + "\n"
            result["certificate"] = write_beside(arguments.certificate, text)
        if arguments.script is not None:
            result["script"] = write_beside(arguments.script, certificate.to_script())
    stream = output.stream_beside(arguments.certificate, arguments.script)
    if arguments.latex:
        print(integral._equation(found), file=stream)
    else:
        latex = {"latex": integral._equation(found)} if arguments.json else {}
        output.print_result({**result, **latex}, arguments.json, stream)
    return output.SUCCESS
