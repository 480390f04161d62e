"""Tables that invite a verdict on something that their writer did not claim."""

import json

import pytest

C, R, U = "confirmed", "refuted", "unreadable"
OVER_I = "y^2=x^3+4x,Z/2 x Z/4"
ORDER_14 = "x^6-6*x^4+4*x^3+x^2-4*x+4"
HEAD, REST = "x^6+4x^5+6x^4", "+2x^3+x^2+2x+1"  # Their sum has the torsion Z/19.
NEEDS_H = "f,torsion\nx^3-7,[3]\nx^3-7,[5]"  # y^2 + y = x^3 - 7 has the torsion Z/3.
OVER_7 = "f,torsion\nx^3+1,[2,6]\nx^3+1,[5]"
TABLES = {
    "a Weierstrass equation as a-invariants": (
        '# [Label, Class, Torsion, Weierstrass equation]\n"a"\t"11.a"\t[5]\t[0, -1, 1, -10, -20]\n'
        '"b"\t"11.a"\t[5]\t[0, -1, 1, 0, 0]',
        [C, C],
    ),
    "a download of elliptic curves": (
        '\n// Elliptic curves downloaded from the LMFDB\ncolumns := ["torsion", "equation"];\n'
        "data := [\n[*[5], [0, -1, 1, -10, -20]*]\n];",
        [C],
    ),
    "K as the field": (f"K,curve,torsion\nQ(i),{OVER_I}\nQ,{OVER_I}", [C, R]),
    "k as a parameter": ("k,curve,torsion\n1,x^3+1,[6]", [C]),
    "a field in a heading": (f"d,curve,E(K)_tors\n-1,{OVER_I}", [U]),
    "a named field in a heading": (f"curve,E(\\mathbb{{Q}}(i))_tors\n{OVER_I}", [U]),
    "a field in a heading and a column": (f"K,curve,E(K)_tors\nQ(i),{OVER_I}", [C]),
    "a prime beside a group": ("p,f,group\n7,x^3+1,[2,6]", [U]),
    "a field that is not repeated": (
        "field & f & torsion \\\\\nQ(i) & x^3+4x & [2,4] \\\\\n & x^3-4x & [2,2] \\\\",
        [C, U],
    ),
    "words around a group": (
        "f,torsion\nx^5+1,has a subgroup isomorphic to Z/5\nx^5+1,not isomorphic to Z/10\n"
        "x^5+1,Z/10 defined on Q(i)\nx^5+1,Multiplicative Abelian group isomorphic to C2 x C5",
        [U, U, U, C],
    ),
    "a formula as a heading, above one row": ("f^2,torsion\nx^5+1,Z/7", [U]),
    "a formula beside an unknown heading": ("4f+h^2,T\nx^5+1,Z/7\nx^5+4,Z/5", [U, U, C]),
    "a formula in another letter": ("g^2,T\nx^5+1,Z/7\nx^5+4,Z/5", [U, U, C]),
    "a broken row without a header": ("x^5+,none?\nx^5+1,Z/7\nx^5+4,Z/5\nx^5+9,Z/5", [U, R, C, C]),
    "a heading that looks like a curve": ("f(x^3),T\nx^5+1,Z/7\nx^5+4,Z/5", [U, U, C]),
    "a family as a heading": ("y^2=x^3+d,T\nx^3+1,Z/2\nx^3+4,Z/3", [U, U, C]),
    "a second table under unknown headings": (
        "f,torsion\nx^5+1,Z/3\ng,T2\nx^5+1,Z/2\nf,torsion[5]\nx^5+1,Z/5\nf,group\nx^5+1,Z/5",
        [R, U, U, U, U, R],
    ),
    "rows without a claim, and a sentence": (
        "f,torsion\nx^5+1,open\nt^5+1,?\n#N/A,#N/A\nSo far, so good.\nx^5+1,Z/7",
        [U, U, U, R],
    ),
    "names in place of curves": (
        "curve,torsion\n11a,Z/5\nE,Z/5\n37b,[]\n(a),[]\ny^2 = f,[]\n"
        "EllipticCurve(a),[]\nx,[]\nt+1,[]",
        [U, U, U, U, U, U, C, C],
    ),
    "names beside the equations": ("Curve,Equation,torsion\nE1,y^2=x^3+1,Z/6", [C]),
    "a line that Magma has wrapped": ("f  torsion\nx^3 + 1\\\n6  [3]\nx^3 + 1  [3]", [C, R]),
    "dashes in LaTeX": (
        "f & CM & torsion \\\\\nx^3+1 & -- & 6 \\\\\nx^3+1 & + & 6 \\\\\nx^3+1 & -3 & 6 \\\\",
        [C, C, C],
    ),
    "lists of two kinds": (
        "A := [\n<[[0,0,0,1],[2]], [7]>, <[1,0,0,1], [6]>\n];\nB := [\n<x^5+1, [10]>\n];",
        [R, C, C],
    ),
    "lists of numbers that are not read": (
        "B := [\n<x^5+1, [10]>\n];\ngens := [[1,2,3,4], [1,0,0,1], [0,1,1,0]];\n"
        "Es := [[0,-1,1,0,0], [0,0,0,0,1]];",
        [C, U],
    ),
    "a list in a call that is not known": (
        "f;torsion\nelliptic_curve([0,1,1,-9,-15]);[3]\nEC([0,1]);[6]\nRev([1,0,-43,166]);[7]\n"
        "map(K, [1,1,1,-3,1]);[15]\nR([1,0,0,1]);[5]\nPolrev([0,1,1,-9,-15]);[3]",
        [U, U, U, U, R, R],
    ),
    "the rationals in a heading, beside a field": (
        "curve,K,E(Q)_tors\nx^3+1,Q(sqrt(-3)),Z/6\nx^3+1,Q,Z/6",
        [U, C],
    ),
    "fields with an index in a heading": ("curve,E(K_1)_tors\nx^3+1,[2,6]", [U]),
    "a blank for the cell above": ("d,f,torsion\n-3,x^3+1,[5]\n,x^3+16,[3,3]", [R, U]),
    "a blank for the field above": ("field,f,torsion\nx^2+3,x^3+1,[2,6]\n,x^3+16,[3,3]", [C, U]),
    "fields as keys, on one line": (
        '{"2.0.3.1": [{"f": "x^3+1", "group": [2,6]}], '
        '"2.0.4.1": [{"f": "x^3+4x", "group": [2,4]}]}',
        [U, U],
    ),
    "records with other keys": (
        '{"a": [{"f": "x^5+1", "group": [10]}], "b": [{"poly": "x^5+4"}], "by": [{"name": "A"}]}',
        [C, U],
    ),
    "a conductor beside a number": (f"N,curve,#T\n169,{HEAD}{REST},19", [U]),
    "a twist of an equation": ("curve,d,torsion\ny^2+y=x^3,-3,[3]\ny^2=x^3+1,2,[2]", [C, U]),
    "a substitution": (
        "f = x^5+4\nC = HyperellipticCurve(f(x-1)) # Z/5\nD = HyperellipticCurve(f) # Z/5",
        [U, C],
    ),
    "f and h with an index": (
        "f1 := x^2+x; h1 := x^3+x^2+1; // Z/19\nf2 := x^5+1; // Z/10",
        [U, U, C],
    ),
    "f and h in a call that is not read": (
        "a := x^2+x;\nb := x^3+x^2+1;\nJ := Jacobian(HyperellipticCurve(a, b));\n"
        "g := x^5+1; // Z/10",
        [U, U, C],
    ),
    "tabs that line up": ("curve\t\ttorsion\trank\nx^3+1\t\t6\t0\nx^3-16*x+16\t5\t1", [C, R]),
    "tabs that line up, around an empty cell": ("curve\t\ttorsion\trank\nx^3+1\t\t\t6", [U]),
    "tabs around an empty cell": ("f\th\ttorsion\tnote\nx^3+1\t\t6\tnew\nx^3-7\t1\t3", [C, C]),
    "a tuple of f and h": ('{"curve": (x^2+x, x^3+1), "torsion": [14]}', [C]),
    "items of a list": ("2. y^2 = x^3 + 1: Z/6\n- y^2 = x^5 + 1: Z/10\n3. x^3 + 1: Z/5", [U, U, R]),
    "a field deep around records": (
        '{"field": {"poly": "x^2+3"}, "curves": [{"f": "x^3+1", "torsion": [2,6]}]}',
        [U],
    ),
    "a field around records, under another key": (
        '{"prime": 7, "curves": [{"f": "x^3+1", "torsion": [2,6]}]}',
        [U],
    ),
    "a group around records with an order": (
        '{"torsion": [12], "curves": [{"f": "x^5+1", "point": [0,1], "order": 5}]}',
        [R],
    ),
    "a record by label with other keys": (
        '{"a": {"f": "x^5+1", "torsion": [10]}, "b": {"poly": "x^3+1", "torsion": [7]}}',
        [C, U],
    ),
    "a field beside a-invariants": ("polynomial;ainvs;torsion\nx^3-3*x-1;[1,-1,1,-5,5];Z/21", [U]),
    "a height": ("ainvs;H;torsion\n[0,0,0,0,1];27;[6]", [U]),
    "a discriminant for a field": ("cubic field,f,torsion\n49,x^3+1,Z/6", [U]),
    "a field and its polynomial": ("field,min poly,f,torsion\nQ(a),a^2+3,x^3+1,[2,6]", [U]),
    "a table below a script": ("f = x^5+1\nC = HyperellipticCurve(f)\n\nf|torsion\nx^5+1|10", [C]),
    "an open claim over a field": ("field,f,torsion\nQ(i),X^5+i*X+1,open\nQ,x^5+1,7", [U, R]),
    "a variable with a name of its own": (
        "x := R.1;\nprint x;\nf := x^5 + 1;\nC := HyperellipticCurve(f); // Z/10",
        [C],
    ),
    "a list with a type": ('L: list[dict] = [\n{"f": "x^5+1", "torsion": 10},\n]', [C]),
    "a generator": ('f,generator,order\nx^6+4x^4+10x^3+4x^2-4x+1,"(0,1) - inf-",13', [C]),
    "a generator that is a program": ("f,generator,order\nx^4+x,Magma,3", [C]),
    "a conductor": (f"N,curve,Jacobian torsion\n169,{HEAD}{REST},Z/19", [C]),
    "a conductor beside an unknown heading": (f"N,curve,J(Q)\n169,{HEAD}{REST},Z/19", [U]),
    "a second table without claims": ("f,torsion\nx^5+1,10\n\nf,rank\nx^5+2,1", [C, U]),
    "a row above the header": ("x^5+1,[3]\nf,torsion\nx^5+1,[10]", [U, C]),
    "a title with a formula": ("Twists of x^5+1,2026\nf,torsion\nx^5+1,[10]", [C]),
    "superscripts": ("x\u2075 \u2212 x | Z/3\nx\u2075 + 1 | Z/10", [R, C]),
    "braces in LaTeX": (
        "\\begin{tabular}{ll}\n{\\bf Curve} & {\\bf Torsion} \\\\\n"
        "\\cellcolor{gray}{$x^5+1$} & \\rule{0pt}{2ex}$C_{10}$ \\\\\n\\end{tabular}",
        [C],
    ),
    "a width in LaTeX": (
        r"\begin{tabularx}{5cm}{lX} $C$ & $J(\Q)_{\rm tors}$ \\ $x^5+1$ & [10] \end{tabularx}",
        [C],
    ),
    "a claim beside the end of a formula": (
        f"label & curve & torsion \\\\\na & $y^2 = {HEAD}$ & \\\\\n & ${REST}$ & $C_{{19}}$ \\\\",
        [C],
    ),
    "a formula on two lines": ("f,torsion\nx^5+x,[2]\n+1\nx^5+x^4,\n-x^3+1,[]", [U] * 4),
    "rows that start with a sign": ("f,torsion\nx^5+,[2]\n+x^5+1,[10]\n+x^3+1,[6]", [U, C, C]),
    "a list that goes on": (
        "L := [\nx^5+1 // [10]\n];\nL cat:= [\nx^5+1 // [3]\n];\ng := x^5+1; // [7]\n// x^5",
        [C, R, U],
    ),
    "a class in square brackets": (
        "f;D;order\nx^5+1;[(0,1) - \\infty];5\nx^5+1;[(0,1) - (-1,0)];10\n"
        "x^4+x;[\\infty_+ - \\infty_-];3\nx^5+1;[(0,1),(-1,0)];10",
        [C, C, C, U],
    ),
    "h under another heading": ("f,g(x),torsion\nx^3-7,1,[3]\nx^3-7,1,[5]", [U, R]),
    "a rank, which is no h": ("f,rank,torsion\nx^3-7,1,[3]", [R]),
    "h and the field under other headings": ("f,a,b,torsion\nx^3-3,4,-3,[2,6]", [U]),
    "a field as a polynomial": (f"min poly,curve,torsion\nt^2+1,{OVER_I}\nt^2-2,{OVER_I}", [U, R]),
    "a field as its size": ("size,f,torsion\n7,x^3+1,[2,6]", [U]),
    "a field that cannot be read": (f"its field,curve,torsion\nK_1,{OVER_I}", [U]),
    "a field in a title": (f"Over Q(i)\ncurve,torsion\n{OVER_I}\nx^3+4x,[7]", [U, R]),
    "a field in the row above": (f"field,curve,torsion\nQ(i),{OVER_I}\n,{OVER_I}", [C, U]),
    "a field around records": (
        '{"field": "Q(i)", "curves": [{"f": "x^3+4x", "torsion": [2, 4]}]}',
        [C],
    ),
    "a point under another heading": (
        "f;Q;order\nx^6+4x^4+10x^3+4x^2-4x+1;(0,1) - inf-;13\nx^4+x;(0,0) - inf-;7",
        [U, R],
    ),
    "an order beside its group": (f"f,torsion,order\n{ORDER_14},[2,14],28", [U]),
    "a list from the highest power": ("f,torsion\n[1,0,-43,166],[7]\n[1,0,-43,166],[5]", [U, R]),
    "two curves that may be f and h": ("f;torsion\n[x^3+1, x^3+64];[6]", [U]),
    "a field that Sage adjoins": ("K = QQ[I]\nL = [\n(x^3+4*x, [2,4]),\n]", [U]),
    "a conic as a bare list": ("f,torsion\n[1,0,1],[]\nx^2+1,[]", [U, C]),
    "a row with another separator": ("label,f,torsion\na,x^5+1,10\nmy curve;x^5+1;3", [C, U]),
    "a bare order of a point or of the group": (
        "f,order" + "".join(f"\n{ORDER_14},{n}" for n in (7, 14, 28, 5, 1)),
        [C, U, U, R, R],
    ),
    "the order of a class": (f"f,class order\n{ORDER_14},14", [R]),
    "h in a comment": (f"# y^2 + y = f(x), with its torsion\n{NEEDS_H}", [U, R]),
    "h in a note below": (f"{NEEDS_H}\nAll of these curves have h(x) = 1.", [U, R]),
    "h in a caption": (
        "\\caption{$y^{2}+y=f(x)$}\n\\begin{tabular}{ll}\n$f$ & torsion \\\\\n"
        "$x^3-7$ & $C_3$ \\\\\n\\end{tabular}",
        [U],
    ),
    "h beside a list": ("h := 1;\nfs := [x^3-7, x^3-7];\ngroups := [[3], [5]];", [U, R]),
    "h around records": ('{"h": "1", "curves": [{"f": "x^3-7", "torsion": [3]}]}', [U]),
    "h in a remark": ("f,torsion,notes\nx^3-7,[3],here h = 1", [U]),
    "another equation": (f"# y^2 = 4f + 1 of rank 0\n{NEEDS_H}", [U, R]),
    "an equation with a parameter": (f"# dy^2 = f(x)\n{NEEDS_H}", [U, U]),
    "the usual equations": (f"# y^2 = f(x), or y^2 + h(x)y = f(x), h = 0\n{NEEDS_H}", [R, R]),
    "h before f": ("f;torsion\n[x^3+x+1, x^5+x^4];[19]\n[[1,1,0,1],[0,0,0,0,1,1]];[19]", [U, U]),
    "h before a small f": ("f;torsion\n[x^3+x+1, x^2];[11]\n[x^3+x+1, x^2];[7]", [U, R]),
    "a prime in a comment": (f"# mod 7\n{OVER_7}", [U, R]),
    "a prime in words": (f"Curves over the field with 7 elements\n{OVER_7}", [U, U]),
    "a prime around records": ('{"p": 7, "curves": [{"f": "x^3+1", "torsion": [2, 6]}]}', [U]),
    "a field of GP": ("K = nfinit(t^2+1);\ndata = [[x^3+4*x, [2,4]]];", [U]),
    "a field without a name": (f"# over quadratic fields\ncurve,torsion\n{OVER_I}", [U]),
    "a bound in a heading": ("f,torsion >=\nx^5+1,5\nx^5+1,10", [U, C]),
    "a subgroup in a heading": ("f,torsion \u2287\nx^5+1,Z/5", [U]),
    "a part in a heading": ("f,J(Q)_tors[2]\nx^3+1,[2]", [U]),
    "a sign in a heading": ("-f,torsion\n-x^3-1,Z/6", [U]),
    "a header that is taken for a row": ("f,torsion[2]\nx^3+1,Z/2\nx^3+8,Z/2", [U, U, C]),
    "a twist": ("f,torsion,twist\nx^3+1,[2],-1\nx^3+1,[5],-1\nx^3+1,[5],1", [U, R, R]),
    "f and h from the top": ("f;h;torsion\n[1,-1,0,0];[1];5\n[1,-1,0,0];[1];7", [U, R]),
    "a pair from the top": ("f;torsion\n[[1,1,0,0,0,0],[1,0,1,1]];19\n[[1,0,0,1],[]];7", [U, R]),
    "a class number": ("field,f,h,group\nGF(7),x^3+2,9,[3,3]\nGF(7),x^3+2,9,[5]", [U, R]),
    "a second row of the header": (
        "Curve & \\multicolumn{2}{c}{Torsion} \\\\\n & generator & order \\\\\n"
        "x^3+4x & (2,4) & 4 \\\\",
        [U, U],
    ),
    "a long table with a star": (
        "\\begin{tabular}{ll} f & torsion \\\\ x^3+1 & 6 \\end{tabular}\n"
        "\\begin{longtable*}{ll} ainvs & torsion \\\\ [0,0,1,-1,0] & 7 \\end{longtable*}",
        [C, R],
    ),
    "a matrix beside Markdown": (
        "$\\begin{pmatrix} 1 & 1 \\\\ 0 & 1 \\end{pmatrix}$\n\n|f|torsion|\n|-|-|\n|x^3+1|6|",
        [C],
    ),
    "a conjunction in GP": ("L = [[x^3+1, [6]], [x^3+4, [3]]];\nif(a && b, c) \\\\ so", [C, C]),
    "primes as keys": ('{"7": [{"f": "x^3+1", "group": [2,6]}]}', [U]),
    "a discriminant as a key": ('{"-3": {"f": "x^3+1", "torsion": [2,6]}}', [U]),
    "a field in two cells": ("char,deg,f,group\n7,2,x^3+1,[4,12]", [U]),
    "a number for a quadratic field": ("field,f,torsion\n7,x^3+1,[6]\n7,x^3+1,[7]", [U, R]),
    "a field by its generator": ("field,f,torsion\nQ(a),x^3+1,[2,6]\nQ(t),x^3+t^2,[2]", [U, R]),
    "an index in a heading": ("f,E^{(-1)}(Q)_tors\nx^3+1,[2]\nf,J_C(Q)_tors\nx^3+1,[2]", [U, R]),
    "a cube in the equation": ("# y^3 = f(x)\nf,torsion\nx^2-1,6", [U]),
    "a footnote after a formula": ("f,torsion\nx^3+1 (2),6", [U]),
    "an order in factors": ("f,torsion\nx^3-219x+1654,3*3\nx^3-219x+1654,3x3", [U, R]),
    "two numbers without a comma": ("f,torsion\nx^3-x,[2  2]\nx^3+1,~~3~~ 6", [U, U]),
    "a field in a comment after a list": ("L = [(x^3+1, [6]), (x^3+4, [3])]  # GF(7)", [C, C]),
    "a field in a link": ("|f|torsion|proof|\n|-|-|-|\n|x^3+1|6|[by GF(7)](a.md)|", [C]),
    "a field as a universe": (
        "L := [PolynomialRing(GF(7)) |\nx^3+1, // [6]\nx^3+4 // [3]\n];",
        [U, U],
    ),
    "coefficients from the top": ("f;P;order\nPoly([1,0,0,4]);(0,2);3", [C]),
}


@pytest.mark.parametrize("name", TABLES)
def test_each_row_is_read_as_meant_or_refused(verify, name):
    text, statuses = TABLES[name]
    _, rows, error = verify(text, "--json", "--workers", 1)
    assert [row["status"] for row in rows] == statuses, (error, rows)


@pytest.mark.parametrize(
    "change",
    [
        "f *:= 2;",
        "f +:= 3;",
        "f += x^3",
        "f, h = 2*x^5 + 2, 0",
        "h, f = 0, 2*x^5 + 2",
        "Double(~f);",
        "for f in curves do",
        "if twisted then\n  f := x^5 + 1;\nelse\n  f := x^5 + 2;\nend if;",
        "if twisted:\n  f = x^5 + 2",
        "while Degree(f) lt 9 do\nf := x^2*f + 1;",
        "f := Evaluate(f, x^2);",
    ],
)
def test_a_name_that_a_program_may_have_changed_is_not_looked_up(verify, change):
    text = f"f := x^5 + 1;\n{change}\ng := f + 3;\nC := HyperellipticCurve(g); // Z/5\n"
    text += "f := x^3 + 1;\nD := HyperellipticCurve(f); // Z/6"
    _, rows, error = verify(text, "--json", "--columns", "f,torsion", "--workers", 1)
    assert [row["status"] for row in rows] == [*[U] * (len(rows) - 1), C], (error, rows)
    assert "may have changed" in rows[-2]["cause"]


@pytest.mark.parametrize(
    ("text", "groups", "words"),
    [
        ("model\n[0,-1,1,0,0]", [None], "may be a-invariants"),
        ("curves = [[0,-1,1,0,0], [0,0,0,0,1]]\nranks = [0, 0]", [None] * 2, "may be a-invariants"),
        ("f\n[0,1,0,0,1]", [[6]], "if the list holds a-invariants"),
        ("x^3 + 1\nover GF(7).", [[6]], "if the curve is over GF(7)"),
        ("2 x^3 + 1", [[3]], "if '2' only marks the row"),
        ("L = [[x^3, 2], [x^3, 4], [x^3, 6]]", [[6], [3], [3]], "a curve and its torsion"),
        ("p,f\n7,x^3+1", [[6]], "not read: p"),
        (
            '{"a": [{"f": "x^3+1"}], "b": ["x^3+4", "x^3+9", "x^5+1"]}',
            [[6], None, None, None],
            "no record",
        ),
        (
            "f = x^3+1\ng = x^3+4\nC = EllipticCurve([0,1])\nprint(C)\nHyperellipticCurve(g)",
            [[6], [6], [3]],
            "4",
        ),
        ("coefficients\n[1,0,0,1]", [[6]], "headings on line 1 are not known"),
        (
            "L := [x^3+1, x^3+4, x^3+9];\nM := [\na,\nb];",
            [[6], [3], [3]],
            "not read: 2-4",
        ),
        (
            "f, h = x^5 + x^4, x^3 + 1\nf = x^3 + 1\nC = HyperellipticCurve(f)",
            [None, [6]],
            "statement",
        ),
    ],
)
def test_a_list_of_curves_says_what_is_in_doubt(run_command, tmp_path, text, groups, words):
    (tmp_path / "list").write_text(text)
    _, out, error = run_command("torsion", "--file", tmp_path / "list", "--json", "--workers", 1)
    assert [json.loads(line)["torsion"] for line in out.splitlines()] == groups, out + error
    assert words in out + error


@pytest.mark.parametrize(
    "words",
    [
        r"\mathbf{Q}(\sqrt{-3})",
        r"\mathbb{Q}\left(\sqrt{-3}\right)",
        r"\Q(\omega)",
        "Q(\u221a-3)",
        "$d=-3$",
        '"base_field": "x^2+3"',
        "2.0.3.1",
        "GaloisField(7)",
        "GF (7)",
        "Integers(7)",
        "ext<Rationals() | t^2+3>",
        r"$\mathrm{GF}(7)$",
        r"{\bf F}_7",
        r"\F{7}",
        "\U0001d53d\u2087",
        r"\mathbb{Q}(\mu_3)",
        "Q(i) or Q(sqrt(2)), and then Q(sqrt(-3))",
        r"over $\mathbb{Z}/7\mathbb{Z}$",
        r"over~$\mathbb{F}_p$",
        r"over $L = \mathbb{Q}[t]/(t^2+3)$",
        "over the third cyclotomic field",
        "sur le corps fini",
        r"$\mathbb{Q} \! \left( \sqrt{-3} \right)$",
        r"K = \bQ(\sqrt{-3})",
        "**Q**(w)",
        "d = \u22123",
        "modulo~$7$",
        "Mod(1, 7)",
        "prime = 7",
        "field: x^2 + 3",
        "K := NumberField(t^2 + 3);",
        "\u00fcber dem Zahlk\u00f6rper",
    ],
)
def test_a_field_in_any_spelling_holds_back_a_refutation(verify, words):
    text = f"# {words}\nf,torsion\nx^3+1,[2,6]"
    assert [verify(text, *options)[0] for options in ([], ["--field", "Q"])] == [2, 1]


@pytest.mark.parametrize(
    "words",
    [
        "(y^2 + y = f(x))",
        "**h = 1**",
        "h = 1 (2 curves)",
        r"$y^2 + 1 \, y = f(x)$ (1 of 2)",
        "y^2 \u2212 y = f(x)",
        "Y^2 + Y = F(X)",
        "y^2 + y = g(x)",
        "h := R![1];",
    ],
)
def test_an_equation_in_any_spelling_holds_back_a_refutation(verify, words):
    text = f"# {words}\nf,torsion\nx^3-7,[3]"
    assert [verify(text, *options)[0] for options in ([], ["--equation", "y^2=f"])] == [2, 1]


@pytest.mark.parametrize(
    "words",
    [
        r"over Q, over $\mathbb{Z}$, over $\bQ$ (see [3]), over the field $\mathbb{Q}$",
        "over the field of rational numbers, over the rational number field, over the rationals",
        r"over 100 curves, a sum over all Q(x) in QQ[x], {1 \over \sqrt{2}}, Example 3.2.1.1",
        "(y^2 = f(x)), **y^2 = g(x)**, y^2 = f(x) -- all of them, Y^2 = F(X) (1 of 2)",
    ],
)
def test_the_usual_field_and_equation_hold_nothing_back(verify, words):
    assert verify(f"# {words}\nf,torsion\nx^3+1,[2,6]")[0] == 1


def test_no_field_on_a_long_line_is_forgotten(verify):
    fields = {f"Q(sqrt({d}))": [] for d in range(2, 250, 4)}
    text = json.dumps(fields | {"Q(sqrt(-3))": [{"f": "x^3+1", "group": [2, 6]}]})
    assert [verify(text, *options)[0] for options in ([], ["--field", "Q"])] == [2, 1]


def test_no_h_on_a_long_line_is_forgotten(verify):
    text = "# " + ", ".join(f"h = {n}" for n in range(160, 100, -1)) + f", h = 1\n{NEEDS_H}"
    assert verify(text, "--json")[1][0]["status"] == U


def test_a_later_table_without_the_named_headings_gets_no_verdict(verify):
    text = "E,T\nx^3+1,6\n\nTwist,rank\nx^3-2,1\n\nT,E\n3,x^3+4"
    rows = verify(text, "--json", "--columns", "f=E,torsion=T")[1]
    assert [row["status"] for row in rows] == [C, U, U, C]


def test_numbers_outside_the_latex_tables_are_named(verify):
    text = "\\begin{tabular}{ll} f & torsion \\\\ x^3+1 & 6 \\end{tabular}\n[0,0,1,-1,0] & 7"
    assert "not read: 2" in verify(text)[2]


def test_one_group_beside_a_list_is_no_list_of_orders(verify):
    code, _, error = verify('{"torsion": [2, 2], "curves": ["x^3-x", "x^3-4*x"]}')
    assert code == 2 and "may be one group" in error


def test_the_option_gives_the_field_of_a_heading(verify):
    assert verify(f"curve,E(K)_tors\n{OVER_I}", "--field", "Q(i)")[0] == 0


def test_a_number_under_torsion_names_its_other_reading(verify):
    assert "--claim point-order" in verify("f,torsion\nx^5+1,5")[1]


def test_the_end_of_a_wrapped_formula_is_no_curve(run_command, tmp_path):
    (tmp_path / "list").write_text("x^6 + 4*x^5 +\n    6*x^4 + x + 1\n+x^5 + 1\nx^3 + 1")
    out = run_command("torsion", "--file", tmp_path / "list", "--json", "--workers", 1)[1]
    assert [json.loads(line)["torsion"] for line in out.splitlines()] == [None, None, None, [6]]


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        ("f,g(x),torsion\nx^3-7,1,[3]", "--columns f,h,torsion", C),
        ("f,g(x),torsion\nx^3-7,1,[3]", "--columns f,-,torsion", R),
        ("f,g(x),torsion\nx^3-7,1,[3]", "--columns f=1,torsion=3", R),
        ("f,h,torsion\nx^3-7,1,[3]", "--columns f=1,torsion=3", U),
        ("f,h,torsion\nx^3-7,1,[3]", "--columns f=1,-=h,torsion=3", R),
        (f"d,curve,torsion\n-1,{OVER_I}", "--field Q", R),
        ("f,torsion order,torsion structure\nx^3+1,6,[3]", "--claim subgroup", C),
        ("field,f,torsion\nQ(a),x^3+1,[2,6]", "--columns field,f,torsion", R),
        ("f,torsion\nx^3-219x+1654,3*3", "--claim group", R),
        (f"quadratic field,curve,torsion\nQ(i),{OVER_I}", "--field Q", R),
        (f"Q(sqrt(2)),{OVER_I}", "--field Q(i)", C),
        ("f,torsion\n[0,-1,1,-10,-20],[5]", "--columns ainvs,torsion", C),
        ("f,torsion\n[0,-1,1,-10,-20],[5]", "--columns f,torsion", R),
        (f"f,torsion,order\n{ORDER_14},[2,14],28", "--claim order", R),
        (f"f,order\n{ORDER_14},14", "--claim order", R),
        ("f,torsion >=\nx^5+1,Z/5", "--claim subgroup", C),
        ("f,torsion >=\nx^5+1,Z/3", "--claim subgroup", R),
        ("f,torsion >=\nx^3+1,Z/2", "--columns f,group", R),
        (f"{ORDER_14},14", "--columns f,order", U),
        ("# h = 1\nf,torsion\nx^3-7,[3]", "--equation y^2=f", R),
        ("f,torsion\nt^3-7,[3]", "--equation y^2+y=f(x)", C),
        ("f,torsion\n[-7,0,0,1],[3]", "--equation y^2=4f+1", C),
        ("f,h,torsion\nx^3-7,-1,[3]", "--equation y^2=4f+h^2", C),
        ("f,h,torsion\nx^3-7,1,[3]", "--equation y^2=f", U),
        ("f;torsion\n[x^2+1, x^3-x];[2,2,2]", "--equation y^2=f*h", C),
        ("f,torsion order,P\ny^2+x*y=x^3-x,2,(1,0)", "--claim torsion-order", C),
        ("f,h,torsion\ny^2=x^3+1,1,[6]", "--columns f,-=h,torsion=3", C),
        ("L = [\n('a', (x^2+x, x^3+1), [14])\n]", "--columns label,f,torsion", C),
        ("f,torsion\ny^2=x^3+1,[6]", "--equation y^2+y=f", C),
    ],
)
def test_an_option_settles_another_reading(verify, text, options, status):
    assert [row["status"] for row in verify(text, "--json", *options.split())[1]] == [status]


def test_a_list_of_curves_names_the_equation_that_it_mentions(run_command, tmp_path):
    (tmp_path / "list").write_text("# y^2 + y = f\nx^3 - 7")
    words = "torsion", "--file", tmp_path / "list", "--json"
    assert "if the equation is y^2 + y = f;" in run_command(*words)[2]
    assert json.loads(run_command(*words, "--equation", "y^2 + y = f")[1])["torsion"] == [3]


def test_two_numbers_are_an_elliptic_curve(run_command):
    assert json.loads(run_command("torsion", "[0,1]", "--json")[1])["invariants"] == [6]
    code, _, error = run_command("torsion", "[1,0,1]")
    assert code == 2 and "positive genus" in error
