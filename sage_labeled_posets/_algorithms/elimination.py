"""Sums over the maps by eliminating one element at a time, for diagrams with few cycles."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import product
from typing import Any

from .._poset.diagram import Diagram
from .._runtime.progress import track
from .._runtime.work import Work

Order = list[tuple[int, tuple[int, ...]]]  # each element, and those that are still joined to it then
Table = dict[tuple[int, ...], Any]  # by the values of some elements; what is missing is 0

_MOST_NEIGHBOURS = 16


def order(diagram: Diagram) -> Order | None:
    """Take an element with the fewest neighbours, and join these. Give up if they get many."""
    neighbours = [{*up, *down} for up, down in zip(diagram.above, diagram.below)]
    heap, steps, done = sorted((len(row), x) for x, row in enumerate(neighbours)), [], set()
    while heap:
        degree, x = heappop(heap)
        if x in done or degree != len(neighbours[x]):
            continue
        if degree > _MOST_NEIGHBOURS:
            return None
        done.add(x)
        steps.append((x, tuple(neighbours[x])))
        for y in neighbours[x]:
            neighbours[y] |= neighbours[x]
            neighbours[y] -= {x, y}
            heappush(heap, (len(neighbours[y]), y))
    return steps


def products(steps: Order, count: int) -> int:
    return sum(count ** (len(scope) + 1) for _, scope in steps)


def total(
    diagram: Diagram, steps: Order, weights: Sequence[Callable[[Any], Any]], bits: int, work: Work
) -> Any:
    """The diagram must be connected. ``bits`` bounds the size of a value."""
    count, turn = len(weights), {x: i for i, (x, _) in enumerate(steps)}
    waiting: dict[int, list[tuple[tuple[int, ...], Table]]] = {}
    table: Table = {}
    for x, scope in track(steps, 1):
        held = sum(len(known) for tables in waiting.values() for _, known in tables)
        work.require((held + count ** len(scope)) * (200 + bits // 7), "its tables")
        tables, table = waiting.pop(x, []), {}
        for values in product(range(count), repeat=len(scope)):
            f = dict(zip(scope, values))
            low = max((f[y] + (y > x) for y in diagram.below[x] if y in f), default=0)
            high = min((f[y] - (x > y) for y in diagram.above[x] if y in f), default=count - 1)
            terms = []
            for value in range(low, high + 1):
                f[x] = value
                factors: list[Any] = [known.get(tuple([f[y] for y in names])) for names, known in tables]
                if all(factor is not None for factor in factors):
                    terms.append(weights[value](math.prod(factors)))
            if terms:
                table[values] = sum(terms)
        if scope:
            waiting.setdefault(min(scope, key=turn.__getitem__), []).append((scope, table))
    return table.get((), 0)
