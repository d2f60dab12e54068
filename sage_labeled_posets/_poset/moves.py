"""Random posets, and small random changes to them."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from .diagram import Diagram
from .ideals import members


class Order(NamedTuple):
    """For each element, the bit mask of all those above it."""

    above: tuple[int, ...]

    @classmethod
    def of(cls, diagram: Diagram) -> Order:
        above = [0] * diagram.n
        for a in reversed(diagram.extension):
            for b in diagram.above[a]:
                above[a] |= above[b] | 1 << b
        return cls(tuple(above))

    @classmethod
    def random(cls, n: int, rng: Random) -> Order:
        order = cls((0,) * n)
        for _ in range(_below(rng, 2 * n + 1) if n > 1 else 0):
            order = order.joined(*_two(rng, n))
        return order

    def diagram(self, labeling: str) -> Diagram:
        """With the labeling ``"all"``, the elements are their own labels."""
        n, covers = len(self.above), self._covers()
        if labeling == "all":
            return Diagram(n, tuple(covers))
        order = sorted(range(n), key=lambda x: self.above[x].bit_count(), reverse=labeling == "natural")
        label = dict(zip(order, range(n)))
        return Diagram.of(n, ((label[a], label[b]) for a, b in covers))

    def _covers(self) -> list[tuple[int, int]]:
        covers = []
        for a, mask in enumerate(self.above):
            nearest = mask
            for b in members(mask):
                nearest &= ~self.above[b]
            covers += [(a, b) for b in members(nearest)]
        return covers

    def moved(self, rng: Random, relabel: bool) -> Order:
        """Add a relation, drop a cover, move an element beside another, or perhaps swap two labels."""
        moves = [self.joined, self._without_a_cover, self._beside] + ([self._swapped] if relabel else [])
        for _ in range(20 if len(self.above) > 1 else 0):
            if (order := moves[_below(rng, len(moves))](*_two(rng, len(self.above)))) != self:
                return order
        return self

    def joined(self, a: int, b: int) -> Order:
        if self.above[b] >> a & 1:
            return self
        more = self.above[b] | 1 << b
        return Order(
            tuple(mask | more if x == a or mask >> a & 1 else mask for x, mask in enumerate(self.above))
        )

    def _without_a_cover(self, a: int, b: int) -> Order:
        """The two elements only choose the cover."""
        if not (covers := self._covers()):
            return self
        lower, upper = covers[(a * len(self.above) + b) % len(covers)]
        return Order(tuple(mask & ~(1 << upper) if x == lower else mask for x, mask in enumerate(self.above)))

    def _beside(self, a: int, b: int) -> Order:
        above = [mask | (1 << a) if mask >> b & 1 else mask & ~(1 << a) for mask in self.above]
        above[a] = above[b]
        return Order(tuple(above))

    def _swapped(self, a: int, b: int) -> Order:
        both = 1 << a | 1 << b
        above = [mask ^ both if (mask & both).bit_count() == 1 else mask for mask in self.above]
        above[a], above[b] = above[b], above[a]
        return Order(tuple(above))


def _below(rng: Random, count: int) -> int:
    """Python keeps the stream of ``random()``, alone of its methods, the same in every version."""
    return int(rng.random() * count)


def _two(rng: Random, n: int) -> tuple[int, int]:
    a = _below(rng, n)
    return a, (a + 1 + _below(rng, n - 1)) % n
