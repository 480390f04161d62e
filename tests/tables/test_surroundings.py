"""What stands before or after a table, in a whole file, changes none of its rows."""

import json

import pytest

C, R, U = "confirmed", "refuted", "unreadable"
TUPLES = "curves = [\n    (x^5 + 1, 10),\n    (x^3 + 1, 5),\n]"
COMMENTS = "curves := [\n  x^5 + 1, // 10\n  x^3 + 1 // 5\n];"
AINVS = 'L = [\n    ("a", [0,-1,1,-10,-20], 5),\n    ("b", [1,0,1,4,-6], 5),\n]'
LATEX = r"""\begin{tabular}{ll}
Curve & Torsion \\
$x^5 + 1$ & $C_{10}$ \\ \addlinespace
[1, 0, 0, 1] & $C_5$ \\
\end{tabular}"""
MARKDOWN = "| curve | torsion |\n|--|--|\n| x^5 + 1 | Z/10 |\n| x^3 + 1 | Z/5 |"
RECORDS = '"curves": [\n{"f": "x^5+1", "torsion": [10]},\n{"f": "x^3+1", "torsion": [5]}]'

CODE = [
    'for row in rows:\n    results.append({"degree": row[0], "ok": True})',
    'def entry(row):\n    return {"curve": row[0], "torsion": row[1]}',
    "for t in L do\n  Append(~out, rec<Form | f := t[1], torsion := t[2]>);\nend for;",
    "for a1, a2, a3, a4, a6 in rows:\n    E = EllipticCurve([a1, a2, a3, a4, a6])",
    "Es := [EllipticCurve([Rationals() | a : a in t[2]]) : t in L];",
    'print(f"y^2 = {f}")',
    'printf "$%o$ & $%o$ \\\\\\\\\\n", t[1], t[2];',
    'TOP = r"""\n\\begin{tabular}{ll}\nName & Value \\\\\n\\end{tabular}"""',
    "for(i=1,#L, if(a>0&b>0, print(i))); \\\\ a loop",
    'CONFIG = {"model": "minimal", "precision": 100}',
    'EXPECTED = {"a": 0, "b": 0}',
    'names = ["C1", "C2"]',
    "ranks = [0, 1]",
    "B := (10)^6;",
    'fields = ["label", "rank"]',
    'fields = ["label", "conductor", "rank"]',
]
TEX = [
    r"\newenvironment{psmallmatrix}{\left(\begin{smallmatrix}}{\end{smallmatrix}\right)}",
    r"\newcommand{\ba}{\begin{array}} \def\bc{\begin{cases}} \def\ec{\end{cases}}",
    r"Then $\left(\begin{array}{cc} a & b \\ c & d \end{array}\right)$ acts, and we sum over $P$.",
    '\\begin{verbatim}\n"f": x\n\\end{verbatim}',
]
BLOCKS = [
    '```json\n{"timeout": 30}\n```',
    '```json\n{"f": "x^7 + 1", "torsion": [14]}\n```',
    "```\ncurves := [x^5 + 1, x^3 + 1, x^5 - x];\n```",
]
KEYS = [
    '"model": "y^2 = f(x)"',
    '"columns": {"f": "the polynomial", "torsion": "invariants"}',
    '"meta": {"query": {"curve": "genus 2", "torsion": "any"}}',
]
FILES = [
    *((table, other, "\n".join, "") for table in (TUPLES, COMMENTS) for other in CODE),
    *((AINVS, other, "\n".join, "--columns label,ainvs,torsion") for other in CODE),
    *((LATEX, other, "\n".join, "") for other in TEX),
    *((MARKDOWN, other, "\n\n".join, "") for other in BLOCKS),
    *((RECORDS, other, lambda parts: "{" + ", ".join(parts) + "}", "") for other in KEYS),
]


@pytest.mark.parametrize(("table", "other", "join", "options"), FILES)
def test_the_rows_are_those_of_the_table_alone(verify, table, other, join, options):
    for text in (join([table, other]), join([other, table])):
        _, rows, error = verify(text, "--json", "--workers", 1, *options.split())
        assert [row["status"] for row in rows] == [C, R], (text, error, rows)


@pytest.mark.parametrize(
    ("text", "statuses"),
    [
        (
            "curves := [\n<[[0,1,1],[1,0,0,1]], [14]>\n];\n"
            "more := [\n<[[0,0,-1],[1,0,0,1]], [7]>\n];",
            [C, R],
        ),
        (f"{TUPLES}\nT = [[10], [6]]", [C, U]),
        ("L = [(x^3 - 7, 3), (x^3, 3)]\nhs = [1, 1]", [C] * 2),
        ("H := [\nx^5 + 1, // 10\nx^3 + 1 // 6\n];", [C] * 2),
        ('{"f": "x^5+1", "torsion": [10], "lpolys": ["9*x^4+1", "49*x^4+1"]}', [C]),
        ("C := [<x^5+1, 10>, <x^3+1, 6>];\nD := [<x^3+4, 5>, <x^3+2, 1>];", [C, C, R, C]),
        ("order5 := [\n[1,0,0,0,0,1] // 7\n];\nother := [\n[1,0,0,1] // 6\n];", [R, C]),
        ("[f, torsion]\n[x^5+1, 10]\n[x^3+1, 5]", [C, R]),
        ("|f|torsion|\n|-|-|\n|[x^5+1](file:///a)|[[10]](file:///b)|", [C]),
        ('{"base_field": "the rational numbers", "curves": [{"f": "x^3+1", "group": [6]}]}', [C]),
        ("f,torsion,field of definition\nx^3+1,6,Q(sqrt(-3))\nx^3+1,5,Q(sqrt(-3))", [U, R]),
        ("f,torsion,h_poly\nx^5+1,10,x^2+1\nx^3-7,3,1", [C, U]),
        ("f;torsion;note\nx^5+1;10;this & that \\\\ too", [C]),
        ("f,torsion,quadratic field\nx^3+1,6,Q(sqrt(-3))", [U]),
    ],
)
def test_further_lists_and_cells(verify, text, statuses):
    assert [row["status"] for row in verify(text, "--json", "--workers", 1)[1]] == statuses


@pytest.mark.parametrize(
    ("text", "options", "groups"),
    [
        ("order6 := [\n[1,0,0,1],\n[64,0,0,1]\n];", "", [[6], [6]]),
        ("order6 := [\nx^3 + 1,\nx^3 + 64\n];", "", [[6], [6]]),
        ("L := [\n[x^5+x^4, x^3+x+1],\n[x^3 + 4 - x^10, 2*x^5],\n[x^3, 2]];", "", [[19], [3], [6]]),
        ("f1 := [1,0,0,0,0,1];\nf2 := x^3 + 1;\nf3 := x^3 + 4;", "", [[10], [6], [3]]),
        ("curves = [\n[0,0,0,0,1],\n]\nother = [\n[0,0,0,0,4],\n]", "--columns ainvs", [[6], [3]]),
        ("L := [\n[x^5+x^4, x^3+x+1, x^3+2]\n];", "--columns f,h,-", [[19]]),
        ("fs = [x^3+1, x^3+4, x^3+9]\nranks = [0, 0, 1]", "--columns f", [[6], [3], [3]]),
        ("A := [<x^3+1, 6>];\nB := [\n<[4,0,0,1], 3>];", "--columns f,-", [[6], [3]]),
        ("x^5+1,10\nx^3+1,6,Euler\nx^3+4,3", "--columns f,torsion", [[10], [6], [3]]),
    ],
)
def test_each_curve_of_each_list_is_a_row(run_command, tmp_path, text, options, groups):
    (tmp_path / "list").write_text(text)
    words = "torsion", "--file", tmp_path / "list", "--json", "--workers", 1, *options.split()
    _, out, error = run_command(*words)
    assert [json.loads(line)["torsion"] for line in out.splitlines()] == groups, out + error
