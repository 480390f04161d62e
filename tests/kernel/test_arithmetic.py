"""The kernel's composition and reduction, against the Python path and Sage."""

import os
import signal

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

from sage_cf import kernel
from sage_cf.class_groups.python_multiples import PythonMultiples

PRIMES = [3, 5, 7, 2**31 - 1, 2**31 + 11, 2**32 - 5, 2**32 + 15, 2**62 - 57]


def integers(polynomial):
    return [int(c) for c in polynomial.list()]


def in_kernel(compiled, element):
    jacobian = element.jacobian
    branch = None if jacobian.branch is None else int(jacobian.branch)
    parts = map(integers, (jacobian.f, element.u, element.v))
    return compiled.Multiples(int(jacobian.field.order()), *parts, element.t, branch)


def ignore(steps):
    pass


def test_the_kernel_is_built_where_it_is_required():
    if os.environ.get("SAGE_CF_REQUIRE_KERNEL") != "1":
        pytest.skip("the kernel is optional here")
    from sage_cf.kernel import compiled

    assert compiled.widest_lanes() in (2, 4, 8)


def test_the_description_follows_the_switch(compiled, monkeypatch):
    monkeypatch.setenv("SAGE_CF_KERNEL", "portable")
    assert kernel.describe() == "compiled kernel, portable"
    assert kernel.serves(2**62 - 57) and not kernel.serves(2**62 + 135)
    monkeypatch.setenv("SAGE_CF_KERNEL", "off")
    assert kernel.describe() == "Python path, kernel switched off"
    assert not kernel.serves(3)


@pytest.mark.parametrize("model", ["ramified", "split", "inert"])
@pytest.mark.parametrize("p", PRIMES)
def test_multiples_agree_with_the_python_path(compiled, cases, p, model):
    for genus in list(range(11)) * (3 if p < 10 else 1):
        element = cases.divisor_class(p, genus, model)
        multiples = in_kernel(compiled, element)
        for n in [0, 1, -1, 2, 3, cases.randint(-500, 500)]:
            u, v, t = multiples.times(n)
            expected = element.times(n)
            if model == "inert" and genus % 2:  # The reduced form is not unique.
                assert (element.jacobian(u, v, t) - expected).is_zero()
            else:
                assert (u, v, t) == (integers(expected.u), integers(expected.v), expected.t)
            assert multiples.is_killed_by(n) == expected.is_zero()


@pytest.mark.parametrize("p", PRIMES)
def test_multiples_agree_with_sage(compiled, cases, p):
    for genus in range(1, 11):
        element = cases.divisor_class(p, genus, "ramified").times(1)
        point = HyperellipticCurve(element.jacobian.f).jacobian()(GF(p))([element.u, element.v])
        n = cases.randint(2, 200)
        u, v = list(n * point)
        assert in_kernel(compiled, element).times(n) == (integers(u.monic()), integers(v % u), 0)


@pytest.mark.parametrize("p", [3, 7, 101])
def test_steps_and_character_sums_agree_with_the_python_path(compiled, cases, p):
    for genus in [1, 2, 3] * 4:
        element = cases.divisor_class(p, genus, cases.choice(["ramified", "split"]))
        ours, python = in_kernel(compiled, element), PythonMultiples(element)
        assert ours.character_sum(ignore) == python.character_sum(ignore)
        order = ours.baby_steps(20, ignore)
        assert order == python.baby_steps(20, ignore)
        if order is None:
            found = [both.giant_steps(41, 41, 100, ignore) for both in (ours, python)]
            assert found[0] == found[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, [1, 1, 0, 1], [1], [], 0, None), "odd prime"),
        ((2**62 + 135, [1, 1, 0, 1], [1], [], 0, None), "odd prime"),
        ((7, [1], [1], [], 0, None), "constant"),
        ((7, [1, 1, 0, 1], [], [], 0, None), "zero"),
        ((7, [0, 0, 1, 1], [1], [], 0, None), "squarefree"),
        ((7, [1, 1, 0, 1], [0, 1], [2], 0, None), "not a divisor"),
        ((7, [1, 1, 0, 0, 1], [1], [], 1, 1), "not a divisor"),
        ((7, [1, 1, 0, 0, 1], [1], [], 2, 3), "branch"),
    ],
)
def test_bad_input_is_refused(compiled, arguments, message):
    with pytest.raises(ValueError, match=message):
        compiled.Multiples(*arguments)


@pytest.mark.parametrize("work", ["walk", "baby", "giant", "sum"])
def test_endless_calls_answer_signals(compiled, work):
    p = 2**61 - 1
    multiples = compiled.Multiples(p, [1, 1, 0, 0, 0, 0, 1], [1], [], 2, 1)
    multiples.baby_steps(1, bool)
    # The reports go to a function in C, so only the kernel itself can notice the signal.
    calls = {
        "walk": lambda: compiled.Walk(p, [1], [0, 0, 0, 1], [1, 1], [1]).run(2**63),
        "baby": lambda: multiples.baby_steps(2**24, bool),
        "giant": lambda: multiples.giant_steps(3, 3, 2**63, bool),
        "sum": lambda: multiples.character_sum(bool),
    }
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            calls[work]()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
