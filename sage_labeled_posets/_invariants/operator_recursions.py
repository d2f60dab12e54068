"""The paper's two general algorithms, for linear operators on values of any type.

Values are only added, and multiplied by positive integers. They are never changed in place, and no
zero is needed.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import add
from typing import Any

from .._algorithms import lattice
from .._algorithms.routes import recursion
from .._algorithms.routes.recursion import Operator
from .._native import _kernel
from .._poset.diagram import Diagram
from .._runtime.progress import track
from .._runtime.work import Work
from . import quasisymmetric
from .order_polynomial import OrderInvariants


def _times(count: int, value: Any) -> Any:
    if count == 1:
        return value
    return count * value if hasattr(value, "__rmul__") else value * count


def invariant(diagram: Diagram, operator: Operator, initial: Any, algorithm: str) -> Any:
    """Algorithm 3.1. By linearity it gives the sum of c_k Xi^k(a)."""
    if algorithm == "recursion":
        with Work("the recursion", "choose algorithm='auto'") as work:
            return recursion.algorithm_3_1(diagram, work, operator, initial)
    total, power = None, initial
    for k, count in enumerate(OrderInvariants(diagram, algorithm).path_counts()):
        if k:
            power = operator(power)
        if count:
            total = _times(count, power) if total is None else total + _times(count, power)
    return total


def graded_invariant(
    diagram: Diagram, operators: Callable[[int], Operator], initial: Any, algorithm: str
) -> Any:
    """Algorithm 3.7, which is also called 3.2."""
    quasisymmetric.checked_algorithm(algorithm)
    with Work("the graded invariant") as work:
        if algorithm == "recursion":
            return recursion.algorithm_3_7(diagram, work, operators, initial)
        automaton = _kernel.Automaton(lattice.build(diagram, work))
        if algorithm == "auto" and 1 << diagram.n < automaton.size():
            return _from_monomials(quasisymmetric.by_sweep(diagram, work, True, True), operators, initial)
        return _by_sweep(diagram.n, automaton, work, operators, initial)


def _from_monomials(terms: quasisymmetric.Terms, operators: Callable[[int], Operator], initial: Any) -> Any:
    """Sum [M_alpha]K Xi_alpha1 ... Xi_alphak(a) from the inside, sharing the operators of each prefix."""
    sums = {alpha: _times(c, initial) for alpha, c in terms.items()}
    for length in range(max(map(len, sums)), 0, -1):
        for alpha in [alpha for alpha in sums if len(alpha) == length]:
            image, prefix = operators(alpha[-1])(sums.pop(alpha)), alpha[:-1]
            sums[prefix] = sums[prefix] + image if prefix in sums else image
    return sums[()]


def _by_sweep(
    n: int, automaton: _kernel.Automaton, work: Work, operators: Callable[[int], Operator], initial: Any
) -> Any:
    """Go down the ranks of ideals I. Each state holds Psi(P - I), and for each m the sum of
    Psi(P - I - S) over the omega-natural S of size m that begin with an ascent from that state.
    """
    states: list[tuple[Any, dict[int, Any]]] = [(initial, {})]
    for k in track(range(n - 1, -1, -1)):
        nodes = automaton.rank(k)
        work.require(sum(map(len, nodes)) * (400 + 100 * (n - k)), "one rank of the sweep")
        lower: list[tuple[Any, dict[int, Any]]] = []
        for targets in nodes:
            sums: list[dict[int, Any]] = [{}]
            for target in reversed(targets):
                rest, longer = states[target]
                by_size = dict(sums[-1])
                for size, value in ((0, rest), *longer.items()):
                    by_size[size + 1] = by_size[size + 1] + value if size + 1 in by_size else value
                sums.append(by_size)
            psi = reduce(add, (operators(m)(value) for m, value in sums[-1].items()))
            lower += [(psi, by_size) for by_size in reversed(sums)]
        states = lower
    return states[0][0]
