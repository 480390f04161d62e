"""
Rows from the source of LaTeX tables.

pylatexenc parses the source. Its tree is written out as the text that it shows, on the same lines,
with a mark for each sign that shapes a table. The rows are then cut at these marks.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import accumulate

from pylatexenc.latexwalker import LatexNode, LatexWalker
from pylatexenc.macrospec import EnvironmentSpec, LatexContextDb, MacroSpec, SpecialsSpec

from sage_cf.formulas.grammar import MAX_CHARACTERS
from sage_cf.tables.columns import CURVES, column_of
from sage_cf.tables.fragments import goes_on, joined
from sage_cf.tables.row_kinds import has_curve
from sage_cf.tables.rows import Row
from sage_cf.tables.shapes import may_be_curve

# Names by their arguments: { is a required one, [ an optional one, and * a star.
_ENVIRONMENTS = {
    "[{": "tabular longtable longtable* array supertabular xtabular NiceTabular tblr longtblr "
    "talltblr",
    "{[{": "tabular* tabularx tabulary xltabular supertabular* xtabular*",
}
_ENDS_OF_ROW = {"*": "\\", "": "tabularnewline cr"}
_WITHOUT_CONTENT = {
    "": "hline toprule midrule bottomrule endhead endfirsthead endfoot endlastfoot quad qquad bf "
    "it rm tt sf sc small footnotesize scriptsize tiny centering strut xspace nonumber notag "
    "addlinespace",
    "[": "footnotemark",
    "{": "cline label noalign phantom hphantom vphantom",
    "*{": "hspace vspace",
    "*[{": "caption footnote cite rowcolor cellcolor color",
    "[{": "cmidrule",
    "[{{": "rule",
}
_AROUND_LAST_ARGUMENT = {
    "{": "text textbf texttt textit textsc textrm textsf emph mbox mathbf boldsymbol ensuremath",
    "[{": "makecell shortstack thead",
    "{{": "href",
    "[{{": "textcolor parbox",
    "{{{": "multicolumn",
    "[{[{[{": "multirow",
}
_IS_TABLE, _ENDS_ROW, _IS_EMPTY, _WRAPS = (
    {name: arguments for arguments, names in kind.items() for name in names.split()}
    for kind in (_ENVIRONMENTS, _ENDS_OF_ROW, _WITHOUT_CONTENT, _AROUND_LAST_ARGUMENT)
)
_WITHIN_A_CELL = re.compile(r"aligned|gathered|split|multlined|cases|\w*matrix")
_DEFINITION = re.compile(
    r"\\(?:[a-zA-Z]+[cC]ommand\*?|[gex]?def) *\{?\\(?P<name>[A-Za-z]+)\}? *"
    r"(?:\[|(?:#[1-9])*#)(?P<count>[1-9])\]?(?:\[(?P<default>[^][]*)\])?"
)
_NOT_PRINTED = re.compile(
    r"^ *(?:\\iffalse\b.*?^ *\\fi\b|\\begin\{comment\}.*?\\end\{comment\})", re.M | re.S
)
# A definition may open an environment, and close its own brace before that ends.
_LEFT_OPEN = re.compile(
    r"\\begin\{\w+\*?\}(?=(?:(?!\\end\b)[^{}&]|\{(?:[^{}]|\{[^{}]*\})*\}){0,200}(?<!\\)\})"
)
# A superscript that follows a formula, and is no part of it.
_FOOTNOTE_MARK = re.compile(r"\$(?:\\[,;! ]| )*\$(?:\{\})?(?=\^)|(?<![a-z])\{\}(?=\^)")
# Dollars, addresses, and the sizes of gaps and rules say nothing. They go before the parser sees
# them, since a lone dollar or a % in an address would swallow what follows.
_NOISE = re.compile(
    r"(?P<escaped>\\[\\$])|\$|\\[][()]|(?:(?<=\\href\{)|(?<=\\url\{))[^{}\n]*"
    r"|(?<=\\cmidrule)\([lr]+\)"
    r"|(?:(?<=\\\\)|(?<=\\\\\*)|(?<=[pdm]rule)|(?<=linespace))\[[-0-9.]+ *[a-z]{2}\]"
)
_FILLER = "\u200b"  # It takes their place. Unlike a blank, it ends the arguments of a macro.
_BREAK = "\u00b6"  # A line break inside a cell. No formula or group has this sign.
_MARKS = _TAB, _END_OF_ROW, _BEGIN, _END, _OPEN_BRACE, _SPAN = tuple(map(chr, range(1, 7)))
_TABLE = re.compile(f"{_BEGIN}([^{_END}]*){_END}")
_SPAN_OF_CELL = re.compile(f"{_SPAN}multi(row|column) *(?:(-?[0-9]{{1,3}}) *|[^{_SPAN}]*){_SPAN}")


def latex_rows(source: str) -> list[Row]:
    """Return the rows of all tables of a document, or those of a text that has only rows."""
    try:
        text = _Document(source).text
    except RecursionError:
        raise ValueError("the braces of the LaTeX source nest too deeply") from None
    parts = _TABLE.split(text)
    lines = list(accumulate((part.count("\n") for part in parts), initial=1))
    tables = {i: joined(_cut(parts[i], lines[i])) for i in range(1, len(parts), 2) or [0]}
    # Beside tables of curves, any other is prose, as a matrix is.
    tables = {i: rows for i, rows in tables.items() if _may_have_curves(rows)} or tables
    found: list[Row] = []
    for index, part in enumerate(parts):
        around = (
            n for n, words in enumerate(part.split("\n"), lines[index]) if re.search(r"\d", words)
        )
        found += tables[index] if index in tables else (Row(n, [], is_prose=True) for n in around)
    return found


def _may_have_curves(rows: Iterable[Row]) -> bool:
    cells = (cell for row in rows for cell in row.cells)
    return any(may_be_curve(cell) or column_of(cell) in CURVES for cell in cells)


class _Document:
    """The ``text`` that a source shows. Mathematics stays in TeX, which our grammar reads."""

    def __init__(self, source: str) -> None:
        source = re.sub(f"[{''.join(_MARKS)}]", "\ufffd", source)
        source = _NOT_PRINTED.sub(lambda found: "\n" * found[0].count("\n"), source)
        source = _LEFT_OPEN.sub(" ", source)
        source = _FOOTNOTE_MARK.sub(" \u2020", source)
        source = _NOISE.sub(lambda found: found["escaped"] or _FILLER, source)
        macros = {}
        for found in _DEFINITION.finditer(source):
            first = "{" if found["default"] is None else "["
            macros[found["name"]] = first + "{" * (int(found["count"]) - 1)
        macros |= {"ourdefinition": "{{{", **_ENDS_ROW, **_IS_EMPTY, **_WRAPS}
        context = LatexContextDb()
        context.add_context_category(
            "tables",
            macros=[MacroSpec(name, arguments) for name, arguments in macros.items()],
            environments=[EnvironmentSpec(name, given) for name, given in _IS_TABLE.items()],
            specials=[SpecialsSpec("&")],
        )
        context.set_unknown_macro_spec(MacroSpec(""))
        context.set_unknown_environment_spec(EnvironmentSpec(""))
        # The name in a definition must not be parsed as a call.
        source = _DEFINITION.sub(r"\\ourdefinition{\g<name>}{\g<default>}", source)
        walker = LatexWalker(source, latex_context=context, tolerant_parsing=True)
        self._definitions: dict[str, list[str]] = {}  # The default argument, and the body.
        self.text = self._all_shown(walker.get_latex_nodes()[0])

    def _all_shown(self, nodes: Iterable[LatexNode | None]) -> str:
        """Return what nodes show. Each keeps its line breaks, so that rows keep their lines."""
        shown = ((node.latex_verbatim(), self._shown(node)) for node in nodes if node)
        return "".join("\n" * (was.count("\n") - now.count("\n")) + now for was, now in shown)

    def _shown(self, node: LatexNode) -> str:
        if hasattr(node, "macroname"):
            return self._macro(node)
        if hasattr(node, "specials_chars"):
            return _TAB
        if not hasattr(node, "nodelist"):
            return " " if hasattr(node, "comment") else str(node.latex_verbatim())
        inner, name = self._all_shown(node.nodelist), getattr(node, "environmentname", None)
        if name is None:
            return _in_braces(inner, "{%s}")
        if name in _IS_TABLE:
            return _table(inner)
        return _in_one_cell(inner) if _WITHIN_A_CELL.fullmatch(name) else inner

    def _macro(self, node: LatexNode) -> str:
        name, source = node.macroname, str(node.latex_verbatim())
        given = node.nodeargd.argnlist if node.nodeargd else []
        arguments = [self._all_shown(getattr(each, "nodelist", [each])) for each in given]
        if name in _IS_EMPTY or name in _ENDS_ROW:
            return _END_OF_ROW if name in _ENDS_ROW else " "
        if name in _WRAPS and arguments:
            count = arguments[1 if name == "multirow" else 0]
            span = f"{_SPAN}{name}{count}{_SPAN}" if name.startswith("multi") else ""
            return span + _in_braces(arguments[-1], "%s")
        if name == "ourdefinition" and arguments:
            self._definitions[arguments[0]] = arguments[1:]
            return " "
        if name not in self._definitions:
            return "_" if name == "_" else source
        default, text = self._definitions[name]
        for number, argument in enumerate(arguments, 1):
            argument = argument if given[number - 1] else default
            if len(text) + text.count(f"#{number}") * len(argument) > MAX_CHARACTERS:
                raise ValueError(f"the macro \\{name} is too long when it is written out")
            text = text.replace(f"#{number}", argument)
        return text.replace("\n", " ") + "\n" * source.count("\n")


def _in_braces(inner: str, form: str) -> str:
    """Return what a group shows. One that holds further cells has lost its closing brace."""
    if _TAB in _TABLE.sub("", inner):
        return _OPEN_BRACE + inner
    return inner if _BEGIN in inner else form % _in_one_cell(inner)


def _in_one_cell(text: str) -> str:
    text = _TABLE.sub(r"\1", text)
    return text.replace(_TAB, " ").replace(_END_OF_ROW, _BREAK)


def _table(body: str) -> str:
    """Mark a table. One within it is a cell, unless it has its own rows and columns of curves."""

    def cell_or_table(found: re.Match[str]) -> str:
        is_grid = _TAB in found[1] and _BREAK in _cell(_in_one_cell(found[1]))
        has_curves = is_grid and any(has_curve(row.cells) for row in _cut(found[1], 0))
        return f"{_END}{found[0]}{_BEGIN}" if has_curves else _in_one_cell(found[1])

    return _BEGIN + _TABLE.sub(cell_or_table, body) + _END


def _cell(text: str) -> str:
    text = _SPAN_OF_CELL.sub("", text).replace(_OPEN_BRACE, "")
    text = " ".join(text.replace("{}", " ").replace(_FILLER, " ").split())
    # A line break that is not inside one formula stays, and spoils the cell.
    text = re.sub(rf"([-+]) ?{_BREAK} ?\1", r"\1", text)
    text, *lines = (line.strip() for line in text.rstrip(f" {_BREAK}").split(_BREAK))
    for line in lines:
        is_inside = text.endswith("=") or line.startswith("=") or goes_on(text, line)
        text += f" {line}" if is_inside else f" {_BREAK} {line}"
    return re.sub(r"^\{ ?([^{},]*?) ?\}$", r"\1", text)


def _cut(body: str, line: int) -> list[Row]:
    """Return the rows, with a cell repeated in those that it spans, and padded to its width."""
    rows: list[Row] = []
    spans: list[tuple[slice, int, str]] = []
    for source in body.split(_END_OF_ROW):
        cells: list[str] = []
        for text in source.split(_TAB):
            counts = {kind: int(count or 1) for kind, count in _SPAN_OF_CELL.findall(text)}
            if height := counts.get("row"):  # A negative one reaches upwards.
                first = len(rows) + min(height + 1, 0)
                spans.append((slice(max(first, 0), first + abs(height)), len(cells), _cell(text)))
            cells += [_cell(text)] + [""] * (counts.get("column", 1) - 1)
        if any(cells) or _TAB in source:
            above = source.removesuffix(source.lstrip(f" \t\n{_FILLER}{_TAB}")).count("\n")
            is_subtitle = _TAB not in source and len(cells) > 1 and not has_curve(cells)
            problem = "a brace is not closed" if _OPEN_BRACE in source else None
            rows.append(Row(line + above, cells, problem, is_prose=is_subtitle))
        line += source.count("\n")
    for covered, column, text in spans:
        for row in rows[covered]:
            if any(row.cells) and row.cells[column : column + 1] == [""]:
                row.cells[column] = text
    return [row for row in rows if any(row.cells)]
