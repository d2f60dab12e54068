"""Omega and the invariants that follow from it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from .._algorithms import planner
from .._algorithms.routes.plan import Plan, Summary
from .._arithmetic import polynomials
from .._poset import decompose
from .._poset.diagram import Diagram
from .._runtime.arguments import checked_choice, checked_integer
from .._runtime.work import Work

ONE_VALUE = "ask for one value with number_of_maps(m), which may need less"


class OrderInvariants:
    """The invariants of one diagram. They share W, which is computed once."""

    def __init__(self, diagram: Diagram, algorithm: str = "auto") -> None:
        self.diagram = diagram
        self.algorithm = checked_choice(algorithm, "algorithm", planner.algorithms())
        self._known: list[int] | None = None

    def _plan(self, work: Work, terms: int) -> Plan:
        return planner.plan(self.diagram, self.algorithm, work, terms)

    def plan(self) -> Summary:
        with Work("the polynomial", ONE_VALUE) as work:
            plan = self._plan(work, self.diagram.n + 1)
            plan.finish_survey()
            return plan.summary()

    def _descents(self, work: Work) -> list[int]:
        if self._known is None:
            self._known = self._plan(work, self.diagram.n + 1).descents(self.diagram.n + 1)
        return self._known

    def descent_polynomial(self) -> list[int]:
        with Work("the descent polynomial", ONE_VALUE) as work:
            return self._descents(work)

    def eulerian_polynomial(self) -> list[int]:
        return polynomials.eulerian(self.diagram.n, self.descent_polynomial())

    def eulerian_series(self) -> tuple[list[int], list[int]]:
        """Return the numerator and the denominator, which are coprime."""
        n = self.diagram.n
        with Work("the Eulerian series", ONE_VALUE) as work:
            work.require_integers(n + 2, n, "its denominator")
            return polynomials.eulerian(n, self._descents(work)), polynomials.one_minus_t_to_the(n + 1)

    def _path_counts(self, work: Work) -> list[int]:
        n, descents = self.diagram.n, self._descents(work)
        work.require_integers(n + 1, n + sum(descents).bit_length(), "the path counts")
        return polynomials.path_counts(n, descents)

    def path_counts(self) -> list[int]:
        with Work("the list of path counts", ONE_VALUE) as work:
            return self._path_counts(work)

    def order_polynomial(self) -> tuple[list[int], int]:
        """Return a numerator and a common denominator."""
        n = self.diagram.n
        joined = {x for cover in self.diagram.covers for x in cover}
        if self.algorithm == "auto" and len(joined) < n:  # each isolated element is a factor q
            numerator, denominator = OrderInvariants(self.diagram.restricted(joined)).order_polynomial()
            return [0] * (n - len(joined)) + numerator, denominator
        with Work("the order polynomial", ONE_VALUE) as work:
            work.require_integers(n + 1, n * math.log2(n + 1), "its coefficients")
            return polynomials.order_polynomial(self._path_counts(work))

    def strict_order_polynomial(self) -> tuple[list[int], int]:
        return OrderInvariants(self.diagram.natural().complement(), self.algorithm).order_polynomial()

    def phi(self) -> Fraction:
        if self.algorithm == "auto" and len(decompose.components(self.diagram)) > 1:
            return Fraction(0)  # q divides Omega once for each component
        return polynomials.phi(self.diagram.n, self.descent_polynomial())

    def number_of_maps(self, m: Any) -> int:
        m = checked_integer(m, "the number m of values")
        if m == 0:
            return int(self.diagram.n == 0)
        if self.algorithm == "auto" and m == 1:
            return int(self.diagram.is_natural())
        with Work("the number of maps") as work:
            return self._plan(work, m).value(m)

    def number_of_linear_extensions(self) -> int:
        with Work("the number of linear extensions") as work:
            # The labels do not matter, and under natural ones every ordinal sum splits.
            return planner.plan(self.diagram.natural(), self.algorithm, work, 4).extensions()
