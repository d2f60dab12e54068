"""The table of routes, and the choice among them."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from .._native import _batch
from .._poset.diagram import Diagram
from .._runtime import work
from .._runtime.arguments import checked_choice
from .queries import Descents, Query
from .queries.query import Sizes
from .routes.components import Components
from .routes.counting import Counting
from .routes.determinant import determinant
from .routes.elimination import Elimination
from .routes.recursion import Recursion
from .routes.route import NotApplicable, Route
from .routes.sums import Sums
from .routes.sweep import Sweep
from .routes.tree import Tree
from .summary import Summary
from .ways import Plan, Way, ways

T = TypeVar("T")

# The planner takes the first row that is cheap enough without looking at the others.
ROUTES: dict[str, Callable[[Diagram], Route]] = {
    "sweep": Sweep,
    "sums": lambda diagram: Sums(diagram, lambda piece, may_split: Planner(piece, may_split=may_split)),
    "tree": Tree,
    "determinant": lambda diagram: determinant(diagram, lambda other: Planner(other, "determinant")),
    "components": Components,
    "elimination": Elimination,
    "counting": lambda diagram: Counting(diagram, Planner),
    "recursion": Recursion,
}

# Up to this many elements and ideals, the batch kernel's sweep is quicker than any planning.
_SMALL, _FEW_IDEALS = 20, 4096
_GOOD_ENOUGH = 300_000  # nanoseconds that no further search could repay
_PATIENCE = 0.3  # the part of the best known cost that may go into looking for a better route


def algorithms() -> tuple[str, ...]:
    return "auto", *ROUTES


class Planner:
    """Answers queries on one diagram, inside a ``Work``. A named algorithm never falls back to another."""

    def __init__(self, diagram: Diagram, algorithm: str = "auto", *, may_split: bool = True) -> None:
        self.diagram, self.algorithm = diagram, checked_choice(algorithm, "algorithm", algorithms())
        self.automatic, self._may_split = algorithm == "auto", may_split
        self._sizes = Sizes(diagram)
        self._descents: list[int] | None = None  # all of W, once a query has passed through it

    def on(self, diagram: Diagram) -> Planner:
        """Return a planner of the same kind for another diagram."""
        return self if diagram is self.diagram else type(self)(diagram, self.algorithm)

    def ask(self, query: Query) -> Any:
        if self.automatic and (self._descents or self.diagram.n <= _SMALL):
            answered, answer = self._without_planning(query)
            if answered:
                return answer
        return _Search(self, query).first_that_fits(lambda plan: plan.answer(self._hear))

    def plan(self, query: Query) -> Summary:
        return _Search(self, query).first_that_fits(Plan.summary)

    def _hear(self, query: Query, answer: Any) -> None:
        if isinstance(query, Descents) and query.terms >= self.diagram.n:
            self._descents = answer

    def _without_planning(self, query: Query) -> tuple[bool, Any]:
        """Follow the first reductions, to a W that is known or to a list of the batch kernel."""
        if isinstance(query, Descents) and self._descents:
            return True, query.of_kernel_list(self._descents)
        n = self.diagram.n
        if query.kernel_list and n <= _SMALL and work.allows(200 * min(2**n, _FEW_IDEALS)):
            numbers = _batch.small_list(query.kernel_list, n, self.diagram.covers, _FEW_IDEALS)
            return (False, None) if numbers is None else (True, query.of_kernel_list(numbers))
        step = next((reduce(self._sizes) for reduce in query.reductions()), None)
        if step is None:
            return False, None
        answered, answer = self._without_planning(step.query)
        if not answered:
            return False, None
        work.require(step.memory, "its coefficients")
        return True, step.finish(answer)


class _Search:
    """The search for a route to one query."""

    def __init__(self, planner: Planner, query: Query) -> None:
        self._planner, self._query = planner, query
        self._ways: list[Way] = list(ways(query, planner._sizes))
        self._reasons: dict[str, str] = {}  # for each route that is out, why it does not fit
        self._crowded: list[str] = []  # those that did not fit while other surveys held memory

    def first_that_fits(self, use: Callable[[Plan], T]) -> T:
        names = [name for name in ROUTES if self._planner._may_split or name != "sums"]
        if not self._planner.automatic:
            self._check(self._planner.algorithm)
            names = [self._planner.algorithm]
        while True:
            chosen = self._cheapest([name for name in names if name not in self._reasons])
            if chosen is None and not self._crowded:
                raise work.OverBudget(self._refusal())
            if chosen is None:
                names = [self._crowded.pop()]
                del self._reasons[names[0]]
                continue
            try:
                return use(chosen[1])
            except MemoryError as error:
                self._reasons[chosen[0]] = str(error)
            del chosen  # with its memory

    def _refusal(self) -> str:
        parts = (part for reason in self._reasons.values() for part in reason.split(", and ") if part)
        distinct = {re.sub(r"[\d,.^]+", "", part): part for part in parts}  # some differ only in a number
        reasons = ", and ".join(list(distinct.values())[:3]) or "no route fits"
        return reasons if self._planner.automatic else f"{reasons}; algorithm='auto' may find another route"

    def _plan(self, name: str) -> Plan:
        route = ROUTES[name](self._planner.diagram)
        if self._planner.automatic and not route.automatic:
            raise NotApplicable("is never chosen")
        return Plan(route, self._query, self._planner._sizes, self._ways)

    def _obstacle(self, name: str) -> str:
        try:
            with suppress(MemoryError):  # that is the search's to report
                self._plan(name)
        except NotApplicable as error:
            return str(error)
        return ""

    def _check(self, name: str) -> None:
        if obstacle := self._obstacle(name):
            able = ", ".join(repr(other) for other in ROUTES if not self._obstacle(other))
            raise NotApplicable(f"the algorithm {name!r} {obstacle}: choose from 'auto', {able}")

    def _cheapest(self, names: list[str]) -> tuple[str, Plan] | None:
        """Survey the route with the least lower bound, until a surveyed one is cheapest or near enough."""
        plans: dict[str, Plan] = {}
        for name in names:
            try:
                plans[name] = self._plan(name)
            except NotApplicable:
                continue
            except MemoryError as error:
                self._reasons[name] = str(error)
                continue
            self._survey(plans, name, steps=0)
            while name in plans and plans[name].cost() < _GOOD_ENOUGH:
                if plans[name].is_surveyed():
                    return name, plans[name]
                self._survey(plans, name)
        spent = 0.0  # since some route was surveyed
        while plans:
            ranked = sorted(plans, key=lambda name: plans[name].cost())
            best = next((name for name in ranked if plans[name].is_surveyed()), None)
            if best and (best == ranked[0] or spent > _PATIENCE * plans[best].cost()):
                return best, plans[best]
            step = self._survey(plans, ranked[0])
            if best:
                spent += step
        return None

    def _survey(self, plans: dict[str, Plan], name: str, steps: int = 1) -> float:
        """Take a step of a survey and renew the cost, or drop the plan if it does not fit."""
        try:
            spent = plans[name].survey() if steps else 0
            plans[name].cost()
            return spent
        except MemoryError as error:
            self._reasons[name] = str(error)
        del plans[name]
        if plans and work.budget() - work.room() > work.budget() // 1000:
            self._crowded.append(name)
        return 0
