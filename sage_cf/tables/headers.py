"""Finding the table in a file: how it is cut into cells, where it starts, and its columns."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sage_cf.formulas.grammar import excerpt
from sage_cf.tables import columns as naming
from sage_cf.tables import shapes as shaping
from sage_cf.tables.cells import ALIGNED, BLANK, cut
from sage_cf.tables.columns import CLAIMS, CURVES, Column
from sage_cf.tables.row_kinds import has_curve, is_furniture, is_title, is_words
from sage_cf.tables.rows import Cutting, Row

_ROWS_SEARCHED = 200  # For a header.
_ROWS_SAMPLED = 40  # To infer the columns.
_NAMED_CELL = re.compile(r"([A-Za-z][A-Za-z ]{0,30}?)(?: *[:=] *| +)(?=[0-9\[(CZ]|trivial|inf)(.*)")
_HEADER_PROSE = re.compile(r"^[\w ]*(columns?|format|fields|form)\b[\w ]*: *", re.IGNORECASE)


class Layout(NamedTuple):
    """A way to cut a file, and the columns of the rows after the first ``skipped`` ones."""

    cutting: Cutting
    columns: list[Column]
    header: Row  # On line 0, if the file has none.
    skipped: int


class _Sample(NamedTuple):
    """The first rows of a file, in one cutting."""

    cutting: Cutting
    rows: list[Row]

    def data(self, skipped: int = 0) -> list[Row]:
        """Return the first rows after ``skipped`` ones that are no comments, rules or prose."""
        rows = (row for row in self.rows[skipped:] if not (row.is_comment or row.is_prose))
        return [r for r in rows if r.problem or not is_furniture(r.cells)][:_ROWS_SAMPLED]

    def body(self) -> list[Row]:
        """Return the rows from the first one with data, without the sentences among them."""
        rows = itertools.dropwhile(lambda row: is_title(row) or is_words(row), self.data())
        return [row for row in rows if not is_words(row) and not row.problem]

    def headers_in_comments(self) -> Iterator[Row]:
        """Yield the ways to read a comment on top as headings, one for each cell of a row."""
        comments = list(itertools.takewhile(lambda row: row.is_comment, self.rows))
        width = _usual_width(self.data())
        separators = (r"\t", r"\|", ";", ",", ":", ALIGNED, BLANK)
        for row, separator in itertools.product(reversed(comments), separators):
            text = _HEADER_PROSE.sub("", row.cells[0])
            cells = cut(re.sub(r"^[\[<(]\*?(.*?)\*?[\]>)],?$", r"\1", text), separator)
            yield from (Row(row.line, c) for c in (cells, ["#", *cells]) if len(c) == width)


def _sample(cutting: Cutting) -> _Sample:
    return _Sample(cutting, list(itertools.islice(cutting(None), _ROWS_SEARCHED)))


class _Unclear(ValueError):
    """The columns are not known. Unless that ``is_final``, another cutting may show them."""

    def __init__(self, problem: str, is_final: bool = False) -> None:
        super().__init__(problem)
        self.is_final = is_final


class LayoutFinder(NamedTuple):
    """Finds a table by ``choice``, the value of ``--columns``; or by a header; or by its cells."""

    choice: str | None
    kind: str | None  # The value of --claim.
    needs_claim: bool
    has_field: bool
    note: Callable[[str], None]

    def find(self, cuttings: Sequence[Cutting]) -> Layout:
        """Return the layout, or raise an error that shows what was seen."""
        samples = list(map(_sample, cuttings))
        if self.choice:
            return self._as_chosen(self.choice, samples)
        ways = (self._with_header, self._with_header_in_comment)
        for find, sample in itertools.product(ways, samples):
            # Any sentence can be cut at its blanks, so there the rows must agree with it.
            is_loose = len(samples) > 2 and sample is samples[-1]
            layout = find(sample)
            if layout and not (is_loose and _is_misfit(layout, sample)):
                return layout
        first_problem = None
        for sample in samples:
            try:
                if layout := self._without_header(sample):
                    return layout
            except _Unclear as problem:
                first_problem = first_problem or problem
                if problem.is_final:
                    break
        raise first_problem or self._no_header([r for s in samples for r in s.data()[:3]])

    def has_header(self, cuttings: Sequence[Cutting]) -> bool:
        """Tell whether one of the cuttings shows headings that are known."""
        return any(self._with_header(_sample(cutting)) for cutting in cuttings)

    def _is_enough(self, columns: Sequence[Column]) -> bool:
        return naming.has_curve(columns) and (naming.has_claim(columns) or not self.needs_claim)

    @property
    def _wanted(self) -> str:
        return "f, and a claim such as order or torsion" if self.needs_claim else "f"

    def _with_header(self, sample: _Sample) -> Layout | None:
        has_curves_above = False
        for index, row in enumerate(sample.rows):
            columns = [] if row.is_comment or row.is_prose else naming.named_columns(row.cells)
            unknown = [column.heading for column in columns if not column.name]
            if self._is_enough(columns) and (naming.has_claim(columns) or not has_curve(unknown)):
                # Words such as f also occur in code and prose, but there no curves stand below.
                curves = (column.heading for column in columns if column.name in CURVES)
                is_doubtful = has_curves_above or all(map(naming.is_second_choice, curves))
                if not is_doubtful or _may_hold_curves(columns, sample.data(index + 1)):
                    return Layout(sample.cutting, columns, row, index + 1)
            has_curves_above |= not row.is_comment and not is_title(row)
        return None

    def _with_header_in_comment(self, sample: _Sample) -> Layout | None:
        for header in sample.headers_in_comments():
            columns = naming.named_columns(header.cells)
            if self._is_enough(columns) and _may_hold_curves(columns, sample.data()[:5]):
                return Layout(sample.cutting, columns, header, 0)
        return None

    def _as_chosen(self, choice: str, samples: Sequence[_Sample]) -> Layout:
        """Return the layout in which the chosen columns best hold what they are said to."""
        fits, misses = [], []
        for sample in samples:
            for header, skipped in _possible_headers(sample):
                try:
                    columns = naming.chosen_columns(choice, header.cells)
                except LookupError as error:
                    misses.append((error, header if header.line else sample.data(skipped)[0]))
                else:
                    layout = Layout(sample.cutting, columns, header, skipped)
                    fits.append((_fit(columns, sample.data(skipped)), layout))
                    break
        if not fits and not misses:
            raise self._no_header([])
        if not fits:
            entry, row = max(misses, key=lambda miss: (-miss[1].line, _words(miss[1])))
            seen = f"on line {row.line} {row.problem}" if row.problem else ""
            raise _Unclear(
                f"--columns has {entry}, and {seen or 'the cells are ' + _shown(row.cells)}"
            )
        _, layout = max(fits, key=lambda found: found[0])
        if not self._is_enough(layout.columns):
            raise _Unclear(f"--columns must name {self._wanted}")
        return layout

    def _without_header(self, sample: _Sample) -> Layout | None:
        """Return the only columns that fit, or ``None`` if this cutting has no curves."""
        header, skipped = _header_above_data(sample, is_ragged=not self.needs_claim)
        body = [row.cells for row in sample.body()]
        shapes = shaping.shapes_in(body, len(header.cells))
        if not shaping.curve_positions(shapes):
            return None
        if header.line and self.needs_claim:  # Its words may say that the numbers are no claims.
            raise self._no_header([header])
        named = [_heading_within([row[i] for row in body if row[i:]]) for i in range(len(shapes))]
        bare = [[] if name else found for name, found in zip(named, shapes)]
        found = shaping.inferred_columns(bare, self.needs_claim, has_claim=any(named))
        if found is None or _could_be_points(found, shapes, body):
            example = "label,-,f,torsion or f=3,torsion=4" if self.needs_claim else "label,f or f=2"
            raise _Unclear(
                f"no header was found, and no single reading fits the cells {_shown(body[0])}; "
                f"name them with --columns, as in {example} (a-invariants are ainvs)",
                is_final=len(shapes) > 1 and len(shaping.curve_positions(shapes)) == 1,
            )
        found = [None if name == "field" and self.has_field else name for name in found]
        columns = [Column(h, named[i] or found[i], i) for i, h in enumerate(header.cells)]
        kinds = {"number": self.kind or "an order of any kind"}
        taken = (f"{c.position + 1} is {kinds.get(c.name, c.name)}" for c in columns if c.name)
        cause = f"the headings on line {header.line} are not known" if header.line else ""
        self.note(f"{cause or 'no header was found'}, so column {', '.join(taken)} (see --columns)")
        return Layout(sample.cutting, columns, header, skipped)

    def _no_header(self, rows: Sequence[Row]) -> _Unclear:
        if not rows:
            return _Unclear("no header was found, and no claims or curves: the file has no rows")
        if rows[0].problem:
            return _Unclear(f"no header was found, and on line {rows[0].line} {rows[0].problem}")
        row = max(rows, key=lambda row: (_known(row), -row.line, _words(row)))
        return _Unclear(
            f"no header was found: line {row.line} has {_shown(row.cells)}, and a table needs "
            f"the headings {self._wanted}; rename them, or use --columns",
            is_final=True,
        )


def _header_above_data(sample: _Sample, is_ragged: bool) -> tuple[Row, int]:
    """Return the words above the data, or else numbered headings; and where the data start."""
    data = sample.data()
    body = sample.body() or data
    if not body:
        return Row(0, []), 0
    widths = [len(row.cells) for row in body]
    width = max(widths) if is_ragged else _usual_width(body)
    titles = [row for row in data[: data.index(body[0])] if len(row.cells) == width]
    full = [row for row in titles if is_title(row) and sum(map(bool, row.cells)) >= min(width, 2)]
    full = [row for row in full if not (is_words(row) and row.cells[-1].endswith((".", ":")))]
    numbered = Row(0, [f"column {i + 1}" for i in range(width)])
    return full[-1] if full else numbered, sample.rows.index(body[0])


def _possible_headers(sample: _Sample) -> Iterator[tuple[Row, int]]:
    """Yield the headers in which ``--columns`` is looked up, and where the data then start."""
    if data := sample.data():
        yield _header_above_data(sample, is_ragged=False)
        yield _header_above_data(sample, is_ragged=True)
        # No position was found in those, so only a heading can be found in these.
        yield from ((row, sample.rows.index(row) + 1) for row in data)
        yield from ((row, 0) for row in sample.headers_in_comments())


def _fit(columns: Sequence[Column], rows: Sequence[Row]) -> tuple[int, int]:
    """Count the rows that have a curve where the columns say, and those that have a claim."""
    named = [naming.named_cells(columns, row.cells, is_elliptic=False) for row in rows]
    cells = list(itertools.chain(*named))
    curves = sum(c.column in CURVES and shaping.may_be_curve(c.text) for c in cells)
    return curves, sum(c.column in CLAIMS and shaping.may_be_claim(c.text) for c in cells)


def _is_misfit(layout: Layout, sample: _Sample) -> bool:
    rows = [row for row in sample.data(layout.skipped) if not is_words(row)]
    return _usual_width(rows) != len(layout.columns)


def _known(row: Row) -> int:
    return sum(bool(column.name) for column in naming.named_columns(row.cells))


def _words(row: Row) -> int:
    return sum(not re.search(r"[,;|\t]|  ", cell) for cell in row.cells)


def _usual_width(rows: Sequence[Row]) -> int:
    counts = Counter(len(row.cells) for row in rows if not row.problem)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def _may_hold_curves(columns: Sequence[Column], rows: Sequence[Row]) -> bool:
    positions = [column.position for column in columns if column.name in CURVES]
    return any(shaping.may_be_curve(c) for r in rows for i in positions for c in r.cells[i : i + 1])


def _could_be_points(
    columns: Sequence[str | None], shapes: shaping.Shapes, body: Sequence[Sequence[str]]
) -> bool:
    """Tell whether the groups all look like ``[2, 6]``, and have numbers beside them."""
    if "group" not in columns or not any(set(found) == {"number"} for found in shapes):
        return False
    cells = (cell for row in body for cell in row[columns.index("group") :][:1])
    return all(re.fullmatch(r"\[[^,]*,[^,]*\]", cell) for cell in cells)


def _heading_within(cells: Sequence[str]) -> str | None:
    """Return the kind of claim that cells such as ``point order 10`` name themselves."""
    found = {naming.column_of(m[1]) if m else None for m in map(_NAMED_CELL.fullmatch, cells)}
    return found.pop() if len(found) == 1 and found <= set(CLAIMS) else None


def without_heading(cell: str, column: str | None) -> str:
    """Return the value in a cell such as ``point order 10``."""
    named = _NAMED_CELL.fullmatch(cell) if column in CLAIMS else None
    return named[2] if named and naming.column_of(named[1]) == column else cell


def _shown(cells: Sequence[str]) -> str:
    return ", ".join(f"{i}: {excerpt(cell)}" for i, cell in enumerate(cells[:30], 1))
