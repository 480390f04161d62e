r"""
Compiled arithmetic modulo odd primes below `2^{62}`. Integers go in and out; Sage is not used.

The kernel is optional. Every caller has a Python path that gives the same answers, and the
environment variable ``SAGE_CF_KERNEL=off`` forces that path. The values ``portable`` and ``avx2``
keep the kernel, but hold the sieve to those instructions.

The C files in ``c/`` are layers: ``field``, ``poly``, then ``walk`` for continued fractions and
``jacobian`` and ``orders`` for divisor classes, then ``lanes`` and ``candidate`` for the sieve.
Each C call does a bounded amount of work, and ``compiled.pyx`` answers Ctrl-C between calls.
"""

from __future__ import annotations

import os

PRIMES_BELOW = 2**62
_INSTRUCTIONS = {2: "portable", 4: "avx2", 8: "avx512"}  # By the width of their vectors.

try:
    from sage_cf.kernel import compiled
except ImportError:
    _IS_BUILT = False
else:
    _IS_BUILT = True


def is_available() -> bool:
    """Tell whether the compiled kernel is built and not switched off."""
    return _IS_BUILT and os.environ.get("SAGE_CF_KERNEL") != "off"


def serves(p: int) -> bool:
    """Tell whether the kernel does the work modulo the odd prime ``p``."""
    return p < PRIMES_BELOW and is_available()


def lane_width() -> int:
    """Return how many doubles the sieve's instructions take at once."""
    widest, wish = compiled.widest_lanes(), os.environ.get("SAGE_CF_KERNEL")
    return next((w for w, name in _INSTRUCTIONS.items() if name == wish and w < widest), widest)


def describe() -> str:
    """Say which path is in use."""
    if is_available():
        return f"compiled kernel, {_INSTRUCTIONS[lane_width()]}"
    return f"Python path, {'kernel switched off' if _IS_BUILT else 'no compiled kernel'}"
