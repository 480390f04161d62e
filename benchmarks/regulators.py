"""Regulators in genus 2: their growth with p, and the time beside PARI's point count."""

import math
import random
from functools import partial

from timing import peak_megabytes, report, require_agreement, timed

from sage_cf import regulator

# isort: split
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF

PRIMES = (10007, 100003, 1000003)
CURVES = 40


def mean_seconds(p):
    generator, ring = random.Random(p), GF(p)["x"]
    curves = [ring([*(generator.randrange(p) for _ in range(6)), 1]) for _ in range(CURVES)]
    return timed(lambda: [regulator(f) for f in curves if f.is_squarefree()], 2)[1] / CURVES


def main():
    means = [mean_seconds(p) for p in PRIMES]
    for p, mean in zip(PRIMES, means):
        print(f"regulator at p = {p}, mean of {CURVES} curves: {1000 * mean:.3g} ms")
    exponent = math.log(means[-1] / means[0]) / math.log(PRIMES[-1] / PRIMES[0])
    print(f"growth: p^{exponent:.2f} (target 0.75), in {peak_megabytes():.0f} MB (target 1000)")
    x = GF(PRIMES[0])["x"].gen()
    f = x**6 + x + 1
    found, ours = timed(partial(regulator, f), 5)
    polynomial, theirs = timed(pari(f).hyperellcharpoly)
    require_agreement(int(polynomial(1)) % found, 0)
    report(f"regulator of x^6 + x + 1 at p = {PRIMES[0]}", ours, theirs, "hyperellcharpoly", 200)


if __name__ == "__main__":
    main()
