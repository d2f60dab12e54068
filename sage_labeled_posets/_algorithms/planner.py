"""The table of routes, and the choice among them."""

from __future__ import annotations

import math
from collections.abc import Callable

from .._poset.diagram import Diagram
from .._runtime.arguments import checked_choice
from .._runtime.work import OverBudget, Work
from .routes.components import Components
from .routes.plan import NotApplicable, Plan
from .routes.recursion import Recursion
from .routes.sums import Sums
from .routes.sweep import Sweep
from .routes.tree import Tree

# Dispatch, the error for an unknown name and the test that all routes agree read this table. The planner
# takes the first row that is cheap enough without looking at the others.
ROUTES: dict[str, Callable[[Diagram, Work, int], Plan]] = {
    "sweep": Sweep,
    "sums": lambda diagram, work, terms: Sums(diagram, work, terms, _cheapest),
    "tree": Tree,
    "components": Components,
    "recursion": Recursion,
}

_GOOD_ENOUGH = 300_000  # nanoseconds that no further search could repay
_PATIENCE = 0.3  # the part of the best known cost that may go into looking for a better route


def algorithms() -> tuple[str, ...]:
    return "auto", *ROUTES


def plan(diagram: Diagram, algorithm: str, work: Work, terms: int) -> Plan:
    """Return a plan for the first ``terms`` terms of W. A named algorithm never falls back."""
    if checked_choice(algorithm, "algorithm", algorithms()) == "auto":
        return _cheapest(diagram, work, terms)
    return ROUTES[algorithm](diagram, work, terms)


def _cheapest(diagram: Diagram, work: Work, terms: int) -> Plan:
    """Survey the route with the least lower bound, until a surveyed one is cheapest or near enough."""
    plans, reasons = [], []
    for route in ROUTES.values():
        try:
            plan = route(diagram, work, terms)
            while not plan.surveyed and 0 < plan.cost() < _GOOD_ENOUGH:
                plan.survey()
            if plan.cost() < _GOOD_ENOUGH:
                return plan
            plans.append(plan)
            del plan  # so that dropping it from the list frees its memory
        except NotApplicable:
            pass
        except MemoryError as error:
            reasons.append(str(error))
    spent = 0.0
    while plans := sorted((plan for plan in plans if plan.cost() < math.inf), key=lambda plan: plan.cost()):
        best = next((plan for plan in plans if plan.surveyed), None)
        if best and (best is plans[0] or spent > _PATIENCE * best.cost()):
            return best
        try:
            spent = (spent + plans[0].survey()) * bool(best)
        except MemoryError as error:
            reasons.append(str(error))
            del plans[0]
    raise OverBudget(", and ".join(filter(None, reasons)) or "no route fits")
