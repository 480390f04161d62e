"""Finding the table in a file, and yielding what each of its rows claims."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sage_cf.claims import columns as naming
from sage_cf.claims.columns import CLAIMS, CURVES, DIVISORS, Columns
from sage_cf.reading import tables
from sage_cf.reading.cells import ALIGNED, BLANK, Cutting, Row, cut
from sage_cf.reading.formulas import excerpt
from sage_cf.reading.json_rows import as_json, json_rows
from sage_cf.reading.program_lists import declared_field
from sage_cf.reading.text_files import decoded, read_bytes

_ROWS_SEARCHED = 200  # For a header.
_ROWS_SAMPLED = 40  # To infer the columns.
_SPREADSHEET_ERROR = re.compile(r"#[^\W\d_a-z]\S*")  # Such as #NAME? or #N/A, in any language.
_ISOGENY_CLASS = re.compile(r"[0-9][-0-9.]*[-.][a-z]+[0-9]*|[0-9]+(?!x$)[a-z]+[0-9]*")
_NAMED_CELL = re.compile(r"([A-Za-z][A-Za-z ]{0,30}?)(?: *[:=] *| +)(?=[0-9\[(CZ]|trivial|inf)(.*)")


class Claim(NamedTuple):
    """The cells of one row under their columns, or the ``problem`` that spoils the row."""

    line: int
    cells: dict[str, str]
    problem: str | None = None
    others: Sequence[tuple[str, str]] = ()  # In a list of curves, the cells that are not read.


class _Table(NamedTuple):
    """A way to cut a file, and the columns of the rows after the first ``skipped`` ones."""

    cutting: Cutting
    columns: Columns
    header: Row
    skipped: int


class ClaimFile:
    """
    The rows of a file. Without ``needs_claim`` it is a list of curves.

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
        field: str = "",
        needs_claim: bool = True,
    ) -> None:
        self._name, self._note, self._needs_claim = name, note, needs_claim
        self._choice, self._kind = columns, naming.claim_kind(claim) if claim else None
        self._unread: set[str] = set()
        self.lines: int | None = None
        data = read_bytes(name)
        if tables.is_workbook(data):
            self._rows = itertools.chain(*self._sheets(data))
            return
        text = decoded(data, name, encoding)
        self.lines = text.count("\n") + 1
        if not field.strip() and (statement := declared_field(text)):
            raise ValueError(f"{name} makes a field, in {excerpt(statement)}; name it with --field")
        self._rows = self._text_rows(text)

    def __iter__(self) -> Iterator[Claim]:
        first = next(self._rows, None)
        if first is None:
            raise ValueError(f"{self._name} holds no {'claims' if self._needs_claim else 'curves'}")
        return itertools.chain([first], self._rows)

    def _text_rows(self, text: str) -> Iterator[Claim]:
        if (json := as_json(text)) is None:
            try:
                return self._table_rows(self._find(tables.cuttings(text)))
            except ValueError:
                if (json := as_json(text, may_start_broken=True)) is None:
                    raise
        return self._json_rows(json)

    def _sheets(self, data: bytes) -> list[Iterator[Claim]]:
        found, errors = [], []
        for title, cutting in tables.sheets(data, self._name):
            try:
                if any(any(row.cells) for row in cutting(None)):
                    found.append((title, self._table_rows(self._find([cutting]))))
            except ValueError as error:
                errors.append((title, error))
        if errors and not found:
            raise errors[0][1]
        for title, error in errors:
            self._note(f"the sheet {excerpt(title)} is not read: {error}")
        if len(found) > 1:
            self._note(f"the sheets {', '.join(excerpt(t) for t, _ in found)} are read in turn")
        return [rows for _, rows in found]

    def _json_rows(self, text: str) -> Iterator[Claim]:
        for line, row in json_rows(text, lambda keys: self._has_curve(keys)):
            if isinstance(row, str):
                yield Claim(line, {}, row)
            else:
                yield self._claim(
                    line, self._json_columns([k for k, _ in row]), [c for _, c in row]
                )

    def _json_columns(self, keys: Sequence[str]) -> Columns:
        try:
            return (
                naming.chosen_columns(self._choice, keys)
                if self._choice
                else naming.named_columns(keys)
            )
        except LookupError:
            return [(key, None) for key in keys]

    def _has_curve(self, keys: Sequence[str]) -> bool:
        return naming.is_complete(self._json_columns(keys), needs_claim=False)

    def _find(self, cuttings: Sequence[Cutting]) -> _Table:
        samples = [(c, list(itertools.islice(c(None), _ROWS_SEARCHED))) for c in cuttings]
        if not self._choice:
            for find in (self._with_header, self._with_header_in_comment):
                if found := [table for sample in samples if (table := find(*sample))]:
                    # A wrong cutting can pass for the header, but leaves fewer columns known.
                    return max(
                        found, key=lambda t: (sum(bool(c) for _, c in t.columns), -t.header.line)
                    )
        first_problem = None
        for cutting, rows in samples:
            try:
                if table := self._without_header(cutting, rows):
                    return table
            except _Unclear as problem:
                first_problem = first_problem or problem
                if problem.is_final:
                    break
        raise first_problem or self._no_header([rows for _, rows in samples])

    def _with_header(self, cutting: Cutting, rows: Sequence[Row]) -> _Table | None:
        for index, row in enumerate(rows):
            if not row.is_comment and (columns := self._as_header(row.cells)):
                return _Table(cutting, columns, row, index + 1)
        return None

    def _as_header(self, cells: Sequence[str]) -> Columns | None:
        columns = naming.named_columns(cells)
        return columns if naming.is_complete(columns, self._needs_claim) else None

    def _with_header_in_comment(self, cutting: Cutting, rows: Sequence[Row]) -> _Table | None:
        width = _usual_width(_data(rows))
        for row in reversed(list(itertools.takewhile(lambda row: row.is_comment, rows))):
            text = re.sub(
                r"^[\w ]*(columns?|format|fields|form)\b[\w ]*: *", "", row.cells[0], flags=re.I
            )
            text = re.sub(r"^[\[<(]\*?(.*?)\*?[\]>)],?$", r"\1", text)
            for separator in (r"\t", r"\|", ";", ",", ":", ALIGNED, BLANK):
                for cells in (found := cut(text, separator), ["#", *found]):
                    shapes = naming.shapes_in([r.cells for r in _data(rows)[:5]], width)
                    if len(cells) == width and (columns := self._as_header(cells)):
                        curves = [i for i, (_, column) in enumerate(columns) if column in CURVES]
                        if any(set(shapes[i]) - {"number", "text"} for i in curves):
                            return _Table(cutting, columns, Row(row.line, cells), 0)
        return None

    def _without_header(self, cutting: Cutting, rows: Sequence[Row]) -> _Table | None:
        """Return the columns that were chosen or fit, or ``None`` if this cutting has no curves."""
        data = _data(rows)[:_ROWS_SAMPLED]
        width = _usual_width(data)
        titles = list(itertools.takewhile(_is_title, data))
        body = [row.cells for row in data[len(titles) :]]
        width = width if self._needs_claim else max(map(len, body), default=0)
        header = next((row for row in reversed(titles) if len(row.cells) == width), None)
        headings = header.cells if header else [f"column {i + 1}" for i in range(width)]
        shapes = naming.shapes_in(body, width)
        if not naming.curve_positions(shapes):
            return None
        if self._choice:
            columns = self._chosen(headings, shapes, body[0])
        elif header and self._needs_claim:
            raise self._no_header([[header]])
        else:
            columns = self._inferred(headings, shapes, body)
        if titles:
            self._note(f"the table starts on line {data[len(titles)].line}")
        return _Table(cutting, columns, header or Row(0, headings), rows.index(data[len(titles)]))

    def _chosen(
        self, headings: Sequence[str], shapes: Sequence[Sequence[str]], cells: Sequence[str]
    ) -> Columns:
        try:
            columns = naming.chosen_columns(self._choice or "", headings)
        except LookupError as error:
            raise _Unclear(f"--columns has {error}, and the cells are {_shown(cells)}") from None
        if not naming.is_complete(columns, self._needs_claim):
            wanted = "f, and a claim such as order or torsion" if self._needs_claim else "f"
            raise _Unclear(f"--columns must name {wanted}", is_final=True)
        if all(
            set(shapes[i]) <= {"number", "text"} for i, c in enumerate(columns) if c[1] in CURVES
        ):
            raise _Unclear(f"--columns puts the curve where there is none: {_shown(cells)}")
        return columns

    def _inferred(
        self, headings: Sequence[str], shapes: list[list[str]], body: Sequence[Sequence[str]]
    ) -> Columns:
        # A cell such as "order 10" carries its own heading.
        named = [_heading_within([row[i] for row in body if row[i:]]) for i in range(len(shapes))]
        bare = [[] if name else found for name, found in zip(named, shapes)]
        found = naming.inferred_columns(bare, self._needs_claim and not any(named))
        if found is None:
            example = "label,-,f,torsion or f=3,torsion=4" if self._needs_claim else "f=2"
            has_more = len(shapes) > 1
            raise _Unclear(
                f"no header was found, and {'more than one reading fits' if has_more else 'nothing is said of'} "
                f"the cells {_shown(body[0])}; name them with --columns, as in {example}; a list of "
                "a-invariants is ainvs",
                is_final=has_more and len(naming.curve_positions(shapes)) == 1,
            )
        columns = [(h, name or column) for h, name, column in zip(headings, named, found)]
        kinds = {"number": self._kind or "an order, of whichever kind"}
        taken = (f"{i} is {kinds.get(c, c)}" for i, (_, c) in enumerate(columns, 1) if c)
        self._note(f"no header was found, so column {', '.join(taken)} (see --columns)")
        return columns

    def _no_header(self, samples: Sequence[Sequence[Row]]) -> _Unclear:
        firsts = [row for rows in samples[:-1] or samples for row in _data(rows)[:3]]
        known = max(
            firsts,
            key=lambda row: (
                sum(map(bool, map(naming.column_of, row.cells))),
                len(row.cells),
                -row.line,
            ),
            default=None,
        )
        if known is None:
            return _Unclear(f"{self._name} holds no rows")
        wanted = "f, and a claim such as order or torsion" if self._needs_claim else "f"
        return _Unclear(
            f"no header was found: line {known.line} has {_shown(known.cells)}, and a table needs "
            f"the headings {wanted}; rename them, or use --columns",
            is_final=True,
        )

    def _table_rows(self, table: _Table) -> Iterator[Claim]:
        columns, header = table.columns, table.header
        for row in itertools.islice(table.cutting(header), table.skipped, None):
            if row.problem is not None:
                yield Claim(row.line, {}, row.problem)
            elif row.is_comment or _is_furniture(row.cells, header.cells):
                continue
            elif not self._choice and _is_title(row) and (renamed := self._as_header(row.cells)):
                columns, header = renamed, row  # Another table follows.
            elif any(row.cells[len(columns) :]):
                yield Claim(
                    row.line,
                    {},
                    f"the row has {len(row.cells)} cells, and the header {len(columns)}",
                )
            else:
                cells = row.cells + [""] * (len(columns) - len(row.cells))
                if not header.line:
                    cells = [_without_heading(cell, c) for cell, (_, c) in zip(cells, columns)]
                yield self._claim(row.line, columns, cells)

    def _claim(self, line: int, columns: Columns, row: Sequence[str]) -> Claim:
        columns = self._in_use(columns, row)
        cells: dict[str, str] = {}
        problem = None
        for (_, column), cell in zip(columns, row):
            if column is None or (column == "label" and cells.get(column)):
                continue
            if cell and cells.get(column, "") not in ("", cell):
                problem = f"two columns give different values for {column}"
            cells[column] = cell or cells.get(column, "")
        # Fedorov calls his place h, and the LMFDB the coefficient of y.
        if (
            cells.get("h")
            and cells.get("order")
            and not self._choice
            and cells.keys().isdisjoint(DIVISORS)
        ):
            if "root" not in cells:
                problem = "h is ambiguous: rename it place, or for y^2 + h y = f add a column place"
            cells["u"] = cells.pop("h")
        cells = {column: cell for column, cell in cells.items() if cell}
        if self._needs_claim and cells.keys().isdisjoint(CLAIMS):
            problem = (
                problem or f"the row has no {next((c for _, c in columns if c in CLAIMS), 'order')}"
            )
        if cells.keys().isdisjoint(CURVES):
            problem = problem or "the row has no f"
        others = [(heading, cell) for (heading, column), cell in zip(columns, row) if not column]
        if not self._needs_claim:
            return Claim(line, cells, problem, others)
        if unread := {heading or "(no heading)" for heading, cell in others if cell} - self._unread:
            self._unread |= unread
            names = (h or "(no heading)" for h, _ in others)
            self._note(
                f"these columns are not read: {', '.join(dict.fromkeys(n for n in names if n in unread))}"
            )
        return Claim(line, cells, problem)

    def _in_use(self, columns: Columns, row: Sequence[str]) -> Columns:
        """Return the columns, with ``None`` for those that say nothing about this row."""
        if not self._needs_claim:
            return [(h, c if c in (*CURVES, "label", "h", "field") else None) for h, c in columns]
        filled = [i for i, (_, column) in enumerate(columns) if column in CLAIMS and row[i]]
        if self._kind and (chosen := [i for i in filled if columns[i][1] == self._kind]):
            filled = chosen
        least = min((naming.weakness(columns[i][0]) for i in filled), default=0)
        kinds = {
            i: columns[i][1]
            for i in filled
            if self._choice or naming.weakness(columns[i][0]) == least
        }
        if self._kind and kinds and self._kind not in kinds.values():
            kinds[min(kinds, key=lambda i: kinds[i] != "order")] = self._kind
        has_class = not {"order", "point-order", "torsion-order"}.isdisjoint(kinds.values())

        def used(index: int, heading: str, column: str | None) -> str | None:
            if column in CLAIMS and row[index]:
                return kinds.get(index)
            if column in (*DIVISORS, "root", "against") and kinds and not has_class:
                return None
            is_isogeny_class = heading.lower() == "class" and _ISOGENY_CLASS.fullmatch(row[index])
            return None if is_isogeny_class else column

        return [(heading, used(i, heading, column)) for i, (heading, column) in enumerate(columns)]


class _Unclear(ValueError):
    """The columns are not known. Unless that ``is_final``, another cutting may show them."""

    def __init__(self, problem: str, is_final: bool = False) -> None:
        super().__init__(problem)
        self.is_final = is_final


def _data(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if not row.is_comment and not _is_furniture(row.cells, ())]


def _usual_width(rows: Sequence[Row]) -> int:
    counts = Counter(len(row.cells) for row in rows)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def _is_title(row: Row) -> bool:
    """Tell whether a row has words only, and so is no broken row of data."""
    return not any(
        re.search(r"[]0-9)} ][-+][ 0-9a-z]|[a-x]\^|\[ *-?[0-9]|^[0-9]+$|^#[A-Z]+\W", c)
        for c in row.cells
    )


def _is_furniture(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Tell whether a row is empty, a rule, a note after ``#``, or the header again."""
    if not any(cells) or all(re.fullmatch(r"[-=+:|_ ]{3,}|:?-+:|:-+|", cell) for cell in cells):
        return True
    if cells[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cells[0]):
        return not re.search(r"(?i)[0-9\[\u221e]|inf|trivial", "".join(cells[1:])) and bool(header)
    return [cell.lower() for cell in cells] == [cell.lower() for cell in header]


def _heading_within(cells: Sequence[str]) -> str | None:
    found = {named and naming.column_of(named[1]) for named in map(_NAMED_CELL.fullmatch, cells)}
    return found.pop() if len(found) == 1 and found <= set(CLAIMS) else None


def _without_heading(cell: str, column: str | None) -> str:
    named = _NAMED_CELL.fullmatch(cell) if column in CLAIMS else None
    return named[2] if named and naming.column_of(named[1]) == column else cell


def _shown(cells: Sequence[str]) -> str:
    return ", ".join(f"{i}: {excerpt(cell)}" for i, cell in enumerate(cells[:30], 1))
