"""Deciding torsion over Q on Fedorov's examples, beside adding in Sage's Jacobian until zero."""

from functools import partial

from timing import report, require_agreement, timed

from sage_cf import divisor_order

# isort: split
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

x = QQ["x"].gen()
EXAMPLES = [
    (x**7 + x**6 + 4 * x**5 + 3 * x**4 + 6 * x**3 + 5 * x**2 + 4 * x + 4, x**2 + 2, x),
    (x**7 + 3 * x**5 - 3 * x**4 + 5 * x**3 - 3 * x**2 + x, x**2 + 1, 1 - x),
    (2 * x**7 + x**6 + 6 * x**5 + x**4 + 4 * x**3 + 4 * x**2 + 4, x**2 + 2, 2 * x),
]
CALLS = 20
ROUNDS = 30


def add_until_zero(point):
    order, multiple = 1, point
    while multiple:
        order, multiple = order + 1, multiple + point
    return order


def call_times(*calls):
    """Return the least time of each call. They take turns, so a busy moment slows them alike."""
    rounds = [
        [timed(lambda call=call: [call() for _ in range(CALLS)])[1] for call in calls]
        for _ in range(ROUNDS)
    ]
    return [min(times) / CALLS for times in zip(*rounds)]


def main():
    for f, h, root in EXAMPLES:
        # Building Sage's curve and Jacobian is left out of its time.
        peer = partial(add_until_zero, HyperellipticCurve(f).jacobian()(QQ)([h, root]))
        finite, infinite = (partial(divisor_order, g, h, root) for g in (f, f + h**2))
        require_agreement((finite(), infinite()), (peer(), Infinity))
        ours, ours_infinite, theirs = call_times(finite, infinite, peer)
        report(f"order {finite()}", ours, theirs, "Sage", 1)
        report("  infinite order, on f + h^2", ours_infinite, theirs, "against the same", 1)


if __name__ == "__main__":
    main()
