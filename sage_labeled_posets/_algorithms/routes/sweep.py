"""The lattice of ideals. After m passes over it, the entry at P is the sum over the maps into m values."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from ..._native import _kernel
from ..._poset import ideals
from ..._poset.diagram import Diagram
from ..._runtime import work
from ..._runtime.progress import track
from .. import automaton, lattice
from ..queries import DescentMajors, DescentSets, Extensions, Graded, Majors, Maps, Peaks, Query
from ..queries.maps import Sums
from ..summary import Summary
from .route import Route, by_kernel

_NODE_COST = 60


class Sweep(Route):
    def __init__(self, diagram: Diagram) -> None:
        super().__init__(diagram)
        self._nodes, self._explored = 0, False

    @cached_property
    def _ideals(self) -> int:
        return lattice.ideals_at_least(self.diagram)

    @cached_property
    def _lattice(self) -> _kernel.Lattice:
        return lattice.start(self.diagram)

    def answers(self, query: Query) -> bool:
        return isinstance(query, Maps | Extensions | DescentSets | Graded | Majors | DescentMajors | Peaks)

    def is_surveyed(self, query: Query) -> bool:
        return self._explored

    def survey(self, query: Query) -> float:
        step = 4096 + self._nodes // 2
        self._nodes += step
        self._explored = lattice.explore(self._lattice, self._nodes)
        self._ideals = max(self._ideals, self._lattice.ideals())
        return step * _NODE_COST

    def _covers(self) -> float:
        return self._ideals * math.log2(self._ideals) / 3

    def cost(self, query: Query) -> float:
        n = self.diagram.n
        if isinstance(query, Maps):
            passes = sum(4 + len(run.values) for run in query.runs())
            passes *= 4 if query.enriched else 1
            each = 0.8 * passes * query.vectors() if query.basis else passes * query.operation
        elif isinstance(query, Extensions):
            each = 6 * (1 + n * n.bit_length() // 400)
        else:
            each = automaton.cost_for_a_cover(n, query)
        return n**2 / 8 + each * self._covers()

    def summary(self, query: Query) -> Summary:
        in_lanes = isinstance(query, Extensions) or (isinstance(query, Maps) and query.basis)
        memory = 64 * self._ideals if in_lanes else 100 * self._covers()
        if isinstance(query, DescentSets):
            memory += automaton.terms_at_least(self.diagram, query) * (200 + query.extra)
        return Summary("sweep", self._ideals, "ideals").plus(0, self.diagram.n**2 / 4 + memory)

    def answer(self, query: Query) -> Any:
        if isinstance(query, Maps):
            return by_kernel(query, self._lattice.sweep) if query.basis else self._in_ring(query)
        if isinstance(query, Extensions):
            return lattice.extensions(self.diagram, self._lattice)
        if isinstance(query, DescentSets):
            automaton.terms_at_least(self.diagram, query)
        return automaton.answer(self.diagram, vars(self).pop("_lattice"), query)

    def _in_ring(self, query: Maps) -> Sums:
        work.require(300 * self._ideals + 100 * self._lattice.covers(), "a value for each ideal")
        addable = ideals.by_size(self.diagram)
        number = {ideal: i for i, ideal in enumerate(addable)}
        covers: list[list[tuple[int, int]]] = [[] for _ in range(self.diagram.n)]
        for ideal, elements in addable.items():
            for x in elements:
                covers[x].append((number[ideal], number[ideal | 1 << x]))
        sums, weights = {}, query.listed_weights()
        for run in query.runs():
            row: list[Any] = [1] + [0] * (len(number) - 1)
            for value in track(run.values, 1):
                for pairs in covers:
                    for small, large in pairs:
                        row[large] = row[large] + weights[value] * row[small]
                        work.watch()
                if value + 1 in query.stops:
                    sums[run.values[0], value + 1] = row[-1]
        return sums
