"""The option ``--plot``."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

_SUFFIXES = (".png", ".pdf", ".svg")


def add_plot_option(parser: argparse._ActionsContainer) -> None:
    """Add ``--plot FILE``. The name is checked before any work is done."""
    parser.add_argument(
        "--plot", type=_picture_path, metavar="FILE", help="save a picture: .png, .pdf or .svg"
    )


def save_plot(graphics: Any, path: Path | str) -> None:
    """Write Sage graphics to ``path``."""
    graphics.save(str(path))


def _picture_path(text: str) -> Path:
    path = Path(text)
    if path.suffix not in _SUFFIXES:
        raise argparse.ArgumentTypeError(f"the name must end in one of {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path
