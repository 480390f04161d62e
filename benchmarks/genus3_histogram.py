"""The torsion of all of Sutherland's curves of genus 3, beside Mueller and Reitsma's counts."""

import time
from collections import Counter

from curve_lists import listed_curves, records
from timing import peak_megabytes

from sage_cf import BudgetExceeded, torsion_subgroup


def main():
    counts, examples, seconds = Counter(), {}, 0.0
    for number, curve in enumerate(listed_curves("genus3_curves.txt", 2), 1):
        started = time.process_time()
        try:
            found = torsion_subgroup(curve)
            counts[found.invariants()] += 1
            examples.setdefault(found.invariants(), found)
        except BudgetExceeded as error:
            print(f"line {number} is open: {error}")
        seconds += time.process_time() - started
        if number % 5000 == 0:
            rate = 1000 * seconds / number
            print(f"{number} curves, {rate:.1f} ms each, {peak_megabytes():.0f} MB", flush=True)
    published = {tuple(r["invariants"]): r["count"] for r in records("genus3_histogram.json")}
    print(f"{counts.total()} curves decided in {seconds:.0f} s, with {len(counts)} groups")
    for group in sorted({*counts, *published}):
        if counts[group] != published.get(group, 0):
            print(f"{list(group)}: {counts[group]} curves, published {published.get(group, 0)}")
            if group in examples:
                proof = examples[group].certificate()
                print(f"  {proof.flaw() or 'verified'}: {proof.statement()}")


if __name__ == "__main__":
    main()
