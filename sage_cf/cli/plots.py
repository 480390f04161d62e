"""The option ``--plot``."""

from __future__ import annotations

import argparse
import os
import uuid
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sage_cf.core.types import Graphics

_SUFFIXES = (".png", ".pdf", ".svg")


def add_plot_option(parser: argparse._ActionsContainer) -> None:
    """Add ``--plot FILE``. The name is checked before any work is done."""
    parser.add_argument(
        "--plot", type=_picture_path, metavar="FILE", help="save a picture: .png, .pdf or .svg"
    )


def save_plot(graphics: Graphics, path: Path | str) -> None:
    """Write Sage graphics to ``path``, whole or not at all."""
    target = Path(path).resolve()
    draft = target.with_name(f".sage-cf-{uuid.uuid4().hex}{Path(path).suffix}")
    try:
        graphics.save(str(draft))
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {path}: {error.strerror or error}") from None
    finally:
        draft.unlink(missing_ok=True)


def _picture_path(text: str) -> Path:
    path = Path(text)
    if path.suffix not in _SUFFIXES:
        raise argparse.ArgumentTypeError(f"the name must end in one of {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path
