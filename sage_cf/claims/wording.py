"""How results and budgets are worded in a report. Nothing here loads Sage until it is called."""

from __future__ import annotations

from typing import Any


def order_value(order: Any) -> Any:
    """Return an order, a period or a regulator as it is reported: an integer or ``"infinity"``."""
    from sage.rings.infinity import Infinity

    return "infinity" if order is Infinity else order


def with_flag(error: Any) -> str:
    """Return the message of a ``BudgetExceeded``, with its argument written as an option."""
    return str(error).replace(error.argument, "--" + error.argument.replace("_", "-"))
