"""Splitting at disjoint unions and ordinal sums. Each piece that is left is planned in its turn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..._poset import decompose, dimensions
from ..._poset.diagram import Diagram
from ..._runtime.progress import track
from ..queries.query import LAST_RESORT, OrdinalSum, Query, Split, Union
from ..summary import Summary
from .route import NotApplicable, Route

_POINT = Diagram(1, ())


class Planner(Protocol):
    def ask(self, query: Query) -> Any: ...
    def plan(self, query: Query) -> Summary: ...


class _Parts:
    """A diagram's components, or else its ordinal summands."""

    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self.sets, self._strict = decompose.components(diagram), None
        self.worth_splitting = len(self.sets) != 1
        if len(self.sets) == 1:
            self.sets, self._strict = decompose.summands(diagram)
            # The tree route is quicker than many small splits, so a tree is split only if that halves it.
            is_tree = len(diagram.covers) == diagram.n - 1
            largest = diagram.n // 2 if is_tree else diagram.n - 1
            self.worth_splitting = max(map(len, self.sets)) <= largest
        self._diagrams: list[Diagram] = []
        self._whole: Union | OrdinalSum | None = None

    def split(self, query: Query) -> tuple[list[Diagram], Split | None]:
        if self._whole is None:
            n, window = self._diagram.n, dimensions.window(self._diagram)
            parts = (self._diagram.restricted(part) if len(part) > 1 else _POINT for part in self.sets)
            if self._strict is None:
                times = Counter(parts)
                self._diagrams = list(times)
                self._whole = Union(n, window, [part.n for part in times], list(times.values()))
            else:
                self._diagrams = list(parts)
                self._whole = OrdinalSum(n, window, list(map(len, self.sets)), self._strict)
        if isinstance(self._whole, Union):
            return self._diagrams, query.over_union(self._whole)
        return self._diagrams, query.over_ordinal_sum(self._whole)


class _Piece(NamedTuple):
    diagram: Diagram
    query: Query
    may_split: bool  # whether its planner may come back to this route


class _Sum(NamedTuple):
    join: Callable[[list[Any]], Any]
    cost: float
    parts: list[int]  # the number of each


class Sums(Route):
    """No piece is planned before its turn, so only one at a time holds memory."""

    def __init__(self, diagram: Diagram, planner: Callable[[Diagram, bool], Planner]) -> None:
        super().__init__(diagram)
        self._parts, self._planner = _Parts(diagram), planner
        if len(self._parts.sets) == 1:
            raise NotApplicable(
                "needs a disjoint union, or an ordinal sum whose covers across the cut are all weak or all "
                "strict, and this poset is neither"
            )
        self._surveyed: dict[Query, float] = {}

    def answers(self, query: Query) -> bool:
        try:
            return self._parts.split(query)[1] is not None
        except MemoryError:
            return True

    def _own_cost(self, query: Query) -> float:
        split = self._parts.split(query)[1]
        assert split
        return split.cost if self._parts.worth_splitting or split.cost else LAST_RESORT

    def is_surveyed(self, query: Query) -> bool:
        return query in self._surveyed or self._own_cost(query) in (0, LAST_RESORT)

    def survey(self, query: Query) -> float:
        self._surveyed[query] = 1e9 * (self.summary(query).seconds or 0)
        return 20_000 * self.diagram.n

    def cost(self, query: Query) -> float:
        return self._surveyed.get(query) or self._own_cost(query)

    def _tree(self, query: Query) -> list[_Sum | _Piece]:
        """List each sum before its parts, so that nesting needs no recursion.

        Under a split that always pays, one that may not is left to the planner of that piece.
        """
        splits_all = 0 < self._own_cost(query) < LAST_RESORT
        nodes: list[_Sum | _Piece] = []
        waiting, count = {0: (self.diagram, query)}, 1
        while waiting:
            diagram, query = waiting.pop(len(nodes))
            parts = _Parts(diagram) if nodes else self._parts
            if nodes and not parts.worth_splitting:
                nodes.append(_Piece(diagram, query, False))
                continue
            diagrams, split = parts.split(query)
            if split is None or (nodes and split.cost and not splits_all):
                nodes.append(_Piece(diagram, query, not splits_all))
                continue
            numbers: dict[tuple[Diagram, Query], int] = {}
            asked = [numbers.setdefault(pair, count + len(numbers)) for pair in zip(diagrams, split.queries)]
            waiting.update({number: pair for pair, number in numbers.items()})
            count += len(numbers)
            nodes.append(_Sum(split.join, split.cost if split.cost < LAST_RESORT else 0, asked))
        return nodes

    def summary(self, query: Query) -> Summary:
        nodes = self._tree(query)
        pieces = [node for node in nodes if isinstance(node, _Piece) and node.diagram.n > 1]
        plans = [self._planner(piece.diagram, piece.may_split).plan(piece.query) for piece in pieces]
        joining = sum(node.cost + 5000 * len(node.parts) for node in nodes if isinstance(node, _Sum))
        summary = Summary("sums", len(self._parts.sets), "parts", tuple(sorted(plans, key=lambda s: -s.size)))
        memory = max((plan.bytes or 0 for plan in plans), default=0)
        return summary.plus(
            joining / 1e9 + sum(plan.seconds or 0 for plan in plans), 300 * self.diagram.n + memory
        )

    def answer(self, query: Query) -> Any:
        nodes = self._tree(query)
        answers: dict[int, Any] = {}
        for number in track(range(len(nodes) - 1, -1, -1)):
            node = nodes.pop()
            if isinstance(node, _Piece):
                answers[number] = self._planner(node.diagram, node.may_split).ask(node.query)
            else:
                parts = {part: answers.pop(part) for part in set(node.parts)}
                answers[number] = node.join([parts[part] for part in node.parts])
        return answers[0]
