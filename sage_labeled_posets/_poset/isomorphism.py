"""Isomorphism that keeps strict and weak covers.

Both diagrams are coloured together, and colours are split by those of the neighbours. Where that ends, what
is left falls into parts that are matched one by one, or else one element is tried against each match for it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable
from typing import Any

from .diagram import Diagram

Colours = dict[int, int]  # of some elements of one diagram
Search = Generator[
    tuple[Colours, Colours], bool, bool
]  # yields the smaller questions, and hears their answers

_ROUNDS = 8


def signature(diagram: Diagram) -> int:
    """Return a number on which isomorphic diagrams agree, within one process."""
    neighbours, colours = _neighbours(diagram, 0), [0] * diagram.n
    for _ in range(_ROUNDS):
        distinct = len(set(colours))
        colours = [
            hash((colour, *sorted((kind, colours[y]) for y, kind in row.items())))
            for colour, row in zip(colours, neighbours)
        ]
        if len(set(colours)) in (distinct, diagram.n):
            break
    return hash(tuple(sorted(colours)))


def are_isomorphic(first: Diagram, second: Diagram) -> bool:
    n = first.n
    if first == second or (n, len(first.covers)) != (second.n, len(second.covers)):
        return first == second
    graph = _Pair(_neighbours(first, 0) + _neighbours(second, n))
    stack = [graph.search(dict.fromkeys(range(n), 0), dict.fromkeys(range(n, 2 * n), 0))]
    answer: Any = None
    while stack:  # a recursion, but of any depth
        try:
            stack.append(graph.search(*stack[-1].send(answer)))
            answer = None
        except StopIteration as ended:
            stack.pop()
            answer = ended.value
    return answer


def _neighbours(diagram: Diagram, first: int) -> list[dict[int, int]]:
    """Number the elements from ``first``, and give the four kinds of neighbour: above or below,
    weak or strict.
    """
    rows: list[dict[int, int]] = [{} for _ in range(diagram.n)]
    for a, b in diagram.covers:
        rows[a][first + b], rows[b][first + a] = (0, 1) if a < b else (2, 3)
    return rows


class _Pair:
    def __init__(self, neighbours: list[dict[int, int]]) -> None:
        self._neighbours = neighbours

    def search(self, mine: Colours, theirs: Colours) -> Search:
        colours = self._refined({**mine, **theirs})
        mine, theirs = {x: colours[x] for x in mine}, {y: colours[y] for y in theirs}
        sizes = Counter(mine.values())
        if sizes != Counter(theirs.values()):
            return False
        if len(sizes) == len(mine):
            return True
        my_parts, their_parts = self._parts(mine), self._parts(theirs)
        if len(my_parts) == len(their_parts) == 1:
            x = min((x for x in mine if sizes[mine[x]] > 1), key=lambda x: sizes[mine[x]])
            # Twins have the same neighbours, and one of them stands for all.
            for y in {
                frozenset(self._neighbours[y].items()): y for y in theirs if theirs[y] == mine[x]
            }.values():
                if (yield {**mine, x: -1}, {**theirs, y: -1}):
                    return True
            return False
        unmatched = defaultdict(list)
        for part in their_parts:
            unmatched[tuple(sorted(part.values()))].append(part)
        for part in my_parts:
            others = unmatched[tuple(sorted(part.values()))]
            for i in reversed(range(len(others))):
                if len(part) == 1 or (yield part, others[i]):
                    del others[i]
                    break
            else:
                return False
        return True

    def _refined(self, colours: Colours) -> Colours:
        """Split the colours until equal ones have equally many neighbours of each kind and colour."""
        cells = list(_classes(colours, colours).values())
        colours = {x: i for i, cell in enumerate(cells) for x in cell}
        waiting = set(range(len(cells)))
        while waiting:
            counts: Colours = defaultdict(int)  # those of the four kinds, side by side in one integer
            for x in cells[waiting.pop()]:
                for y, kind in self._neighbours[x].items():
                    if y in colours:
                        counts[y] += 1 << (32 * kind)
            for old, touched in _classes(counts, colours).items():
                cells[old] -= touched
                pieces = sorted(filter(None, [cells[old], *_classes(touched, counts).values()]), key=len)
                cells[old] = pieces.pop()  # the others tell whatever the largest would
                for piece in pieces:
                    colours.update(dict.fromkeys(piece, len(cells)))
                    waiting.add(len(cells))
                    cells.append(piece)
        return colours

    def _parts(self, colours: Colours) -> list[Colours]:
        """Split where the covers between two colours are all there, or none is."""
        cells, unseen, parts = _classes(colours, colours), set(colours), []
        while unseen:
            part = [unseen.pop()]
            for x in part:
                kinds = {y: (kind, colours[y]) for y, kind in self._neighbours[x].items() if y in colours}
                for (_, colour), joined in _classes(kinds, kinds).items():
                    fewer = joined if 2 * len(joined) <= len(cells[colour]) else cells[colour] - joined
                    part += fewer & unseen
                    unseen -= fewer
            parts.append({x: colours[x] for x in part})
        return parts


def _classes(elements: Iterable[int], key: dict[int, Any]) -> dict[Any, set[int]]:
    classes = defaultdict(set)
    for x in elements:
        classes[key[x]].add(x)
    return classes
