"""Writing a file whole, and so that no earlier file is lost."""

from __future__ import annotations

import itertools
import os
import sys
import uuid
from pathlib import Path


def is_standard_output(path: Path) -> bool:
    """Tell whether ``path`` is ``-``, or another name for where standard output goes."""
    try:
        return str(path) == "-" or os.path.samestat(path.stat(), os.fstat(1))
    except OSError:
        return False


def write_beside(path: Path, text: str | bytes) -> Path:
    """
    Write all of ``text`` or nothing to ``path``, or under a numbered name if another text is there.

    ``-`` is standard output. That, a device or a pipe is written to directly.
    """
    data = text.encode("utf-8") if isinstance(text, str) else text
    try:
        if is_standard_output(path):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.flush()
            return path
        if path.exists() and not path.is_file():
            path.write_bytes(data)
            return path
        for count in itertools.count(1):
            target = path if count == 1 else path.with_stem(f"{path.stem}-{count}")
            if _holds(target, data) or (not os.path.lexists(target) and _create(target, data)):
                break
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(error.errno, f"cannot write {path}: {error.strerror or error}") from None
    return target


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data


def _create(path: Path, data: bytes) -> bool:
    """Give the name to a finished file, unless another process has taken it meanwhile."""
    draft = path.with_name(f".sage-cf-{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # Some file systems report a full disk only here.
        try:
            os.link(draft, path)
        except FileExistsError:
            return False
        except OSError:  # The file system has no links.
            draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
    return True
