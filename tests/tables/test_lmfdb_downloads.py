"""Whole downloads in the shape that the LMFDB gives them: the data, code to read it, a glossary."""

import json

import pytest

# The columns, their titles, a true row and a false one, and how the code makes the curve.
TABLES = {
    "Genus 2": (
        ["label", "cond", "torsion_subgroup", "eqn"],
        "Label, Conductor, Torsion, Equation",
        [
            ["169.a.169.1", 169, "[19]", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]],
            ["249.a.249.1", 249, "[7]", [[0, 1, 1], [1, 0, 0, 1]]],
        ],
        "HyperellipticCurve(P({0}[1]), P({0}[2]))",
        [[19], [14]],
    ),
    "Elliptic": (
        ["lmfdb_label", "conductor", "torsion_structure", "ainvs"],
        "Label, Conductor, Torsion, Weierstrass equation",
        [["11.a2", 11, [5], [0, -1, 1, -10, -20]], ["37.a1", 37, [2], [0, 0, 1, -1, 0]]],
        "EllipticCurve({0})",
        [[5], []],
    ),
}
# The sign of a comment, of an assignment and of its end; and a function that reads one row.
LANGUAGES = {
    "Magma": (
        ("//", ":=", ";"),
        "Form := recformat<{names}>;\nfunction entry(r)\n    e := rec<Form|{pairs}>;\n"
        "    P<x> := PolynomialRing(Rationals());\n    C := {curve};\n    e`curve := C;\n"
        "    return e;\nend function;",
        "e`{}",
    ),
    "Sage": (
        ("#", "=", ""),
        "def entry(r):\n    e = {{k: v for k, v in zip(columns, r)}}\n    C = {curve}\n"
        '    e["curve"] = C\n    return e',
        'e["{}"]',
    ),
    "GP": (
        ("\\\\", "=", ";"),
        'entry(r) =\n{{\n    e = Map(["label",r[1];"eqn",r[4]]);\n'
        '    C = ellinit(mapget(e, "eqn"));\n    mapput(~e, "curve", C);\n    return(e);\n}}',
        "",
    ),
    "GAP": (
        ("#", ":=", ";"),
        "entry := function(r)\n    e := rec({pairs});\n    return e;\nend;",
        "",
    ),
    "Oscar": (
        ("#", "=", ""),
        "function entry(r)\n    e = Dict(zip(columns, r))\n    C = {curve}\n    return e\nend",
        'e["{}"]',
    ),
}


def download(table, language):
    names, titles, rows, curve, _ = TABLES[table]
    (comment, assign, end), code, access = LANGUAGES[language]
    entries = [json.dumps(row) for row in rows]
    if language == "Magma":
        entries = [f"[*{entry[1:-1]}*]" for entry in entries]
    data = "[\n" + ",\n".join(entries) + "\n]"
    pairs = ",".join(f"{name}:=r[{i}]" for i, name in enumerate(names, 1))
    return "\n".join(
        [
            f"\n{comment} {table} curves downloaded from the LMFDB on 1 May 2026.",
            f"{comment}    [{titles}]\n",
            f"columns {assign} {json.dumps(names)}{end}",
            f"data {assign} {'{' + data + '}' if language == 'GP' else data}{end}",
            code.format(
                names=",".join(names), pairs=pairs, curve=curve.format(access.format(names[-1]))
            ),
            f"\n{comment}Torsion ({names[2]}) --",
            f"{comment}    It is finite over a number field, as one sees modulo 3.",
        ]
    )


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("table", TABLES)
def test_only_the_data_are_rows(verify, run_command, tmp_path, table, language):
    text = download(table, language)
    _, rows, error = verify(text, "--json", "--workers", 1)
    assert [row["status"] for row in rows] == ["confirmed", "refuted"], (error, rows)
    (tmp_path / "list").write_text(text)
    code, out, _ = run_command("torsion", "--file", tmp_path / "list", "--json", "--workers", 1)
    assert (code, [json.loads(row)["torsion"] for row in out.splitlines()]) == (0, TABLES[table][4])


def test_code_may_build_the_curves_over_their_fields(verify):
    text = """columns := ["field_coeffs", "torsion_structure", "ainvs"];
data := [
[*[1, -1, 1], [2, 6], [[0, 0], [0, 0], [0, 0], [0, 0], [1, 0]]*]
];
function entry(r)
    e := rec<Form|field_coeffs:=r[1],torsion_structure:=r[2],ainvs:=r[3]>;
    K<a> := NumberField(Polynomial(e`field_coeffs));
    E := EllipticCurve([K!c : c in e`ainvs]);
end function;"""
    assert verify(text)[0] == 0


def test_a_mapping_that_a_loop_fills_is_no_record(verify):
    text = 'L = [(x^3+1, [6]), (x^3+4, [3])]\nfor f, T in L:\n    row = {"f": f, "torsion": T}'
    assert [row["status"] for row in verify(text, "--json")[1]] == ["confirmed"] * 2
