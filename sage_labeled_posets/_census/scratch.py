"""Temporary files. They have no names, so a killed run leaves nothing behind."""

from __future__ import annotations

import errno
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO


@contextmanager
def file() -> Iterator[IO[bytes]]:
    opened = tempfile.TemporaryFile()  # noqa: SIM115
    try:
        yield opened
    finally:
        with suppress(OSError):  # closing writes again what has failed, and would hide that error
            opened.close()


@contextmanager
def errors() -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.OperationalError) as error:
        way_out = "set TMPDIR to a folder with more room"
        if getattr(error, "errno", None) == errno.EFBIG:
            way_out = "raise the limit on the size of a file (ulimit -f), or the memory budget"
        cause = getattr(error, "strerror", error)
        raise OSError(f"cannot spill to {tempfile.gettempdir()} ({cause}): {way_out}") from None
