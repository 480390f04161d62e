"""The verdict on one row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

from cysignals.signals import SignalError

from sage_cf.certificates.base import Certificate
from sage_cf.claims.assertions import SUBGROUP_ORDER, Assertion, assertions
from sage_cf.claims.other_readings import OtherReading, combined, other_kinds, other_readings
from sage_cf.claims.row_claims import Claim
from sage_cf.claims.row_curves import curve_of, is_short_weierstrass
from sage_cf.claims.torsion_bounds import Bounds, torsion_bounds
from sage_cf.claims.wording import one_line, with_flag
from sage_cf.core import BudgetExceeded
from sage_cf.core.types import Infinity, Int, Order
from sage_cf.curves.curve_text import has_default_class, read_named_divisor
from sage_cf.curves.hyperelliptic.divisor_text import a_invariant_hint
from sage_cf.curves.protocol import Curve, Divisor
from sage_cf.formulas.grammar import excerpt
from sage_cf.tables.columns import CLAIMS, DIVISORS
from sage_cf.torsion.certificates import torsion_certificate
from sage_cf.torsion.orders import class_order

STATUSES = ("confirmed", "refuted", "undecided", "unreadable")

_OTHER_KINDS = (
    "with no divisor, an order is that of inf+ - inf-; for a claim about the whole Jacobian use "
    "--claim point-order, torsion-order, group or subgroup"
)


@dataclass
class Verdict:
    r"""
    One row of a report. ``status`` is confirmed, refuted, undecided or unreadable.

    ``claim`` is the kind of claim, and ``claimed`` its value. ``curve`` and ``divisor`` are as they
    were read. ``order`` is that of the class, or else of the torsion subgroup, whose invariants are
    ``torsion``. ``finding`` says what was proved, and ``cause`` what stands in the way.

    EXAMPLES::

        sage: from sage_cf.claims.verdicts import Verdict
        sage: print(Verdict(2, "a", "undecided", cause="the budget ran out"))
        line 2 (a): undecided: the budget ran out
    """

    line: int
    label: str
    status: str = "unreadable"
    claimed: int | str | None = None
    order: int | str | None = None
    divisor: str | None = None
    cause: str | None = None
    certificate: str | None = None
    claim: str | None = None
    curve: str | None = None
    torsion: list[int] | None = None
    finding: str | None = None

    def __str__(self) -> str:
        where = f"line {self.line}" + (f" ({self.label})" if self.label else "")
        details = "; ".join(filter(None, (self.finding, self.cause)))
        return one_line(f"{where}: {self.status}: {details}")


class Judge(NamedTuple):
    """Decides rows, in any process. ``defaults`` fill their empty cells."""

    defaults: Mapping[str, str]
    max_steps: Int | None
    certifies: bool

    def decide(self, claim: Claim) -> tuple[Verdict, list[str]]:
        """Return the verdict and its certificates as JSON. No row raises an error."""
        verdict = Verdict(claim.line, claim.cells.get("label", ""), cause=claim.problem)
        if claim.problem is not None:
            return verdict, []
        cells = {**self.defaults, **claim.cells}
        trial, texts = _Trial(cells, verdict, self.max_steps), []
        try:
            trial.decide()
            others = other_readings(claim, cells, is_refuted=verdict.status == "refuted")
            if verdict.status == "refuted":
                kinds = other_kinds(claim)
                others += [*kinds, *combined(others, kinds)]
                self._withhold_if_otherwise_true(verdict, cells, others)
            elif verdict.status == "confirmed" and (others or is_short_weierstrass(cells)):
                trial.show_what_was_read()
        except (Exception, SignalError) as error:
            verdict.status, verdict.cause = outcome_of(error)
        if self.certifies and verdict.status in ("confirmed", "refuted"):
            texts = _certificates(trial, verdict)
        if verdict.status in ("refuted", "unreadable"):
            names_the_option = "--claim" in (verdict.cause or "")
            hints = [hint for hint in trial.hints if not (names_the_option and "--claim" in hint)]
            verdict.cause = "; ".join(filter(None, (verdict.cause, *hints))) or None
        return verdict, texts

    def _withhold_if_otherwise_true(
        self, verdict: Verdict, cells: Mapping[str, str], others: Sequence[OtherReading]
    ) -> None:
        """Let a refutation stand only if each other reading is refuted too, or is no claim."""
        for other in others:
            status = self._status_of(cells, other)
            if status not in ("refuted", None):
                verb = "is" if status == "confirmed" else "may be"
                verdict.cause = f"but the claim {verb} true if {other.supposition}; {other.remedy}"
                verdict.status = "undecided" if status == "undecided" else "unreadable"
                if verdict.status == "unreadable":
                    return

    def _status_of(self, cells: Mapping[str, str], other: OtherReading) -> str | None:
        """Return the status of another reading, or ``None`` if its cells make no claim."""
        if other.changes is None:
            return "unreadable"
        cells = {column: text for column, text in {**cells, **other.changes}.items() if text}
        verdict = Verdict(0, "")
        try:
            _Trial(cells, verdict, self.max_steps).decide()
        except (ValueError, TypeError, NotImplementedError):
            return None
        except BudgetExceeded:
            return "undecided"
        return verdict.status


def as_read(claim: Claim, defaults: Mapping[str, str]) -> dict[str, str | None]:
    """Return the curve, the divisor and the assertions of a row as text, and decide nothing."""
    verdict, asserted = Verdict(claim.line, "", cause=claim.problem), None
    if claim.problem is None:
        try:
            asserted = _Trial({**defaults, **claim.cells}, verdict, None).describe()
        except (ValueError, TypeError) as error:
            verdict.cause = str(error)
    found = {"curve": verdict.curve, "divisor": verdict.divisor}
    return found | {"claim": asserted or None, "problem": verdict.cause}


def outcome_of(error: BaseException) -> tuple[str, str]:
    """Return the status and the cause for a row that raised an error."""
    if isinstance(error, BudgetExceeded):
        return "undecided", with_flag(error)
    if isinstance(error, ValueError | TypeError):
        return "unreadable", str(error)
    return "undecided", f"a fault in sage-cf: {type(error).__name__}: {error}"


def _certificates(trial: _Trial, verdict: Verdict) -> list[str]:
    """Return the checked proofs as JSON. A verdict stands without one, but not against one."""
    try:
        proofs = trial.certificates()
        for proof in proofs:
            if (flaw := proof.flaw()) is not None:
                raise ArithmeticError(f"the certificate fails its check: {flaw}")
    except (Exception, SignalError) as error:
        status, cause = outcome_of(error)
        verdict.cause = f"no certificate: {cause}"
        if not isinstance(error, BudgetExceeded | ValueError | TypeError):
            verdict.status = status
        return []
    return [proof.to_json() + "\n" for proof in proofs]


class _Trial:
    """The claims of one row. What they need is computed once, and entered in the verdict."""

    def __init__(self, cells: Mapping[str, str], verdict: Verdict, max_steps: Int | None) -> None:
        self._cells, self._verdict, self._max_steps = cells, verdict, max_steps
        self._has_divisor = not cells.keys().isdisjoint(DIVISORS)
        self._known_order: Order | None = None
        self._known_bounds: Bounds | None = None
        self._findings: list[str] = []
        self.hints: list[str] = []

    def decide(self) -> None:
        """
        Enter the verdict.

        A cell is false if all that it may assert is false, and ambiguous if some is true and some
        false. One false cell refutes the row. Otherwise one ambiguous cell makes it unreadable, and
        one that the bounds leave open makes it undecided.
        """
        verdict = self._verdict
        claims = {name: self._assertions(name) for name in CLAIMS if name in self._cells}
        first = next(iter(claims.values()))[0]
        verdict.claim, verdict.claimed = first.kind, first.value()
        denials, ambiguities, is_open = [], [], False
        for name, asserted in claims.items():
            truths = {assertion.kind: self._holds(assertion) for assertion in asserted}
            right = [kind for kind, truth in truths.items() if truth is True]
            wrong = [kind for kind, truth in truths.items() if truth is False]
            if len(wrong) == len(truths):
                denials.append(asserted[-1].denial())
            elif right and wrong:
                ambiguities.append(
                    f"{excerpt(self._cells[name])} is right as {' or '.join(right)}, and wrong as "
                    f"{' or '.join(wrong)}; say which is meant with --claim"
                )
            elif len(right) < len(truths):
                is_open = True
        verdict.finding = ", ".join([", and ".join(self._findings), *denials])
        if denials:
            verdict.status = "refuted"
        elif ambiguities:
            verdict.status, verdict.cause = "unreadable", "; ".join(ambiguities)
        elif is_open:
            verdict.status, verdict.cause = "undecided", self._bounds().cause
            verdict.finding = verdict.finding if verdict.divisor else None  # The cause has both.
        else:
            verdict.status = "confirmed"
        if denials or ambiguities:
            self.show_what_was_read()

    def describe(self) -> str:
        """Read the curve and the divisor, and return what the row asserts."""
        _ = self._curve
        claims = [self._assertions(name) for name in CLAIMS if name in self._cells]
        if any(assertion.kind == "order" for asserted in claims for assertion in asserted):
            _ = self._divisor
        return " and ".join(" or ".join(f"{a.kind} {a.value()}" for a in each) for each in claims)

    def show_what_was_read(self) -> None:
        """Add the curve to the finding, and which of its points at infinity is which."""
        orientation = self._divisor.orientation() if self._verdict.divisor else ""
        self._verdict.finding = f"{self._verdict.finding}, on {self._verdict.curve}{orientation}"

    def certificates(self) -> list[Certificate]:
        """Return a proof of each thing that was computed."""
        proofs: list[Certificate] = []
        if self._known_order is not None:
            proofs.append(torsion_certificate(self._divisor, max_steps=self._max_steps))
        if (bounds := self._known_bounds) is not None:
            if bounds.subgroup is None or bounds.cause is not None:
                raise ValueError("only a whole torsion subgroup over a number field has one")
            proofs.append(bounds.subgroup.certificate(max_steps=self._max_steps))
        return proofs

    def _assertions(self, column: str) -> list[Assertion]:
        text = self._cells[column]
        if column == "group" and self._cells.get("at-least", "").lower() in ("true", "yes", "1"):
            column = "subgroup"
        if column == "order" and not self._has_divisor:
            self.hints.append(_OTHER_KINDS)
        asserted = assertions(column, text, self._has_divisor)
        if column == "torsion" and asserted[0].kind == "torsion-order":
            self.hints.append("for the order of one point, use --claim point-order")
        if column == "number" and len(asserted) > 1 and not has_default_class(self._curve):
            # Without two rational points at infinity, there is no class for it to be the order of.
            return [assertion for assertion in asserted if assertion.kind != "order"]
        return asserted

    def _holds(self, assertion: Assertion) -> bool | None:
        """Tell whether an assertion is true, or return ``None`` if the bounds leave it open."""
        if assertion.kind == "order":
            return bool(self._order() == assertion.order)
        bounds = self._bounds()
        if assertion.kind == "group":
            return bounds.equals(assertion.group)
        if assertion.kind == "torsion-order":
            return bounds.has_order(prod(assertion.group))
        if assertion.kind == SUBGROUP_ORDER:
            return bounds.has_order_divisible_by(prod(assertion.group))
        return bounds.contains(assertion.group)  # A point of order N is a cyclic subgroup.

    @cached_property
    def _curve(self) -> Curve:
        curve = curve_of(self._cells)
        self._verdict.curve = f"{curve} over {curve.field}"
        if "ainvs" not in self._cells and (hint := a_invariant_hint(self._cells["f"])):
            self.hints.append(hint)
        return curve

    @cached_property
    def _divisor(self) -> Divisor:
        cells = {name: self._cells.get(name, "") for name in (*DIVISORS, "root", "against")}
        divisor = read_named_divisor(self._curve, **cells)
        self._verdict.divisor = str(divisor)
        return divisor

    def _order(self) -> Order:
        if self._known_order is None:
            order = self._known_order = class_order(self._divisor.jacobian_class(), self._max_steps)
            self._verdict.order = "infinity" if order is Infinity else int(order)
            self._findings.append(f"{self._divisor} has order {self._verdict.order}")
        return self._known_order

    def _bounds(self) -> Bounds:
        if self._known_bounds is None:
            bounds = self._known_bounds = torsion_bounds(self._curve, self._max_steps)
            if bounds.cause is None:
                self._verdict.torsion = list(bounds.lower)
                self._verdict.order = self._verdict.order or prod(bounds.lower)
            self._findings.append(str(bounds))
        return self._known_bounds
