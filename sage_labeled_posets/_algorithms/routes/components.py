"""The splitting recursion over connected up-sets, on the poset or on its rotation."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from ..._native import _kernel
from ..._poset import dimensions, ideals
from ..._poset.diagram import Diagram
from ..._runtime.arguments import about
from ..._runtime.work import OverBudget, Work
from .. import lattice
from .plan import ModularPlan, Summary

_BYTES_PER_UP_SET = 250  # the least, on a poset large enough for this to matter
_SLOT_COST = 100


class _Side:
    """The search on one of the two diagrams."""

    def __init__(self, diagram: Diagram, work: Work) -> None:
        self._diagram, self._work = diagram, work
        self.done = False
        self.found = self.slots = 0
        self._look_ahead = diagram.n**2 // 16  # past this many up-sets, a better bound is worth its time
        self.at_least = _up_sets_by_levels(diagram)

    @cached_property
    def kernel(self) -> _kernel.Components:
        return _kernel.Components(self._work.control, self._diagram.n, self._diagram.covers)

    def fits(self) -> bool:
        return self.done or self.at_least * _BYTES_PER_UP_SET <= self._work.budget

    def explore(self) -> None:
        before = self.found
        self.done = self.kernel.explore(512 + before + before // 4)
        self.found, self.slots = self.kernel.up_sets(), self.kernel.slots()
        self.at_least = max(self.at_least, self.found)
        if self.found > self._look_ahead and not self.done:
            self._look_ahead = 64 * self.found
            self.at_least = max(
                self.at_least, _up_sets_around_a_core(self._diagram, self._work, 8 * self.found)
            )


class Components(ModularPlan):
    """Both diagrams are searched in turn, and the first to end is taken."""

    def __init__(self, diagram: Diagram, work: Work, terms: int) -> None:
        super().__init__(diagram, work, terms)
        self.surveyed = False
        self._keep([_Side(diagram, work), _Side(diagram.rotated(), work)])

    def _keep(self, sides: list[_Side]) -> None:
        self._sides = sorted((side for side in sides if side.fits()), key=lambda side: side.at_least)
        if not self._sides:
            raise OverBudget(
                f"the poset has at least {about(min(side.at_least for side in sides))} connected up-sets"
            )

    def cost(self) -> float:
        side = self._sides[0]
        slots = side.at_least * max(3, side.slots / max(side.found, 1))
        return self.diagram.n**2 / 8 + slots * (_SLOT_COST + 6 * self.passes * self.vectors)

    def survey(self) -> float:
        side = self._sides[0]
        before = side.slots
        try:
            side.explore()
        except MemoryError:
            if len(self._sides) == 1:
                raise OverBudget(f"the poset has at least {about(side.at_least)} connected up-sets") from None
            del self._sides[0]
        self.surveyed = side.done
        self._keep([side] if side.done else self._sides)
        return (side.slots - before) * _SLOT_COST

    def summary(self) -> Summary:
        return Summary("components", self._sides[0].at_least, "connected up-sets")

    def residues(self, count: int, primes: list[int]) -> bytes:
        self.finish_survey()
        return self._sides[0].kernel.run(primes, count)


def _up_sets_by_levels(diagram: Diagram) -> int:
    """Bound the connected up-sets from below: any part of an antichain under one component may join it."""
    by_depth: dict[int, list[int]] = {}
    for x, depth in enumerate(dimensions.depths(diagram)):
        by_depth.setdefault(depth, []).append(x)
    leader = list(range(diagram.n))

    def find(x: int) -> int:
        while leader[x] != x:
            leader[x] = leader[leader[x]]
            x = leader[x]
        return x

    widest = 0
    for depth in range(1, len(by_depth)):
        under = Counter(c for x in by_depth[depth] for c in {find(y) for y in diagram.above[x]})
        widest = max(widest, *under.values())
        for x in by_depth[depth]:
            for y in diagram.above[x]:
                leader[find(y)] = find(x)
    return max(1 << widest, diagram.n)


def _up_sets_around_a_core(diagram: Diagram, work: Work, nodes: int) -> int:
    """Bound the connected up-sets from below: any up-set of what lies under a connected one may join it.

    The core grows greedily, to have as much as possible under it.
    """
    up, under = [1 << x for x in range(diagram.n)], [1 << x for x in range(diagram.n)]
    for x in diagram.extension:
        for y in diagram.above[x]:
            under[y] |= under[x]
    for x in reversed(diagram.extension):  # now ``under`` becomes all that lies under the filter of x
        for y in diagram.above[x]:
            up[x] |= up[y]
            under[x] |= under[y]
    core = reach = 0
    choices = list(range(diagram.n))
    while choices:

        def gain(x: int, core: int = core, reach: int = reach) -> float:
            return (under[x] & ~reach).bit_count() / (up[x] & ~core).bit_count()

        if gain(best := max(choices, key=gain)) <= 1 and core:
            break
        core, reach = core | up[best], reach | under[best]
        choices = list(ideals.members(reach & ~core))
    return lattice.ideals_counted_briefly(diagram.restricted(ideals.members(reach & ~core)), work, nodes)
