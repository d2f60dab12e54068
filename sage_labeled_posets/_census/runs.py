"""Runs a census or a search: hands out the units, keeps their outcomes, and puts them together."""

from __future__ import annotations

import hashlib
import json
import pickle
import queue
import tempfile
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, closing
from dataclasses import astuple
from functools import partial
from itertools import chain, islice
from typing import IO, Any

from .._formats import chains
from .._native import _batch
from .._poset.presentation import Labeled
from .._runtime import settings
from .._runtime.progress import Progress
from . import executors, tallies
from .checkpoint import Checkpoint
from .families import Block, Family, Generated, Unit
from .units import Job, Outcome

_UNIT = 300_000  # microseconds, by the measures' estimates


def census(
    family: Family, job: Job, executor: Any = None, checkpoint: Any = None
) -> tuple[int, int, list[list[str]]]:
    """Return the number of members and of distinct values, and the collisions in a fixed order."""
    room = settings.budget() // 4
    tally = tallies.Tally(tallies.Objects if job.has_objects() else _batch.Tally, room)
    total = distinct = 0
    collisions: list[list[str]] = []
    with tally.closing, closing(_outcomes(family, job, executor, checkpoint)) as outcomes:
        for outcome in outcomes:
            total += outcome.total
            tally.add(outcome.payload)
        for table in tally.tables():
            distinct += len(table)
            collisions += map(sorted, table.collisions())
    return total, distinct, sorted(collisions)


def search(
    family: Family, job: Job, found: Callable[[str], None], executor: Any = None, checkpoint: Any = None
) -> int:
    """Report the finds in the family's order, and return the members examined up to the last one wanted."""
    total, count = 0, 0
    with closing(_outcomes(family, job, executor, checkpoint)) as outcomes:
        for outcome in outcomes:
            for examined, text in json.loads(outcome.payload):
                found(text)
                if (count := count + 1) == job.limit:
                    return total + int(examined)
            total += outcome.total
    return total


def _outcomes(family: Family, job: Job, executor: Any, path: Any) -> Generator[Outcome]:
    """Yield the outcome of every unit: for a search in order, and for a census as they come."""
    with ExitStack() as stack:
        checkpoint = None if path is None else stack.enter_context(closing(Checkpoint(path)))
        units, count = _units(family, job, checkpoint, stack)
        start = list(islice(units, 2 if isinstance(family, Generated) else 4))
        several = len(start) > (1 if isinstance(family, Generated) else 3)
        workers = stack.enter_context(executors.workers(job, executor, several))
        progress = stack.enter_context(Progress(f"{'Census' if job.census else 'Search'} of {family}"))
        window = workers.window if count else min(workers.window, 256)
        waiting = enumerate(chain(start, units))
        finished: queue.SimpleQueue[tuple[int, Future[Outcome]]] = queue.SimpleQueue()

        def arrived(number: int, future: Future[Outcome]) -> None:
            finished.put((number, future))

        ready: dict[int, Outcome] = {}
        running = given = total = 0
        while True:
            while running < window and not (given in ready or (ready and job.census)):
                if (following := next(waiting, None)) is None:
                    break
                number, unit = following
                if checkpoint and number in checkpoint.done:
                    ready[number] = checkpoint.load(number)
                else:
                    workers.submit(unit).add_done_callback(partial(arrived, number))
                    running += 1
            if given in ready or (ready and job.census):
                outcome = ready.popitem()[1] if job.census else ready.pop(given)
                given, total = given + 1, total + outcome.total
                yield outcome
            elif not running:
                return
            else:
                try:
                    number, future = finished.get(timeout=0.25)
                except queue.Empty:
                    pass
                else:
                    running, ready[number] = running - 1, future.result()
                    if checkpoint and ready[number].complete:
                        checkpoint.save(number, ready[number])
            progress.report(given / count if count else -1, f"{total:,} posets")


def _units(
    family: Family, job: Job, checkpoint: Checkpoint | None, stack: ExitStack
) -> tuple[Iterator[Unit], int | None]:
    """Return the units, and their number if it is known. A checkpoint fixes how the family is cut."""
    n = family.n if isinstance(family, Generated) else 10
    per_unit = max(int(_UNIT / sum(measure.cost(n) for measure in (job.measure, job.where) if measure)), 1)
    split = family.parts(per_unit) if isinstance(family, Generated) else per_unit
    if checkpoint and checkpoint.split:
        split = checkpoint.split
    units, count = family.units(split), split if isinstance(family, Generated) else None
    if not job.has_functions():
        units = map(_without_elements, units)
    if checkpoint:
        identity = {
            "command": "census" if job.census else "search",
            **family.identity(),
            "invariant": job.measure and job.measure.title,
            "where": job.where and job.where.title,
            **({"collisions": job.collisions} if job.census else {"holds": job.wanted}),
        }
        if count is None:  # the whole input must be known before a stored unit is trusted
            spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            count, identity["input"] = _spool(units, spool)
            units = (pickle.load(spool) for _ in range(count))
        checkpoint.begin(identity, split)
    return units, count


def _without_elements(unit: Unit) -> Unit:
    """The built-in measures need only the labels, and a worker may have no Sage to read the elements."""
    if not isinstance(unit, Block):
        return unit
    return unit._replace(posets=tuple(Labeled(P.diagram, P.labels, P.labels) for P in unit.posets))


def _spool(units: Iterator[Unit], spool: IO[bytes]) -> tuple[int, str]:
    digest, count = hashlib.sha256(), 0
    for unit in units:
        assert isinstance(unit, Block)
        names = [(chains.write(P), list(map(str, P.elements))) for P in unit.posets]
        digest.update(json.dumps([astuple(unit.selection), len(unit.packed), names]).encode() + unit.packed)
        pickle.dump(unit, spool)
        count += 1
    spool.seek(0)
    return count, digest.hexdigest()
