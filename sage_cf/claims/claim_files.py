"""The claims of a file: its rows from ``tables``, each read by ``row_claims.py``."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator

from sage_cf.claims.other_readings import other_readings
from sage_cf.claims.row_claims import Claim, ClaimReader
from sage_cf.tables.columns import claim_kind
from sage_cf.tables.table_files import TableFile


class ClaimFile:
    """
    The claims of a file, one at a time. Without ``needs_claim`` it is a list of curves.

    ``note`` is told how the file was read, wherever the file does not say so itself.
    """

    def __init__(
        self,
        name: str,
        note: Callable[[str], None],
        *,
        columns: str | None = None,
        claim: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        field: str = "",
        equation: str | None = None,
        needs_claim: bool = True,
    ) -> None:
        kind, has_field = claim_kind(claim) if claim else None, bool(field.strip())
        table = TableFile(
            name,
            note,
            columns=columns,
            separator=separator,
            encoding=encoding,
            claim=kind,
            has_field=has_field,
            needs_claim=needs_claim,
        )
        self.lines = table.lines
        options = {"columns": columns, "claim": kind, "encoding": encoding, "separator": separator}
        self.description = {"content": table.digest, **options, "equation": equation}
        reader = ClaimReader(note, kind, has_field, needs_claim, equation)
        self._claims: Iterator[Claim] = map(reader.claim, table)
        if not needs_claim:
            self._claims = _with_doubts_noted(self._claims, field, note)
        self._if_empty = f"{name} holds no {'claims' if needs_claim else 'curves'}"

    def __iter__(self) -> Iterator[Claim]:
        first = next(self._claims, None)
        if first is None:
            raise ValueError(self._if_empty)
        return itertools.chain([first], self._claims)


def _with_doubts_noted(
    claims: Iterator[Claim], field: str, note: Callable[[str], None]
) -> Iterator[Claim]:
    """Name each kind of other reading once. A list has no claim to show which is right."""
    remedies = set()
    for claim in claims:
        # The columns that are not read have been named already.
        bare, cells = claim._replace(others=()), {"field": field, **claim.cells}
        for other in () if claim.problem else other_readings(bare, cells):
            if other.remedy not in remedies:
                remedies.add(other.remedy)
                note(f"line {claim.line} is misread if {other.supposition}; {other.remedy}")
        yield claim
