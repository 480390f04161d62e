"""What the text around a table says of its curves: their field, or the form of their equation."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter

from sage_cf.tables.rows import Mention, NamedRow

_NAMED_FIELD = (
    r"(?:\\[a-z]+ ?\{?Q\}?|\\?QQ?|\u211a) ?(?:\\left|\\[bB]ig+l?)?[(\[] ?"
    r"(?:[iI] ?|\\?(?:sqrt|zeta|omega|alpha|theta|[\u221a\u03b6])"
    r"(?:[^][()\n]|[(\[][^][()\n]{1,9}[)\]]){0,30})[)\]]"
    r"|GF\([0-9^]+\)|(?:\\math[a-z]+ ?\{?F\}?|\\?\bFF?)_(?:\{[0-9^]+\}|[0-9]+)"
    r"|(?<![\w.])[2-9]\.[0-9]\.[0-9]{1,9}\.[0-9](?!\.?\w)"  # A label of the LMFDB.
)
_VALUE_OF_FIELD = r"""field\w*["']? *(?::?=|:) *["'](?!QQ?["'])([^"'\n]{1,200})["']"""
_VALUE_OF_D = r"""(?<![\w\\])[dD]["']? ?(?::?=|:) ?(-?[1-9][0-9]{0,29})(?![\w*^/]|\.[0-9])"""
_CODE_OF_FIELD = (
    r"(?:Galois|Splitting)Field|GF \(|\bext ?<|\.extension\(|Zmod\(|Integer\w*\((?=[0-9])|ffgen\("
)
_SIZE_OF_FIELD = (
    r"""(?:mod(?:ulo)?|characteristic|field (?:with|of)(?: order| size)?|\b[pq]["']? ?(?::?=|:))"""
    r"[ ${]*([0-9]{1,30}(?:\^[0-9]{1,3})?)"
)
_UNNAMED_FIELD = (
    r"[Oo]ver (?:an? |the )?(?:real |imaginary )?"
    r"(?:(?:number|finite|cyclotomic|[a-z]+[bt]ic) fields?|Gaussian [a-z]+|Eisenstein [a-z]+)"
)
_TERMS = r"(?:[-+*/^(){}0-9 \u00b2\u00b3]|(?<![A-Za-z]{2})[a-z](?![A-Za-z]{2}))"
_VALUE_OF_H = rf"""\bh(?:\(x\))?["']? *(?::?=|:) *["']?(\[[-0-9/, ]+\]|{_TERMS}{{1,200}})"""
_EQUATION = (
    rf"(?:(?<![\w^])-?[0-9]*[a-z]?\*?)y(?:\^\{{?2|\u00b2){_TERMS}{{0,200}}= *"
    rf"{_TERMS}{{0,99}}?(?<![A-Za-z]{{2}})f(?![A-Za-z]){_TERMS}{{0,99}}"
)
_MOST_NEARBY = 50  # JSON may have all its rows on one line.
_UNTRIED = {
    None: Mention(None, "over another field that its line names"),
    "h": Mention("h", "another that its line names"),
    "equation": Mention("equation", "another that its line names"),
}
_WORDS_AFTER = re.compile(r"(?<=[\w)}]) +(?:[a-z]{2}|\(?[a-z]?$).*")


def _formula(text: str) -> str:
    """Return a formula without the start of the sentence that follows it."""
    return _WORDS_AFTER.sub("", text).strip()


def _equation(found: re.Match[str]) -> Mention | None:
    equation = _formula(found[0])
    is_usual = "h" in equation or re.fullmatch(r"y\W*2?\W*= *f(\(x\))?\)?", equation)
    return None if is_usual else Mention("equation", equation)


def _value_of_h(found: re.Match[str]) -> Mention | None:
    h = _formula(found[1])
    return Mention("h", h) if re.search("[1-9x]", h) else None


_READERS: dict[str, Callable[[re.Match[str]], Mention | None]] = {
    _NAMED_FIELD: lambda found: Mention("field", found[0]),
    _SIZE_OF_FIELD: lambda found: Mention("field", f"GF({found[1]})"),
    r"nfinit\(([^(),]+)": lambda found: Mention("field", found[1]),
    _VALUE_OF_FIELD: lambda found: Mention("field", found[1]),
    _VALUE_OF_D: lambda found: (
        Mention("field", f"Q(sqrt({found[1]}))") if found[1] != "1" else None
    ),
    _CODE_OF_FIELD: lambda found: Mention(None, f"over the field of {found[0].strip(' .(<')}"),
    _UNNAMED_FIELD: lambda found: Mention(None, found[0]),
    _VALUE_OF_H: _value_of_h,
    _EQUATION: _equation,
}


def with_mentions(rows: Iterable[NamedRow], texts: list[tuple[int, str]]) -> Iterator[NamedRow]:
    """
    Give each row the mentions of each kind on its line, last above it, and first below it.

    ``texts`` are the parts of a file, each with the line on which it starts.
    """
    kinds = [
        found for pattern in _READERS if (found := [*dict.fromkeys(_mentions(pattern, texts))])
    ]
    for row in rows:
        nearby = list(row.mentions)
        for found in kinds:
            start = max(bisect_left(found, row.line, key=itemgetter(0)) - 1, 0)
            end = min(bisect_right(found, row.line, key=itemgetter(0)) + 1, len(found))
            nearby += [mention for _, mention in found[start : min(end, start + _MOST_NEARBY)]]
            if end - start > _MOST_NEARBY:  # Those that are not tried still hold back a refutation.
                nearby.append(_UNTRIED.get(found[start][1].column, _UNTRIED[None]))
        yield row._replace(mentions=list(dict.fromkeys(nearby))) if nearby else row


def _mentions(pattern: str, texts: list[tuple[int, str]]) -> Iterator[tuple[int, Mention]]:
    for line, text in texts:
        position = 0
        for found in re.finditer(pattern, text):
            line, position = line + text.count("\n", position, found.start()), found.start()
            if mention := _READERS[pattern](found):
                yield line, mention
