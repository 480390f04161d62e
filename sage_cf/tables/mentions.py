"""
What the text around a table says of its curves: their field, or the form of their equation.

Only the place of a mention is found here. The grammar of formulas reads it later, and one that the
grammar cannot read still holds back a refutation.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from sage_cf.tables.rows import Mention, NamedRow
from sage_cf.tables.shapes import MAKES_FIELD

_MOST_NEARBY = 50  # JSON may have all its rows on one line.
_IS = r"""["']?[ ]*(?::?=|:)[ ]*"""
_ARGUMENT = r"(?:[^][()\n]|[(\[][^][()\n]{1,9}[)\]]){0,40}"
_TERM = r"(?:[-+*/^(){}0-9 \u00b2\u00b3]|(?<![A-Za-z]{2})[a-z](?![A-Za-z]{2}))"
_WORDS_AFTER = re.compile(r"(?<=[\w)}]) +(?:[a-z]{2}|\(?[a-z]?$).*")

# Outside its comments, a program makes a field in an assignment, or as the universe of a list.
_STATEMENT = rf"""
    ^(?![ \t]*(?://|\#|\\\\))
    (?:[\w.<>, ]+:?=.*?|.*\[[\w (]*(?={MAKES_FIELD}.*\|))({MAKES_FIELD}{_ARGUMENT}\)?)
"""
_SYMBOL = rf"""
    (?:\\[a-z]+[ ]?\{{?Q\}}?|\\?\bQQ?|\u211a)[ ]?(?:\\left|\\[bB]ig+l?)?
        (?:\((?=[ ]?(?![xX]\b)[^\W\d]\w*[ ]?\))|[(\[](?=[ ]?(?:[iI]\]|sqrt|[\\\u221a\u03b6])))
        {_ARGUMENT}[)\]]
  | (?:\\[a-z]+[ ]?\{{?F\}}?|\\?\bFF?|\U0001d53d)_(?:\{{[0-9^]+\}}|[0-9]+)
  | (?:GF[ ]?|(?:Galois|Splitting)Field|Zmod|Integer\w*(?=\([0-9])|ffgen|\.extension)
        \({_ARGUMENT}\)?
  | \bext[ ]?<
  | (?<![\w.])[2-9]\.[0-9]\.[0-9]{{1,9}}\.[0-9](?!\.?\w)  # A label of the LMFDB.
"""
_IN_WORDS = r"""(?i)
    over[ ]((?:an?[ ]|the[ ])?(?:real[ ]|imaginary[ ])?
    (?:(?:number|finite|cyclotomic|[a-z]+[bt]ic)[ ]fields?|(?:Gaussian|Eisenstein)[ ][a-z]+))
"""
_SIZE = rf"""
    (?:mod(?:ulo)?|characteristic|field[ ](?:with|of)(?:[ ]order|[ ]size)?|\b[pq]{_IS})
    [ ${{]*([0-9]{{1,30}}(?:\^[0-9]{{1,3}})?)
"""
_EQUATION = rf"""
    (?:(?<![\w^])-?[0-9]*[a-z]?\*?)y(?:\^\{{?2|\u00b2){_TERM}{{0,200}}=
    {_TERM}{{0,99}}?(?<![A-Za-z]{{2}})f(?![A-Za-z]){_TERM}{{0,99}}
"""


class _Kind(NamedTuple):
    """A way to mention a column. The value is the group of the pattern, or else all of it."""

    column: str
    pattern: str
    form: str = "%s"  # The value as a cell.
    usual: str = ""  # The values that say nothing new.
    is_likely: bool = False


_KINDS = [
    _Kind("field", _STATEMENT, is_likely=True),
    _Kind("field", _SYMBOL),
    _Kind("field", _IN_WORDS),
    _Kind("field", _SIZE, "GF(%s)"),
    _Kind("field", r"nfinit\(([^(),]+)"),
    _Kind("field", rf"""field\w*{_IS}["']([^"'\n]{{1,200}})["']""", usual="QQ?"),
    _Kind("field", rf"(?<![\w\\])[dD]{_IS}(-?[0-9]+)(?![\w*^/]|\.[0-9])", "Q(sqrt(%s))", "0|1"),
    _Kind("h", rf"""\bh(?:\(x\))?{_IS}["']?(\[[-0-9/, ]+\]|{_TERM}{{1,200}})""", usual="[^1-9x]*"),
    _Kind("equation", _EQUATION, usual=r".*h.*|y\W*2?\W*= *f(\(x\))?\)?"),
]


def with_mentions(rows: Iterable[NamedRow], texts: list[tuple[int, str]]) -> Iterator[NamedRow]:
    """
    Give each row the mentions of each kind on its line, last above it, and first below it.

    ``texts`` are the parts of a file, each with the line on which it starts.
    """
    kinds = [found for kind in _KINDS if (found := [*dict.fromkeys(_mentions(kind, texts))])]
    for row in rows:
        nearby = list(row.mentions)
        for found in kinds:
            start = max(bisect_left(found, row.line, key=itemgetter(0)) - 1, 0)
            end = min(bisect_right(found, row.line, key=itemgetter(0)) + 1, len(found))
            nearby += [mention for _, mention in found[start : min(end, start + _MOST_NEARBY)]]
            if end - start > _MOST_NEARBY:
                nearby.append(Mention(found[start][1].column, "one more that its line names"))
        yield row._replace(mentions=list(dict.fromkeys(nearby))) if nearby else row


def _mentions(kind: _Kind, texts: list[tuple[int, str]]) -> Iterator[tuple[int, Mention]]:
    for line, text in texts:
        position = 0
        for found in re.finditer(kind.pattern, text, re.VERBOSE | re.MULTILINE):
            line, position = line + text.count("\n", position, found.start()), found.start()
            value = found[found.re.groups]
            value = (value if kind.column == "field" else _WORDS_AFTER.sub("", value)).strip()
            if not re.fullmatch(kind.usual, value):
                yield line, Mention(kind.column, kind.form % value, kind.is_likely)
