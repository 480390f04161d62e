from collections.abc import Iterable, Sequence

from sage_cf.kernel.sieve import Plan

class Sieve:
    table_bytes: int
    def __init__(self, plan: Plan, lows: Sequence[int], sizes: Sequence[int]) -> None: ...
    def orders(self, prime: int, numbers: Iterable[int]) -> list[int | None]: ...
    def survivors(
        self, start: int, stop: int, width: int, most: float, deadline: float
    ) -> tuple[list[int], int]: ...
