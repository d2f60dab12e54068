"""Sums over the maps by eliminating one element at a time, for diagrams with few cycles."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import product
from typing import Any

from ..._poset.diagram import Diagram, positions
from ..._runtime import work
from ..._runtime.progress import track
from ..queries import Maps, Query
from ..queries.maps import Sums, times
from ..summary import Summary
from .route import Route

Steps = list[tuple[int, tuple[int, ...]]]  # each element, and those that are still joined to it then
Table = tuple[Sequence[int], dict[tuple[int, ...], list[Any]]]  # a row for the values of some elements

_MOST_NEIGHBOURS = 16


class Elimination(Route):
    @cached_property
    def _steps(self) -> Steps:
        return _order(self.diagram)

    def answers(self, query: Query) -> bool:
        return isinstance(query, Maps)

    def is_surveyed(self, query: Query) -> bool:
        return "_steps" in vars(self)

    def survey(self, query: Maps) -> float:
        return 10_000 * len(self._steps)

    def _width(self) -> int:
        return max((len(scope) for _, scope in self._steps), default=0)

    def _memory(self, query: Maps) -> int:
        return 2 * query.stops[-1] ** self._width() * query.bytes_in_python()

    def cost(self, query: Maps) -> float:
        lengths = [length for run in query.runs() for length in run.lengths]
        entries = self.diagram.n * sum(lengths)
        if self.is_surveyed(query):
            work.require(self._memory(query), "the tables of an elimination")
            entries = sum(m ** (len(scope) + 1) for m in lengths for _, scope in self._steps)
        return 10_000 * self.diagram.n + entries * (1000 + 2 * query.operation_in_python())

    def summary(self, query: Maps) -> Summary:
        return Summary("elimination", self._width(), "elements in a table").plus(0, self._memory(query))

    def answer(self, query: Maps) -> Sums:
        intervals = [run.interval(length) for run in query.runs() for length in run.lengths]
        return {key: _total(self.diagram, self._steps, query, range(*key)) for key in track(intervals, 2)}


def _order(diagram: Diagram) -> Steps:
    """Take an element with the fewest neighbours, and join these. Give up if they get many."""
    neighbours = [{*up, *down} for up, down in zip(diagram.above, diagram.below)]
    heap, steps, done = sorted((len(row), x) for x, row in enumerate(neighbours)), [], set()
    while heap:
        degree, x = heappop(heap)
        if x in done or degree != len(neighbours[x]):
            continue
        if degree > _MOST_NEIGHBOURS:
            raise work.OverBudget("")
        done.add(x)
        steps.append((x, tuple(neighbours[x])))
        for y in neighbours[x]:
            neighbours[y] |= neighbours[x]
            neighbours[y] -= {x, y}
            heappush(heap, (len(neighbours[y]), y))
    return steps


def _total(diagram: Diagram, steps: Steps, query: Maps, values: range) -> Any:
    """Return the sum in any ring. A table waits for the first of its elements, over which its rows run."""
    weights, turn = query.listed_weights()[values.start : values.stop], positions([x for x, _ in steps])
    waiting: dict[int, list[Table]] = {}
    total: Any = 1
    for x, scope in track(steps):
        tables = waiting.pop(x, [])
        shared = sorted({y for names, _ in tables for y in names})
        prefix_sums = {}
        for key in product(values, repeat=len(shared)):
            f = dict(zip(shared, key))
            rows = [table[tuple([f[y] for y in names])] for names, table in tables]
            prefix_sums[key] = _prefix_sums([weights, *rows])
        if not scope:
            total = times(total, prefix_sums[()][-1])
            continue
        lower = [y for y in diagram.below[x] if y in scope]
        upper = [y for y in diagram.above[x] if y in scope]
        first, *names = sorted(scope, key=turn.__getitem__)
        table: dict[tuple[int, ...], list[Any]] = {}
        for *key_values, value in product(values, repeat=len(scope)):
            f = {**dict(zip(names, key_values)), first: value}
            low = max([values.start, *(f[y] + (0 if query.may_tie(f[y], y > x) else 1) for y in lower)])
            high = min([values.stop, *(f[y] + (1 if query.may_tie(f[y], x > y) else 0) for y in upper)])
            sums = prefix_sums[tuple([f[y] for y in shared])]
            entry = sums[high - values.start] - sums[low - values.start] if low < high else 0
            table.setdefault(tuple(key_values), []).append(entry)
            work.watch()
        waiting.setdefault(first, []).append((names, table))
    return total


def _prefix_sums(rows: list[Sequence[Any]]) -> list[Any]:
    """Multiply the rows entry by entry, and return the sum of the first k products for each k."""
    sums: list[Any] = [0]
    for term, *factors in zip(*rows):
        for factor in factors:
            term = times(term, factor)
        sums.append(sums[-1] + term)
    return sums
