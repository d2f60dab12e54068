"""The ways in which one route can answer one query: at once, or through reductions to other queries."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from .._runtime import work
from .queries import Extensions, Query
from .queries.query import Sizes
from .routes.route import NotApplicable, Route
from .summary import Summary

_NARROWEST_LANES = 2**123  # a bound below this saves nothing by being tighter


class Way(NamedTuple):
    """``path`` has the number of each reduction that leads to ``query``. The estimates are theirs alone."""

    path: tuple[int, ...]
    query: Query
    cost: float = 0
    memory: float = 0


def ways(query: Query, sizes: Sizes) -> Iterator[Way]:
    yield Way((), query)
    for number, reduce in enumerate(query.reductions()):
        if step := reduce(sizes):
            for way in ways(step.query, sizes):
                yield Way((number, *way.path), way.query, step.cost + way.cost, max(step.memory, way.memory))


class Plan:
    """A route, with the cheapest of the ways that it has."""

    def __init__(self, route: Route, query: Query, sizes: Sizes, known: list[Way]) -> None:
        self._route, self._query, self._sizes = route, query, sizes
        self._ways = [way for way in known if route.answers(way.query)]
        if not self._ways:
            raise NotApplicable("cannot compute this invariant of this poset")

    @cached_property
    def _best(self) -> tuple[float, Way]:
        fitting, reason = [], ""
        for way in self._ways:
            try:
                work.require(way.memory, "its coefficients")
                fitting.append((way.cost + self._route.cost(way.query), way))
            except MemoryError as error:
                reason = reason or str(error)
        if not fitting:
            raise work.OverBudget(reason)
        return min(fitting, key=lambda pair: pair[0])

    def cost(self) -> float:
        return self._best[0]

    def is_surveyed(self) -> bool:
        return self._route.is_surveyed(self._best[1].query)

    def survey(self) -> float:
        spent = self._route.survey(self._best[1].query)
        del self._best
        return spent

    def summary(self) -> Summary:
        cost, way = self._best
        summary = self._route.summary(way.query)
        return summary.plus((way.cost if summary.seconds else cost + 1000) / 1e9, way.memory)

    def answer(self, heard: Callable[[Query, Any], None] = lambda query, answer: None) -> Any:
        """``heard`` is told the answer to each query on the way."""
        query, steps, sizes = self._query, [], _TightSizes(self._sizes, self._route, self.cost())
        for number in self._best[1].path:
            step = query.reductions()[number](sizes)
            assert step
            steps.append((query, step.finish))
            query = step.query
        answer = self._route.answer(query)
        heard(query, answer)
        for query, finish in reversed(steps):
            answer = finish(answer)
            heard(query, answer)
        return answer


class _TightSizes(Sizes):
    """Bounds that the route itself counts, where that costs less than the work whose digits it saves."""

    def __init__(self, rough: Sizes, route: Route, cost: float) -> None:
        super().__init__(rough.diagram)
        self.window, self._rough, self._route, self._cost = rough.window, rough, route, cost

    @cached_property
    def extensions(self) -> int:
        bound, count = self._rough.extensions, Extensions()
        if bound > _NARROWEST_LANES and self._route.answers(count) and self._route.is_surveyed(count):
            with suppress(MemoryError):
                if self._route.cost(count) < self._cost:
                    return self._route.answer(count)
        return bound

    def bits(self, count: Query, at_most: int) -> int:
        plan = Plan(self._route, count, self._rough, list(ways(count, self._rough)))
        while not plan.is_surveyed():
            plan.survey()
        return plan.answer().bit_length()
