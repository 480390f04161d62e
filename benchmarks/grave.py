"""How often Grave's rule alone solves Pell's equation, and the time of a step along a period."""

import random
import time
from collections import Counter

from sage_cf import BudgetExceeded, grave, relative_pell

# isort: split
from sage.rings.number_field.number_field import NumberField, QuadraticField
from sage.rings.rational_field import QQ

x = QQ["x"].gen()
FIELDS = {
    "Q(i)": x**2 + 1,
    "Q(sqrt -3)": x**2 + 3,
    "Q(sqrt -5)": x**2 + 5,
    "Q(sqrt -13)": x**2 + 13,
    "Q(sqrt 2)": x**2 - 2,
    "Q(sqrt 7)": x**2 - 7,
    "Q(2^(1/3))": x**3 - 2,
    "Q(zeta_8)": x**4 + 1,
}
SAMPLES = 50
HEIGHT = 20


def random_radicands(field, generator):
    while True:
        D = sum(generator.randint(-HEIGHT, HEIGHT) * w for w in field.integral_basis())
        if not D.is_square() and all(place(D) > 0 for place in field.real_embeddings()):
            yield D


def outcome(D):
    try:
        return "degenerate" if grave(D).is_degenerate() else "unit"
    except BudgetExceeded:
        return "no period"


def success_rates():
    print(f"{SAMPLES} random D in each field, with coordinates up to {HEIGHT}")
    print(f"{'field':12} {'unit':>5} {'degenerate':>11} {'no period':>10} {'relative_pell':>14}")
    for name, polynomial in FIELDS.items():
        radicands = random_radicands(NumberField(polynomial, "a"), random.Random(1915))
        counts, seconds = Counter(), 0
        for _ in range(SAMPLES):
            D = next(radicands)
            counts[outcome(D)] += 1
            start = time.process_time()
            X, Y = relative_pell(D)
            seconds += time.process_time() - start
            assert X * X - D * Y * Y == 1 and Y != 0
        print(
            f"{name:12} {counts['unit']:5} {counts['degenerate']:11} {counts['no period']:10}"
            f" {1000 * seconds / SAMPLES:11.0f} ms",
            flush=True,
        )


def step_times():
    i = QuadraticField(-1, "i").gen()
    D = 100003 + 20012 * i
    print(f"\nsqrt({D}) has period {grave(D).period_length()}; microseconds a step, by thousands:")
    quotients, times = iter(grave(D)), []
    for _ in range(10):
        start = time.process_time()
        for _ in range(1000):
            next(quotients)
        times.append(1000 * (time.process_time() - start))
    print(" ".join(f"{microseconds:.0f}" for microseconds in times))


if __name__ == "__main__":
    success_rates()
    step_times()
