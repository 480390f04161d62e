"""What the benchmarks share: GP, a clock, the peak of memory, and the line that reports a ratio."""

import resource
import sys
import time

import sage_cf.core  # noqa: F401  (starts Sage)

# isort: split
from sage.libs.pari import pari


def gp_function(text):
    """Compile a function in the GP language, for the interpreter of Sage's own PARI."""
    return pari(" ".join(text.split()))


def timed(work, repeats=1, clock=time.process_time):
    """Return the result of ``work()`` and its least time in seconds, by default of the CPU."""
    times = []
    for _ in range(repeats):
        started = clock()
        result = work()
        times.append(clock() - started)
    return result, min(times)


def peak_megabytes():
    """Return the most memory that this process has held."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def require_agreement(ours, theirs):
    if ours != theirs:
        raise SystemExit(f"the answers differ: {ours} against {theirs}")


def report(task, ours, theirs, peer, target=None):
    """Print two times in seconds, and their ratio."""
    line = f"{task}: {_duration(ours)}, {peer} {_duration(theirs)}, ratio {theirs / ours:.4g}"
    if target is not None:
        line += f" (target {target}: {'met' if theirs / ours >= target else 'MISSED'})"
    print(line)


def _duration(seconds):
    units = [(1, "s"), (1e-3, "ms"), (1e-6, "us")]
    size, name = next((unit for unit in units if seconds >= unit[0]), (1e-9, "ns"))
    return f"{seconds / size:.3g} {name}"
