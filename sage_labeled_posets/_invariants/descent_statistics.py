"""Statistics of linear extensions, summed rank by rank over the automaton of ascents and descents.

A polynomial is packed into one integer, with a digit for each coefficient, and so shifts and
additions are all the arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .._algorithms import lattice
from .._arithmetic import polynomials
from .._native import _kernel
from .._poset import dimensions
from .._poset.diagram import Diagram
from .._runtime.progress import track
from .._runtime.work import Work
from . import evaluation
from .order_polynomial import OrderInvariants

Nodes = Sequence[tuple[int, ...]]

_FEW_IDEALS = 2000  # past these, a tree is quicker than its automaton


def digit_width(diagram: Diagram) -> int:
    """Return the bytes that hold any count of linear extensions."""
    bound = dimensions.extensions_bound(diagram)
    return polynomials.digit_width(
        bound if bound < 2**64 else OrderInvariants(diagram).number_of_linear_extensions()
    )


def prefers_tree(part: Diagram, algorithm: str, work: Work) -> bool:
    if algorithm != "auto":
        return algorithm == "tree"
    return evaluation.is_tree(part) and lattice.ideals_counted_briefly(part, work, _FEW_IDEALS) > _FEW_IDEALS


def by_descents(diagram: Diagram, shift: Callable[[int], int], work: Work) -> int:
    """Return the sum, over the linear extensions, of 2 to the sum of ``shift(i)`` over the descents i."""
    row = _start(diagram)
    for i, nodes, states in _ranks(diagram, work):
        work.require_integers(len(row) + states, max(row).bit_length() + shift(i), "the polynomials")
        rises, falls = _step(nodes, states, row, row)
        places = shift(i)
        row = [rise + (fall << places) for rise, fall in zip(rises, falls)]
    return sum(row)


def by_peaks(diagram: Diagram, shift: int, work: Work) -> int:
    """Return the sum, over the linear extensions, of 2 to ``shift`` times the number of peaks."""
    falls = _start(diagram)
    rises = [0] * len(falls)
    for i, nodes, states in _ranks(diagram, work):
        work.require_integers(2 * (len(rises) + states), max(rises + falls).bit_length(), "the polynomials")
        both = [rise + fall for rise, fall in zip(rises, falls)]
        rises, falls = _step(
            nodes, states, both, [(rise << shift) + fall for rise, fall in zip(rises, falls)]
        )
        if i == 0:  # the first letter is no peak
            rises, falls = falls, rises
    return sum(rises) + sum(falls)


def _start(diagram: Diagram) -> list[int]:
    """In the first state of the empty ideal, each minimal element is an ascent."""
    return [1] + [0] * diagram.below.count([])


def _ranks(diagram: Diagram, work: Work) -> Iterator[tuple[int, Nodes, int]]:
    """Yield each rank below the top, its nodes, and the number of states in the next."""
    automaton = _kernel.Automaton(lattice.build(diagram, work))
    states = automaton.states()
    work.require(100 * max(states), "a rank of the automaton")
    for i in track(range(diagram.n), 1):
        yield i, automaton.rank(i), states[i + 1]


def _step(
    nodes: Nodes, states: int, to_rise: Sequence[int], to_fall: Sequence[int]
) -> tuple[list[int], list[int]]:
    """Carry one row along the ascents and another along the descents."""
    rises, falls = [0] * states, [0] * states
    first = 0
    for targets in nodes:
        total = 0
        for state, target in enumerate(targets, first):
            total += to_rise[state]
            rises[target] += total
        total = 0
        for j in range(len(targets), 0, -1):
            total += to_fall[first + j]
            falls[targets[j - 1]] += total
        first += len(targets) + 1
    return rises, falls
