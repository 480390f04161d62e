"""
One parser for the literal data of Magma, GP, Sage and JSON. It gives a tree, and runs nothing.

Lists, tuples and mappings are the branches. Anything else, such as a formula or a call, is a leaf
that keeps its text. A missing bracket or comma spoils the node that lacks it, and no other.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sage_cf.formulas.grammar import MAX_NESTING
from sage_cf.tables.rows import Unseen

NOT_CLOSED = "a bracket is not closed; the file may be cut short"

_TOKENS = r"""
    (?P<string>"(?:[^"\\\n]|\\.)*"|(?<![\w)\]])'[^'\n]*'(?!\w)
             | "(?:[^"\\]|\\.){{0,5000}}"(?=[ ]*[,:\]}}]))  # One that runs over lines.
  | (?P<comment>(?://|\\\\|```|{hash_comment}|^[ \t]*%).*|/\*(?s:.*?)\*/)
  | (?P<continuation>\\[ \t]*\n)
  | (?P<newline>\n)
  | (?P<numbers>\[[-0-9/, ]*\])
  | (?P<open>\[\*|[(\[{{<])
  | (?P<close>\*\]|[)\]}}>])
  | (?P<text>:=|==|(?:[^][(){{}}<>,;|:=\n"'`#\\*/]|\*(?!\])|/(?![/*]))+|.)
  | (?P<end>\Z)
"""
_FLAGS = re.VERBOSE | re.MULTILINE
_COMMENT_NEXT = re.compile(r"[ \t]*(//|\\\\|#|/\*)")
_COMMENT_LATER = re.compile(r".*(//|\\\\|#|/\*)")
_TOKEN = re.compile(_TOKENS.format(hash_comment=r"\#"), _FLAGS)
# In Magma, #L is the length of L.
_MAGMA_TOKEN = re.compile(_TOKENS.format(hash_comment=r"\#(?![\w(\[{])|^[ \t]*\#"), _FLAGS)
_CLOSING = {"[*": "]", "[": "]", "(": ")", "{": "}", "<": ">"}
_NEXT_LINE = re.compile(r"(?:[ \t]*(?:(?://|\\\\|#).*)?\n)*([ \t]*)(.{0,2})")
_END_OF_LINE = re.compile(r"[ \t\\]*(?:\n|//|#)")
_GP_BLOCK = re.compile(r"(?<!:=)(?<!:= )\{\s*(?:\w+\s*=\s*)?\[")
_NEW_ASSIGNMENT = re.compile(r"\n\{?\w+ *(?:(?:cat)?:=|= *[\[{])")
_ASSIGNED = re.compile(
    r"\s*(?:(?:const|let|var|local) )?(?P<name>[^\W\d][\w.`]*)(?:<[][\w]*>|: *\w+(?:\[.*\])?)?"
    r"\s*(?P<operator>cat|[-+*/^])?\s*"
)
_OPERAND_ENDS = re.compile(r"(?:[0-9)\]]|\b[a-z])$")
_OPERAND_STARTS = re.compile(r"[0-9(\[]|[a-z](?![a-z])")
_NEEDS_NO_QUOTES = re.compile(r"(?:[-+*^\w .]|/(?![/*]))+")


@dataclass(slots=True)
class Node:
    """A value, with the ``key`` that it has in a mapping or the name that it is assigned to."""

    line: int
    text: str = ""  # On one line, with square brackets for those of Magma's lists and tuples.
    kind: str = "text"  # Or string, numbers, list or mapping.
    branches: tuple[Node, ...] = ()
    bracket: str = ""  # The one that opens it.
    last_line: int = 0
    key: str | None = None
    is_update: bool = False  # Of the earlier value of its name, as by += or cat:=.
    comment: str = ""  # At the end of its line.
    problem: str | None = None
    is_several: bool | None = None  # Whether its neighbours show it to be curves, or f and h.

    @property
    def items(self) -> tuple[Node, ...]:
        """Return the entries. Lists of numbers fill long tables, so they are cut only on demand."""
        if self.kind != "numbers":
            return self.branches
        return tuple(Node(self.line, n.strip()) for n in self.text[1:-1].split(",") if n.strip())

    def walk(self) -> Iterator[Node]:
        """Yield this node, and all below it."""
        yield self
        for branch in self.branches:
            yield from branch.walk()

    def flaw(self) -> str | None:
        """Return the first problem in this node or below it."""
        return self.problem or next(filter(None, (item.flaw() for item in self.branches)), None)

    def source(self) -> str:
        """Return a text that is parsed as this node again."""
        needs_quotes = self.kind == "string" and not _NEEDS_NO_QUOTES.fullmatch(self.text)
        return json.dumps(self.text, ensure_ascii=False) if needs_quotes else self.text


def statements(text: str) -> Iterator[list[Node]]:
    """Yield the values of each line of a program. A bracket or an assignment may run on."""
    parser = _Parser(text)
    while parser.kind != "end":
        if values := parser.statement():
            yield values


def descend(text: str, path: tuple[str, ...]) -> str | None:
    """Return what a path of keys, and of positions from 1, leads to inside a literal."""
    node: Node | None = next(statements(text), [Node(0)])[0]
    for step in path:
        items = node.items if node and not node.flaw() else ()
        found = (n for i, n in enumerate(items, 1) if step == (str(i) if n.key is None else n.key))
        node = next(found, None)
    return node.text if node else None


class _Bracket(NamedTuple):
    closing: str
    indent: int | None  # That of its line, if a line that is no deeper shows it to be left open.


class _Parser:
    """Recursive descent. ``kind`` and ``token`` are the next token, which is on ``line``."""

    def __init__(self, text: str) -> None:
        self._text, self._pattern = text, _MAGMA_TOKEN if ":=" in text else _TOKEN
        self._open: list[_Bracket] = []
        self._last_on_line: dict[int, Node] = {}  # At each depth; a comment speaks of these.
        self._trusts_indentation = False
        self._go_to(0, 1)

    def _go_to(self, position: int, line: int) -> None:
        found = self._pattern.match(self._text, position)
        assert found and found.lastgroup  # Some token matches anywhere.
        self.kind, self.token, self._position, self.line = found.lastgroup, found[0], position, line

    def _advance(self) -> None:
        if breaks := self.token.count("\n"):
            self._last_on_line.clear()
        self._go_to(self._position + len(self.token), self.line + breaks)

    def statement(self) -> list[Node]:
        """Read to the end of a line. If a bracket is missing, the indentation shows where."""
        start, values = (self._position, self.line), []
        while self.kind not in ("newline", "end"):
            if (value := self._entry()) is not None:
                values.append(value)
            if self.token in (",", ";"):
                self._advance()
        if not self._trusts_indentation and any(value.flaw() for value in values):
            self._trusts_indentation = True
            self._go_to(*start)
            return self.statement()
        self._advance()
        return values

    def _entry(self) -> Node | None:
        """Read up to a comma or a closing bracket, or return ``None`` if nothing stands there."""
        node, pieces = Node(self.line), list[Node]()
        while not self._ends_entry(node, pieces):
            if not pieces and node.key is None:
                node.line = self.line
            if self.token == "<" and [piece.text.strip() for piece in pieces] == ["rec"]:
                pieces.clear()
            if self.kind == "open" and self._opens(pieces):
                pieces.append(self._bracketed())
            else:
                self._read_token(node, pieces)
                self._advance()
            if pieces:
                self._last_on_line[len(self._open)] = node
        if not pieces and node.key is None:
            return None
        if len(pieces) > 1 and not pieces[-1].source().strip():
            pieces.pop()
        if len(pieces) == 1:
            only = pieces[0]
            node.text = " ".join(only.text.split()) if only.kind == "text" else only.text.strip()
            node.kind, node.branches = only.kind, only.branches
            node.problem, node.bracket = node.problem or only.problem, only.bracket
        else:
            node.text = " ".join("".join(piece.source() for piece in pieces).split())
            flaws = (piece.flaw() for piece in pieces) if pieces else ["a value is missing"]
            node.problem = node.problem or next(filter(None, flaws), None)
        node.last_line = self.line
        return node

    def _read_token(self, node: Node, pieces: list[Node]) -> None:
        """Add a token that opens no bracket to the entry ``node``."""
        kind, token = self.kind, self.token
        inside = self._open[-1].closing if self._open else None
        if kind == "comment":
            for entry in self._last_on_line.values():
                entry.comment = re.sub(r"^(/\*|//+|\\\\|#+)|\*/$", "", token).strip()
        elif kind in ("string", "numbers"):
            pieces.append(Node(self.line, _unquoted(token) if kind == "string" else token, kind))
        elif kind == "continuation" or (token in "{}" and inside is None):
            pass  # GP puts braces around a statement of several lines.
        elif token == "|" and inside in ("]", ">"):
            pieces.clear()  # In Magma, this was the universe of a sequence or a record's format.
        elif (token, inside) in ((":", "}"), (":=", ">")):
            node.problem = node.problem if node.key is None else "a comma is missing"
            node.key = "".join(piece.text for piece in pieces).strip()
            pieces.clear()
        elif token in (":=", "=") and inside is None and (found := _assignment(node, pieces)):
            node.key, node.is_update = found["name"], bool(found["operator"])
            pieces.clear()
        elif kind in ("open", "close") and token not in "<>":
            node.problem = f"the bracket {token} has no partner, or nests too deeply"
            pieces.append(Node(self.line, token))
        elif pieces and pieces[-1].kind == "text":
            pieces[-1].text += token.replace("\n", " ")
        elif token.strip() or pieces:
            pieces.append(Node(self.line, token.replace("\n", " ")))

    def _opens(self, pieces: list[Node]) -> bool:
        """Tell a bracket from the sign in ``a < b`` or ``R<x>``, and from the braces of GP."""
        if self.token == "{" and not self._open:
            return not _GP_BLOCK.match(self._text, self._position)
        return len(self._open) < MAX_NESTING and not (self.token == "<" and pieces)

    def _ends_entry(self, node: Node, pieces: list[Node]) -> bool:
        if self.kind == "end" or self.token == "," or (self.token == ";" and not self._open):
            return True
        if self.kind == "close":
            return any(bracket.closing == self.token[-1] for bracket in self._open)
        if self.kind != "newline":
            return False
        written = [piece for piece in pieces if piece.source().strip()]
        head, rest = written[-1].source().rstrip() if written else "", self._next_line()[1]
        if not self._open:  # Only an assignment goes on, and only beside an operator.
            goes_on = not head or head[-1] in "+-*/" or rest.startswith(("+", "-", "*"))
            return node.key is None or not goes_on
        if self._is_left_open() or (written and written[-1].problem == NOT_CLOSED):
            return True
        if len(written) == 1 and written[0].kind != "text" and rest[:1] in tuple("[{<("):
            return True  # A whole value on each line needs no comma.
        if _OPERAND_ENDS.search(head[-2:]) and _OPERAND_STARTS.match(rest):
            node.problem = f"a comma or a sign is missing at the end of line {self.line}"
        return False

    def _next_line(self) -> tuple[int, str]:
        """Return the indentation and the start of the next line that is no comment."""
        found = _NEXT_LINE.match(self._text, self._position)
        assert found  # Each part is optional.
        return len(found[1]), found[2]

    def _is_left_open(self) -> bool:
        """Tell whether the innermost bracket should have been closed before this line break."""
        if self.kind != "newline" or not self._trusts_indentation:
            return False
        if _NEW_ASSIGNMENT.match(self._text, self._position):
            return True
        (closing, limit), (indent, start) = self._open[-1], self._next_line()
        # The keys of a mapping need no indentation, so only the next mapping shows its end.
        starts_anew = start[:1] == "{" if closing == "}" else not start.startswith((closing, "*]"))
        return limit is not None and indent <= limit and starts_anew

    def _bracketed(self) -> Node:
        opening, items = self.token, list[Node]()
        node = Node(self.line, kind="list", bracket=opening)
        self._open.append(_Bracket(_CLOSING[opening], self._indent_to_watch()))
        self._advance()
        has_comma, opens_with_comment = False, _COMMENT_NEXT.match(self._text, self._position)
        while True:
            item = self._entry()
            if item is not None or self.token == ",":
                items.append(item or Node(self.line, problem="a value is missing"))
            if self.token != "," and (self.kind != "newline" or self._is_left_open()):
                break
            has_comma = True
            self._advance()
        closing = self._open.pop().closing
        if self.kind == "close" and self.token[-1] == closing:
            self._advance()
        else:
            node.problem = NOT_CLOSED
        if opens_with_comment and not _COMMENT_LATER.match(self._text, self._position):
            _doubt_shifted_comments(items)
        node.branches = tuple(items)
        texts = [item.source() for item in items]
        if any(item.key is not None for item in items):
            node.kind = "mapping"
            texts = [f"{json.dumps(item.key)}: {text}" for item, text in zip(items, texts)]
            if any(item.key is None for item in items):
                node.problem = node.problem or "a value has no key"
        elif opening in "({" and not has_comma:  # These brackets belong to a formula.
            node.kind, node.branches, node.problem = "text", (), node.flaw()
        brackets = "{}" if node.kind == "mapping" else {"(": "()", "{": "{}"}.get(opening, "[]")
        node.text = brackets[0] + ", ".join(texts) + brackets[1]
        return node

    def _indent_to_watch(self) -> int | None:
        """Return the indentation of this line, unless it opens a list whose entries need none."""
        if not self._trusts_indentation:
            return None
        is_last_on_line = _END_OF_LINE.match(self._text, self._position + len(self.token))
        if self.token[0] == "[" and (is_last_on_line or not self._open):
            return None
        line = self._text[self._text.rfind("\n", 0, self._position) + 1 : self._position]
        return len(line) - len(line.lstrip())


def _doubt_shifted_comments(items: list[Node]) -> None:
    """After a comment at the bracket, one after each entry but the last may announce the next."""
    if len(items) > 1 and not items[-1].comment and all(item.comment for item in items[:-1]):
        for item in items[:-1]:
            item.comment = Unseen.because("it may be about the next entry", item.comment)


def _assignment(node: Node, pieces: list[Node]) -> re.Match[str] | None:
    return None if node.key else _ASSIGNED.fullmatch("".join(piece.source() for piece in pieces))


def _unquoted(token: str) -> str:
    try:
        return str(json.loads(token, strict=False)) if "\\" in token else token[1:-1]
    except ValueError:  # A backslash of TeX.
        return token[1:-1]
