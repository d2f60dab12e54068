"""Finished units in an SQLite file. The manual describes the format."""

from __future__ import annotations

import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from .._runtime.arguments import brief
from .units import Outcome

FORMAT = 1
_APPLICATION = int.from_bytes(b"LPos")


def _digest(*fields: object, payload: bytes = b"") -> str:
    return hashlib.sha256(json.dumps(fields).encode() + payload).hexdigest()


class Checkpoint:
    """Nothing is written until an existing file has proved whole, and of this job."""

    def __init__(self, path: Any) -> None:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise TypeError(f"the checkpoint {brief(path)} is not a path: give the name of a file")
        self._path = Path(path).expanduser()
        self._job: dict[str, Any] | None = None
        self._database: sqlite3.Connection | None = None
        self.split: int | None = None  # the number of parts, or the size of a unit for listed posets
        self.done: set[int] = set()
        if self._path.is_dir():
            raise self._refusal("is a folder")
        if self._path.exists() and self._path.stat().st_size:
            self._inspect()

    def _refusal(self, reason: str, way_out: str = "give another path") -> ValueError:
        return ValueError(f"the checkpoint {str(self._path)!r} {reason}, and is left untouched: {way_out}")

    def _connect(self, mode: str) -> sqlite3.Connection:
        return sqlite3.connect(f"{self._path.absolute().as_uri()}?mode={mode}", uri=True, timeout=60)

    def _inspect(self) -> None:
        try:
            try:
                self._read("ro")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
                    raise
                self._read("rw")  # a run was killed while it wrote, and SQLite must undo that half
        except (sqlite3.DatabaseError, TypeError, UnicodeDecodeError, json.JSONDecodeError) as error:
            raise self._refusal(f"is damaged or is no checkpoint ({error})") from None

    def _read(self, mode: str) -> None:
        with closing(self._connect(mode)) as database:
            (application,), (version,), (pages,) = (
                database.execute(f"PRAGMA {name}").fetchone()
                for name in ("application_id", "user_version", "page_count")
            )
            if not pages and not self._path.stat().st_size:  # killed as it was being made
                return
            if application != _APPLICATION or version < 1:
                raise self._refusal("is a database of another kind")
            if version > FORMAT:
                raise self._refusal(f"has the newer format {version}", "upgrade sage_labeled_posets")
            if (verdict := database.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
                raise sqlite3.DatabaseError(" ".join(verdict.split()))
            job, split, digest = database.execute("SELECT description, split, digest FROM job").fetchone()
            if digest != _digest(job, split):
                raise sqlite3.DatabaseError("its job does not match its digest")
            for number, total, payload, check in database.execute("SELECT * FROM units"):
                if check != _digest(digest, number, total, payload=payload):
                    raise sqlite3.DatabaseError(f"unit {number} does not match its digest")
                self.done.add(number)
            self._job, self.split, self._digest = json.loads(job), split, digest

    def begin(self, job: dict[str, Any], split: int) -> None:
        if self._job is not None and self._job != job:
            key = next(key for key in {**job, **self._job} if job.get(key) != self._job.get(key))
            raise self._refusal(
                f"is of another job: its {key} is {brief(self._job.get(key))}, not {brief(job.get(key))}",
                "run the command that made it, or give another path",
            )
        with self._errors():
            self._database = database = self._connect("rwc")
            if self._job is None:
                description = json.dumps(job, sort_keys=True)
                self._digest = _digest(description, split)
                with database:
                    database.execute("BEGIN IMMEDIATE")
                    database.execute(f"PRAGMA application_id = {_APPLICATION}")
                    database.execute(f"PRAGMA user_version = {FORMAT}")
                    database.execute("CREATE TABLE job (description TEXT, split INTEGER, digest TEXT)")
                    database.execute(
                        "CREATE TABLE units "
                        "(number INTEGER PRIMARY KEY, total INTEGER, payload BLOB, digest TEXT)"
                    )
                    database.execute("INSERT INTO job VALUES (?, ?, ?)", (description, split, self._digest))

    def load(self, number: int) -> Outcome:
        assert self._database
        with self._errors():
            return Outcome(
                *self._database.execute(
                    "SELECT total, payload FROM units WHERE number = ?", (number,)
                ).fetchone()
            )

    def save(self, number: int, outcome: Outcome) -> None:
        assert self._database
        digest = _digest(self._digest, number, outcome.total, payload=outcome.payload)
        with self._errors(), self._database:
            row = number, outcome.total, outcome.payload, digest
            self._database.execute("INSERT OR IGNORE INTO units VALUES (?, ?, ?, ?)", row)

    def close(self) -> None:
        if self._database:
            self._database.close()

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise OSError(
                f"cannot write the checkpoint {str(self._path)!r} ({error}): give a path in a folder that "
                "exists and has room, and run again; finished units are kept"
            ) from None
