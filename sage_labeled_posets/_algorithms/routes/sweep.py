"""The sweep over the lattice of ideals: after m passes the entry at P is Omega(m)."""

from __future__ import annotations

import math
from functools import cached_property

from ..._native import _kernel
from ..._poset import dimensions
from ..._poset.diagram import Diagram
from ..._runtime.work import Work
from .. import lattice
from .plan import ModularPlan, Summary

_NARROWEST_LANES = 2**123  # a bound below this saves nothing by being tighter
_NODE_COST = 60


class Sweep(ModularPlan):
    def __init__(self, diagram: Diagram, work: Work, terms: int) -> None:
        super().__init__(diagram, work, terms)
        self.surveyed = False
        self._ideals = lattice.ideals_at_least(diagram, work)
        self._nodes = 0

    @cached_property
    def _lattice(self) -> _kernel.Lattice:
        return lattice.start(self.diagram, self.work)

    def cost(self) -> float:
        covers = self._ideals * math.log2(self._ideals) / 3
        return self.diagram.n**2 / 8 + 0.8 * covers * (4 + self.passes) * self.vectors

    def survey(self) -> float:
        step = 4096 + self._nodes // 2
        self._nodes += step
        self.surveyed = lattice.explore(self._lattice, self._nodes, self.work)
        self._ideals = max(self._ideals, self._lattice.ideals())
        return step * _NODE_COST

    def summary(self) -> Summary:
        return Summary("sweep", self._ideals, "ideals")

    def residues(self, count: int, primes: list[int]) -> bytes:
        self.finish_survey()
        return self._lattice.sweep(primes, count, ())

    def extensions(self) -> int:
        self.finish_survey()
        return lattice.extensions(self.diagram, self._lattice)

    def extensions_bound(self) -> int:
        bound = dimensions.extensions_bound(self.diagram)
        return bound if bound < _NARROWEST_LANES else self.extensions()
