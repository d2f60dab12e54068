"""The table of routes, and the choice among them."""

from __future__ import annotations

from .arguments import checked_choice
from .diagram import Diagram
from .routes.plan import Plan
from .routes.recursion import Recursion
from .routes.sweep import Sweep
from .work import Work

ROUTES: dict[str, type[Plan]] = {
    "sweep": Sweep,
    "recursion": Recursion,
}
ALGORITHMS = ("auto", *ROUTES)


def plan(diagram: Diagram, algorithm: str, work: Work) -> Plan:
    checked_choice(algorithm, "algorithm", ALGORITHMS)
    return ROUTES["sweep" if algorithm == "auto" else algorithm](diagram, work)
