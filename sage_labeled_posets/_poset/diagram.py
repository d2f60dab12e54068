"""The engine's one input: a Hasse diagram whose elements are numbered by increasing label."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush

Pair = tuple[int, int]


def successors(n: int, arcs: Iterable[Pair]) -> list[list[int]]:
    """Return the adjacency lists of a digraph on 0..n-1."""
    lists: list[list[int]] = [[] for _ in range(n)]
    for a, b in arcs:
        lists[a].append(b)
    return lists


def least_topological_order(after: Sequence[Sequence[int]]) -> list[int]:
    """Take the least available vertex in turn. The result is short if the digraph has a cycle."""
    waiting = [0] * len(after)
    for targets in after:
        for b in targets:
            waiting[b] += 1
    ready = [x for x, count in enumerate(waiting) if not count]
    order = []
    while ready:
        order.append(heappop(ready))
        for b in after[order[-1]]:
            waiting[b] -= 1
            if not waiting[b]:
                heappush(ready, b)
    return order


def positions(order: Sequence[int]) -> list[int]:
    """Return the inverse of a permutation of 0..n-1."""
    result = [0] * len(order)
    for i, x in enumerate(order):
        result[x] = i
    return result


def is_linear_extension(order: Sequence[int], n: int, covers: Iterable[Pair]) -> bool:
    """Tell whether ``order`` lists each of 0..n-1 once, after all those below it."""
    if sorted(order) != list(range(n)):
        return False
    place = positions(order)
    return all(place[a] < place[b] for a, b in covers)


@dataclass(frozen=True)
class Diagram:
    """The elements are 0..n-1. In a cover ``(a, b)``, b is above a; it is strict if ``a > b``."""

    n: int
    covers: tuple[Pair, ...]

    @classmethod
    def of(cls, n: int, covers: Iterable[Pair]) -> Diagram:
        """Sort the covers, so that equal diagrams compare equal."""
        return cls(n, tuple(sorted(covers)))

    def __reduce__(self) -> tuple[type[Diagram], tuple[int, tuple[Pair, ...]]]:
        return Diagram, (self.n, self.covers)

    @cached_property
    def above(self) -> list[list[int]]:
        """The upper covers of each element."""
        return successors(self.n, self.covers)

    @cached_property
    def below(self) -> list[list[int]]:
        """The lower covers of each element."""
        return successors(self.n, ((b, a) for a, b in self.covers))

    @cached_property
    def extension(self) -> list[int]:
        """The lexicographically least linear extension."""
        return least_topological_order(self.above)

    def is_natural(self) -> bool:
        return all(a < b for a, b in self.covers)

    def is_strict(self) -> bool:
        return all(a > b for a, b in self.covers)

    def renumbered(self, number: Sequence[int] | Mapping[int, int]) -> Diagram:
        """Give each element x the label ``number[x]``."""
        return Diagram.of(self.n, ((number[a], number[b]) for a, b in self.covers))

    def natural(self) -> Diagram:
        return self if self.is_natural() else self.renumbered(positions(self.extension))

    def complement(self) -> Diagram:
        return self.renumbered(range(self.n - 1, -1, -1))

    def rotated(self) -> Diagram:
        """Turn the diagram upside down; strict covers stay strict, and x becomes n - 1 - x."""
        last = self.n - 1
        return Diagram.of(self.n, ((last - b, last - a) for a, b in self.covers))

    def restricted(self, convex: Iterable[int]) -> Diagram:
        """Return the diagram of a convex subset."""
        number = {x: i for i, x in enumerate(sorted(convex))}
        above = self.above
        return Diagram.of(
            len(number), ((i, number[b]) for a, i in number.items() for b in above[a] if b in number)
        )
