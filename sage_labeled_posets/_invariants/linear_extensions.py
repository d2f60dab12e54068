"""Linear extensions. The labels do not matter to them."""

from __future__ import annotations

from .._algorithms.planner import Planner
from .._algorithms.queries import Extensions
from .registry import Kind, invariant


@invariant(Kind.INTEGER, "the number of linear extensions", kernel="extensions")
def number_of_linear_extensions(planner: Planner) -> int:
    """Under natural labels every ordinal sum splits."""
    return planner.on(planner.diagram.natural()).ask(Extensions())
