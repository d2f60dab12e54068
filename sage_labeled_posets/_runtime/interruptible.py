"""Runs code that never looks for Ctrl-C in a process of its own, which can be stopped."""

from __future__ import annotations

import os
import pickle
import signal
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")


def call(function: Callable[[], T], is_quick: bool) -> T:
    """A function that is known to be quick runs in this process. So does one that failed in another."""
    pickled = b""
    if not is_quick:
        with suppress(OSError):  # the system may allow no more processes
            pickled = _in_a_child(function)
    return pickle.loads(pickled) if pickled else function()


def _in_a_child(function: Callable[[], object]) -> bytes:
    reading, writing = os.pipe()
    with open(reading, "rb") as answer:
        with open(writing, "wb") as out:
            if not (child := os.fork()):
                try:
                    out.write(pickle.dumps(function()))
                    out.flush()
                finally:
                    os._exit(0)
        try:
            return answer.read()
        finally:
            with suppress(ProcessLookupError, ChildProcessError):  # where SIGCHLD is ignored, it is gone
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
