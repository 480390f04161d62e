"""What a spreadsheet holds in place of a value is never taken for an empty cell."""

import io
import sys
import zipfile

import pytest

C, R, U = "confirmed", "refuted", "unreadable"
ERROR, UNCOMPUTED = object(), object()


def xlsx(rows, merged=()):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        book.active.append([{ERROR: "#NAME?", UNCOMPUTED: "=-x"}.get(cell, cell) for cell in row])
    for top, left, bottom, right in merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.active.cell(1_000_000, 500).number_format = "0"  # An empty cell with a style, far away.
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows, merged=()):
    odfdo = pytest.importorskip("odfdo")
    document, table = odfdo.Document("spreadsheet"), odfdo.Table("A")
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            cell = odfdo.Cell(None if value in (ERROR, UNCOMPUTED) else value)
            if value in (ERROR, UNCOMPUTED):
                cell.formula = "of:=-x"
            if value is ERROR:  # As LibreOffice writes it.
                cell.set_attribute("office:value-type", "string")
                cell.set_attribute("office:string-value", "")
                cell.append(odfdo.Paragraph("#NAME?"))
            table.set_cell((x, y), cell)
    for top, left, bottom, right in merged:
        table.set_span((left, top, right, bottom))
    table.append_row(odfdo.Row(width=1, repeated=1_000_000))
    document.body.clear()
    document.body.append(table)
    document.save(data := io.BytesIO())
    return data.getvalue()


def xls(rows, merged=()):
    pytest.importorskip("xlrd")
    xlwt = pytest.importorskip("xlwt")
    sheet = (book := xlwt.Workbook()).add_sheet("A", cell_overwrite_ok=True)
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            if value is ERROR:
                sheet.row(y).set_cell_error(x, "#NAME?")
            elif value is not None:
                sheet.write(y, x, xlwt.Formula("1+1") if value is UNCOMPUTED else value)
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.fixture(params=[xlsx, ods, xls])
def outcomes(request, verify):
    def run(*arguments):
        _, rows, error = verify(request.param(*arguments), "--json", "--workers", 1)
        assert rows, error
        return {row["line"]: row["status"] for row in rows}

    return run


def test_numbers_and_lines(outcomes):
    rows = [["Curves"], ["f", "torsion order"], ["x^5+1", 10], ["x^3+1", 5], ["x^3+1", 10**17 + 1]]
    assert outcomes(rows) == {3: C, 4: R, 5: U}


@pytest.mark.parametrize("unseen", [ERROR, UNCOMPUTED], ids=["error", "formula"])
def test_a_value_that_cannot_be_seen_is_no_default(outcomes, unseen):
    rows = [["label", "f", "h", "field", "torsion", "note"]]
    for position in range(6):
        rows.append(["a", "x^3+1", None, None, "[6]", None])
        rows[-1][position] = unseen
    assert outcomes(rows) == {2: C, 3: U, 4: U, 5: U, 6: U, 7: C}


def test_an_error_in_a_column_that_is_not_read_may_be_h(outcomes):
    assert outcomes([["f", "g(x)", "torsion"], ["x^3-7", ERROR, "[3]"]]) == {2: U}


def test_a_merged_cell_holds_for_all_its_rows(outcomes):
    rows = [["Some curves", None, None], ["field", "f", "torsion"]]
    rows += [["Q(i)", "x^3+4x", "[2,4]"], [None, "x^3+4x", "[4]"], [None, "x^3+4x", "[4]"]]
    assert outcomes(rows, [(0, 0, 0, 2), (2, 0, 3, 0)]) == {3: C, 4: R, 5: C}


def test_a_row_without_data_is_no_row(outcomes):
    rows = [["f", "torsion", "ratio"], ["x^3+1", "[6]", 1], [None] * 3, [None, None, ERROR]]
    assert outcomes(rows, [(1, 0, 2, 0), (1, 1, 2, 1)]) == {2: C}


def test_a_cell_merged_over_two_columns_is_not_split(outcomes):
    assert outcomes([["f", "h", "torsion"], ["x^3+1", None, "[6]"]], [(1, 0, 1, 1)]) == {2: U}


@pytest.mark.parametrize(("stored", "is_stale", "status"), [(0, 1, U), (0, 0, C), (1, 1, R)])
def test_the_value_that_is_stored_for_a_formula(verify, stored, is_stale, status):
    source = zipfile.ZipFile(
        io.BytesIO(xlsx([["f", "h", "torsion"], ["x^3+1", UNCOMPUTED, "[6]"]]))
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            part = source.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            part = part.replace('fullCalcOnLoad="1"', f'fullCalcOnLoad="{is_stale}"')
            archive.writestr(name, part.replace("<v></v>", f"<v>{stored}</v>"))
    assert verify(data.getvalue(), "--json")[1][0]["status"] == status


def test_a_workbook_without_its_library_names_the_extra(verify, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    code, _, error = verify(b"PK\x03\x04")
    assert code == 2 and "`tables`" in error and "install openpyxl" in error
