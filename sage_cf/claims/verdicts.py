"""The verdict on one claim."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sage_cf.claims.claim_files import Claim
from sage_cf.claims.wording import order_value, with_flag
from sage_cf.core import BudgetExceeded
from sage_cf.curves.divisors import Divisor
from sage_cf.reading.divisor_text import DivisorArguments, read_divisor, read_order
from sage_cf.reading.text_files import write_beside
from sage_cf.torsion import divisor_order, torsion_certificate


@dataclass
class Verdict:
    """One row of the report. ``status`` is confirmed, refuted, undecided or unreadable."""

    line: int
    label: str
    status: str = "unreadable"
    claimed: Any = None
    order: Any = None
    divisor: str | None = None
    cause: str | None = None
    certificate: str | None = None


def judge(claim: Claim, defaults: dict[str, str], max_steps: Any, folder: Path | None) -> Verdict:
    """Decide a claim, and write its certificate into ``folder``. No row raises an error."""
    cells = {**defaults, **{column: cell for column, cell in claim.cells.items() if cell}}
    verdict = Verdict(claim.line, cells.pop("label", ""), cause=claim.problem)
    if claim.problem is not None:
        return verdict
    try:
        verdict.claimed = order_value(read_order(cells.pop("order")))
        arguments = read_divisor(**cells)
        verdict.divisor = str(Divisor(*arguments))
        verdict.status = "undecided"
        verdict.order = order_value(divisor_order(*arguments, max_steps=max_steps))
        verdict.status = "confirmed" if verdict.order == verdict.claimed else "refuted"
        if folder is not None:
            verdict.certificate = _write_certificate(arguments, verdict, max_steps, folder)
    except OSError:
        raise
    except BudgetExceeded as error:
        verdict.cause = with_flag(error)
    except (ValueError, TypeError) as error:
        verdict.cause = str(error)
    except Exception as error:
        verdict.status = "undecided"
        verdict.cause = f"a fault in sage-cf: {type(error).__name__}: {error}"
    return verdict


def _write_certificate(
    arguments: DivisorArguments, verdict: Verdict, max_steps: Any, folder: Path
) -> str:
    certificate = torsion_certificate(*arguments, max_steps=max_steps)
    if (flaw := certificate.flaw()) is not None:
        raise ArithmeticError(f"the certificate fails its check: {flaw}")
    label = re.sub(r"[^A-Za-z0-9._]+", "-", verdict.label)[:60]
    name = f"line-{verdict.line}-{label}".rstrip("-.")
    return str(write_beside(folder / f"{name}.json", certificate.to_json() + "\n"))
