"""A pool of forked processes that can be stopped at any moment.

Python's own pool shares one pipe for all results, and hangs if a worker dies while it writes. Here each
worker has a pipe to itself. Workers inherit their function, so one from the prompt needs no pickling.
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import queue
import signal
import threading
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any

from .._runtime import settings


class Pool:
    def __init__(self, function: Callable[[Any], Any], count: int) -> None:
        self._function = function
        self._budget = max(settings.budget() // count, 1)
        self._couriers = ThreadPoolExecutor(count)
        self._idle: queue.SimpleQueue[Connection] = queue.SimpleQueue()
        self._workers: list[Any] = []
        self._lifeline = os.pipe()
        try:
            for _ in range(count):
                self._fork()
        except BaseException:
            self.close()
            raise

    def _fork(self) -> None:
        ours, theirs = multiprocessing.Pipe()
        worker = multiprocessing.get_context("fork").Process(target=self._serve, args=(theirs,), daemon=True)
        with theirs, warnings.catch_warnings():  # a Sage prompt has threads, which workers do not use
            warnings.filterwarnings("ignore", ".*use of fork", DeprecationWarning)
            worker.start()
        self._workers.append(worker)
        self._idle.put(ours)

    def submit(self, argument: Any) -> Future[Any]:
        return self._couriers.submit(self._carry, argument)

    def _carry(self, argument: Any) -> Any:
        connection = self._idle.get()
        try:
            connection.send_bytes(pickle.dumps(argument))
            result, error, trace = connection.recv()
        except (EOFError, OSError):
            raise OSError(
                "a worker process was killed, perhaps for lack of memory: run again with fewer threads; "
                "a checkpoint keeps the finished units"
            ) from None
        finally:
            self._idle.put(connection)
        if error is not None:
            raise error from RuntimeError(f"in a worker:\n{trace}")
        return result

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        self._couriers.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.join()
            self._idle.get().close()
        for end in self._lifeline:
            os.close(end)

    def _serve(self, connection: Connection) -> None:
        settings.Change(max_memory=self._budget, threads=1, progress=False)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        os.close(self._lifeline[1])
        threading.Thread(target=self._end_with_the_parent, daemon=True).start()
        while True:
            try:
                connection.send((self._function(connection.recv()), None, ""))
            except Exception as error:
                connection.send((None, _portable(error), traceback.format_exc()))

    def _end_with_the_parent(self) -> None:
        os.read(self._lifeline[0], 1)
        os._exit(0)


def _portable(error: Exception) -> Exception:
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
