"""Builds the kernel's lattice of ideals, with the elements in an order that keeps it compact."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from . import _kernel, shape
from .arguments import about
from .diagram import Diagram, positions, successors
from .modular import Basis
from .work import OverBudget, Work

BYTES_PER_IDEAL = 16  # the narrowest lanes
MOST_IDEALS = 2**32 - 2


def capacity(work: Work) -> int:
    """Return the most ideals that a sweep could hold."""
    return min(work.room() // BYTES_PER_IDEAL, MOST_IDEALS)


def ideals_at_least(diagram: Diagram, work: Work) -> int:
    """Return a lower bound on the number of ideals, and refuse if even that is too many."""
    ideals = max(1 << shape.widest_level(diagram), diagram.n + 1)
    if ideals > capacity(work):
        raise OverBudget(f"the poset has at least {about(ideals)} ideals")
    return ideals


def build(diagram: Diagram, work: Work) -> _kernel.Lattice:
    ideals_at_least(diagram, work)
    covers = diagram.renumbered(positions(_sweep_order(diagram))).covers
    return _kernel.Lattice(work.control, diagram.n, covers, capacity(work))


def extensions(diagram: Diagram, lattice: _kernel.Lattice) -> int:
    """Count the linear extensions."""
    basis = Basis(shape.extensions_bound(diagram))
    return basis.lift(lattice.linear_extensions(basis.primes))[0]


def _sweep_order(diagram: Diagram) -> list[int]:
    """Return a labeling with the same strict covers in which neighbours have close labels.

    Such an order leaves few distinct subsets undecided, and those are the nodes of the lattice.
    """
    tour = _depth_first(diagram.extension[::-1], diagram.below)
    place = positions(tour)
    smaller = successors(diagram.n, ((max(cover), min(cover)) for cover in diagram.covers))
    return _depth_first(tour, [sorted(row, key=place.__getitem__) for row in smaller])


def _depth_first(roots: Iterable[int], before: Sequence[Sequence[int]]) -> list[int]:
    """List each vertex right after all those that must come before it."""
    order, seen = [], [False] * len(before)
    stack = [(-1, iter(roots))]
    while stack:
        for x in stack[-1][1]:
            if not seen[x]:
                seen[x] = True
                stack.append((x, iter(before[x])))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]
