"""The search. The arguments memory, rate, tables and two_workers choose parts."""

import os
import sys
import time
from functools import partial
from unittest.mock import patch

from timing import gp_function, peak_megabytes, report, require_agreement, timed

from sage_cf import CurveFamily, FedorovFamily, Height, kernel, search_torsion
from sage_cf.kernel.sieve import new_sieve, survivors
from sage_cf.search import jobs
from sage_cf.search.plans import make_plan

# isort: split
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

MAX_ORDER = 60
SAMPLE = 20_000

# The same sieve: half a period modulo a prime, then over Q for what passes. Modulo this prime
# x^2 + 1 and x^2 + 2 stay irreducible, so the script needs no second prime.
GP_SEARCH = gp_function(r"""(candidates, bound) ->
    my(one = Mod(1, 2^31 - 1), order = (h, V, U) ->
        my(A = h, twice = Mod(2*V, h), n = 3, a, W, B, weight, rest);
        while(n < bound,
            if(rest = U % h,
                a = lift(twice/rest); W = a*U - V; weight = 1,
                a = lift(Mod(2*V, h^2)/(U\h)); W = a*(U\h) - V; weight = 3);
            if(W == V, return(n + weight));
            B = A + a*((V - W)\if(weight == 1, h, h^2)); n += 2*weight;
            if(polcoef(B, 0)*pollead(U) == polcoef(U, 0)*pollead(B) && B*pollead(U) == U*pollead(B),
                return(n));
            A = U; U = B; V = W);
        oo);
    apply(c ->
        my(h = Pol([1, 0, c[1]]), r = Pol([c[3], c[2]]), s = Pol([c[5], c[4]]), V = r + s*h,
           U = Pol([c[7], c[6]]) + Pol([c[9], c[8]])*h - s^2, n);
        if(r && order(h, one*V, one*U) <= bound && issquarefree(V^2 + h^2*U)
           && (n = order(h, V, U)) <= bound, n, 0),
        candidates)""")


def family(size):
    """Return a box of 4,248,300 candidates times the size."""
    box = [(0, 2), (-2, 2), (-3, 3), (-3, 3), (-8, 8), (-8, 8), (-2, 2), (1, 2 * size)]
    return FedorovFamily([1, 2], box)


def search(size, workers):
    return search_torsion(family(size), MAX_ORDER, workers=workers)


def memory():
    for size in (1, 10):
        hits = search(size, 1)
        print(f"memory after {hits._members.count:,} candidates: {peak_megabytes():.0f} MB")


def rate():
    hits, ours = timed(partial(search, 2, 1), 3)
    members = hits._members
    orders = {tuple(map(int, hit.parameters.values())): hit.order() for hit in hits}
    stride = members.count // SAMPLE | 1
    sample = [members.values(index) for index in range(0, members.count, stride)]
    answers, theirs = timed(partial(GP_SEARCH, pari(sample), MAX_ORDER), 2)
    require_agreement([orders.get(values, 0) for values in sample], list(answers))
    require_agreement(list(orders.values()), list(GP_SEARCH(list(orders), MAX_ORDER)))
    theirs /= len(sample)
    report(f"a candidate ({kernel.describe()})", ours / members.count, theirs, "GP", 200)
    for instructions in ("avx2", "portable"):
        with patch.dict(os.environ, SAGE_CF_KERNEL=instructions):
            same, ours = timed(partial(search, 2, 1))
            require_agreement(same, hits)
            report(f"a candidate ({kernel.describe()})", ours / members.count, theirs, "GP")
    plan = make_plan(members, 1, MAX_ORDER)._replace(lanes=None)
    middle = members.count // 3
    ours = timed(partial(survivors, plan, members.boxes, middle, middle + SAMPLE), 3)[1]
    print(f"a candidate by Cantor's arithmetic alone: {1e6 * ours / SAMPLE:.2g} us")


def with_children():
    return sum(os.times()[:4])


def tables():
    x, a, b, c = QQ["x, a, b, c"].gens()
    sextic = (x**3 + a * x + b) ** 2 + 4 * c * x * (x + 1)
    octic = (x**4 + a * x**2 + b * x + c) ** 2 + 4 * x**2 * (x - 1)
    for name, f, large, small, min_order in [
        ("genus 2, integers", sextic, (-1842, 1842), (-100, 100), 1),
        ("genus 2, heights", sextic, Height(55), Height(12), 8),
        ("genus 3, integers", octic, (-1842, 1842), (-100, 100), 1),
    ]:
        options = {"max_order": 40, "min_order": min_order, "workers": 1}
        whole, part = (CurveFamily(f, dict.fromkeys((a, b, c), ends)) for ends in (large, small))
        hits, ours = timed(partial(search_torsion, whole, **options), 1, with_children)
        with patch.object(jobs, "tuned", lambda plan, *_: plan):
            few, theirs = timed(partial(search_torsion, part, **options), 1, with_children)
        inside = small if isinstance(small, Height) else range(small[0], small[1] + 1)
        require_agreement(
            {hit for hit in hits if all(value in inside for value in hit.parameters.values())},
            set(few),
        )
        members = whole._members
        plan = jobs.Job(members, min_order, 40, members.count).plan
        megabytes = new_sieve(plan, members.boxes[0]).table_bytes / 2**20
        print(f"{hits}: {ours:.1f} s, {megabytes:.0f} MB for the primes {plan.tables.primes}")
        each = ours / members.cardinality, theirs / int(part.cardinality())
        report(f"a candidate, {name}", *each, "lanes", 300)


def two_workers():
    print(f"load before: {os.getloadavg()[0]:.2f}; this ratio needs two idle cores")
    rounds = []
    for _ in range(11):  # In turns, since the speed of a shared machine drifts.
        one, slow = timed(partial(search, 8, 1), 1, time.monotonic)
        before = os.times().children_user
        two, fast = timed(partial(search, 8, 2), 1, time.monotonic)
        require_agreement(two, one)
        busy = (os.times().children_user - before) / fast
        print(f"  ratio {slow / fast:.2f}, with {busy:.2f} cores busy in the workers", flush=True)
        rounds.append((slow / fast, fast, slow))
    _, fast, slow = sorted(rounds)[5]
    report("two workers, median round", fast, slow, "one worker", 1.8)


if __name__ == "__main__":
    for part in (memory, rate, tables, two_workers):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
