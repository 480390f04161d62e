r"""
What a row of a table claims, and the verdict on it.

A row names a curve, and claims the order of one class, or something of the torsion subgroup `T` of
its Jacobian: that `T` is a group `G`, contains `G`, has order `N`, or has a point of order `N`.
Often `T` need not be known in full. Classes that were found give a subgroup `L`, and reduction
modulo primes embeds `T` in a group `U`. Then "contains `G`" is confirmed if `G` embeds in `L`, and
refuted if it does not embed in `U`; "is `G`" is refuted unless `L \le G \le U`. One group embeds in
another exactly if its invariants, from the largest down, divide theirs.

A cell may have several readings, such as a number under no heading. It is then decided only if
they all agree. Here 14 is the order of a point, but not that of `\infty_+ - \infty_-`::

    sage: from sage_cf.claims.row_claims import Claim
    sage: from sage_cf.claims.verdicts import Judge
    sage: judge, f = Judge({}, None, False), "x^6 - 6x^4 + 4x^3 + x^2 - 4x + 4"
    sage: kinds = "point-order", "order", "number"
    sage: claims = [Claim(1, {"f": f, kind: "14"}, stated={kind}) for kind in kinds]
    sage: [judge.decide(claim)[0].status for claim in claims]
    ['confirmed', 'refuted', 'unreadable']

Read ``verdicts.py`` first. ``row_claims.py`` picks the claim from a row of named cells,
``assertions.py`` says what its cell may assert, ``row_curves.py`` which curve it is about, and
``doubts.py`` and ``other_readings.py`` what else it may mean. ``runs.py`` spreads the rows over
workers.
"""
