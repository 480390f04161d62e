"""Proved torsion subgroups, beside the mere bound from PARI's counts over small primes."""

from curve_lists import listed_curves, records
from timing import gp_function, report, require_agreement, timed

from sage_cf import torsion_subgroup

# isort: split
from sage.rings.rational_field import QQ

BOUND = gp_function("""(f, h) -> my(F = 4*f + h^2, bad = poldisc(F)*pollead(F), n = 0, count = 0);
    forprime(p = 3, oo, if(bad % p == 0, next);
        n = gcd(n, subst(hyperellcharpoly(Mod(1, p)*F), 'x, 1));
        if(n == 1 || count++ == 20, return(n)))""")


def compare(name, curves):
    ours = theirs = 0
    for curve in curves:  # They take turns, so a busy moment slows them alike.
        group, seconds = timed(lambda curve=curve: torsion_subgroup(curve))
        bound, peer_seconds = timed(lambda curve=curve: int(BOUND(*curve)))
        require_agreement(bound % group.order(), 0)
        ours, theirs = ours + seconds, theirs + peer_seconds
    report(
        f"{name}, {len(curves)} curves", ours / len(curves), theirs / len(curves), "PARI's bound"
    )


def main():
    compare("LMFDB, genus 2", list(listed_curves("lmfdb_genus2.txt", 3)))
    compare("Sutherland, genus 3", list(listed_curves("genus3_curves.txt", 2, every=100)))
    ring, published = QQ["x"], records("torsion_groups.json")
    for name, source in ("records, genus 2", "Balakrishnan"), ("records, genus 3", "Mueller"):
        chosen = [r["f"] for r in published if r["source"].startswith(source)]
        compare(name, [(ring(f), ring(0)) for f in chosen])


if __name__ == "__main__":
    main()
