"""The comparison of a paper's printed values with computed ones."""

from __future__ import annotations

from dataclasses import dataclass, field

AGREES = "agrees"
MISPRINT = "misprint"
EXPLAINED = "explained"
DIFFERS = "DIFFERS"


@dataclass(frozen=True)
class Row:
    """One value as printed and as computed. Only the status ``DIFFERS`` is a failure."""

    item: str
    printed: str
    computed: str
    crosscheck: str
    status: str
    note: str = ""


@dataclass
class Report:
    """The rows of one paper, remarks that go below them, and the few rows of its summary."""

    citation: str
    rows: list[Row] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    headline: list[Row] = field(default_factory=list)

    def compare(
        self,
        item: str,
        printed: object,
        computed: object,
        *,
        corrected: object = None,
        check: tuple[str, bool] | None = None,
        note: str = "",
        is_headline: bool = False,
    ) -> None:
        """
        Add a row. ``corrected`` is the right value where the print is known to be wrong.

        ``check`` is what an independent computation says, and whether it confirms ``computed``.
        """
        said, confirmed = check or ("", True)
        if not confirmed or computed != (printed if corrected is None else corrected):
            status = DIFFERS
        else:
            status = AGREES if corrected is None else MISPRINT
        self.rows.append(Row(item, str(printed), str(computed), said, status, note))
        if is_headline:
            self.headline.append(self.rows[-1])

    def differences(self) -> list[Row]:
        """Return the rows that no known misprint explains."""
        return [row for row in dict.fromkeys(self.rows + self.headline) if row.status == DIFFERS]
