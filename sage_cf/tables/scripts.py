"""Rows from a program that has no list of curves: each statement that holds one is a row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice, pairwise
from typing import NamedTuple

from sage_cf.tables import nodes
from sage_cf.tables.cells import comment_in, comments_down_to, cut
from sage_cf.tables.columns import CURVES, column_of
from sage_cf.tables.literals import Node, statements
from sage_cf.tables.program_lists import list_heading
from sage_cf.tables.rows import Cutting, Row

_SIGN_OF_CODE = re.compile(
    r":=|[,;]\s*(//|\\\\|#\s)|^[\w.<>, ]+= *(\w*[eE]llipticCurve\(|PolynomialRing\(|polygen\(|QQ\[)"
)
_GAP_IN_FORMULA = re.compile(r"[0-9x)\]](?:\t| {2})\s*[0-9x(\[]")  # The parser would close it.
_ASSIGNMENT = re.compile(r":=|^ *\w+ *=", re.MULTILINE)
_CONSTRUCTOR = re.compile(r"(\w*[eE]llipticCurve|ellinit) *\((.*)\)")
# A statement that can neither assign to a name nor steer the program.
_ONLY_SHOWS = re.compile(r"(?:print|assert) [^=~]*|print\([^=]*\)|(?!load|read)\w+\([^=~]*\)")
_NAME = re.compile(r"\b[A-Za-z]\w*")
_CALLED = re.compile(r"\b([A-Za-z]\w*) *\(")
_CURVE_OF_TWO_NAMES = re.compile(r"Curve *\(\[? *([A-Za-z]\w*) *, *([A-Za-z]\w*) *[])]")
# What makes a variable, a ring or anything else but a formula or coefficients.
_CALL = re.compile(r"[A-Za-z]{3}\w*\((?!.*\[)|^'|^[QZ]{2}\[|[A-Za-z]\.\w")
_LINES_SAMPLED = 200
_LONGEST_POLYNOMIAL = 100_000  # In characters. Each line of a program could double it.


class _Doubt(str):
    """A problem that makes a statement a row, whatever its value looks like."""

    __slots__ = ()


class _Polynomial(NamedTuple):
    """A text with its names written out, and the assignments that went into it."""

    text: str
    sources: list[Node]
    run: int | None = None  # The run of plain assignments through which it holds.


_LOST = _Polynomial("", [])


class Script:
    """A text as statements. It ``is_linked`` if they depend on each other, as rows never do."""

    def __init__(self, text: str) -> None:
        self._text, lines = text, text.split("\n")
        # Only a text with assignments need be read in full before its first row.
        self._is_whole = bool(_ASSIGNMENT.search(text))
        self._top = list(islice(statements(text), None if self._is_whole else _LINES_SAMPLED))
        self._values = [value for statement in self._top for value in statement]
        self._parts = _put_into_constructors(self._top, lines)
        _doubt_f_beside_h([value for value in self._values if id(value) not in self._parts])
        code = [line for line in lines[:_LINES_SAMPLED] if comment_in(line) is None]
        self.looks_like_code = any(map(_SIGN_OF_CODE.search, code))
        self.is_linked = bool(self._parts) or any(map(_is_in_doubt, self._values))
        is_program = self.is_linked or self.looks_like_code
        self._has_columns = not is_program and any(map(_GAP_IN_FORMULA.search, code))

    def cuttings(self) -> list[Cutting]:
        """Return the ways to read the statements: with ``[f, h]`` as one cell, or as two."""
        ways = () if self._has_columns else (False, True)
        return [partial(self._rows, splits) for splits in ways]

    def _rows(self, splits: bool, _: Row | None) -> Iterator[Row]:
        # Beside formulas, a list of numbers is a curve only if its name says so.
        has_formulas = any(map(nodes.has_formula, self._values))

        def is_curve(value: Node) -> bool:
            may_be_list = not has_formulas or column_of(list_heading(value)) in CURVES
            return nodes.has_curve(value) if may_be_list else nodes.has_formula(value)

        first_curve = next((value.line for value in self._values if nodes.has_curve(value)), 0)
        yield from comments_down_to(self._text, first_curve)
        for statement in self._top if self._is_whole else statements(self._text):
            own = [value for value in statement if id(value) not in self._parts]
            curves = [v for v in own if (v.key and is_curve(v)) or _is_in_doubt(v)]
            if curves and (not own[0].key or any(v.is_update and not v.items for v in curves)):
                yield Row(own[0].line, [], curves[0].problem or "this statement is not read")
            elif curves:
                for value in curves:
                    value.comment = own[-1].comment if len(curves) == 1 else value.comment
                    yield from nodes.entry_rows(value, splits)
            elif any(value.key for value in own):
                yield from nodes.code_rows(own)
            elif own and splits and any(column_of(item.text) in CURVES for item in own[0].branches):
                yield Row(own[0].line, [item.text for item in own[0].branches])  # A header.
            elif own and not _are_cells(own):
                # Bare words may also be headings that we do not know, so they stay in sight.
                yield Row(own[0].line, [value.text for value in own], is_prose=True)
            elif len(own) == 1:
                yield from nodes.entry_rows(own[0], splits)
            elif own:
                yield from nodes.rows_of(Node(own[0].line, comment=own[-1].comment), own)


def _is_in_doubt(value: Node) -> bool:
    return isinstance(value.problem, _Doubt)


def _are_cells(values: Sequence[Node]) -> bool:
    """Tell a row without a name, which may be broken, from a line of code."""
    is_code = (re.search(r"[A-Za-z]{2}|^[][]*$", value.text) for value in values)
    return any(map(nodes.has_curve, values)) or not any(is_code)


def _put_into_constructors(program: Sequence[list[Node]], lines: Sequence[str]) -> set[int]:
    """
    Write out the names in ``HyperellipticCurve(f, h)``, and return the values so used.

    A name is known only through a run of plain assignments and calls that are indented alike. Any
    other statement may change it, or decide whether and how often an assignment is run.
    """
    known: dict[str, _Polynomial] = {}
    parts: set[int] = set()
    run = indent = 0
    for statement in program:
        line = lines[statement[0].line - 1]
        above, indent = indent, len(line) - len(line.lstrip())
        is_plain = all(value.key or _ONLY_SHOWS.fullmatch(value.text) for value in statement)
        run += indent != above or not is_plain
        for value in statement:
            lost = [n for n in _NAME.findall(value.text) if n in known and known[n].run != run]
            lost += [name for name in _CALLED.findall(value.text) if name in known]  # f(x - 1)
            if (call := _CONSTRUCTOR.fullmatch(value.text)) and lost:
                value.problem = _Doubt(f"the program may have changed {lost[0]}; write it out")
            elif call:
                parts.update(_put_into(value, call, known))
            if value.key and (value.key in known or not _CALL.search(value.text)):
                text, sources, _ = _written_out(value.text, known)
                is_lost = lost or value.is_update or value.flaw() or _CALL.search(text)
                holds = is_plain and not is_lost and len(text) <= _LONGEST_POLYNOMIAL
                known[value.key] = _Polynomial(text, [*sources, value], run) if holds else _LOST
    return parts


def _put_into(value: Node, call: re.Match[str], known: Mapping[str, _Polynomial]) -> Iterator[int]:
    """Write out the arguments of a constructor, and yield the values that are no rows now."""
    arguments = cut(call[2], ",")
    written = [_written_out(argument, known) for argument in arguments]
    whole = [known[name].sources[-1] for name in arguments if name in known]
    if sources := [source for polynomial in written for source in polynomial.sources]:
        value.text = f"{call[1]}({', '.join(polynomial.text for polynomial in written)})"
        value.comment = next(filter(None, (v.comment for v in (value, *whole))), "")
        # Any other with a comment is a claim of its own.
        yield from map(id, [*whole, *(v for v in sources if not v.comment)])


def _written_out(text: str, known: Mapping[str, _Polynomial]) -> _Polynomial:
    def replacement(name: re.Match[str]) -> str:
        inner = known[name[0]].text if name[0] in known else name[0]
        return inner if inner == name[0] or text == name[0] or "[" in inner else f"({inner})"

    names = [name for name in dict.fromkeys(_NAME.findall(text)) if name in known]
    sources = {id(source): source for name in names for source in known[name].sources}
    return _Polynomial(_NAME.sub(replacement, text), list(sources.values()))


def _doubt_f_beside_h(values: Sequence[Node]) -> None:
    """Spoil ``f1 := ...; h1 := ...;``, and two values that make a curve which is not read."""
    passed = set(chain(*(pair for v in values for pair in _CURVE_OF_TWO_NAMES.findall(v.text))))
    doubted = [v for v in values if v.key in passed and not (v.comment or _CALL.search(v.text))]
    for first, second in pairwise(values):
        f, h = sorted([first.key or "", second.key or ""])
        if f[:1] + h[:1] == "fh" and f[1:] == h[1:] and not (first.comment and second.comment):
            doubted += [first, second]
    for value in doubted:
        value.problem = _Doubt("f and h may be one curve or two; write HyperellipticCurve(f, h)")
