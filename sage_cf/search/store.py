"""
The SQLite file that holds a search: its description, the finished ranges, and the hits.

A range and its hits are written in one transaction, so after a crash the file has both or neither.
"""

from __future__ import annotations

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

FORMAT_VERSION = 1
_APPLICATION_ID = b"SCFs"
_APPLICATION_ID_OFFSET = 68  # In SQLite's header.
_TABLES = (
    "CREATE TABLE search (description TEXT NOT NULL)",
    "CREATE TABLE finished (start INTEGER PRIMARY KEY, stop INTEGER NOT NULL)",
    "CREATE TABLE hits"
    " (candidate INTEGER PRIMARY KEY, parameters TEXT NOT NULL, class_order INTEGER NOT NULL)",
)


class Finished(NamedTuple):
    """The candidates from ``start`` to before ``stop``, and their hits ``(candidate, order)``."""

    start: int
    stop: int
    hits: list[tuple[int, int]]
    seconds: float  # That the worker took.


class Store:
    """The store at ``path``, which is made if need be. Without a path it is temporary."""

    def __init__(self, path: Any, description: dict[str, Any]) -> None:
        self._name = "the temporary store" if path is None else os.fspath(path)
        if path is not None:
            self._refuse_other_files()
        with self._explained():
            location = "" if path is None else os.path.abspath(path)
            self._database = sqlite3.connect(location, timeout=60, isolation_level=None)
        try:
            self._open(json.loads(json.dumps(description)))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Release the file."""
        self._database.close()

    def _refuse_other_files(self) -> None:
        if not os.path.isdir(folder := os.path.dirname(self._name) or "."):
            raise FileNotFoundError(f"there is no folder {folder} for the store")
        # SQLite itself would take a file of one byte as empty, and tidy up a foreign database.
        with contextlib.suppress(FileNotFoundError), open(self._name, "rb") as file:
            header = file.read(_APPLICATION_ID_OFFSET + len(_APPLICATION_ID))
            if header and header[_APPLICATION_ID_OFFSET:] != _APPLICATION_ID:
                raise ValueError(f"{self._name} is not the store of a search; name another file")

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            raise OSError(
                f"{self._name} cannot be used: {error}; what it holds is kept, and the same search "
                "goes on from there"
            ) from error
        except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
            raise ValueError(f"{self._name} is damaged: {error}") from error

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._explained(), self._database as database:  # It commits, or else rolls back.
            database.execute("BEGIN IMMEDIATE")
            yield database

    def _open(self, description: dict[str, Any]) -> None:
        with self._transaction() as database:
            if database.execute("SELECT 1 FROM sqlite_master").fetchone() is None:
                database.execute(f"PRAGMA application_id = 0x{_APPLICATION_ID.hex()}")
                database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                for table in _TABLES:
                    database.execute(table)
                database.execute("INSERT INTO search VALUES (?)", [json.dumps(description)])
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version != FORMAT_VERSION:
                raise ValueError(
                    f"{self._name} has format {version}, and this sage_cf reads format "
                    f"{FORMAT_VERSION}; upgrade sage_cf to open it"
                )
            (text,) = database.execute("SELECT description FROM search").fetchone() or [""]
            stored = json.loads(text)
        if differences := [key for key, value in description.items() if stored.get(key) != value]:
            raise ValueError(
                f"{self._name} belongs to another search, which differs in "
                f"{', '.join(differences)}; name another file"
            )

    def gaps(self, count: int) -> list[range]:
        """Return the ranges of candidates below ``count`` that are not finished."""
        with self._explained():
            rows = self._database.execute("SELECT start, stop FROM finished ORDER BY 1").fetchall()
        ends = [0, *(end for row in rows for end in row), count]
        return [gap for gap in map(range, ends[::2], ends[1::2]) if gap]

    def record(self, chunks: Sequence[Finished], parameters: Any) -> None:
        """Write all of these chunks or none. ``parameters`` gives those of a candidate."""
        with self._transaction() as database:
            for start, stop, hits, _ in chunks:
                rows = ((index, json.dumps(parameters(index)), order) for index, order in hits)
                database.executemany("INSERT OR IGNORE INTO hits VALUES (?, ?, ?)", rows)
                touching = "FROM finished WHERE start <= ? AND stop >= ?"
                ends = [(start, stop), *database.execute(f"SELECT * {touching}", (stop, start))]
                database.execute(f"DELETE {touching}", (stop, start))
                merged = min(low for low, _ in ends), max(high for _, high in ends)
                database.execute("INSERT INTO finished VALUES (?, ?)", merged)

    def hits(self) -> Iterator[tuple[int, int]]:
        """Yield each hit's candidate and order, in the order of the candidates."""
        with self._explained():
            yield from self._database.execute("SELECT candidate, class_order FROM hits ORDER BY 1")
