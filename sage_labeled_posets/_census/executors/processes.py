"""What all worker processes share: how they answer, and how they end."""

from __future__ import annotations

import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import psutil


def wrapped(call: Callable[[], Any]) -> bytes:
    """Return the result or the error as bytes, which those who pass them on need not understand."""
    try:
        return pickle.dumps((call(), None, ""))
    except Exception as error:
        return pickle.dumps((None, _portable(error), traceback.format_exc()))


def unwrapped(answer: bytes) -> Any:
    result, error, trace = pickle.loads(answer)
    if error is not None:
        raise error from RuntimeError(f"in a worker:\n{trace}")
    return result


def _portable(error: Exception) -> Exception:
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        plain = RuntimeError(f"{type(error).__name__}: {error}")
        plain.__notes__ = list(getattr(error, "__notes__", ()))
        return plain


def exchange(connection: Connection, message: bytes) -> bytes:
    try:
        connection.send_bytes(message)
        return connection.recv_bytes()
    except (EOFError, OSError):
        raise killed() from None


def killed() -> OSError:
    return OSError(
        "a worker process was killed, perhaps for lack of memory: run again with fewer threads; "
        "a checkpoint keeps the finished units"
    )


def serve(connection: Connection, lifeline: int, function: Callable[[bytes], Any]) -> None:
    """Answer messages for good. The parent holds the other end of the pipe ``lifeline``, and hears Ctrl-C."""

    def end_with_the_parent() -> None:
        os.read(lifeline, 1)
        kill(os.getpid())

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            message = connection.recv_bytes()
            connection.send_bytes(wrapped(lambda: function(message)))  # noqa: B023


def kill(pid: int) -> None:
    """Kill a worker with its children. nauty would go on until it next writes, which may take seconds."""
    with suppress(psutil.Error):
        worker = psutil.Process(pid)
        if pid != os.getpid():
            worker.suspend()  # so that it starts no other
        for process in [*worker.children(recursive=True), worker]:
            with suppress(psutil.Error):
                process.kill()
