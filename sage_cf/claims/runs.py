"""Working through the rows of a file in order, on the workers of the search."""

from __future__ import annotations

import itertools
import os
import re
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from cysignals.signals import SignalError

from sage_cf.claims.kept_rows import ClaimSource, KeptRows, kept_rows
from sage_cf.claims.row_claims import Claim
from sage_cf.claims.row_curves import curve_of
from sage_cf.claims.torsion_bounds import torsion_bounds
from sage_cf.claims.verdicts import Judge, Verdict, outcome_of
from sage_cf.core.progress import Progress
from sage_cf.core.types import Int
from sage_cf.workers.ordered_map import FatalItem, ordered_map
from sage_cf.workers.writing import write_beside

if TYPE_CHECKING:
    from distributed import Client

Result = TypeVar("Result")


class Where(NamedTuple):
    """How many local processes do the work, or which Dask scheduler."""

    workers: Int | None = None
    scheduler: str | Client | None = None


def each_row(
    function: Callable[[Claim], Result],
    on_death: Callable[[Claim, str], Result],
    claims: Iterable[Claim],
    where: Where,
    task: str,
    kept: KeptRows[Result] | None = None,
) -> Iterator[Result]:
    """Yield the result of each row, and compute only those that are not ``kept``."""
    if kept is None:
        results = _computed(function, on_death, claims, where, lambda _: None)
    else:
        results = kept.merged(
            claims, lambda new: _computed(function, on_death, new, where, kept.add)
        )
    line = 0
    with Progress(task, getattr(claims, "lines", None), "lines") as progress, closing(results):
        for claim, result in results:
            progress.clear()
            yield result
            progress.advance(max(0, claim.line - line))
            line = claim.line


def _computed(
    function: Callable[[Claim], Result],
    on_death: Callable[[Claim, str], Result],
    claims: Iterable[Claim],
    where: Where,
    on_arrival: Callable[[list[tuple[Claim, Result]]], None],
) -> Generator[tuple[Claim, Result], None, None]:
    """Yield each row with its result. One that kills its worker spoils no other."""
    rows = iter(claims)
    waiting: deque[Claim] = deque()

    def handed_out(claim: Claim) -> Claim:
        waiting.append(claim)
        return claim

    while True:
        try:
            results = ordered_map(function, map(handed_out, rows), *where, on_arrival)
            with closing(results):
                for result in results:
                    yield waiting.popleft(), result
            return
        except FatalItem:
            fatal = waiting.popleft()
            yield fatal, on_death(fatal, "its worker died, perhaps for lack of memory")
            rows = itertools.chain(list(waiting), rows)
            waiting.clear()


def verdicts(
    claims: ClaimSource,
    judge: Judge,
    folder: Path | None,
    where: Where,
    store: str | os.PathLike[str] | None = None,
) -> Iterator[Verdict]:
    """Yield the verdict on each row, and write its certificates into ``folder``."""

    def on_death(claim: Claim, cause: str) -> tuple[Verdict, list[str]]:
        return Verdict(claim.line, claim.cells.get("label", ""), "undecided", cause=cause), []

    question = {"command": "verify", **judge.defaults}
    with kept_rows(
        store, claims, question, _VerdictFormat(judge.certifies), judge.max_steps
    ) as kept:
        for verdict, texts in each_row(judge.decide, on_death, claims, where, "verifying", kept):
            if folder is not None and texts:
                folder.mkdir(parents=True, exist_ok=True)
                label = re.sub(r"[^A-Za-z0-9._]+", "-", verdict.label)[:60]
                name = f"line-{verdict.line}-{label}".rstrip("-.")
                paths = [write_beside(folder / f"{name}.json", text) for text in texts]
                verdict.certificate = str(paths[0])
            yield verdict


class _VerdictFormat(NamedTuple):
    """A verdict with its certificates, as it is stored."""

    certifies: bool

    def written(self, result: tuple[Verdict, list[str]]) -> dict[str, object]:
        return {**vars(result[0]), "proofs": result[1] if self.certifies else None}

    def read(self, stored: dict[str, Any]) -> tuple[Verdict, list[str]] | None:
        proofs = stored.pop("proofs")
        verdict = Verdict(**stored)
        if self.certifies and proofs is None and verdict.status in ("confirmed", "refuted"):
            return None
        return verdict, proofs or []

    def is_open(self, result: tuple[Verdict, list[str]]) -> bool:
        return result[0].status == "undecided" or "no certificate" in (result[0].cause or "")


class Found(NamedTuple):
    """The torsion subgroup of a listed curve. ``status`` is proved, undecided or unreadable."""

    line: int
    label: str
    status: str
    curve: str | None = None
    field: str | None = None
    torsion: list[int] | None = None
    torsion_order: int | None = None
    lower_bound: list[int] | None = None
    upper_bound: list[int] | None = None
    cause: str | None = None


class Finder(NamedTuple):
    """Finds the group of a row, in any process, and hands back the cells that were not read."""

    field: str
    max_steps: Int | None

    def find(self, claim: Claim) -> tuple[Found, dict[str, str]]:
        found, others = failure(claim, claim.problem or "", "unreadable")
        if claim.problem is not None:
            return found, others
        try:
            curve = curve_of({"field": self.field, **claim.cells})
            found = found._replace(curve=str(curve), field=str(curve.field))
            lower, upper, _, _, cause = torsion_bounds(curve, self.max_steps)
        except (Exception, SignalError) as error:
            status, cause = outcome_of(error)
            return found._replace(status=status, cause=cause), others
        if cause is not None:
            found = found._replace(lower_bound=list(lower), upper_bound=list(upper))
            return found._replace(status="undecided", cause=cause), others
        found = found._replace(torsion=list(lower), torsion_order=prod(lower))
        return found._replace(status="proved", cause=None), others


def groups_found(
    claims: ClaimSource, finder: Finder, where: Where, store: str | os.PathLike[str] | None = None
) -> Iterator[tuple[Found, dict[str, str]]]:
    """Yield the torsion subgroup of each listed curve, and its cells that were not read."""
    question = {"command": "torsion", "field": finder.field}
    with kept_rows(store, claims, question, _FoundFormat(), finder.max_steps) as kept:
        yield from each_row(finder.find, failure, claims, where, "finding torsion", kept)


class _FoundFormat:
    """A group with the cells beside its curve, as it is stored."""

    def written(self, result: tuple[Found, dict[str, str]]) -> dict[str, object]:
        return {**result[0]._asdict(), "others": result[1]}

    def read(self, stored: dict[str, Any]) -> tuple[Found, dict[str, str]]:
        others = stored.pop("others")
        return Found(**stored), others

    def is_open(self, result: tuple[Found, dict[str, str]]) -> bool:
        return result[0].status == "undecided"


def failure(claim: Claim, cause: str, status: str = "undecided") -> tuple[Found, dict[str, str]]:
    """Return a row of a list of curves without its group."""
    found = Found(claim.line, claim.cells.get("label", ""), status, cause=cause)
    return found, {cell.heading: str(cell.text) for cell in claim.others if cell.heading}
