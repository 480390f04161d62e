"""The picture of the remainders of Grave's expansion."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from sage_cf.core.plotting import graphics
from sage_cf.core.types import Graphics
from sage_cf.number_fields.rounding import Lattice


def remainder_plot(
    remainders: Sequence[Sequence[complex]], lattice: Lattice, options: dict[str, object]
) -> Graphics:
    """Draw remainders, each given at every place, with the cell of a lattice of rank 2."""
    draw, powers = graphics(), lattice.power_basis
    real_count = len(powers.real_roots)
    is_complex = real_count < len(powers.roots)

    def position(values: Sequence[complex]) -> tuple[float, float]:
        if is_complex:
            return values[real_count].real, values[real_count].imag
        return values[0].real, values[1].real

    if powers.degree == 1:
        remainders = [(*earlier, *later) for earlier, later in itertools.pairwise(remainders)]
        labels = ["$x_i - a_i$", "$x_{i+1} - a_{i+1}$"]
    elif is_complex:
        labels = ["Re $(x_i - a_i)$", "Im $(x_i - a_i)$"]
    else:
        labels = ["$x_i - a_i$ at the first place", "at the second place"]
    style = {"size": 14, "zorder": 3, "frame": True, "axes": False, "aspect_ratio": 1}
    labelled = {**style, "axes_labels": labels, "axes_labels_size": 1.1, **options}
    picture = draw.point(list(map(position, remainders)), **labelled)
    # Inside this outline a remainder shrinks at the places shown.
    outline = {"color": "gray", "linestyle": "--"}
    corners = [(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)]
    picture += draw.circle((0, 0), 1, **outline) if is_complex else draw.line(corners, **outline)
    if powers.degree == 2:
        cell = [powers.as_polynomial(lattice.point(corner) / 2) for corner in corners]
        vertices = [position([complex(z(root)) for root in powers.roots]) for z in cell]
        picture += draw.line(vertices, color="darkorange")
    picture.axes(False)
    return picture
