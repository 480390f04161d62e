"""A row as a reader cuts it from a file, and as it is handed on with its cells named."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple


class Remark(str):
    """A cell from the comment after an entry. A row may have it beyond its columns."""


class Unseen(str):
    """A cell whose value could not be seen, for the reason ``cause``. It is never an empty cell."""

    cause: str

    @classmethod
    def because(cls, cause: str, shown: str = "") -> Unseen:
        """Return the cell, with the text that is ``shown`` in place of its value."""
        cell = cls(shown)
        cell.cause = cause
        return cell


class Row(NamedTuple):
    """The cells that start on a line, or the ``problem`` with them."""

    line: int
    cells: list[str]
    problem: str | None = None
    is_comment: bool = False  # Its text is the one cell.
    is_prose: bool = False  # Words or code around the table.
    headings: list[str] | None = None  # Those of a record, which brings its own.
    beside: Sequence[tuple[str, str]] = ()  # Headings and cells from parallel lists.


# One way to read a file as rows. Once it is known, the header helps to read the rows below it.
Cutting = Callable[[Row | None], Iterator[Row]]


class Cell(NamedTuple):
    """A text under its heading. ``column`` is our name for what it holds, if that is known."""

    heading: str
    column: str | None
    text: str
    is_stated: bool = False  # By --columns. With no ``column``, the user has dismissed the cell.


class Mention(NamedTuple):
    """
    Words outside the cells of a row.

    They give its ``field``, ``h`` or ``equation``, an odd ``heading``, or a ``rest`` of `f`.
    """

    column: str
    text: str
    is_likely: bool = False  # So much so that the row gets no verdict without an option.


class NamedRow(NamedTuple):
    """The cells of one row, or the ``problem`` that spoils it."""

    line: int
    cells: Sequence[Cell]
    problem: str | None = None
    mentions: Sequence[Mention] = ()
    omits_repeats: bool = False  # As in a paper, an empty cell may stand for the one above it.
