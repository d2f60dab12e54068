"""Omega and the invariants that follow from it."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

from . import planner, polynomials
from .arguments import checked_choice, checked_integer
from .diagram import Diagram
from .work import Work

ONE_VALUE = "ask for one value with number_of_maps(m)"


class OrderInvariants:
    """The invariants of one diagram. They share W, which is computed once."""

    def __init__(self, diagram: Diagram, algorithm: str = "auto") -> None:
        self.diagram = diagram
        self.algorithm = checked_choice(algorithm, "algorithm", planner.ALGORITHMS)

    @cached_property
    def descents(self) -> list[int]:
        """W."""
        with Work("the polynomial", ONE_VALUE) as work:
            return planner.plan(self.diagram, self.algorithm, work).descents(self.diagram.n + 1)

    def eulerian_polynomial(self) -> list[int]:
        return [0, *self.descents] if self.diagram.n else [1]

    def eulerian_series(self) -> tuple[list[int], list[int]]:
        """Return the numerator and the denominator, which are coprime."""
        n = self.diagram.n
        self._require("the series", n)
        return self.eulerian_polynomial(), polynomials.one_minus_t_to_the(n + 1, n + 2)

    def path_counts(self) -> list[int]:
        n = self.diagram.n
        self._require("the list of path counts", n)
        self._require("the list of path counts", n + sum(self.descents).bit_length())
        return polynomials.path_counts(n, self.descents)

    def order_polynomial(self) -> tuple[list[int], int]:
        """Return a numerator and a common denominator."""
        n = self.diagram.n
        self._require("the order polynomial", n * math.log2(n + 1))
        return polynomials.order_polynomial(self.path_counts())

    def phi(self) -> Fraction:
        return polynomials.phi(self.diagram.n, self.descents)

    def number_of_maps(self, m: Any) -> int:
        m = checked_integer(m, "the number m of values")
        if m == 0:
            return int(self.diagram.n == 0)
        with Work("the number of maps") as work:
            return planner.plan(self.diagram, self.algorithm, work).value(m)

    def number_of_linear_extensions(self) -> int:
        with Work("the number of linear extensions") as work:
            return planner.plan(self.diagram.natural(), self.algorithm, work).extensions()

    def _require(self, goal: str, bits: float) -> None:
        """Refuse a result of n + 1 integers of this size that would not fit."""
        if self.diagram.n > 100:  # below that it is smaller than the work that precedes it
            with Work(goal, ONE_VALUE) as work:
                work.require_integers(self.diagram.n + 1, bits, "its coefficients")
