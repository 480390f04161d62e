"""Access to Sage's graphics, which the passagemath wheels install separately."""

from __future__ import annotations

import importlib.util
from types import SimpleNamespace

_IN_SOURCE = "in the sage_cf source folder"


def graphics() -> SimpleNamespace:
    """Return Sage's ``Graphics``, ``line``, ``point``, ``polygon``, ``circle`` and ``text``."""
    if importlib.util.find_spec("matplotlib") is None:
        raise ImportError(f'plots need matplotlib: {_IN_SOURCE}, run `pip install ".[plot]"`')
    try:
        from sage.plot.circle import circle
        from sage.plot.graphics import Graphics
        from sage.plot.line import line2d
        from sage.plot.point import point2d
        from sage.plot.polygon import polygon2d
        from sage.plot.text import text
    except ImportError as error:
        raise ImportError(
            f"plots need Sage's graphics, which do not load: {error}. If this Sage is the "
            f'passagemath wheels, and only then: {_IN_SOURCE}, run `pip install ".[passagemath]"`'
        ) from error
    return SimpleNamespace(
        Graphics=Graphics, line=line2d, point=point2d, polygon=polygon2d, circle=circle, text=text
    )
