import functools
import io
import itertools
import random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.continued_fraction import continued_fraction
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_cf import expand, expand_sqrt, grave
from sage_cf.core import progress
from sage_cf.core.cycles import find_cycle
from sage_cf.core.product_tree import matrix_product


def test_a_cycle_is_found_exactly_within_its_budget():
    for start, length in itertools.product(range(9), range(1, 9)):

        def successor(n, start=start, length=length):
            return n + 1 if n + 1 < start + length else start

        assert find_cycle(successor, 0, start + length) == (start, length)
        assert find_cycle(successor, 0, start + length - 1) is None


def test_the_product_tree_keeps_the_order():
    generator = random.Random(0)
    for count in range(1, 20):
        factors = [[generator.randint(-5, 5) for _ in range(4)] for _ in range(count)]
        expected = functools.reduce(lambda a, b: a * b, (matrix(ZZ, 2, m) for m in factors))
        assert list(matrix_product(factors)) == expected.list()


def test_the_methods_behave_as_sages_own():
    ours, sages = grave(2), continued_fraction(((1,), (2,)))
    assert repr(ours) == repr(sages)
    for name in ("period", "preperiod", "period_length", "preperiod_length", "length"):
        assert getattr(ours, name)() == getattr(sages, name)()
    for name, n in itertools.product(
        ["quotient", "numerator", "denominator", "convergent"], [5, 0, 3]
    ):
        assert getattr(ours, name)(n) == getattr(sages, name)(n)


def test_indexing_and_printing():
    x = QQ["x"].gen()
    finite, endless = expand((x**3 + 1) / (x**2 + 2)), expand_sqrt(x**4 + x + 1)
    assert finite[-1] == list(finite)[2] and finite[1:] == finite[1:9] == list(finite)[1:]
    assert endless[1:6:2] == [endless[1], endless[3], endless[5]]
    with pytest.raises(ValueError, match="needs an end"):
        endless[1:]
    assert repr(endless).endswith(", ...]") and "more" in repr(grave(9949))


def test_progress_shows_on_a_terminal_only(monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    for on_terminal in (True, False):
        stream = io.StringIO()
        stream.isatty = lambda answer=on_terminal: answer
        monkeypatch.setattr("sys.stderr", stream)
        with progress.Progress("work", 4) as counter:
            counter.advance(2)
        assert ("50%" in stream.getvalue()) == on_terminal == bool(stream.getvalue())
