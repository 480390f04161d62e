r"""
Text to Sage objects: formulas, fields, divisors, groups and tables.

Nothing is evaluated as code: each kind of text has a small grammar. A formula is multiplied out
over the rationals, within limits on its size, and only then mapped into the field of the curve. A
divisor is a sum of points and Mumford pairs, which is composed but not reduced, so that a report
can show it as it was meant. A group is a product of cyclic groups, which repeated gcd and lcm turn
into its invariants. Where a text has two valid readings that differ, it is refused and both are
named::

    sage: from sage_cf.reading.divisor_text import read_divisor_class
    sage: from sage_cf.reading.group_text import read_group
    sage: read_group(r"C_2^2 \times \mathbb{Z}/3\mathbb{Z}")
    (2, 6)
    sage: read_divisor_class("y^2 = x^3 - 2x^2 - x + 3", "[1, 1]")
    Traceback (most recent call last):
    ...
    ValueError: [1, 1] could be the point (1, 1) or the place x + 1; write the one that is meant

Read ``formulas.py`` first, then ``polynomial_text.py`` and ``divisor_text.py``. ``tables.py`` lists
the ways to cut a file into rows.
"""
