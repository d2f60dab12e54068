"""The recursions of Shareshian, Wright and Zhao, word for word.

Each needs Psi only on what is left of P when an ideal is taken away. These values are tabulated from
the smallest poset up, so each is computed once and the depth is no concern.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice, zip_longest
from operator import add
from typing import Any

from ..._arithmetic import polynomials
from ..._poset import ideals
from ..._poset.diagram import Diagram
from ..._runtime.progress import track
from ..._runtime.work import Work
from .. import lattice
from .plan import Plan, Summary

Operator = Callable[[Any], Any]
Terms = Iterator[tuple[int, Any]]


def algorithm_3_1(diagram: Diagram, work: Work, xi: Operator, a: Any) -> Any:
    """Psi(empty) = a, and Psi(P) = Xi(sum of Psi(P - S)) over the non-empty omega-natural ideals S."""
    return _tabulate(diagram, work, a, lambda terms: xi(reduce(add, (psi for _, psi in terms))))


def algorithm_3_7(diagram: Diagram, work: Work, xi: Callable[[int], Operator], a: Any) -> Any:
    """Psi(empty) = a, and Psi(P) = sum of Xi_|S|(Psi(P - S)) over the same ideals S."""
    return _tabulate(diagram, work, a, lambda terms: reduce(add, (xi(size)(psi) for size, psi in terms)))


def _tabulate(diagram: Diagram, work: Work, a: Any, rule: Callable[[Terms], Any]) -> Any:
    """Apply ``rule`` to the pairs (|S|, Psi(P - S)), for each poset P that the recursion meets."""
    count = lattice.build(diagram, work).ideals()
    work.require(count * (400 + 60 * diagram.n), "the table of the recursion")
    psi: dict[int, Any] = {}  # keyed by the ideal that was taken away
    for gone, minimal in track(list(ideals.by_size(diagram).items())[::-1]):
        non_empty = islice(ideals.natural_steps(diagram, gone, minimal), 1, None)
        psi[gone] = rule((S.bit_count(), psi[gone | S]) for S in non_empty) if minimal else a
    return psi[0]


class _Coefficients(list[int]):
    """A polynomial, as far as the recursion needs one."""

    def __add__(self, other: Any) -> _Coefficients:  # type: ignore[override]
        return _Coefficients(a + b for a, b in zip_longest(self, other, fillvalue=0))


class Recursion(Plan):
    def cost(self) -> float:
        return math.inf  # it is there to be read and to check the others

    def summary(self) -> Summary:
        return Summary("recursion", lattice.build(self.diagram, self.work).ideals(), "ideals")

    def descents(self, terms: int) -> list[int]:
        # In the basis of the binomials C(q, k), the operator Delta^-1 raises k by one.
        counts = algorithm_3_1(self.diagram, self.work, lambda f: _Coefficients([0, *f]), _Coefficients([1]))
        return polynomials.trimmed(polynomials.descents_from_path_counts(counts)[:terms])


def monomial_coefficients(diagram: Diagram, work: Work) -> dict[tuple[int, ...], int]:
    """Return K in the M basis, by composition: Lambda_m puts m before each composition."""
    work.require(200 << min(diagram.n, 64), "the terms of the recursion")

    def shift_sum(m: int) -> Operator:
        return lambda f: Counter({(m, *alpha): c for alpha, c in f.items()})

    return dict(algorithm_3_7(diagram, work, shift_sum, Counter({(): 1})))
