"""What a worker does with one unit."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

from .._formats import chains
from .._native import _batch
from .._poset import ideals
from .._poset.diagram import Diagram
from .._poset.presentation import Labeled
from .._runtime import settings
from .._runtime.work import TooLargeError
from . import tallies
from .families import Block, Family, Generated, Unit, nauty
from .measures import Measure, encoded, passes

_LEAST_BUDGET = 1 << 28  # a unit is small, and a lower budget is for the tally and for large posets


class Job(NamedTuple):
    """A census of ``measure``, or a search for the members where it is ``wanted``."""

    measure: Measure | None
    where: Measure | None = None
    census: bool = False
    collisions: bool = False
    wanted: bool = True
    limit: int | None = None

    def has_functions(self) -> bool:
        return any(measure and measure.function for measure in (self.measure, self.where))

    def has_objects(self) -> bool:
        """Tell whether the values are the user's own, which only Python can compare."""
        return self.census and self.measure is not None and self.measure.function is not None


class Outcome(NamedTuple):
    total: int
    payload: bytes  # the records of a tally, or the finds in JSON
    complete: bool = True


def work(job: Job, unit: Unit, skip: int = 0) -> Outcome:
    given = unit.posets if isinstance(unit, Block) else ()
    objects = tallies.Objects()

    def collect(poset: Labeled) -> bytes:
        assert job.measure and job.measure.function
        objects.put(job.measure.function(poset), [chains.write(poset)] * job.collisions)
        return b""

    def bound(measure: Measure | None, answer: Callable[[Labeled], bytes] | None = None) -> Any:
        if measure is None:
            return None
        ask = _asker(measure, answer or (lambda poset: encoded([measure.holds(poset)])), given)
        return measure.list, measure.arguments, measure.test, measure.sized, measure.strict, ask

    selection, most = unit.selection, _batch.MOST_ELEMENTS
    key = collect if job.has_objects() else job.measure.key if job.census and job.measure else None
    survey = _batch.Survey(
        max(settings.budget(), _LEAST_BUDGET),
        labeling=selection.labeling,
        connected=selection.connected,
        max_width=most if selection.max_width is None else min(selection.max_width, most),
        max_height=most if selection.max_height is None else min(selection.max_height, most),
        where=bound(job.where),
        measure=bound(job.measure, key),
        names=map(chains.write, given) if job.collisions or not job.census else (),
        census=job.census,
        collisions=job.collisions and not job.has_objects(),
        wanted=job.wanted,
        skip=skip,
        limit=min(job.limit or 2**63, 2**63),
    )
    try:
        complete = _run(survey, unit)
    except MemoryError:
        raise TooLargeError(
            "one unit of the work does not fit in memory: choose a smaller family, "
            "or set a larger budget with configure(max_memory=...)"
        ) from None
    if not job.census:
        return Outcome(survey.total(), json.dumps(survey.finds()).encode(), complete)
    return Outcome(survey.total(), objects.split(1, 0)[0] if job.has_objects() else survey.records())


def _run(survey: _batch.Survey, unit: Unit) -> bool:
    if isinstance(unit, Block):
        return survey.run_packed(unit.packed)
    if unit.generator != "nauty":
        return survey.run_generator(unit.generator, unit.n, unit.number, unit.parts)
    with closing(nauty.part(unit.n, unit.number, unit.parts, unit.nauty)) as blocks:
        return all(map(survey.run_packed, blocks))


def _asker(
    measure: Measure, answer: Callable[[Labeled], bytes], given: tuple[Labeled, ...]
) -> Callable[[list[int] | None, int, list[int]], bytes]:
    def ask(masks: list[int] | None, place: int, polynomial: list[int]) -> bytes:
        if polynomial:
            return encoded([passes(measure.test, tuple(polynomial))])
        if given or masks is None:
            poset = given[place]
        else:
            covers = tuple((a, b) for a, mask in enumerate(masks) for b in ideals.members(mask))
            poset = Labeled.standard(Diagram(len(masks), covers))
        try:
            return answer(poset)
        except Exception as error:
            error.add_note(f"at the poset {chains.write(poset)[:1000]!r}")
            raise

    return ask


def members(family: Family) -> Iterator[Labeled]:
    """Yield the members lazily. A unit is worked through again for each longer stretch of it."""
    if not isinstance(family, Generated) and family.selection.labeling != "all":
        yield from family.posets()
        return
    for unit in family.units(family.parts(100_000) if isinstance(family, Generated) else 1):
        done, complete = 0, False
        while not complete:
            outcome = work(Job(None, limit=min(64 + 3 * done, 1 << 18)), unit, skip=done)
            yield from (chains.parse(text).labeled() for _, text in json.loads(outcome.payload))
            done, complete = outcome.total, outcome.complete
