"""Where a running campaign keeps each finished task, until its HDF5 file is whole.

It is an SQLite file, so a write survives a kill or a full disk whole or not at all, and its lock ends with its process.
"""

import contextlib
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pierlab.errors import InputError, PierlabError
from pierlab.files.output import plain_json

_HEADER = ""  # the key of the campaign's own inputs


class Journal:
    def __init__(self, result: Path) -> None:
        self.path = result.with_name(f"{result.name}.journal")
        with self._explained():
            self._database = sqlite3.connect(self.path, timeout=0.2, isolation_level=None)
        try:
            with self._explained():
                self._database.executescript(
                    "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE;"
                    "CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, value TEXT); COMMIT;"
                )
        except PierlabError:
            self._database.close()
            raise

    def read(self) -> tuple[dict[str, Any] | None, dict[str, str]]:
        """The header, and the finished tasks by key, each still as JSON."""
        with self._explained():
            entries = dict(self._database.execute("SELECT * FROM entries").fetchall())
        return json.loads(entries.pop(_HEADER, "null")), entries

    def start(self, header: dict[str, Any], afresh: bool) -> None:
        if afresh:
            with self._explained():
                self._database.execute("DELETE FROM entries")
        self.add(_HEADER, header)

    def add(self, key: str, value: Any) -> None:
        with self._explained():
            self._database.execute("REPLACE INTO entries VALUES (?, ?)", (key, json.dumps(value, default=plain_json)))

    def close(self, finished: bool) -> None:
        """The file stays only while it holds work that is nowhere else."""
        with contextlib.suppress(sqlite3.Error):
            finished = finished or not self._database.execute("SELECT 1 FROM entries WHERE key != ''").fetchone()
        self._database.close()
        if finished:
            self.path.unlink(missing_ok=True)

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InputError(
                    f"{self.path.with_suffix('')}: another campaign is writing it; wait for that, or choose another name"
                ) from None
            if error.sqlite_errorcode in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                raise InputError(f"{self.path}: is damaged or is not pierlab's; move it away to start afresh") from None
            raise PierlabError(
                f"{self.path}: cannot be written ({error}). Finished runs are kept: make room, and run the same command"
            ) from None
