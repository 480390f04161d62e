"""LaTeX sources, whose rows are what they print."""

import pytest

C, R, U = "confirmed", "refuted", "unreadable"


def table(*rows, name="tabular"):
    return "\n".join([rf"\begin{{{name}}}{{ll}} f & torsion \\", *rows, rf"\end{{{name}}}", ""])


def test_latex_that_is_broken_spoils_one_row(verify):
    rows = [r"x^5+{1 & 10", r"$x^5+1 & 10", r"\makecell{$x^5+1$\\$x^3+1$} & 10", "x^3+1 & 6"]
    text = r"\begin{tabular}{ll} f & torsion \\ " + r" \\ ".join(rows) + r" \end{tabular}"
    statuses = [row["status"] for row in verify(text, "--json")[1]]
    assert statuses == ["unreadable", "confirmed", "unreadable", "confirmed"]


def test_a_row_of_latex_starts_where_its_first_cell_does(verify):
    text = (
        "f & torsion \\\\[2pt]\n% a\n\\(x^5\n+ 1\\) & 10 \\\\ \\hline\n\n\\href{a\n}{$x^3+1$} & 6"
    )
    assert [row["line"] for row in verify(text, "--json")[1]] == [3, 7]


@pytest.mark.parametrize(
    "body",
    [
        r"x^5+1 & 10 & $\begin{array}{cc} 1 & 0 \\ 0 & 1 \end{array}$ \\ x^3+1 & 6 &",
        r"x^5+1 & 10 & $\begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix}$ \\ x^3+1 & 6 &",
        r"\row{x^5+1}{\grp{10}} \row{x^3+1}{\grp{6}}",
        r"x^5+1 & 10 \\ x^3+1 & 6 & \multirow{2}{*}{a} \\ & & \\",
    ],
)
def test_what_stands_inside_a_latex_table_loses_no_row(verify, body):
    macros = r"\newcommand{\grp}[1]{[#1]} \newcommand{\row}[2]{#1 & #2 \\}"
    text = rf"{macros} \begin{{tabular}}{{lll}} f & torsion & note \\ {body} \end{{tabular}}"
    code, rows, _ = verify(text, "--json")
    assert code == 0 and [row["order"] for row in rows] == [10, 6]


def test_macros_that_double_each_other_are_refused(verify):
    names = ["m" * n for n in range(1, 40)]
    macros = [rf"\newcommand{{\{a}m}}[1]{{\{a}{{#1}}\{a}{{#1}}}}" for a in names]
    code, _, error = verify("\n".join([r"\newcommand{\m}[1]{#1}", *macros, r"f & torsion \\"]))
    assert code == 2 and "too long" in error


@pytest.mark.parametrize(
    ("definition", "call"),
    [
        (r"\def\ZZ#1{\Z/2\Z\times\Z/#1\Z}", r"\ZZ{2}"),
        (r"\def\ZZ#1#2{\Z/#1\Z\times\Z/#2\Z}", r"\ZZ{2}{2}"),
        (r"\renewcommand{\ZZ}[1]{C_2\times C_{#1}}", r"\ZZ{2}"),
        (r"\newcommand\ZZ[2][2]{C_{#1}\times C_{#2}}", r"\ZZ{2}"),
        (r"\newcommand\ZZ[2][7]{C_{#1}\times C_{#2}}", r"\ZZ[2]{2}"),
    ],
)
def test_a_macro_means_what_the_file_defines(verify, definition, call):
    rows = verify(definition + table(rf"x^3-x & {call} \\ x^3+x & {call}"), "--json")[1]
    assert [row["status"] for row in rows] == [C, R]


@pytest.mark.parametrize(
    ("rows", "statuses"),
    [
        (r"$1-4x+6x^2-2x^3+x^4$ & 19 \\ $-2x^5+x^6$ &", [C]),
        (r"$y^2=x^6-2x^5+x^4$ & 19 \\ $-2x^3+6x^2-4x+1$ &", [C]),
        (r"$1+x^4+6x^2-4x$ & 19 \\ $-2x^3-2x^5+x^6$ &", [U, U]),
        (r"$x(x-1)(x+1)$ & 16 \\ $\times(x-2)(x+2)$ &", [C]),
        (r"$x(x-1)(x+1)$ & \multirow{2}{*}{16} \\ $(x-2)(x+2)$ &", [U, U]),
        (r"$x^3-x$ & $C_2$ \\ & $\times C_2$", [C]),
        (r"\makecell{$x^3+4$\\ $-2x^3+1$} & 3", [U]),
        (
            r"$x^3+2$\,$^2$ & 1 \\ $x^3+2$${}^2$ & 1 \\ $x^3+1$ & $C_6$$^2$ \\ x$^3$+1 & 6",
            [U, U, U, C],
        ),
        ("x^3+1 & 6 \\footnote{\\url{a%20b}} \\\\\nx^3+1 & 7", [C, R]),
        ("\\iffalse\nx^3+1 & 7 \\\\\n\\fi\n% \\iffalse\nx^3+1 & 6 \\\\\n% \\fi", [C]),
    ],
)
def test_a_row_is_judged_as_it_is_printed(verify, rows, statuses):
    assert [row["status"] for row in verify(table(rows), "--json")[1]] == statuses


def test_no_curve_around_the_tables_is_passed_over(verify):
    text = table("x^3+1 & 6") + table("x^3+1 & 7", name="longtblr") + table("x^3+4 & 7", name="own")
    _, rows, error = verify(text, "--json")
    assert [row["status"] for row in rows] == [C, R] and "not read: 8" in error
