r"""
The best approximations of an order of unit rank 1, and the polygon that they span.

Each nonzero element has two sizes `(m_1, m_2)`, whose product is the absolute value of its norm.
The best approximations are the relative minima. The polygon is the boundary of the convex hull of
all the pairs of sizes; the units lie on the hyperbola `m_1 m_2 = 1`, so they are among its corners.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari

from sage_cf.core.plotting import graphics
from sage_cf.multidimensional.chains import Walker
from sage_cf.multidimensional.forms import Forms, Point
from sage_cf.multidimensional.lattices import Lattice
from sage_cf.multidimensional.orders import Order

_POINTS_ON_AN_EDGE = 24


def period_of_minima(order: Order, walker: Walker) -> list[list[Point]]:
    """
    Return the minima from 1 to the fundamental unit, up to roots of unity.

    Those of equal sizes share a list.
    """
    minimum = pari.matid(order.degree)[0]
    minima = [[tuple(map(int, minimum))]]
    for links in walker.chain(Lattice(order)):
        times_minimum = order.multiplication(minimum)
        classes = {link.lattice.key: link.neighbour for link in reversed(links)}
        tied = [times_minimum * pari(list(point)).Col() / d for point, d in classes.values()]
        minima.append([tuple(map(int, column)) for column in tied])
        if links[0].lattice.is_order():
            break
        point, denominator = links[0].neighbour
        minimum = times_minimum * pari(list(point)).Col() / denominator
    return minima


def corners(forms: Forms, minima: Sequence[Point]) -> list[Point]:
    """Return the corners of the lower convex hull of minima that come by increasing first size."""
    hull: list[Point] = []
    for point in minima:
        while len(hull) > 1 and forms.sign(_turn, hull[-2], hull[-1], point) <= 0:
            hull.pop()
        hull.append(point)
    return hull


def _turn(a: Any, b: Any, c: Any) -> Any:
    return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])


def polygon_plot(forms: Forms, minima: Sequence[Point]) -> Any:
    """Draw one period, and half of each next to it, in the coordinates of Parusnikov's U_2."""
    draw = graphics()
    sizes = {point: forms.log_sizes(point) for point in minima}
    hull = [sizes[point] for point in corners(forms, minima)]
    boundary = [_projected(m) for a, b in zip(hull, hull[1:]) for m in _edge(a, b)]
    period, top = (
        boundary[-1][0],
        1.1 * max(v for _, v in [*boundary, *map(_projected, sizes.values())]),
    )

    picture = draw.polygon(
        [(0, 0), (period, 0), (period, top), (0, top)], color="#fdf0d5", zorder=0
    )
    picture += draw.text("one period", (period / 2, 0.97 * top), color="#8a5a00")
    for shift in (-period, 0, period):
        layers = [
            (draw.line, boundary, "edges of the polygon", {"color": "#1f5fa8"}),
            (draw.point, map(_projected, sizes.values()), "best approximations", _dots("#d95f02")),
            (draw.point, map(_projected, hull), "corners", _dots("#1f5fa8")),
        ]
        for shape, points, label, style in layers:
            moved = [(u + shift, v) for u, v in points]
            picture += shape(moved, legend_label=None if shift else label, **style)
    picture += draw.line(
        [],
        xmin=-period / 4,
        xmax=1.25 * period,
        ymax=1.15 * top,
        frame=True,
        axes=False,
        figsize=(8, 3.6),
        axes_labels=[r"$\log(m_1/m_2)$", r"$\log(m_1 m_2)$"],
        axes_labels_size=1.1,
    )
    picture.set_legend_options(loc="upper center", ncol=3, shadow=False, font_size="small")
    return picture


def _dots(color: str) -> dict[str, Any]:
    return {"color": color, "size": 28, "zorder": 3}


def _projected(logs: Sequence[float]) -> tuple[float, float]:
    return logs[0] - logs[1], logs[0] + logs[1]


def _edge(a: Sequence[float], b: Sequence[float]) -> list[tuple[float, float]]:
    """Return logarithms of points of the segment between two corners, evenly spread in log u."""
    rise, fall = b[0] - a[0], a[1] - b[1]
    points = []
    for k in range(_POINTS_ON_AN_EDGE + 1):
        # With a at (1, 1) the segment is p m_1 + q m_2 = p + q; solve it for m_1/m_2 = e^u.
        u = (rise + fall) * k / _POINTS_ON_AN_EDGE
        log_p, log_q = math.log(-math.expm1(-fall)), rise + math.log(-math.expm1(-rise))
        second = _log_sum(log_p, log_q) - _log_sum(log_p + u, log_q)
        points.append((a[0] + u + second, a[1] + second))
    return points


def _log_sum(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))
