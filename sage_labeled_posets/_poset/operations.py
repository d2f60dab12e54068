"""Operations on labeled posets that keep their labels."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .._runtime.arguments import brief
from .diagram import Diagram
from .presentation import Labeled, Presentation, hashable


def complement(poset: Labeled) -> Labeled:
    return Labeled(poset.diagram.complement(), poset.elements[::-1], poset.labels)


def relabeled(poset: Labeled, labeling: Any) -> Labeled:
    names = poset.elements
    return Presentation(names, ((names[a], names[b]) for a, b in poset.diagram.covers)).labeled(labeling)


def dual(poset: Labeled) -> Labeled:
    reverse = Diagram.of(poset.diagram.n, ((b, a) for a, b in poset.diagram.covers))
    return Labeled(reverse, poset.elements, poset.labels)


def renamed(poset: Labeled, names: Sequence[Any]) -> Labeled:
    """Give the elements new names, listed by increasing label."""
    old: dict[Any, Any] = {}
    for element, name in zip(poset.elements, map(hashable, names)):
        if old.setdefault(name, element) is not element:
            raise ValueError(
                f"{brief(old[name])} and {brief(element)} would both be named {brief(name)}: "
                "give each element a name of its own"
            )
    return Labeled(poset.diagram, tuple(names), poset.labels)


def convex_part(poset: Labeled, subset: Iterable[int]) -> Labeled:
    kept = sorted(subset)
    return _part(poset, kept, poset.diagram.restricted(kept))


def induced(poset: Labeled, subset: Iterable[int]) -> Labeled:
    """Return any subposet. Its covers may be relations that passed through other elements."""
    chosen, diagram = set(subset), poset.diagram
    nearest: dict[int, set[int]] = {}  # the chosen elements that each one reaches first, going down
    relations = []
    for x in diagram.extension:
        nearest[x] = set().union(*(nearest[y] for y in diagram.below[x]))
        if x in chosen:
            relations += [(y, x) for y in nearest[x]]
            nearest[x] = {x}
    return _part(poset, sorted(chosen), Presentation(chosen, relations).labeled().diagram)


def _part(poset: Labeled, kept: list[int], diagram: Diagram) -> Labeled:
    return Labeled(diagram, tuple(poset.elements[x] for x in kept), tuple(poset.labels[x] for x in kept))


def combined(first: Labeled, second: Labeled, *, stacked: bool, strict: bool = False) -> Labeled:
    """Return the disjoint union on the pairs (0, x) and (1, y), or if ``stacked`` the ordinal sum.

    The labels become 1..n. Those of ``first`` are the smaller ones, unless the cut is ``strict``.
    """
    low, high = first.diagram, second.diagram
    shifts = (high.n, 0) if strict else (0, low.n)
    covers = [(a + shift, b + shift) for part, shift in zip((low, high), shifts) for a, b in part.covers]
    if stacked:
        tops = [a + shifts[0] for a in range(low.n) if not low.above[a]]
        covers += [(a, b + shifts[1]) for b in range(high.n) if not high.below[b] for a in tops]
    names = [(0, x) for x in first.elements], [(1, y) for y in second.elements]
    elements = (*names[1], *names[0]) if strict else (*names[0], *names[1])
    return Labeled(Diagram.of(len(elements), covers), elements, tuple(range(1, len(elements) + 1)))
