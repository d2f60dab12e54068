"""Splitting at disjoint unions and ordinal sums. Each piece that is left gets a plan of its own."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from ..._arithmetic import integers, polynomials
from ..._poset import decompose, dimensions
from ..._poset.diagram import Diagram
from ..._runtime.progress import track
from ..._runtime.work import Work
from .plan import NotApplicable, Plan, Summary, by_window
from .tree import is_forest

T = TypeVar("T")
Planner = Callable[[Diagram, Work, int], Plan]


class _Sum(NamedTuple):
    n: int
    window: dimensions.Window
    strict_cuts: int | None  # None for a disjoint union
    parts: list[tuple[int, int, int]]  # for each distinct part: its number, its size, and how often it occurs


def _split(diagram: Diagram) -> tuple[list[list[int]], int | None]:
    if len(parts := decompose.components(diagram)) != 1:
        return parts, None
    parts, cuts = decompose.summands(diagram)
    return parts, sum(cuts)


def _stays_whole(diagram: Diagram, parts: list[list[int]]) -> bool:
    """A tree is split only if that halves it, since the tree route is quicker than many small splits."""
    is_tree = len(diagram.covers) == diagram.n - 1 and is_forest(diagram)
    return len(parts) == 1 or (is_tree and 2 * max(map(len, parts)) > diagram.n)


class Sums(Plan):
    """The pieces stand in one list, each sum before its parts, so nesting needs no recursion."""

    def __init__(self, diagram: Diagram, work: Work, terms: int, planner: Planner) -> None:
        super().__init__(diagram, work, terms)
        self._first_split = _split(diagram)
        if len(self._first_split[0]) == 1:
            raise NotApplicable(
                "the algorithm 'sums' needs a disjoint union, or an ordinal sum whose covers across the cut "
                "are all weak or all strict, and this poset is neither: choose 'auto'"
            )
        self.surveyed = False
        self._cost = math.inf if _stays_whole(diagram, self._first_split[0]) else 0
        self._planner = planner
        self._pieces: list[_Sum | Plan] = []

    def cost(self) -> float:
        return self._cost

    def survey(self) -> float:
        waiting: dict[int, Diagram] = {0: self.diagram}
        count = 1
        while waiting:
            diagram = waiting.pop(len(self._pieces))
            parts, cuts = _split(diagram) if self._pieces else self._first_split
            if self._pieces and _stays_whole(diagram, parts):
                self._pieces.append(self._planner(diagram, self.work, self._terms))
                continue
            distinct = list(enumerate(Counter(map(diagram.restricted, parts)).items(), count))
            count += len(distinct)
            waiting.update((number, part) for number, (part, _) in distinct)
            rows = [(number, part.n, times) for number, (part, times) in distinct]
            self._pieces.append(_Sum(diagram.n, dimensions.window(diagram), cuts, rows))
        self.surveyed = True
        return 0

    def summary(self) -> Summary:
        plans = [piece.summary() for piece in self._pieces if isinstance(piece, Plan) and piece.diagram.n > 1]
        return Summary(
            "sums", len(self._first_split[0]), "parts", tuple(sorted(plans, key=lambda s: -s.size))
        )

    def _fold(self, on_plan: Callable[[Plan], T], on_sum: Callable[[_Sum, list[T]], T], top: int = 0) -> T:
        """Evaluate the piece ``top`` from its parts up."""
        self.finish_survey()
        numbers = [top]
        for number in numbers:
            if isinstance(piece := self._pieces[number], _Sum):
                numbers += [part for part, _, _ in piece.parts]
        results: dict[int, T] = {}
        for number in track(numbers[::-1]):
            piece = self._pieces[number]
            if isinstance(piece, Plan):
                results[number] = on_plan(piece)
            else:
                results[number] = on_sum(piece, [results.pop(part) for part, _, _ in piece.parts])
        return results[top]

    def descents(self, terms: int) -> list[int]:
        return self._fold(lambda plan: plan.descents(terms), partial(self._descents_of_sum, terms))

    def _descents_of_sum(self, terms: int, whole: _Sum, parts: list[list[int]]) -> list[int]:
        if whole.strict_cuts is not None:
            factors = [W for W, (_, _, times) in zip(parts, whole.parts) if W != [1] for _ in range(times)]
            bits = sum(sum(W).bit_length() for W in factors)
            self.work.require_integers(whole.window.high - whole.window.low + 1, bits, "the coefficients")
            return polynomials.trimmed(([0] * whole.strict_cuts + polynomials.product(factors))[:terms])

        def first_terms(count: int) -> list[int]:
            self.work.require_integers(count, whole.n * (1 + math.log2(count)), "the coefficients")
            columns = [
                polynomials.values_from_descents(n, W, count) for W, (_, n, _) in zip(parts, whole.parts)
            ]
            powers = [times for _, _, times in whole.parts]
            values = [
                integers.product(map(pow, (column[i] for column in columns), powers))
                for i in track(range(count))
            ]
            return polynomials.descents_from_values(whole.n, values)

        return by_window(whole.window, terms, first_terms)

    def value(self, m: int) -> int:
        if self._first_split[1] is not None:
            return super().value(m)
        # Over a disjoint union the values multiply, so no W of the whole is needed.
        self.finish_survey()
        self.work.require_integers(1, self.diagram.n * math.log2(m), "the value")
        whole = self._pieces[0]
        assert isinstance(whole, _Sum)
        return integers.product(self._value_of(number, n, m) ** times for number, n, times in whole.parts)

    def _value_of(self, number: int, n: int, m: int) -> int:
        piece = self._pieces[number]
        if isinstance(piece, Plan):
            return piece.value(m)
        W = self._fold(lambda plan: plan.descents(m), partial(self._descents_of_sum, m), number)
        return polynomials.value_from_descents(n, W, m)

    def extensions(self) -> int:
        def of_sum(whole: _Sum, counts: list[int]) -> int:
            total = integers.product(count**times for count, (_, _, times) in zip(counts, whole.parts))
            if whole.strict_cuts is not None:
                return total
            shuffles = integers.product(math.factorial(n) ** times for _, n, times in whole.parts)
            return total * (math.factorial(whole.n) // shuffles)

        return self._fold(lambda plan: plan.extensions(), of_sum)
