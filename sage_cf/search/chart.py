"""The picture of a search: how many hits have each order."""

from __future__ import annotations

import math
from collections.abc import Mapping

from sage_cf.core.plotting import graphics
from sage_cf.core.types import Graphics

_BAR_COLOUR = "#3465a4"


def bar_chart(counts: Mapping[int, int], min_order: int, candidates: int) -> Graphics:
    """Draw the counts by order, on a logarithmic scale."""
    draw = graphics()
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
        picture += draw.text("no hits", (min_order, 1), color="black")
    low, high = min(counts, default=min_order), max(counts, default=min_order)
    picture.set_aspect_ratio("automatic")
    picture.axes_labels(["order", "hits"])
    picture.axes_labels_size(1.1)
    picture._set_extra_kwds(
        {
            "scale": "semilogy",
            "frame": True,
            "axes": False,
            "figsize": (8, 3.6),
            "title": f"{candidates:,} candidates",
            "ticks": [list(range(low, high + 1, math.ceil((high - low + 1) / 30))), None],
            "xmin": low - 0.6,
            "xmax": high + 0.6,
            "ymin": 0.6,
            "ymax": 2 * max(counts.values(), default=1) ** 1.2,
        }
    )
    return picture
