import importlib
import json

import pytest

from sage_cf.papers import fedorov
from sage_cf.papers.report import MISPRINT, Report


@pytest.mark.parametrize(
    ("paper", "rows", "misprints"),
    [("benyash_krivets_platonov", 12, 1), ("fedorov", 61, 1), ("grave", 28, 11)],
)
def test_only_known_misprints_differ(paper, rows, misprints):
    report = importlib.import_module(f"sage_cf.papers.{paper}").report()
    assert report.differences() == [] and len(report.rows) == rows
    assert sum(row.status == MISPRINT for row in report.rows) == misprints


def test_an_unexplained_difference_fails_the_command(run_command, monkeypatch):
    assert run_command("reproduce", "fedorov-2018")[0] == 0
    wrong = [fedorov.examples()[0]._replace(period=11)]
    monkeypatch.setattr(fedorov, "examples", lambda: wrong)
    code, out, _ = run_command("reproduce", "fedorov", "--json")
    assert code == 1 and json.loads(out)["unexplained"] == 1


def test_a_failed_cross_check_or_a_wrong_correction_is_a_difference():
    report = Report("")
    report.compare("agrees, but is not confirmed", 1, 1, check=("2", False))
    report.compare("is as printed, but should not be", 1, 1, corrected=2)
    assert len(report.differences()) == 2


def test_the_brief_report_fails_with_a_row_that_it_does_not_show(run_command, monkeypatch):
    wrong = [fedorov.examples()[0]._replace(period=11)]
    monkeypatch.setattr(fedorov, "examples", lambda: wrong)
    code, out, _ = run_command("reproduce", "fedorov", "--brief")
    assert code == 1 and "DIFFERS 1" in out and len(out.splitlines()) < 10
