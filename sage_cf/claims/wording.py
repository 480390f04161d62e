"""How results and budgets are worded in a report. Nothing here loads Sage until it is called."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from sage_cf.core.errors import BudgetExceeded
    from sage_cf.core.types import PlusInfinity

Finite = TypeVar("Finite")


def order_value(order: Finite | PlusInfinity) -> Finite | str:
    """Return an order, a period or a regulator as it is reported: an integer or ``"infinity"``."""
    from sage_cf.core.types import Infinity

    return "infinity" if order is Infinity else order


def with_flag(error: BudgetExceeded) -> str:
    """Return the message of a ``BudgetExceeded``, with its argument written as an option."""
    return str(error).replace(error.argument, "--" + error.argument.replace("_", "-"))


def one_line(text: str) -> str:
    """Return text from a file without the line breaks and escapes that could fake a result."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
