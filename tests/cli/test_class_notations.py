"""Every command that takes a class reads it as ``order --place`` does."""

import json

import pytest

ORDER_24 = "x^6 - 2*x^4 - 23*x^2 + 60"


@pytest.mark.parametrize(
    ("f", "text", "order"),
    [
        ("x^5 + 1", "(0,1) - (-1,0)", 10),
        ("x^5 + 1", "[(0,1) - inf]", 5),
        (ORDER_24, "(x - 1, x^3 - 7, 2)", 24),
        (ORDER_24, "(x - 1, x^3 - 7)", 24),
    ],
)
def test_relations_and_logarithms(run_command, f, text, order):
    assert json.loads(run_command("relations", f, text, "--json")[1])["relations"] == [[order]]
    out = run_command("class-group", f, "--field", "GF(13)", "--log", text, "--json")[1]
    assert any(json.loads(out)["logs"][0]["log"])


def test_a_text_with_two_readings_is_refused(run_command):
    for words in (["relations"], ["class-group", "--field", "GF(7)"]):
        log = ["--log"] * (len(words) > 1)
        code, _, error = run_command(*words, "x^3-2x^2-x+3", *log, "[1,1]")
        assert code == 2 and "could be the point" in error
        code, _, error = run_command(*words, "[0,-1,1,0,0]", *log, "(0,0)")
        assert code == 2 and "EllipticCurve" in error
