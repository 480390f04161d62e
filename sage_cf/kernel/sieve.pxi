# What compiled.pyx knows of the sieve, which is in compiled_sieve.pyx.


def widest_lanes():
    """Return the most doubles that this processor takes at once: 8, 4, or 2 on the portable path."""
    return lanes_widest()
