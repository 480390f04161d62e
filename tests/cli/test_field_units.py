import json
import math

import pytest
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ


def test_units_as_text_and_as_json(run_command):
    code, out, _ = run_command("field-units", "t^3 - 2")
    assert code == 0 and "t^2 + t + 1" in out
    code, out, _ = run_command("field-units", "x^2 - 5", "--order", "x", "--crosscheck", "--json")
    result = json.loads(out)
    assert (code, result["units"], result["index_in_pari_units"]) == (0, ["x + 2"], 3)
    assert math.isclose(result["regulator"], math.log(2 + math.sqrt(5)))


def test_a_long_unit_is_a_power_product(run_command):
    words = "field-units", "x^2 - 94", "--max-digits", 3
    assert "raise --max-digits" in run_command(*words)[1]
    (product,) = json.loads(run_command(*words, "--json")[1])["power_products"]
    field = NumberField(QQ["x"]([-94, 0, 1]), "x")
    assert math.prod(field(base) ** n for base, n in product).list() == [2143295, 221064]


def test_any_rank_and_the_mark_of_the_hypothesis(run_command):
    result = json.loads(run_command("field-units", "x^4 - 10x^2 + 1", "--json")[1])
    assert (len(result["units"]), result["assumes_grh"]) == (3, False)
    assert "grh: yes" in " ".join(run_command("field-units", "x^4 - 2", "--assume-grh")[1].split())


def test_parusnikov(run_command):
    words = "field-units", "x^4 - x^2 + x + 2", "--parusnikov", 1, "--crosscheck", "--json"
    code, out, _ = run_command(*words)
    result = json.loads(out)
    assert (code, result["period"], result["index_in_pari_units"]) == (0, 2, 2)


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["x^4 + x^2 + x + 2", "--parusnikov", 1], 3, "raise --last-bound"),
        (["x^2 - 94", "--max-steps", 2], 3, "raise --max-steps"),
        (["x^4 - 2", "--method", "minima"], 2, "signature (2, 1)"),
        (["x^4 - 2", "--crosscheck"], 2, "not PARI's own"),
        (["x^2 - 2", "--crosscheck", "--method", "pari"], 2, "PARI with itself"),
        (["x^3 - 100003x + 12347", "--max-steps", 90], 3, "--assume-grh does without"),
        (["x^2 - 4"], 2, "irreducible"),
        (["x^2 - 2", "--order", "x/2"], 2, "not an algebraic integer"),
        (["x^2 - 2", "--last-bound", 8], 2, "needs --parusnikov"),
        (["x^4 + 2", "--order", "x", "--parusnikov", 1], 2, "not allowed"),
    ],
)
def test_exit_codes(run_command, words, code, message):
    found, _, error = run_command("field-units", *words)
    assert found == code and message in error


@pytest.mark.parametrize("options", [[], ["--parusnikov", 2]])
def test_plots(run_command, tmp_path, options):
    pytest.importorskip("sage.plot.line")
    picture = tmp_path / "picture.png"
    assert run_command("field-units", "x^4 + 2x + 2", "--plot", picture, *options)[0] == 0
    assert picture.read_bytes().startswith(b"\x89PNG")
