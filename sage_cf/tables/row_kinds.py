"""What a line in or around a table is: a rule, a title, a sentence, a heading, or data."""

from __future__ import annotations

import re
from collections.abc import Sequence

from sage_cf.tables.columns import CLAIMS, CURVES, Column, column_of
from sage_cf.tables.rows import Remark, Row, Unseen
from sage_cf.tables.shapes import degree_in, is_sentence, may_be_claim, shape_of

_SHAPES_OF_CURVES = ("model", "polynomial", "numbers", "five numbers")
_SPREADSHEET_ERROR = re.compile(r"#[^\W\d_a-z]\S*")  # Such as #NAME? or #N/A, in any language.
_SIGN_OF_DATA = re.compile(
    r"[]0-9)} ][-+\u2212][ 0-9a-z]|[a-x][\^\u00b3\u2074-\u2079]|\[ *-?[0-9]|^[0-9]+$|^#[A-Z]+\W"
)
_STARTS_WITH_WORDS = re.compile(r"\W*(?:[A-Za-z]+[,:;]? ){2}|\W*[A-Za-z]{4,}[.:!]?$")
_LONE_LETTER = re.compile(r"(?<![A-Za-z])[^\W\d_aiwyz](?![A-Za-z])")  # No generator, y or z.


def has_curve(cells: Sequence[str]) -> bool:
    """Tell whether one of the cells looks like a curve."""
    return any(shape_of(cell) in _SHAPES_OF_CURVES for cell in cells if not is_sentence(cell))


def is_furniture(cells: Sequence[str]) -> bool:
    """Tell whether a row is empty, a rule, or a note after ``#``."""
    if all(re.fullmatch(r"[-=+:|_ ]{3,}|:?-+:|:-+|", cell) for cell in cells):
        return True
    is_marked = cells[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(cells[0])
    return is_marked and not re.search(r"(?i)[0-9\[\u221e]|inf|trivial", "".join(cells[1:]))


def is_title(row: Row) -> bool:
    """Tell whether a row has words only, and so is no broken row of data."""
    return not row.problem and not any(map(_SIGN_OF_DATA.search, row.cells))


def is_words(row: Row) -> bool:
    """Tell whether a row is a sentence, whatever it has been cut at."""
    filled = [cell for cell in row.cells if cell and not isinstance(cell, Remark)]
    is_one_sentence = len(filled) == 1 and is_sentence(filled[0])
    has_words = is_one_sentence or bool(_STARTS_WITH_WORDS.match(" ".join(filled)))
    return has_words and not has_curve(row.cells)


def is_prose(row: Row, width: int) -> bool:
    """Tell whether a row of a table is a sentence or a subtitle, and no claim that is broken."""
    if row.is_prose or not is_words(row):
        return row.is_prose
    filled = [cell for cell in row.cells if cell and not isinstance(cell, Remark)]
    is_cut_like_a_row = len(filled) > 1 and len(row.cells) == width
    quotes_a_curve = any(degree_in(cell) > 2 for cell in filled)
    return filled[-1].endswith((".", ":")) or not (is_cut_like_a_row or quotes_a_curve)


def has_only_failed_formulas(row: Row, columns: Sequence[Column]) -> bool:
    """Tell whether a row is empty, but for formulas that are filled down in unread columns."""
    read = {column.position for column in columns if column.name}
    return all(
        index not in read if isinstance(cell, Unseen) else not cell
        for index, cell in enumerate(row.cells)
    )


def may_be_header(row: Row, columns: Sequence[Column]) -> bool:
    """
    Tell whether a row may be a header that gives the rows below it another meaning.

    It may if the curve or the claim is a known heading, or if neither is what it should be.
    """
    known = (*CURVES, *CLAIMS)
    cells = [(c.name, text) for c, text in zip(columns, row.cells) if text and c.name in known]
    if any(column_of(text) in known for _, text in cells):
        return True
    claims = [text for name, text in cells if name in CLAIMS]
    if any(may_be_claim(text) or not re.search(r"\w", text) for text in claims):
        return False
    if len(cells) < 2:  # In the second row of a header, nothing stands under the curve.
        return bool(claims) and not row.is_prose and len(row.cells) >= len(columns)
    is_data = any(is_one_curve(text) or _SPREADSHEET_ERROR.fullmatch(text) for _, text in cells)
    return not is_data and not (is_words(row) and is_prose(row, len(columns)))


def is_one_curve(cell: str) -> bool:
    """Tell a curve from a formula such as ``f(x^2)`` or ``y^2 = x^3 + d``, which describes many."""
    letters = set(_LONE_LETTER.findall(cell.lower()))
    return has_curve([cell]) and (letters in ({"x"}, {"t"}) or ("[" in cell and len(letters) < 2))
