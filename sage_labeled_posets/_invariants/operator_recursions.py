"""The paper's two general algorithms.

Their operators are functions, so the registry has no record of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._algorithms.planner import Planner
from .._algorithms.queries import Graded, Iterated
from .._algorithms.queries.descents import Operator
from .._runtime.work import Work
from .order_polynomial import ONE_VALUE


def invariant(planner: Planner, operator: Operator, initial: Any) -> Any:
    """Algorithm 3.1."""
    with Work("the invariant", ONE_VALUE):
        return planner.ask(Iterated(operator, initial))


def graded_invariant(planner: Planner, operators: Callable[[int], Operator], initial: Any) -> Any:
    """Algorithm 3.7, which is also called 3.2."""
    with Work("the graded invariant", "ask for invariant() if one operator serves every m"):
        return planner.ask(Graded(operators, initial))
