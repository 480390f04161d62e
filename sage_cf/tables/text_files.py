"""Text as editors and spreadsheets save it."""

from __future__ import annotations

import codecs
import re
import sys

MAX_BYTES = 256 * 2**20

# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive, and not text",
    b"\xd0\xcf\x11\xe0": "a workbook, and not text",
    b"\x1f\x8b": "compressed; unpack it",
}


def read_text(name: str, encoding: str | None = None) -> str:
    """Return the text of a file, or of standard input for ``-``, with ``\\n`` ending its lines."""
    return decoded(read_bytes(name), name, encoding)


def read_bytes(name: str) -> bytes:
    """Return the content of a file, or of standard input for ``-``."""
    if name == "-":
        data = sys.stdin.buffer.read(MAX_BYTES + 1)
    else:
        with open(name, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"{name} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def decoded(data: bytes, name: str, encoding: str | None = None) -> str:
    """Return the text of the file ``name``."""
    for signature, problem in _NOT_TEXT.items():
        if data.startswith(signature):
            raise ValueError(f"{name} is {problem}")
    try:
        # A byte that does not decode must spoil its own row only.
        text = data.decode(encoding or _detect_encoding(data, name), errors="replace")
    except LookupError:
        raise ValueError(f"{encoding!r} is not the name of a text encoding") from None
    # Marks inside the text come from joined files, and a last Ctrl-Z from DOS.
    return re.sub("\r+\n?", "\n", text.replace("\ufeff", "")).rstrip("\x1a\x00")


def _detect_encoding(data: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if 4 * start.count(0) > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = data.decode("utf-8", errors="replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    if not broken:
        return "utf-8"
    if len(re.findall("[^\x00-\x7f\ufffd]", text)) > broken:
        print(f"sage-cf: {name} has {broken} bytes that are not UTF-8", file=sys.stderr)
        return "utf-8"
    # In another code page a formula fails to read rather than change; only labels can differ.
    print(f"sage-cf: {name} is not UTF-8, and is read as cp1252 (see --encoding)", file=sys.stderr)
    return "cp1252"


def spreadsheet_text(cell: str) -> str:
    """Mark a cell with an apostrophe if a spreadsheet would run it, or make it a number or date."""
    is_formula = cell.lstrip()[:1] in tuple("=+-@'") or cell[:1] in ("\t", "\r")
    is_numeric = re.fullmatch(r"[0-9.][-+0-9 .,/:%eE]*", cell)
    survives = re.fullmatch(r"0|[1-9][0-9]{0,10}", cell)
    return f"'{cell}" if is_formula or (is_numeric and not survives) else cell


def from_spreadsheet(cell: str) -> str:
    """Undo :func:`spreadsheet_text`, and a spreadsheet's own ``="text"``."""
    cell = cell.strip()
    if quoted := re.fullmatch(r"=?\"(.*)\"|'(.*)'", cell, re.DOTALL):
        return (quoted[1] or quoted[2] or "").strip()
    return cell.removeprefix("'")
