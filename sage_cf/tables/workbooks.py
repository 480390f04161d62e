"""
Rows from the sheets of .xlsx, .ods and .xls files.

Each format is read by a library that shows errors, formulas without a value, and merged ranges.
"""

from __future__ import annotations

import importlib
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import product
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

from sage_cf.tables.cells import cleaned, comment_in
from sage_cf.tables.rows import Row, Unseen

if TYPE_CHECKING:
    import odfdo

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EXACT_DIGITS = 15  # A spreadsheet rounds a longer number.
_REMEDY = "if a spreadsheet opens it, save it again as .xlsx or as CSV"
_MAX_CELLS = 20_000_000  # A small file may repeat or merge a cell without end.


class _Sheet(NamedTuple):
    """The cells that are not empty, by row and column from 0, and the ranges that are merged."""

    title: str
    cells: dict[tuple[int, int], str]
    merged: list[tuple[range, range]]


def is_workbook(data: bytes) -> bool:
    """Tell whether a file starts as .xlsx, .ods and .xls files do."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheets(data: bytes, name: str) -> dict[str, list[Row]]:
    """Return the rows of each sheet that has any, by its title."""
    read: Callable[[bytes], Iterator[_Sheet]] = _xls_sheets
    if data.startswith(_ZIP):
        read = _ods_sheets if b"content.xml" in data[-65536:] else _xlsx_sheets
    try:
        found = {sheet.title: list(_rows(sheet)) for sheet in read(data) if sheet.cells}
    except ImportError as error:
        raise ImportError(
            f"{name} is a workbook, which needs the extra `tables`: run "
            f"`python -m pip install {error.name}`, or save the sheet as CSV"
        ) from None
    except Exception as error:  # The libraries raise whatever their parsers do.
        problem = f"{name} is no whole workbook in .xlsx, .ods or .xls: {error}"
        raise ValueError(f"{problem}; {_REMEDY}") from None
    if not found:  # openpyxl finds no sheet in Strict Open XML.
        raise ValueError(f"{name} is empty, or has no sheet that can be read; {_REMEDY}")
    return found


def _rows(sheet: _Sheet) -> Iterator[Row]:
    cells = dict(sheet.cells)
    beside = Unseen.because("it is merged with the cell to its left")
    for rows, columns in sheet.merged:
        if value := cells.get((rows[0], columns[0])):
            for row, column in _positions(rows, columns, len(cells)):
                cells[row, column] = value if column == columns[0] else beside
    width = max(column for _, column in cells) + 1
    for row in sorted({row for row, _ in sheet.cells}):  # A merged cell alone makes no row.
        texts = [cells.get((row, column), "") for column in range(width)]
        if not isinstance(texts[0], Unseen) and (comment := comment_in(texts[0])) is not None:
            yield Row(row + 1, ["\t".join([comment, *texts[1:]]).strip()], is_comment=True)
        else:
            yield Row(row + 1, texts)


def _positions(rows: range, columns: range, earlier: int) -> Iterator[tuple[int, int]]:
    if earlier + len(rows) * len(columns) > _MAX_CELLS:
        raise ValueError(f"a sheet has more than the limit of {_MAX_CELLS:,} cells")
    return product(rows, columns)


def _text(value: object) -> str:
    """Write a value so that a rounded number, or one that became a date, is refused when read."""
    if isinstance(value, str | bool):
        return cleaned(str(value))
    if not isinstance(value, int | float | Decimal):
        return f"date {re.sub('[-:]', '.', str(value))}"
    if abs(value) >= 10**_EXACT_DIGITS:
        return f"{value:.15e}"
    return str(int(value)) if value == int(value) else str(value)


def _error(shown: str) -> Unseen:
    return Unseen.because(f"it is the error {shown}", shown)


def _without_value(formula: str) -> str:
    if formula.upper().startswith("=HYPERLINK(") and cleaned(formula) != formula:
        return cleaned(formula)
    return Unseen.because(f"it is the formula {formula}, and no value is stored", formula)


def _library(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(name=name) from None


def _xlsx_sheets(data: bytes) -> Iterator[_Sheet]:
    openpyxl = _library("openpyxl")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # These speak of styles and other things that are not read.
        typed = openpyxl.load_workbook(io.BytesIO(data))
        stored = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    # A program that cannot compute a formula may store 0, and ask for all to be computed anew.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (archive.read(n) for n in archive.namelist() if n.endswith("/workbook.xml"))
        is_stale = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in parts)
    for sheet in typed.worksheets:
        cells, values = {}, stored[sheet.title]
        # Iterating over the rows would make every cell up to the last one that has a style.
        for (row, column), cell in sheet._cells.items():
            value = values.cell(row, column)
            is_missing = value.value is None and value.data_type == "n"
            if cell.data_type == "f" and (is_missing or (is_stale and value.value == 0)):
                cells[row - 1, column - 1] = _without_value(getattr(cell.value, "text", cell.value))
            elif value.data_type == "e":
                cells[row - 1, column - 1] = _error(str(value.value))
            elif value.value is not None:
                cells[row - 1, column - 1] = _text(value.value)
        merged = [
            (range(area.min_row - 1, area.max_row), range(area.min_col - 1, area.max_col))
            for area in sheet.merged_cells.ranges
        ]
        yield _Sheet(sheet.title, cells, merged)


def _ods_sheets(data: bytes) -> Iterator[_Sheet]:
    for table in _library("odfdo").Document(io.BytesIO(data)).body.tables:
        sheet, rows = _Sheet(table.name, {}, []), range(0)
        # Equal neighbours are stored once with their count, which for empty ones is huge.
        for row in table.get_elements("descendant::table:table-row"):
            rows, columns = range(rows.stop, rows.stop + (row.repeated or 1)), range(0)
            for cell in row.get_elements("table:table-cell | table:covered-table-cell"):
                columns = range(columns.stop, columns.stop + (cell.repeated or 1))
                if not (text := _ods_text(cell)):
                    continue
                sheet.cells.update(dict.fromkeys(_positions(rows, columns, len(sheet.cells)), text))
                width, height = (max(n, 1) for n in cell.span_area())
                if width * height > 1:
                    top, left = rows.start, columns.start
                    sheet.merged.append((range(top, top + height), range(left, left + width)))
        yield sheet


def _ods_text(cell: odfdo.Cell) -> str:
    paragraphs = [paragraph.inner_text for paragraph in cell.get_elements("text:p")]
    shown, value = "\n".join(paragraphs), cell.value
    is_error = cell.get_attribute("calcext:value-type") == "error"
    if is_error or (cell.formula and re.match("#[A-Z]|Err:", shown)):
        return _error(shown)
    if cell.formula and value is None and not paragraphs:
        return _without_value(cell.formula.removeprefix("of:"))
    return _text(shown if value is None or value == "" else value)


def _xls_sheets(data: bytes) -> Iterator[_Sheet]:
    xlrd = _library("xlrd")
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        cells: dict[tuple[int, int], str] = {}
        for position in product(range(sheet.nrows), range(sheet.ncols)):
            cell = sheet.cell(*position)
            if cell.ctype == xlrd.XL_CELL_ERROR:
                cells[position] = _error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            elif cell.ctype == xlrd.XL_CELL_DATE:
                cells[position] = _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                cells[position] = _text(bool(cell.value))
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                # Only a formula leaves an empty text, and so does one that was never computed.
                cells[position] = Unseen.because("it is a formula, and no value is stored")
            elif cell.value != "":
                cells[position] = _text(cell.value)
        merged = [(range(a, b), range(c, d)) for a, b, c, d in sheet.merged_cells]
        yield _Sheet(sheet.name, cells, merged)
