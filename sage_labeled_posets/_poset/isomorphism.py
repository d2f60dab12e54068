"""Isomorphism that keeps strict and weak covers, where Sage's graphs are not at hand."""

from __future__ import annotations

from collections import Counter

from . import decompose
from .diagram import Diagram

Colours = list[int]


def signature(diagram: Diagram) -> int:
    """Return a number on which isomorphic diagrams agree, within one process."""
    return hash(tuple(sorted(_refined(diagram, [0] * diagram.n))))


def are_isomorphic(first: Diagram, second: Diagram) -> bool:
    left = [second.restricted(part) for part in decompose.components(second)]
    for part in map(first.restricted, decompose.components(first)):
        match = next((other for other in left if _connected(part, other)), None)
        if match is None:
            return False
        left.remove(match)
    return not left


def _refined(diagram: Diagram, colours: Colours) -> Colours:
    """Split the colours by those of the neighbours, until none splits."""
    while True:
        finer = [
            hash((colour, *(tuple(sorted((x > y, colours[y]) for y in row)) for row in (up, down))))
            for x, (colour, up, down) in enumerate(zip(colours, diagram.above, diagram.below))
        ]
        if len(set(finer)) <= len(set(colours)):
            return finer
        colours = finer


def _connected(first: Diagram, second: Diagram) -> bool:
    """Give one element a colour of its own, and try each match for it. Colours only guide the search."""
    if first == second:
        return True
    if (first.n, len(first.covers)) != (second.n, len(second.covers)):
        return False
    stack = [([0] * first.n, [0] * first.n)]
    while stack:
        mine, theirs = map(_refined, (first, second), stack.pop())
        if (sizes := Counter(mine)) != Counter(theirs):
            continue
        image = dict(zip(*(sorted(range(first.n), key=side.__getitem__) for side in (mine, theirs))))
        if {(image[a], image[b], a > b) for a, b in first.covers} == {
            (a, b, a > b) for a, b in second.covers
        }:
            return True
        if (x := next((x for x, colour in enumerate(mine) if sizes[colour] > 1), None)) is not None:
            stack += [(_marked(mine, x), _marked(theirs, y)) for y in range(first.n) if theirs[y] == mine[x]]
    return False


def _marked(colours: Colours, x: int) -> Colours:
    return [hash((colour, y == x)) for y, colour in enumerate(colours)]
