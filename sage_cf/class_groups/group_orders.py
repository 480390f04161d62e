r"""
The order of the Jacobian over a finite field, with a proof.

The order lies in a proved interval, and is a multiple of the order of every subgroup. So it is
known once a subgroup has only one multiple there. One element mostly suffices. In a group far from
cyclic the Sylow subgroups are built up instead, which must end if the interval is too narrow for a
number and its double. Over small fields it is counting points that makes it so narrow.
"""

from __future__ import annotations

from sage_cf.class_groups.arithmetic import Group
from sage_cf.class_groups.costs import plans
from sage_cf.class_groups.forms import is_zero
from sage_cf.class_groups.order_search import Search
from sage_cf.class_groups.point_counts import Interval
from sage_cf.class_groups.sylow import PrimarySubgroup
from sage_cf.core.types import Int, Integer


def group_order(group: Group, max_steps: Int | None = None) -> int:
    """Return the number of classes."""
    every = plans(group.costs, True)
    with Search(group, max_steps, "counting classes") as search:
        for plan in every:
            if plan.steps > search.budget or search.left <= 0:
                continue
            if plan.depth is None:
                order = search.count_by_pari(next(group.generators()))
            else:
                order = _order_within(search, search.interval(plan.depth), plan.depth)
            if order is not None:
                return order
    raise search.refusal("the group order", min(plan.steps for plan in every))


def _order_within(search: Search, interval: Interval, depth: int) -> int | None:
    low, centre, high = interval
    if low == high:
        return low
    group, spread = search.group, search.group.costs.spread(depth)
    parts: dict[int, PrimarySubgroup] = {}
    known = 1  # The order of the subgroup that they make up.
    for form in group.generators():
        multiple: int | None = 1
        if not is_zero(rest := group.times(form, known)):
            cofactors = Interval(low // known, centre // known, high // known)
            multiple = search.multiple_within(rest, cofactors, spread // known)
        if multiple is None or search.left <= 0:
            break
        order = search.least_multiple(form, multiple * known)
        if high // order - (low - 1) // order == 1:
            return high // order * order
        for prime, exponent in Integer(order).factor():
            part = parts.setdefault(prime, PrimarySubgroup(group, int(prime)))
            known //= part.order
            part.insert(group.times(form, order // prime**exponent), search)
            known *= part.order
            if high // known - (low - 1) // known == 1:
                return high // known * known
        search.advance()
    return None
