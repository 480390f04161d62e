"""
What a file says anywhere of its curves: their field, or the form of their equation.

No list of spellings is complete, so only the place of a mention is found here, and generously. The
grammar of formulas reads it later, and one that it cannot read still holds back a refutation.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from sage_cf.tables.rows import Mention
from sage_cf.tables.shapes import MAKES_FIELD

_MOST_TRIED = 10  # Of each column, for each row that would be refuted.
# At its end, a download of the LMFDB explains its columns for curves over any field.
_GLOSSARY = re.compile(r"^(?://|#|\\\\).* --$", re.MULTILINE)
# Typesetting, and the plain text for it.
_TYPESETTING = {
    r"[\u2010-\u2015\u2212]": "-",
    r"""[$~\t]|(?<=[a-z}])\{(?!\s*["'])|(?<!\\)\\[,;:! ]""": " ",
    r"\\(?:math[a-z]+|text[a-z]*|operatorname|bf|rm|Bbb|Bold|left|right|[bB]ig+[lr]?)\b *": "",
    r"""[}`]|\{(?!\s*["'])|\*\*(?![0-9])|(?<!\\)\\(?:[()]|(?=[A-Z])|[a-z]{1,3}(?=[QFZ]))""": "",
    r"  +": " ",
    r"Q ?\( ?(?=[a-zI] ?\)|sqrt|zeta|[\\\u221a\u03b1-\u03c9])": "Q(",
}

_IS = r"""["']?[ ]?(?::?=|:)[ ]?"""
_ARGUMENT = r"[(\[](?:[^][()\n]|[(\[][^][()\n]{0,20}[)\]]){0,40}[)\]]?"
_CALL = rf"(?={MAKES_FIELD})\w+{_ARGUMENT}"
_NUMBER = r"-?[0-9]{1,30}(?![\w*^/]|\.[0-9])"
# One character of a formula, in which no word has more than two letters.
_TERM = r"(?:[-+*/^()0-9 ]|(?<![A-Za-z]{2})[a-z](?![A-Za-z]{2}))"
_WORDS_AFTER = re.compile(r"(?<=[\w)]) (?:[a-z]{2}|\(?[a-z]?$).*")

# Such as Q(i), Q[sqrt(2)], F_7, or a call that makes a field. Q(x) is a polynomial.
_SYMBOL = rf"""
    \b(?:QQ?(?=\((?![xX]\b|[-0-9])|\[(?:[iI]\]|sqrt|[\\\u221a\u03b6]))|GF[ ]|Zmod|ffgen|extension
        |(?:Galois|Splitting)Field|Integer\w*(?=\([0-9])){_ARGUMENT}
  | {_CALL} | \bext[ ]?< | \b(?:GF|FF?)_?[0-9][0-9^]*(?![\w(]|{_IS})
  | (?<![\w.])[2-9]\.[0-9]\.(?![0-2]\.)[0-9]{{1,9}}\.[0-9](?!\.?\w)  # A label of the LMFDB.
"""
# Such as mod 7, Mod(1, 7) or p = 7.
_SIZE = rf"""
    (?i:mod(?:ulo|\([0-9]+,)?|characteristic|field[ ](?:with|of)[a-z ]{{0,7}}|\b(?:p|q|prime){_IS})
    [ ]?([0-9^]+)
"""
# After "over" comes a usual letter for a field, a macro, or any phrase with a word for a field.
_AFTER_OVER = rf"""
    (?<!\\)\b(?i:over|sur|\u00fcber|sobre|su|\u043d\u0430\u0434)\s+
    ( (?:(?:[FGKLMQZ]{{1,2}}|F[pq])(?![^\W\d_])|\\[a-z]+)[\w/^]*(?:{_ARGUMENT}|/)*
    | (?:[^\s.,;]+\s+){{0,4}}?
      (?i:\w*(?:field|corp|k\u00f6rper|cuerpo|camp|\u043f\u043e\u043b)|extension|gauss|eisen)\w*
      (?:[ ](?:of[ ])?(?:the[ ])?(?:rational\w*(?:[ ]function)?|QQ?(?![\w(\[])))? )
"""
_RATIONALS = (
    r"(?i)(QQ?|ZZ?)(\[\W?[xt]\W?\])?|(the )?rational ?(number )?field(\(\))?"
    r"|(?!.*exten)(\w+ )?\w+ (of )?(the )?(rational\w*|QQ?)"
)
# Such as y^2 + y = f(x). One with h says nothing new, since h has its own column or mention.
_EQUATION = rf"""(?i)
    (?:(?<![\w^])-?[0-9]*[a-z]?\*?)y\^[0-9]{_TERM}{{0,200}}=
    {_TERM}{{0,99}}?(?<![a-z]{{2}})(?:f(?![a-z])|[gp]\(x\)){_TERM}{{0,99}}
"""
_USUAL_EQUATION = r"(?i).*h.*|y\^2 ?= ?[fgp](\([xt]\))?(?![\^(]| ?[-+*/] ?[\w(]| ?[a-z]\().*"


class _Kind(NamedTuple):
    """A way to mention a column. The value is the group of the pattern, or else all of it."""

    column: str
    pattern: str
    form: str = "%s"  # The value as a cell.
    usual: str = ""  # The values that say nothing new.
    is_likely: bool = False


_KINDS = [
    # A program makes a field in an assignment, or as the universe of a list.
    _Kind("field", rf"^[\w.<>, ]+:?=(?:(?!//|\#|\\\\).)*?({_CALL})", is_likely=True),
    _Kind("field", rf"\[[ ]?(?:\w+\()?({_CALL})\)?[ ]?\|", is_likely=True),
    _Kind("field", _SYMBOL),
    _Kind("field", _SIZE, "GF(%s)"),
    _Kind("field", rf"(?<![\w\\])[dD]{_IS}({_NUMBER})", "Q(sqrt(%s))", usual="0|1"),
    _Kind("field", r"nfinit\(([^(),]{1,200})"),
    _Kind(
        "field",
        rf"""(?i)field\w{{0,20}}{_IS}(?:["']|(?=\w\b))([^"'\n]{{1,200}})""",
        usual=_RATIONALS,
    ),
    _Kind("field", _AFTER_OVER, usual=_RATIONALS),
    _Kind(
        "h",
        rf"""\bh(?:\(x\))?{_IS}["']?((?:\w+[!(])?\[[-0-9/, ]+\]|{_TERM}{{1,200}})""",
        usual="[^1-9x]*",
    ),
    _Kind("equation", _EQUATION, usual=_USUAL_EQUATION),
]


def mentions_in(text: str) -> list[Mention]:
    """Return the mentions of a text. If a column has too many, one of them stands for the rest."""
    if "downloaded from the LMFDB" in text:
        text = _GLOSSARY.split(text, maxsplit=1)[0]
    text = unicodedata.normalize("NFKC", re.sub("[\u00b2-\u00b3\u2074-\u2079]+", r"^\g<0>", text))
    for pattern, plain in _TYPESETTING.items():
        text = re.sub(pattern, plain, text)
    found: dict[str, dict[Mention, None]] = {kind.column: {} for kind in _KINDS}
    for kind in _KINDS:
        for mention in _mentions(kind, text):
            kept = found[kind.column]
            if len(kept) >= _MOST_TRIED and mention not in kept:
                kept[Mention(kind.column, "another that the file mentions")] = None
                break
            kept[mention] = None
    return [mention for kept in found.values() for mention in kept]


def _mentions(kind: _Kind, text: str) -> Iterator[Mention]:
    for found in re.finditer(kind.pattern, text, re.VERBOSE | re.MULTILINE):
        value = " ".join(found[found.re.groups].split())
        value = value if kind.column == "field" else _WORDS_AFTER.sub("", value)
        if not re.fullmatch(kind.usual, value):
            yield Mention(kind.column, kind.form % value, kind.is_likely)
