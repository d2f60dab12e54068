"""Prefix and suffix sums, where the Hasse diagram is a forest."""

from __future__ import annotations

import math

from ..._arithmetic.modular import Basis
from ..._native import _kernel
from ..._poset import decompose
from ..._poset.diagram import Diagram
from ..._runtime.work import Work
from .plan import ModularPlan, NotApplicable, Summary

_LEAF, _FROM_ABOVE, _STRICT, _MERGE = 1, 2, 4, 8  # as in routes/tree.hpp


def is_forest(diagram: Diagram) -> bool:
    edges = len(diagram.covers)
    return edges <= diagram.n and edges + len(decompose.components(diagram)) == diagram.n


class Tree(ModularPlan):
    def __init__(self, diagram: Diagram, work: Work, terms: int) -> None:
        if not is_forest(diagram):
            raise NotApplicable(
                "the algorithm 'tree' needs a forest, but this Hasse diagram has a cycle: choose 'auto'"
            )
        # With every root on top, one run serves every m. Rotation keeps Omega.
        if all(len(row) <= 1 for row in diagram.below):
            diagram = diagram.rotated()
        super().__init__(diagram, work, terms)
        self._rooted = all(len(row) <= 1 for row in diagram.above)

    def cost(self) -> float:
        return self.diagram.n * self.passes * self.vectors * (2 if self._rooted else self.passes)

    def summary(self) -> Summary:
        return Summary("tree", self.diagram.n, "elements")

    def residues(self, count: int, primes: list[int]) -> bytes:
        return _kernel.tree_maps(self.work.control, _program(self.diagram), primes, 1, count)

    def value(self, m: int) -> int:
        n, needed = self.diagram.n, self.window.needed(m)
        if m > (needed if self._rooted else min(needed**2, 4 * n)):  # W is cheaper
            return super().value(m)
        basis = Basis(min(m**n, self.extensions_bound() * math.comb(m + n - 1, n)))
        return basis.lift(_kernel.tree_maps(self.work.control, _program(self.diagram), basis.primes, m, m))[0]

    def extensions(self) -> int:
        return self.extensions_bound() if self._rooted else super().extensions()


def _program(diagram: Diagram) -> bytes:
    """List the elements with children first, and the largest subtree first, which keeps the stack low."""
    n, above, below = diagram.n, diagram.above, diagram.below
    parent = {n: n}  # n stands above all the roots
    children: list[list[int]] = [[] for _ in range(n + 1)]
    for root in reversed(diagram.extension):
        queue = [] if root in parent else [(root, n)]
        for x, over in queue:
            parent[x] = over
            children[over].append(x)
            queue += [(y, x) for y in above[x] + below[x] if y != over]
    size = [1] * (n + 1)
    for x, over in reversed(parent.items()):
        size[over] += size[x]
    program = bytearray()  # backwards
    stack = [(n, False)]
    while stack:
        x, merge = stack.pop()
        over = parent[x]
        from_above = over < n and (over in below[x])
        strict = over < n and (over > x) == from_above
        program.append(
            _LEAF * (not children[x]) | _FROM_ABOVE * from_above | _STRICT * strict | _MERGE * merge
        )
        stack += [(y, i > 0) for i, y in enumerate(sorted(children[x], key=size.__getitem__, reverse=True))]
    return bytes(program[:0:-1])
