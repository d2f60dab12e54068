"""Runs code that never looks for Ctrl-C in a process of its own, which can be stopped."""

from __future__ import annotations

import os
import pickle
import signal
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def call(function: Callable[[], T], is_quick: bool) -> T:
    """A function that is known to be quick runs in this process."""
    if is_quick:
        return function()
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
            written = answer.read()
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    return pickle.loads(written) if written else function()  # here again, to see what went wrong
