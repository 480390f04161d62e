"""One table of three claims, as people publish it. The second claim is false."""

import json
import random

import pytest

from sage_cf.claims.claim_files import ClaimFile

SHAPES = {
    "no header": "[19]|[[0,0,0,0,1,1],[1,1,0,1]]|169.a.169.1\n[3]|[[1,0,0,0,0,1],[]]|b\n"
    "[2,2,2]|[[0,-1,0,0,0,1],[]]|c",
    "header in a comment": "# torsion|curve|label\n[19]|[x^5+x^4,x^3+x+1]|a\n[3]|x^5+1|b\n"
    "[2,2,2]|x^5-x|c",
    "header in a comment, with commas": "# Columns: N, curve, torsion\n169:[x^5+x^4,x^3+x+1]:[19]\n"
    "1:x^5+1:[3]\n2:x^5-x:[2,2,2]",
    "colons": "169:169:[x^5+x^4,x^3+x+1]:-1:[6,2]:[19]:0\n1:1:[x^5+1,0]:1:[2,1]:[3]:0\n"
    "2:2:[x^5-x,0]:1:[4,2]:[2,2,2]:1",
    "LMFDB for Magma": """
// Genus 2 curves, with the form
//    [Label, Class, Conductor, Torsion, Equation]

columns := ["label", "class", "cond", "torsion_subgroup", "eqn"];
data := [
[*"169.a.169.1", "169.a", 169, "[19]", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]*],
[*"1.a.1.1", "1.a", 1, "[3]", [[1, 0, 0, 0, 0, 1], []]*],
[*"2.a.2.1", "2.a", 2, "[2,2,2]", [[0, -1, 0, 0, 0, 1], []]*]
];
function make()
    QQx<x> := PolynomialRing(Rationals());
    return [row[1] : row in data];
end function;
// Torsion (torsion_subgroup) --
""",
    "LMFDB for GP": r"""\\ Genus 2 curves
columns = ["label", "class", "torsion_subgroup", "eqn"];
data = {[
["169.a.169.1", "169.a", "[19]", [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]],
["1.a.1.1", "1.a", "[3]", [[1, 0, 0, 0, 0, 1], []]],
["2.a.2.1", "2.a", "[2,2,2]", [[0, -1, 0, 0, 0, 1], []]]
]};
make() =
{
    return(data);
}
""",
    "LMFDB as text": "\n# Curves\n#    [Label, Class, Rank*, Torsion, Equation]\n# More.\n\n"
    '"169.a.169.1"\t"169.a"\t0\t"[19]"\t[[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]\n'
    '"b"\t"1.a"\t0\t"[3]"\t[[1, 0, 0, 0, 0, 1], []]\n'
    '"c"\t"2.a"\t0\t"[2,2,2]"\t[[0, -1, 0, 0, 0, 1], []]\n\n\n#Torsion (torsion_subgroup) --\n',
    "LMFDB as CSV": '"=HYPERLINK(""label.html"", ""label"")","=HYPERLINK(""c.html"", ""class"")",'
    '"=HYPERLINK(""t.html"", ""torsion_subgroup"")","=HYPERLINK(""e.html"", ""eqn"")"\n'
    '169.a.169.1,169.a,[19],"[[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]]"\n'
    'b,1.a,[3],"[[1, 0, 0, 0, 0, 1], []]"\nc,2.a,"[2,2,2]","[[0, -1, 0, 0, 0, 1], []]"',
    "LaTeX": r"""We find $x^7 + 1$ too.
\begin{table}\caption{Curves \& groups}
\begin{tabular}{|c|p{5cm}|l|} \toprule
$N$ & \textbf{Curve} & $J(\mathbb{Q})_{\mathrm{tors}}$ \\ \midrule
169 & $y^2 + (x^3 + x + 1)y = x^{5}$ & $\mathbb{Z}/19\mathbb{Z}$ \\ % the rest follows
    & $\quad {} + x^4$ & \\[2pt] \hline
1 & \(y^2 = x^5 + \frac22\) & $C_3$ \\
% 5 & $x^5 + 7$ & $C_9$ \\
2 & $y^2 = x^5 -
   x$ & $(\Z/2\Z)^{3}$ \\ \bottomrule
\end{tabular}\end{table}""",
    "LaTeX rows alone": r"""$[19]$ & $y^2 + (x^3 + x + 1)y = x^5 + x^4$ \\
$[3]$ & $y^2 = x^5 + 1$ \\
$[2,2,2]$ & $y^2 = x^5 - x$ \\""",
    "Markdown": "## Curves\n\n| **Curve** | `torsion` |\n|:--|--:|\n"
    "| `[x^5+x^4, x^3+x+1]` | Z/19 |\n| $x^5+1$ | C3 |\n| x**5 - x | C2^3 |",
    "aligned": "label  curve                     torsion\n-----  -----  ---\n"
    "a      y^2 + (x^3 + x + 1)*y = x^5 + x^4 Z/19\n       x^5 + 1                   Z/3\n"
    "c      x^5 - x                   Z/2 x Z/2 x Z/2",
    "single blanks": "169 [x^5+x^4, x^3+x+1] [19]\n1 x^5 + 1 [3]\n2 x^5 - x [2, 2, 2]",
    "Magma list": "R<x> := PolynomialRing(Rationals());\nL := [\n"
    "  4*x^5 + 4*x^4 +\n    (x^3+x+1)^2, // [19]\n"
    "  $.1^5 + 1, // [3]\n  R![0,-1,0,0,0,1] // [2,2,2]\n];",
    "Magma lines": "HyperellipticCurve(x^5+x^4, x^3+x+1), // Z/19\n"
    "x^5 + 1, // Z/3\nx^5-x // Z/2 + Z/2 + Z/2",
    "Magma tuples": "[<[19], [x^5+x^4, x^3+x+1]>, <[3], x^5+1>, <[2,2,2], x^5-x>]",
    "Sage list": "R.<x> = QQ[]\ncurves = [\n    ([x^5+x^4, x^3+x+1], [19]),\n    (x**5 + 1, [3]),\n"
    "    # (x^5 + 2, [4]),\n    (x^5 - x, [2, 2, 2]),\n]",
    "GP list": "{L = [\n[[x^5+x^4, x^3+x+1], [19]],\n[x^5+1, [3]],\n[x^5-x, [2,2,2]]\n];}",
    "numbers in comments": "4*x^5+4*x^4+(x^3+x+1)^2, // 19\nx^5 + 1, // 3\nx^5 + 1, // 10",
    "printed curves": "curve;group\n"
    "Hyperelliptic Curve defined by y^2 + (x^3 + x + 1)*y = x^5 + x^4 over Rational Field;"
    "Abelian Group isomorphic to Z/19\n"
    "Hyperelliptic Curve over Rational Field defined by y^2 = x^5 + 1;Abelian Group of order 1\n"
    "Elliptic Curve defined by y^2 + y = x^3 - x^2 over Rational Field;Z/5",
    "f and h apart": "f,h,torsion order\nx^5+x^4,x^3+x+1,19\nx^5+1,,3\nx^5-x,0,8",
    "two words in a heading": "torsion order\tcurve\n19.0\t[x^5+x^4, x^3+x+1]\n3\tx^5+1\n8\tx^5-x",
    "a title": "Each curve with torsion,\n\n[x^5+x^4, x^3+x+1],[19]\nx^5+1,[3]\nx^5-x,[2,2,2]",
    "two tables": 'f,torsion\n"[x^5+x^4,x^3+x+1]",[19]\n\npoint order,f\n3,x^5+1\n2,x^5-x',
    "LaTeX with a macro and links": r"""\newcommand{\grp}[1]{[#1]}
\begin{longtable}{@{}>{\raggedright}p{1cm}l@{}}\caption{Groups over $\Q$}\\ \toprule[1pt]
Group & Curve \\ \endfirsthead \multicolumn{2}{l}{\emph{Table~\ref{a} (continued)}}\\
Group & Curve \\ \endhead
$\grp{19}$ & \href{a?b=%5B1&c_d}{$y^2 + (x^3 + x + 1)y = x^5 + x^4$}\footnote{Or $x^3$.} \\
$[\,]$ & $\begin{aligned} y^2 &= x^5 \\ &+ 1 \end{aligned}$ \\
$\grp{2,\,2,\,2}$ & \makecell{$x^5 -$\\$x$} \end{longtable}""",
    "LaTeX side by side": r"""\begin{tabular}{ll|ll} Curve & Torsion & Curve & Torsion \\
$[x^5+x^4, x^3+x+1]$ & $C_{19}$ & $x^5+1$ & $C_3$ \\ $x^5-x$ & $C_2^3$ & & \end{tabular}""",
    "LaTeX inside a layout": r"""\begin{tabular}{cc}
\begin{tabular}{ll} f & torsion \\ [x^5+x^4, x^3+x+1] & 19 \\ x^5+1 & 3 \end{tabular} &
\begin{tabular}{ll} f & torsion \\ x^5-x & 8 \end{tabular} \end{tabular}""",
    "Markdown with prose": "Take x^7 + 1, [3].\n\n| curve | torsion |\n|--|--|\n"
    "| [x^5+x^4, x^3+x+1] | 19 |\n| x^5+1 | 3 |\n\nMore:\n\n| torsion | f |\n|-|-|\n| 8 | x^5-x |",
    "Magma records": "L := [\nrec<F | f := [x^5+x^4, x^3+x+1], torsion := [19]>,\n"
    "rec<F | f := x^5+1, torsion := [3]>, rec<F | f := x^5-x, torsion := [2,2,2]>];",
    "Magma's own printing": "L := [ PowerStructure(Tup) |\n<[ 19 ], HyperellipticCurve(["
    "Polynomial([RationalField() | 0, 0, 0, 0, 1, 1]), "
    "Polynomial([RationalField() | 1, 1, 0, 1])])>,"
    "\n<[ 3 ], HyperellipticCurve([Polynomial([RationalField() | 1, 0, 0, 0, 0,\n1]), "
    "Polynomial([RationalField() |])])>,\n<[ 2, 2, 2 ], x^5 - x>\n];\n"
    "for i in [1..#L] do i; end for;",
    "Magma script": "R<x> := PolynomialRing(Rationals());\nf := x^5 + x^4; h := x^3 + x + 1;\n"
    "C := HyperellipticCurve(f, h); // [19]\nf := x^5\n  + 1; // [3]\nD := HyperellipticCurve(f);\n"
    "g := x^4 - 1;\nE := HyperellipticCurve(x*g); // [2,2,2]\nprint f, order;",
    "parallel lists": "fs := [x^5+x^4, x^5+1, x^5-x];\nhs := [x^3+x+1, 0, 0];\n"
    "torsion_orders := [19, 3, 8];\nprimes := [2, 3];",
    "numbered parallel lists": "curves1 := [[x^5+x^4, x^3+x+1]];\ngroups1 := [[19]];\n"
    "curves2 := [x^5+1];\ngroups2 := [[3]];\ncurves3 := [x^5-x];\ngroups3 := [[2,2,2]];",
    "a dictionary by group": "d = {\n(19,): [x^5+x^4, x^3+x+1],\n(3,): x^5+1,\n(2,2,2): x^5-x}",
    "JSON by column": '{"f": ["[x^5+x^4, x^3+x+1]", "x^5+1", "x^5-x"], "torsion": [19, 3, 8]}',
    "JSON by label": '{"a": {"curve": {"f": "x^5+x^4", "h": "x^3+x+1"}, "torsion": {"order": 19}},'
    '"b": {"f": "x^5+1", "group": [3]}, "c": {"f": "x^5-x", "group": ["2", "2", "2"]}}',
    "JSON": '{"records": [{"eqn": [[0,0,0,0,1,1],[1,1,0,1]], "invariants": [19]}, '
    '{"f": "x^5+1", "invariants": []}, {"f": "x^5+1", "invariants": [5], "at_least": true}]}',
}
VERDICTS = ["confirmed", "refuted", "confirmed"]


@pytest.mark.parametrize("name", SHAPES)
def test_as_published(verify, name):
    code, rows, error = verify(SHAPES[name], "--json")
    assert rows and [row["status"] for row in rows] == VERDICTS, (error, rows)
    assert code == 1 and rows[0]["torsion"] == [19]
    assert "y^2 = x^5 + 1 over Rational Field" in rows[1]["finding"]


def test_a_line_is_the_one_in_the_file(verify):
    for name, lines in [("LaTeX", [5, 7, 9]), ("Magma list", [3, 5, 6]), ("Sage list", [3, 4, 6])]:
        assert [row["line"] for row in verify(SHAPES[name], "--json")[1]] == lines


def test_inferred_columns_are_said(verify):
    assert "column 1 is group, 2 is f, 3 is label" in verify(SHAPES["no header"])[2]
    _, rows, error = verify("x^5+1,(0,1),5\nx^3+1,(2,3),6", "--json")
    assert "2 is place, 3 is order" in error and {row["status"] for row in rows} == {"confirmed"}
    text = "f1 := x^5 + 1; // point order 5\nf2 := x^3 + 1; // point order 2"
    assert verify(text)[0] == 0


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("x^5+1,10,2\nx^3+1,6,1", "f,torsion order"),
        ("x^5+x^4,x^3+x+1,[19]", "f,h,torsion"),
        ("x^5,1,[5]\nx^7,1,[7]\nx^3,x+1,[3]", "f,h,subgroup"),
        ("11 a 1 [0,-1,1,-10,-20] 0 5\n11 a 3 [0,-1,1,0,0] 0 5", "ainvs=4,torsion=6"),
        ("x^3+1,[2,3],6", "f,point,order"),
        ("a|[2]|[10]|x^5+1", "label,-,group,f"),
        ("poly,val\nx^5+1,[10]", "f=poly,torsion=val"),
        ("f,rank\nx^5+1,10", "f,torsion"),
    ],
)
def test_several_readings_ask_for_columns(verify, text, columns):
    code, out, error = verify(text)
    assert (code, out) == (2, "") and "--columns" in error and f"1: '{text[0]}" in error
    assert verify(text, "--columns", columns)[0] == 0


def test_wrong_columns_are_refused(verify):
    for columns, message in [
        ("f,tortoise", "one of"),
        ("f", "a claim"),
        ("f=3,group=1", "'x^5+1'"),
    ]:
        code, _, error = verify("x^5+1,[10]", "--columns", columns)
        assert code == 2 and message in error


def test_a_broken_entry_spoils_itself_only(verify):
    text = "L := [\n<x^5+1, [10]>,\n<x^5+(1, [10]>,\n<x^3+1, [6]>,\n<x^3+1, [6]>\n];"
    statuses = [row["status"] for row in verify(text, "--json")[1]]
    assert statuses == ["confirmed", "unreadable", "confirmed", "confirmed"]
    rows = verify("L := [\n<x^5+1, [10]>,\n<x^3+1, [6]>,\n<x^5+1, [1", "--json")[1]
    assert "cut short" in rows[-1]["cause"] and len(rows) == 3


def test_a_missing_number_is_no_trivial_group(verify):
    assert verify('{"f": "x^5 - x + 1", "torsion": [null]}')[0] == 2


def test_a_program_over_another_field_is_not_read_over_the_rationals(verify):
    text = "R<x> := PolynomialRing(GF(7));\nL := [\nx^3 + 1, // [2,6]\nx^3 + 2 // [3,3]\n];"
    assert "over GF(7); name" in verify(text)[1] and verify(text, "--field", "GF(7)")[0] == 0


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a::x^5+1::10\nb::x^3+1::6", "--separator :: --columns label,f,torsion"),
        ("f torsion\nx^5+1 10\nx^3+1 6", "--separator blank"),
        ("y^2 = f(x);2-part;E(Q)\nx^5+1;2;10\nx^3+1;2;6", "--columns f=1,torsion=E(Q)"),
        ("# eq, size\nx^5+1,10\nx^3+1,6", "--columns f=eq,torsion=size"),
        ("L := [\n<10, <x^5, 2>>,\n<6, <x^3, 2>>\n];", "--columns torsion=1,f=2.1,h=2.2"),
        ("n;m\n10;[x^5, 2]\n6;[x^3, 2]", "--columns torsion=n,f=m.1,h=m[2]"),
        (
            '{"m": [{"e": "x^5+1"}], "t": {"s": [10]}}\n{"t": {"s": [6]}, "m": [{"e": "x^3+1"}]}',
            "--columns f=m.1.e,group=t.s",
        ),
        ("x^5+1 10 [0:1:1]\nx^3+1 6 [2:3:1] [0:1:1] [0:1:0]", "--columns f=1,torsion=2"),
        ("eq,T,r\nx^5+1,10,0\n\nr,eq,T\n0,x^3+1,6", "--columns f=eq,torsion=T"),
        ("polys := [x^5+1, x^3+1];\nwant := [10, 6];", "--columns f=polys,torsion=want"),
    ],
)
def test_the_user_can_always_say_it(verify, text, options):
    _, rows, error = verify(text, "--json", *options.split())
    assert [(row["status"], row["order"]) for row in rows] == [
        ("confirmed", 10),
        ("confirmed", 6),
    ], error


def test_a_path_that_leads_nowhere_is_no_empty_cell(verify):
    assert "no such entry" in verify("[x^3+1];6", "--columns", "f=1.1,h=1.2,torsion=2")[1]


def test_a_preview_reads_and_computes_nothing(verify, run_command, tmp_path, monkeypatch):
    monkeypatch.delattr("sage_cf.claims.verdicts.torsion_bounds")
    text = "f,P,point order,rank\n" + "x^5+1,(0,1),7,0\n" * 30
    code, out, _ = verify(text, "--preview")
    assert code == 0 and out.count("y^2 = x^5 + 1 over Rational Field") == 10
    assert all(words in out for words in ("rank: 0", "order 7", "D(x, 1) - inf"))
    (tmp_path / "list").write_text("x^3+1\nx^5+")
    code, out, _ = run_command("torsion", "--file", tmp_path / "list", "--preview", "--json")
    assert code == 2 and [bool(json.loads(row)["problem"]) for row in out.splitlines()] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("L := [\n x^5+1\n x^3+1,\n x^3+(4,\n x^3+9\n];", [None, None, [3]]),
        ("L := [\n[x^3+1, x^3+4],\n[x^3+2, x^3+8, x^3+9]];", [[6], [3], [], [2], [3]]),
        ("L := [[\n[x^5+x^4, x^3+x+1],\n[x^4+x^2, x^3+1], [x^5, 2]]];", [[19], [12], [10]]),
        ("f := x^5; // ten\nh := 2;\nC := HyperellipticCurve(4*f + h^2);", [None, [10]]),
        ("R.<x> = QQ[]\nE = EllipticCurve([0,-1,1,0,0])\nprint(E.rank())", [[5]]),
        ("g := x^3+1;\nf := x^2+x;\nh := x^3+x^2+1;", [[6], None, None]),
        ("L := [\n [x^3+1, x^3+4, x^3+9],\n [", [[6], [3], [3], None]),
        ("L := [\n x^5 + x^4 + x^3 + x^2 + x,\n -x^3 + 1\n];", [[2], [6]]),
        ("L := [x^3+1, x^3+4, x^3+9];\norders := [6, 3];", [[6], [3], [3]]),
        ("x^2+x\t\tx^3+1\nx^3-x^2-10*x-20\t1", []),
        ("y^2 = x^5 + x^4 + x^3 + x^2 + x\n-y^2 = x^3 - 1", [[2], [6]]),
        ("x^5+1\nx^3+4\nname,f\na,x^3+1", [None, None, [6]]),
        (
            "/* Elliptic curves downloaded from the LMFDB\n[[field_poly],[Coefficients]]"
            "*/\ndata := [\\\n[*[*x^2 + 1*], [*[*0,0*],[*0,0*],[*0,0*],[*4,0*],[*0,0*]*]*]];",
            [[2, 4]],
        ),
        (
            "# Elliptic curves downloaded from the LMFDB\n# [a1,a2,a3,a4,a6]\n"
            "data = [\\\n[0, -1, 1, -10, -20],\\\n[0, 0, 0, 0, 1]]",
            [[5], [6]],
        ),
    ],
)
def test_no_curve_of_a_list_is_lost_or_misread(run_command, tmp_path, text, groups):
    (tmp_path / "list").write_text(text)
    _, out, error = run_command("torsion", "--file", tmp_path / "list", "--json", "--workers", 1)
    assert [json.loads(line)["torsion"] for line in out.splitlines()] == groups, out + error


@pytest.mark.parametrize("indent", [0, 2])
def test_json_that_is_cut_short_keeps_its_whole_records(verify, indent):
    text = json.dumps([{"f": "x^5+1", "torsion": 10}] * 3, indent=indent)
    for broken in (text[:-12], "".join(text.rsplit("}", 1))):
        statuses = [row["status"] for row in verify(broken, "--json")[1]]
        assert statuses == ["confirmed", "confirmed", "unreadable"]


def test_lines_that_are_no_rows_are_named(verify):
    code, _, error = verify("My curves\nf,torsion\nx^5+1,10\n\nThat is all,\nfor now.")
    assert code == 0 and "prose or code, and not read: 1, 5-6" in error


def test_parallel_lists_of_different_lengths_are_refused(verify):
    curves = "curves := [x^3-7, x^3, x^3+1];\n"
    groups = "groups := [[3], [3], [6]];\n"
    for rest in ("torsion := [[3], [3]];", groups + "hs := [1, 1];", groups + "h := [1, x];"):
        code, out, error = verify(curves + rest)
        assert (code, out) == (2, "") and "has 2 entries" in error


@pytest.mark.parametrize("name", SHAPES)
def test_a_damaged_file_gives_rows_or_a_clear_error(tmp_path, name):
    draw, text, path = random.Random(name), SHAPES[name], tmp_path / "claims"
    for _ in range(25):
        start = draw.randrange(len(text))
        damaged = text[:start] + text[start + draw.choice([1, 5, len(text)]) :]
        path.write_text(damaged, encoding="utf-8")
        try:
            claims = list(ClaimFile(str(path), [].append, needs_claim=draw.random() < 0.5))
        except ValueError as error:
            words = "header", "holds no", "the list"
            assert any(word in str(error) for word in words), damaged
        else:
            assert all(0 < claim.line <= damaged.count("\n") + 1 for claim in claims), damaged
