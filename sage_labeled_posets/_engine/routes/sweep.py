"""The sweep over the lattice of ideals: after m passes the entry at P is Omega(m)."""

from __future__ import annotations

from functools import cached_property

from .. import _kernel, lattice, shape
from .plan import ModularPlan

_NARROWEST_LANES = 2**123  # a bound below this saves nothing by being tighter


class Sweep(ModularPlan):
    @cached_property
    def _lattice(self) -> _kernel.Lattice:
        return lattice.build(self.diagram, self.work)

    def residues(self, count: int, primes: list[int]) -> bytes:
        return self._lattice.sweep(primes, count, ())

    def extensions(self) -> int:
        return lattice.extensions(self.diagram, self._lattice)

    def extensions_bound(self) -> int:
        bound = shape.extensions_bound(self.diagram)
        return bound if bound < _NARROWEST_LANES else self.extensions()
