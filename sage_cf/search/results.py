"""The hits of a search."""

from __future__ import annotations

import csv
import io
import math
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from sage_cf.core.pickling import Storable
from sage_cf.core.plotting import graphics
from sage_cf.core.table import Table
from sage_cf.curves.divisors import Divisor
from sage_cf.search.families import CurveFamily
from sage_cf.torsion.certificates import TorsionCertificate, torsion_certificate

_BAR_COLOUR = "#3465a4"


class Hit(Storable):
    r"""
    A member of a family whose class has finite order.

    ``f``, ``h``, ``root`` and ``against`` are the arguments of :func:`divisor_order`, where ``h``
    is the place. ``parameters`` is a dictionary by name.

    EXAMPLES::

        sage: from sage_cf import CurveFamily, search_torsion
        sage: R.<x, a> = QQ[]
        sage: (hit,) = search_torsion(CurveFamily(x^4 + 10*x^2 - 96*x + a, {a: (-80, -60)}), 12)
        sage: hit
        inf+ - inf- has order 8 on y^2 = x^4 + 10*x^2 - 96*x - 71
        sage: hit.parameters
        {'a': -71}
    """

    def __init__(
        self, f: Any, h: Any, root: Any, against: str, order: Any, parameters: dict[str, Any]
    ) -> None:
        self.f, self.h, self.root, self.against = f, h, root, against
        self._order, self.parameters = Integer(order), parameters

    def _arguments(self) -> tuple[Any, ...]:
        return self.f, self.h, self.root, self.against, self._order, self.parameters

    def __hash__(self) -> int:
        return hash((self._order, *self.f.list()))

    @cached_property
    def _divisor(self) -> Divisor:
        return Divisor(self.f, self.h, self.root, self.against)

    def order(self) -> Any:
        r"""
        Return the order of the class.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: search_torsion(CurveFamily(x^5 + a^2, {a: (1, 3)}, x, a), 10)[0].order()
            5
        """
        return self._order

    def certificate(self) -> TorsionCertificate:
        r"""
        Return a proof of the order that others can check.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: hit = search_torsion(CurveFamily(x^5 + a^2, {a: (1, 3)}, x, a), 10)[0]
            sage: hit.certificate().verify()
            True
        """
        return torsion_certificate(self.f, self.h, self.root, self.against)

    def _orbit(self) -> Any:
        """Return a value that is equal exactly for hits that differ by the signs of x and y."""
        divisor, x = self._divisor, self.f.parent().gen()
        weight = divisor.t * divisor.jacobian.branch if divisor.t else 0
        images = []
        for sign in (1, -1):
            f, u, v = (part(sign * x) for part in (self.f, divisor.u, divisor.v))
            at_infinity = weight * sign ** (f.degree() // 2)
            images += [(f, u.monic(), v, at_infinity), (f, u.monic(), -v, -at_infinity)]
        return min(map(str, images))

    def _repr_(self) -> str:
        return f"{self._divisor} has order {self._order} on {self._divisor.curve}"

    def _latex_(self) -> str:
        order = rf"\text{{ has order {self._order} on }}"
        return f"{self._divisor._latex_()} {order} y^2 = {latex(self.f)}"


class SearchResult(Storable):
    r"""
    The hits of a search, in the order of the box. It has a length, indexing and iteration.

    EXAMPLES::

        sage: from sage_cf import CurveFamily, search_torsion
        sage: R.<x, a, b> = QQ[]
        sage: family = CurveFamily((x^2 + a)^2 + 4*b*(x + 1), {a: (-5, 5), b: (-5, 5)})
        sage: hits = search_torsion(family, 12, min_order=5); hits
        2 hits among 121 candidates, of order 5
        sage: hits[-1]
        inf+ - inf- has order 5 on y^2 = x^4 + 4*x^2 - 12*x - 8
    """

    def __init__(
        self,
        family: CurveFamily,
        min_order: int,
        max_order: int,
        candidates: Iterable[int],
        orders: Iterable[int],
    ) -> None:
        self._family, self._members, self._bounds = family, family._members, (min_order, max_order)
        self._candidates, self._orders = array("q", candidates), array("q", orders)

    def _arguments(self) -> tuple[Any, ...]:
        return self._family, *self._bounds, list(self._candidates), list(self._orders)

    def __len__(self) -> int:
        return len(self._candidates)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        candidate, members = self._candidates[index], self._members
        parameters = dict(zip(members.names, members.sage_values(candidate)))
        return Hit(*members.arguments(candidate), self._orders[index], parameters)

    def __iter__(self) -> Iterator[Hit]:
        return (self[index] for index in range(len(self)))

    def orders(self) -> dict[Any, Any]:
        r"""
        Return the number of hits of each order.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a, b> = QQ[]
            sage: family = CurveFamily((x^2 + a)^2 + 4*b*(x + 1), {a: (-5, 5), b: (-5, 5)})
            sage: search_torsion(family, 12).orders()
            {3: 10, 4: 4, 5: 2}
        """
        return {Integer(n): Integer(count) for n, count in sorted(Counter(self._orders).items())}

    def summary(self) -> Table:
        r"""
        Return a table of the orders, each with its number of hits and the one of least height.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: search_torsion(CurveFamily(x^5 + a^2, {a: (-3, 3)}, x, a), 10).summary()
            order  hits  f        place  root
            5      6     x^5 + 1  x      -1
        """
        least: dict[int, tuple[Any, int]] = {}
        for index, (candidate, order) in enumerate(zip(self._candidates, self._orders)):
            entry = sum(map(abs, self._members.values(candidate))), index
            least[order] = min(least.get(order, entry), entry)
        header, rows = ["order", "hits", "f", "place", "root"], []
        for order, count in self.orders().items():
            hit = self[least[order][1]]
            rows.append((order, count, hit.f, hit.h, hit.root))
        return Table(header, rows, [rf"\text{{{name}}}" for name in header])

    def _grouped(self) -> list[list[int]]:
        groups: dict[Any, list[int]] = {}
        for index, hit in enumerate(self):
            groups.setdefault(hit._orbit(), []).append(index)
        return list(groups.values())

    def _distinct(self, isomorphic) -> SearchResult:
        firsts = [group[0] for group in self._grouped()]
        kept = ([column[i] for i in firsts] for column in (self._candidates, self._orders))
        return SearchResult(self._family, *self._bounds, *kept)

    def groups(self) -> list[list[Hit]]:
        r"""
        Return the hits in lists. Those of one list differ only by `x \to -x` or the sign of `y`.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: hits = search_torsion(CurveFamily(x^5 + a^2, {a: (-1, 2)}, x, a), 10)
            sage: [[hit.root for hit in group] for group in hits.groups()]
            [[-1, 1], [2]]
        """
        return [[self[index] for index in group] for group in self._grouped()]

    def to_csv(self) -> str:
        r"""
        Return the hits as a table of claims, which ``sage-cf verify`` reads.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: print(search_torsion(CurveFamily(x^5 + a^2, {a: (1, 2)}, x, a), 10).to_csv())
            label,f,place,root,against,order
            a=1,x^5 + 1,x,1,infinity,5
            a=2,x^5 + 4,x,2,infinity,5
        """
        text = io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["label", "f", "place", "root", "against", "order"])
        for hit in self:
            label = " ".join(f"{name}={value}" for name, value in hit.parameters.items())
            # A claim file has variables of one letter.
            f, root = (part.change_variable_name("x") for part in (hit.f, hit.root))
            place = "infinity" if hit.h is Infinity else hit.h.change_variable_name("x")
            table.writerow([label, f, place, root, hit.against, hit.order()])
        return text.getvalue()

    def plot(self) -> Any:
        r"""
        Return a bar chart of the number of hits of each order, on a logarithmic scale.

        EXAMPLES::

            sage: from sage_cf import CurveFamily, search_torsion
            sage: R.<x, a> = QQ[]
            sage: hits = search_torsion(CurveFamily(x^5 + a^2, {a: (1, 2)}, x, a), 10)
            sage: hits.plot()  # optional - plot
            Graphics object consisting of 2 graphics primitives
        """
        draw, counts = graphics(), {int(n): int(c) for n, c in self.orders().items()}
        picture = draw.Graphics()
        for order, count in counts.items():
            left, right = order - 0.4, order + 0.4
            corners = [(left, 0.5), (left, count), (right, count), (right, 0.5)]
            picture += draw.polygon(corners, color=_BAR_COLOUR)
            picture += draw.text(
                f"{count:,}",
                (order, 1.15 * count),
                color="black",
                fontsize=8,
                rotation=90,
                vertical_alignment="bottom",
            )
        if not counts:
            picture += draw.text("no hits", (self._bounds[0], 1), color="black")
        low, high = min(counts, default=self._bounds[0]), max(counts, default=self._bounds[0])
        picture.set_aspect_ratio("automatic")
        picture.axes_labels(["order", "hits"])
        picture.axes_labels_size(1.1)
        picture._set_extra_kwds(
            {
                "scale": "semilogy",
                "frame": True,
                "axes": False,
                "figsize": (8, 3.6),
                "title": f"{self._members.cardinality:,} candidates",
                "ticks": [list(range(low, high + 1, math.ceil((high - low + 1) / 30))), None],
                "xmin": low - 0.6,
                "xmax": high + 0.6,
                "ymin": 0.6,
                "ymax": 2 * max(counts.values(), default=1) ** 1.2,
            }
        )
        return picture

    def _repr_(self) -> str:
        orders = list(self.orders())
        hits = f"{len(self):,} hit{'' if len(self) == 1 else 's'}"
        text = f"{hits} among {self._members.cardinality:,} candidates"
        if not orders:
            return text
        return f"{text}, of order{'s' if orders[1:] else ''} {', '.join(map(str, orders))}"

    def _latex_(self) -> str:
        return str(self.summary()._latex_())
