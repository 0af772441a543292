"""Where a running campaign keeps each finished task, until its HDF5 file is whole.

It is an SQLite file, so a write survives a kill or a full disk whole or not at all, and its lock ends with its process.
"""

import contextlib
import hashlib
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pierlab.errors import InputError, PierlabError
from pierlab.files.output import plain_json, require_place

_HEADER = ""  # the key of the campaign's own inputs
_TABLE = "CREATE TABLE entries (key TEXT PRIMARY KEY, value TEXT)"


def _sealed(key: str, text: str) -> str:
    return f"{hashlib.sha256(json.dumps(key).encode() + text.encode()).hexdigest()[:16]} {text}"


class Journal:
    def __init__(self, result: Path) -> None:
        self.path = result.with_name(f"{result.name}.journal")
        require_place(self.path)
        with self._explained():
            self._database = sqlite3.connect(self.path, timeout=0.2, isolation_level=None)
        try:
            with self._explained():
                self._database.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE;")
                schema = [sql for (sql,) in self._database.execute("SELECT sql FROM sqlite_master") if sql]
                if schema not in ([], [_TABLE]) or self._database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                    raise self.damaged()
                self._database.execute(_TABLE if not schema else "SELECT 1")
                self._database.execute("COMMIT")
        except PierlabError:
            self._database.close()
            raise

    def damaged(self) -> InputError:
        return InputError(f"{self.path}: is damaged or is not pierlab's; move it away to start afresh")

    def read(self) -> tuple[dict[str, Any] | None, dict[str, str]]:
        """The header, and the finished tasks by key, each still as JSON."""
        with self._explained():
            entries = {key: self._checked(key, value) for key, value in self._database.execute("SELECT * FROM entries")}
        if entries and _HEADER not in entries:
            raise self.damaged()
        return json.loads(entries.pop(_HEADER, "null")), entries

    def _checked(self, key: Any, value: Any) -> str:
        """An entry from before checksums can only be told by its JSON."""
        if not (isinstance(key, str) and isinstance(value, str)):
            raise self.damaged()
        if value.startswith(("{", "[")):
            try:
                json.loads(value)
            except (ValueError, RecursionError):
                raise self.damaged() from None
            return value
        if value != _sealed(key, text := value.partition(" ")[2]):
            raise self.damaged()
        return text

    def start(self, header: dict[str, Any], afresh: bool) -> None:
        if afresh:
            with self._explained():
                self._database.execute("DELETE FROM entries")
        self.add(_HEADER, header)

    def add(self, key: str, value: Any) -> None:
        sealed = _sealed(key, json.dumps(value, default=plain_json))
        with self._explained():
            self._database.execute("REPLACE INTO entries VALUES (?, ?)", (key, sealed))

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
        except UnicodeDecodeError:
            raise self.damaged() from None
        except sqlite3.Error as error:
            # Without a code it is text that cannot be decoded, and with the general one a table that is not as written.
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) % 256
            if code == sqlite3.SQLITE_BUSY:
                raise InputError(
                    f"{self.path.with_suffix('')}: another campaign is writing it; wait for that, or choose another name"
                ) from None
            if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR):
                raise self.damaged() from None
            raise PierlabError(
                f"{self.path}: cannot be written ({error}). Finished runs are kept: make room, and run the same command"
            ) from None
