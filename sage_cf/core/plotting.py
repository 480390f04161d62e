"""Access to Sage's graphics, which the passagemath wheels install separately."""

from __future__ import annotations

import importlib
from types import SimpleNamespace


def graphics() -> SimpleNamespace:
    """Return Sage's ``Graphics``, ``line``, ``point``, ``polygon``, ``circle`` and ``text``."""
    try:
        importlib.import_module("matplotlib")
        from sage.plot.circle import circle
        from sage.plot.graphics import Graphics
        from sage.plot.line import line2d
        from sage.plot.point import point2d
        from sage.plot.polygon import polygon2d
        from sage.plot.text import text
    except ImportError as error:
        raise ImportError(
            'plots need Sage\'s graphics: in the sage_cf source folder, run `pip install ".[plot]"`'
        ) from error
    return SimpleNamespace(
        Graphics=Graphics, line=line2d, point=point2d, polygon=polygon2d, circle=circle, text=text
    )
