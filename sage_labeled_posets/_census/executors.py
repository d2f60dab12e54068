"""Where units run: in this process, in a pool of forked ones, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, NamedTuple

from .._runtime import settings
from .._runtime.arguments import brief
from .families import Unit
from .pool import Pool
from .units import Job, Outcome, work


class Workers(NamedTuple):
    submit: Callable[[Unit], Future[Outcome]]
    window: int  # how many units may be under way


@contextmanager
def workers(job: Job, executor: Any, several: bool) -> Iterator[Workers]:
    """``several`` tells whether there are enough units to be worth a pool."""
    count = settings.threads()
    if executor is not None:
        with _borrowed(job, executor) as borrowed:
            yield borrowed
    elif count > 1 and several and not multiprocessing.current_process().daemon:
        with closing(Pool(partial(work, job), count)) as pool:
            yield Workers(pool.submit, 4 * count)
    else:
        yield Workers(partial(_at_once, job), 1)


def _at_once(job: Job, unit: Unit) -> Future[Outcome]:
    future: Future[Outcome] = Future()
    future.set_result(work(job, unit))
    return future


@contextmanager
def _borrowed(job: Job, executor: Any) -> Iterator[Workers]:
    if hasattr(executor, "get_executor"):  # Dask's Client
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise TypeError(
            f"{brief(executor)} is no executor: give a concurrent.futures.Executor or Dask's Client"
        )
    running: set[Future[Outcome]] = set()

    def submit(unit: Unit) -> Future[Outcome]:
        future: Future[Outcome] = executor.submit(_Task(job, unit))
        running.add(future)
        future.add_done_callback(running.discard)
        return future

    try:
        yield Workers(submit, 4 * getattr(executor, "_max_workers", 512))
    finally:
        for future in running.copy():
            future.cancel()


class _Task:
    """Dask looks inside tuples for tasks of its own, so ours travel in one object."""

    __name__ = "labeled_posets_unit"

    def __init__(self, job: Job, unit: Unit) -> None:
        self._arguments = job, unit

    def __call__(self) -> Outcome:
        return work(*self._arguments)


@contextmanager
def cluster(address: str) -> Iterator[Any]:
    """Connect to a running Dask scheduler. The client listens on no port."""
    try:
        from distributed import Client
    except ModuleNotFoundError:
        raise ValueError("a scheduler needs Dask: pip install 'sage_labeled_posets[cluster]'") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise ValueError("the scheduler's address is empty: give the one that 'dask scheduler' prints")
    try:
        client = Client(address, set_as_default=False, timeout=10)
    except (OSError, ValueError, RuntimeError) as error:
        raise OSError(
            f"no Dask scheduler answers at {address!r} ({error}): start one with 'dask scheduler', "
            "and give the address that it prints"
        ) from None
    with client:
        if not client.nthreads():
            warnings.warn(f"the scheduler at {address} has no workers yet: start 'dask worker'", stacklevel=1)
        yield client
