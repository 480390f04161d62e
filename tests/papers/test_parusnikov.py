import re

import pytest
from sage.rings.integer_ring import ZZ

from sage_cf.crosscheck.unit_groups import PariUnitGroup
from sage_cf.multidimensional import fundamental_units
from sage_cf.multidimensional import parusnikov as run
from sage_cf.papers import parusnikov, parusnikov_tables
from sage_cf.papers.parusnikov_family import quartic_family, ratio_polynomial
from sage_cf.papers.report import AGREES, DIFFERS, EXPLAINED, MISPRINT


@pytest.fixture(scope="module")
def report():
    return parusnikov.report()


def statuses(report, start):
    return [row.status for row in report.rows if row.item.startswith(start)]


def test_the_report_says_how_much_is_reproduced(report):
    assert report.differences() == []
    assert statuses(report, "Table 1") == [AGREES] * 41
    assert statuses(report, "R:") == [AGREES] * 2 + [MISPRINT] + [AGREES] * 4
    for table, matching, rows in [(2, 14, 31), (3, 15, 33)]:
        found = statuses(report, f"Table {table}, row")
        assert (found.count(AGREES), found.count(EXPLAINED)) == (matching, rows - matching)
        assert any(f"in {matching} of the {rows} printed rows" in line for line in report.remarks)
    rows = {row.item: row for row in report.rows}
    assert rows["fundamental units"].crosscheck == "PARI confirms 41"
    assert [rows[f"Gueting, {item}"].computed for item in ("polynomials", "periodic")] == [
        "71",
        "9",
    ]
    assert "there are 60, of which 9" in rows["Gueting, polynomials"].note


def test_the_tables_and_the_powers_are_the_published_ones(report, shared_data):
    rows = {row.item: row for row in report.rows}
    for f, record in zip(quartic_family(), shared_data("parusnikov.json")["records"], strict=True):
        computed = f.list(), f.discriminant(), ratio_polynomial(f).list()
        assert computed == (record["f"], record["discriminant"], record["R"])
        for k, table in [(1, parusnikov_tables.TABLE_2), (2, parusnikov_tables.TABLE_3)]:
            printed, reading = record[f"printed_U{k}"], record[f"reading_U{k}"]
            assert (record["n"] in table) == (printed is not None)
            if printed:
                assert table[record["n"]] == (printed["T"], (*printed["mu"],), (*printed["g"],))
                row = rows[f"Table {k + 1}, row {record['n']}"]
                assert (
                    int(re.search(r"power (\d+)", row.crosscheck)[1]) == printed["power_in_order"]
                )
                assert (row.status == AGREES) == bool(reading and reading["matches_print"])


def test_a_wrong_printed_unit_would_be_a_difference():
    units = fundamental_units(ZZ["x"]([2, 2, 0, 0, 1]), method="minima")
    K = units.number_field()
    field = parusnikov._Field(K, PariUnitGroup(K), *units.units())
    period, mu, g = parusnikov_tables.TABLE_2[6]
    variants = [(period, mu, g), (2, mu, g), (period, mu, g[::-1]), (period, (0, 1, 0, 0), g)]
    found = [parusnikov._period_row("", field, run(K), *row).status for row in variants]
    assert found == [AGREES, EXPLAINED, DIFFERS, DIFFERS]
