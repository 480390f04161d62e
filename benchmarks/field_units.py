"""
Time fundamental_units beside PARI's bnfinit, alone (which assumes GRH) and with bnfcertify.

Usage: ``python benchmarks/field_units.py [--quick]``. Times are CPU times, and the regulators must
agree. With ``--quick`` only the first large field is run.
"""

from __future__ import annotations

import argparse
import math
import resource
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import sage_cf.core  # noqa: F401  (starts Sage)

# isort: split
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_cf.multidimensional import fundamental_units
from sage_cf.papers.parusnikov_family import quartic_family

ROUNDS = 9
# From random quartics with coefficients up to 1000. PARI's time varies widely among such fields.
LARGE = [
    [728, 647, 481, 39, 1],
    [548, -734, 549, 6, 1],
    [102, -420, 520, 1, 1],
    [290, 375, 665, -11, 1],
]


def ours(f: Any) -> float:
    units = fundamental_units(f)
    units.power_products()  # As bnfinit, which does not multiply its units out either.
    return float(units.regulator())


def assuming_grh(f: Any) -> float:
    return float(pari(f).bnfinit(1).bnf_get_reg())


def certified(f: Any) -> float:
    bnf = pari(f).bnfinit(1)
    if bnf.bnfcertify() != 1:
        raise SystemExit(f"PARI could not certify {f}")
    return float(bnf.bnf_get_reg())


def timed(method: Callable[[Any], float], polynomials: Sequence[Any]) -> tuple[float, list[float]]:
    start = time.process_time()
    regulators = [method(f) for f in polynomials]
    return (time.process_time() - start) / len(polynomials), regulators


def compare(label: str, polynomials: Sequence[Any], rounds: int) -> None:
    """Print the best time per field of each method; they take turns, to share any other load."""
    methods = (ours, certified, assuming_grh)
    results = [[timed(method, polynomials) for method in methods] for _ in range(rounds)]
    for first, *others in zip(*(regulators for _, regulators in results[0])):
        if not all(math.isclose(first, other, rel_tol=1e-10) for other in others):
            raise SystemExit(f"the regulators differ on {label}: {first} and {others}")
    own, proved, grh = (min(seconds for seconds, _ in column) for column in zip(*results))
    regulator = max(results[0][0][1])
    print(
        f"{label:42} {regulator:9.0f} {1000 * own:9.1f} {1000 * proved:10.1f} {1000 * grh:8.1f} "
        f"{proved / own:9.2f}",
        flush=True,
    )


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="run only one large field")
    large = [QQ["x"](c) for c in LARGE[: 1 if parser.parse_args().quick else None]]

    before = peak_megabytes()
    for f in large:
        ours(f)
    print(f"Peak memory on the large fields: {peak_megabytes():.0f} MB, {before:.0f} MB of it Sage")
    print(f"PARI {'.'.join(map(str, pari.version()))}; milliseconds per field")
    print(f"{'':42} regulator   sage_cf  certified  bnfinit  speed-up")
    compare("Parusnikov's 41 fields", quartic_family(), ROUNDS)
    for f in large:
        compare(str(f), [f], 1)


if __name__ == "__main__":
    main()
