"""``sage-cf search``, also when it is interrupted, killed, or out of disk."""

import json
import os
import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from shlex import split

import pytest
from sage.rings.rational_field import QQ

import sage_cf
from sage_cf.cli.main import main
from sage_cf.search.results import Hit

FEDOROV = split("search --h0 1,2 --box 0:1 -1:1 0:1 -1..1 -1:0 -2:1 0:1 1 --max-order 60")
OWN = ["search", "x^4 + 10x^2 - 96x + a", "--box", "a=-80:-60", "--max-order", "12"]
# Every candidate is a hit, so the search lasts a while, and any loss shows.
COUNT = 3000
DENSE = split(f"search x^3+a^2 --place x --root a --box a=1:{COUNT} --max-order 5 --store s")
EAGER_TO_RECORD = """
import sys, sage_cf.cli.main, sage_cf.search.driver
sage_cf.search.driver._RECORD_SECONDS = 0
sys.exit(sage_cf.cli.main.main())
"""


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_json(capsys, words):
    assert main([*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_summary_and_the_default_store(capsys, tmp_path):
    assert main(OWN) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[-1].split() == split("8 1 x^4 + 10*x^2 - 96*x - 71 infinity 1")
    (store,) = tmp_path.iterdir()
    result = as_json(capsys, OWN)
    assert (result["store"], result["candidates"], result["hits"]) == (store.name, 21, 1)
    assert result["orders"] == [{"order": 8, "hits": 1}]
    assert result["curves"][0]["parameters"] == {"a": -71}
    assert as_json(capsys, [*OWN, "--min-order", "9"])["store"] != store.name


def test_distinct_hits(capsys):
    every, distinct = as_json(capsys, FEDOROV), as_json(capsys, [*FEDOROV, "--distinct"])
    assert 0 < distinct["hits"] < every["hits"] and distinct["store"] == every["store"]


@pytest.mark.parametrize(
    "words",
    [
        FEDOROV,
        OWN,
        split("search x^4/4+a^2 --place x --root a --against infinity- --box a=-2:2 --max-order 9"),
        split("search -x^5+a^2 --place x --root -a --against conjugate --box a=1:2 --max-order 9"),
        split("search -x^5/a+a^2 --place x --root a --box a=height:2 --max-order 9 --isomorphic"),
        [*OWN, "--details", "torsion", "reduced", "simple"],
    ],
)
def test_verify_confirms_the_export(capsys, words):
    hits = as_json(capsys, [*words, "--export", "hits.csv"])["hits"]
    assert as_json(capsys, ["verify", "hits.csv"])["summary"]["confirmed"] == hits > 0


@pytest.mark.parametrize("words", [FEDOROV, OWN, [*OWN, "--min-order", "9"]])
def test_the_plot(words):
    pytest.importorskip("sage.plot.polygon")
    assert main([*words, "--plot", "orders.png"]) == 0
    assert Path("orders.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--box 0:1", "either a polynomial"),
        ("x^4+a --h0 1 --box a=0:1", "either a polynomial"),
        ("--h0 1 --box 0:1", "eight pairs"),
        ("--h0 1 --box 0 0 0 0 0 0 0 1 --root 1", "takes no --place"),
        ("x^4+a --box 0:1", "name each parameter once"),
        ("x^4+a --box a=0:1 a=2:3", "name each parameter once"),
        ("x^4+a+b --box a=0:1", "has b"),
        ("x^4+a --box a=1:0", "empty"),
        ("x^4+a --box a=height:0", "at least 1"),
        ("x^4+a/x --box a=0:1", "polynomial in x"),
        ("x^4+a --box a=0:1 --export .", "is a folder"),
        ("x^4+a --box a=0:1 --store s --export s", "is the store"),
        ("x^4+a --box a=0:1 --export nowhere/hits.csv", "no folder"),
    ],
)
def test_bad_input(capsys, tmp_path, words, message):
    assert main(["search", *words.split(), "--max-order", "9"]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("word", ["a=height:3", "a=Height(3)", "a=H3"])
def test_a_height(capsys, word):
    result = as_json(capsys, ["search", "x^4 + x/a", "--box", word, "--max-order", "3"])
    assert (result["candidates"], result["hits"]) == (15, 14)
    assert result["curves"][-1]["parameters"] == {"a": "2/3"}


def test_details(capsys):
    words = split("search x^5+a^2 --place x --root a --box a=1:32 --max-order 5 --isomorphic")
    result = as_json(capsys, [*words, "--details", "simple", "torsion"])
    assert result["hits"] == 31 and "open_groups" not in result
    assert [(c["torsion"], c["simple_at"]) for c in result["curves"][:2]] == [([10], 11), ([5], 11)]
    assert main([*OWN, "--details", "torsion"]) == 0
    assert capsys.readouterr().out.splitlines()[-1].split() == ["a=-71", "8", "[8]"]


def test_a_hit_beyond_the_budget_is_no_silent_gap(capsys):
    assert main([*OWN, "--max-steps", "1"]) == 3 and "--max-steps" in capsys.readouterr().err
    assert as_json(capsys, OWN)["hits"] == 1


def test_verify_reads_the_groups_of_an_export(capsys):
    assert main([*OWN, "--details", "torsion", "reduced", "simple", "--export", "hits.csv"]) == 0
    Path("wrong.csv").write_text(Path("hits.csv").read_text().replace("[8]", "[16]"))
    assert (main(["verify", "hits.csv"]), main(["verify", "wrong.csv"])) == (0, 1)


def test_a_group_that_stays_open_is_no_claim(capsys, monkeypatch):
    def exhausted(hit):
        raise sage_cf.BudgetExceeded("the group is open", "max_steps", 1)

    monkeypatch.setattr(Hit, "torsion_subgroup", exhausted)
    result = as_json(capsys, [*OWN, "--details", "torsion", "--export", "hits.csv"])
    assert (result["open_groups"], result["curves"][0]["torsion"]) == (1, None)
    assert Path("hits.csv").read_text().endswith(",8,\n") and main(["verify", "hits.csv"]) == 0


def test_numbers_of_any_length(capsys):
    long = "1" + "0" * 4400
    words = ["search", f"x^3+a^2*{long}", "--place", "x", "--root", "a*10^2200", "--max-order", "3"]
    result = as_json(capsys, [*words, "--box", f"a={long}:{long}", "--export", "hits.csv"])
    assert result["curves"][0]["parameters"] == {"a": long}
    assert main([*words, "--box", f"a={long}"]) == 0


def test_the_plot_is_refused_before_the_search(capsys, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main([*OWN, "--plot", "orders.png"]) == 2
    assert "plots need" in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("option", ["--export hits.csv", "--plot orders.png"])
def test_a_full_disk_leaves_no_part_of_a_file(capsys, tmp_path, option):
    if "plot" in option:
        pytest.importorskip("sage.plot.polygon")
    assert main([*FEDOROV, "--store", "s"]) == 0
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (300, limits[1]))
    try:
        code = main([*FEDOROV, "--store", "s", *option.split()])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert code == 2 and f"cannot write {option.split()[1]}" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["s"]


def test_an_export_to_standard_output_stands_alone(capfd):
    assert main([*OWN, "--export", "-"]) == 0
    assert [line[:6] for line in capfd.readouterr().out.splitlines()] == ["label,", "a=-71,"]


def start(**options):
    environment = os.environ | {"PYTHONPATH": str(Path(sage_cf.__file__).parents[1])}
    command = [sys.executable, "-B", "-c", EAGER_TO_RECORD, *DENSE, "--workers", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, env=environment, start_new_session=True, **pipes, **options)


def stored_hits():
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect("s")) as database:
        return database.execute("SELECT parameters FROM hits ORDER BY candidate").fetchall()
    return []


def assert_resumes():
    assert len(stored_hits()) < COUNT
    assert main(DENSE) == 0
    assert stored_hits() == [(f"[{a}]",) for a in range(1, COUNT + 1)]


@pytest.mark.parametrize("how", ["Ctrl-C", "hangup", "kill", "kill -9"])
def test_the_same_command_resumes(how):
    process, deadline = start(), time.monotonic() + 120
    while not stored_hits():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    number, code = {
        "Ctrl-C": (signal.SIGINT, 130),
        "hangup": (signal.SIGHUP, 129),
        "kill": (signal.SIGTERM, -15),
        "kill -9": (signal.SIGKILL, -9),
    }[how]
    (os.killpg if code > 0 else os.kill)(process.pid, number)
    # The pipes end only when the workers have gone too.
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == code and "Traceback" not in errors
    assert ("the same command resumes" in errors) == (code > 0)
    assert_resumes()


def test_the_same_command_resumes_after_a_full_disk():
    process = start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)))
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 2 and "what it holds is kept" in errors
    assert_resumes()


def test_an_equation_and_parameters_with_indices(run_command):
    words = "search", "y^2 = x^5 + a_1^2", "--box", "a_1=1:2", "--max-order", 9, "--workers", 1
    code, out, _ = run_command(*words, "--place", "x", "--root", "a_1", "--json")
    assert code == 0 and json.loads(out)["hits"] == 2
    assert "--root t" in run_command(*words, "--place", "(0, a_1)")[2]
    assert "no folder" in run_command(*words, "--place", "x", "--root", "a_1", "--store", "no/s")[2]


def test_an_export_in_a_long_variable_is_verified(run_command):
    X1, a = QQ["X1, a"].gens()
    hits = sage_cf.search_torsion(sage_cf.CurveFamily(X1**5 + a**2, {a: (1, 2)}, X1, a), 10)
    Path("hits.csv").write_text(hits.to_csv())
    assert run_command("verify", "hits.csv")[0] == 0
