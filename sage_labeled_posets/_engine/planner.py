"""The table of routes, and the choice among them."""

from __future__ import annotations

import math
from collections.abc import Callable

from .arguments import checked_choice
from .diagram import Diagram
from .routes.components import Components
from .routes.plan import NotApplicable, Plan
from .routes.recursion import Recursion
from .routes.sums import Sums
from .routes.sweep import Sweep
from .routes.tree import Tree
from .work import OverBudget, Work

# Dispatch, the error for an unknown name and the test that all routes agree read this table.
ROUTES: dict[str, Callable[[Diagram, Work, int], Plan]] = {
    "sums": lambda diagram, work, terms: Sums(diagram, work, terms, _cheapest),
    "sweep": Sweep,
    "tree": Tree,
    "components": Components,
    "recursion": Recursion,
}
ALGORITHMS = ("auto", *ROUTES)

_TINY = 10  # up to this many elements, choosing costs more than the sweep
_GOOD_ENOUGH = 200_000  # nanoseconds that no further search could repay
_PATIENCE = 0.1  # the part of the best known cost that may go into looking for a better route


def plan(diagram: Diagram, algorithm: str, work: Work, terms: int) -> Plan:
    """Return a plan for the first ``terms`` terms of W. A named algorithm never falls back."""
    if checked_choice(algorithm, "algorithm", ALGORITHMS) == "auto":
        return _cheapest(diagram, work, terms)
    return ROUTES[algorithm](diagram, work, terms)


def _cheapest(diagram: Diagram, work: Work, terms: int) -> Plan:
    """Survey the route with the least lower bound, until a surveyed one is cheapest or near enough."""
    if diagram.n <= _TINY:
        return Sweep(diagram, work, terms)
    plans, reasons = [], []
    for route in ROUTES.values():
        try:
            plans.append(route(diagram, work, terms))
        except NotApplicable:
            continue
        except MemoryError as error:
            reasons.append(str(error))
            continue
        if plans[-1].cost() == 0:
            return plans[-1]
    spent = 0.0
    while plans := sorted((plan for plan in plans if plan.cost() < math.inf), key=lambda plan: plan.cost()):
        best = next((plan for plan in plans if plan.surveyed), None)
        if best and (best is plans[0] or best.cost() < _GOOD_ENOUGH or spent > _PATIENCE * best.cost()):
            return best
        try:
            spent = (spent + plans[0].survey()) * bool(best)
        except MemoryError as error:
            reasons.append(str(error))
            del plans[0]
    raise OverBudget(", and ".join(filter(None, reasons)) or "no route fits")
