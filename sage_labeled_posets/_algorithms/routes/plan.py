"""What every route to Omega provides."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from ..._arithmetic import polynomials
from ..._arithmetic.modular import Basis
from ..._poset import dimensions
from ..._poset.diagram import Diagram
from ..._runtime.arguments import about
from ..._runtime.work import Work


class NotApplicable(ValueError):
    """The route does not exist for this diagram."""


class Summary(NamedTuple):
    """What ``LabeledPoset.plan()`` returns."""

    algorithm: str
    size: int
    unit: str
    parts: tuple[Summary, ...] = ()

    def __repr__(self) -> str:
        shown = [f"{self.algorithm}: {about(self.size)} {self.unit}", *map(repr, self.parts[:10])]
        return "\n  ".join(shown + ["..."] * (len(self.parts) > 10))


class Plan(ABC):
    """One route for one diagram.

    The constructor must be cheap. It raises ``NotApplicable``, or ``MemoryError`` if the route plainly
    cannot fit. Costs are rough nanoseconds on one core, and serve only to choose a route.
    """

    surveyed = True  # whether ``cost`` is final; until then it is a lower bound

    def __init__(self, diagram: Diagram, work: Work, terms: int) -> None:
        """``terms`` is how many terms of W will be asked for, as a hint for the cost."""
        self.diagram, self.work, self._terms = diagram, work, terms

    @abstractmethod
    def cost(self) -> float: ...

    def survey(self) -> float:
        """Look further into the size of the work, and return what that step cost."""
        return 0

    def finish_survey(self) -> None:
        while not self.surveyed:
            self.survey()

    @abstractmethod
    def summary(self) -> Summary: ...

    @abstractmethod
    def descents(self, terms: int) -> list[int]:
        """Return W modulo t^terms."""

    def value(self, m: int) -> int:
        """Return Omega(m), for m >= 1."""
        return polynomials.value_from_descents(self.diagram.n, self.descents(m), m)

    def extensions(self) -> int:
        """Return the number of linear extensions."""
        return sum(self.descents(self.diagram.n + 1))


def by_window(window: dimensions.Window, terms: int, first_terms: Callable[[int], list[int]]) -> list[int]:
    """Return W modulo t^terms, asking ``first_terms`` for no more than the window leaves open."""
    low, high, _ = window
    if terms <= low:
        return []
    known = first_terms(window.needed(terms))
    return known + [known[low + high - j] for j in range(len(known), min(terms, high + 1))]


class ModularPlan(Plan):
    """A route that gives the values of Omega modulo primes. The rest follows from those."""

    @abstractmethod
    def residues(self, count: int, primes: list[int]) -> bytes:
        """Return Omega(1), ..., Omega(count), each modulo every prime."""

    def extensions_bound(self) -> int:
        return dimensions.extensions_bound(self.diagram)

    @cached_property
    def window(self) -> dimensions.Window:
        return dimensions.window(self.diagram)

    @cached_property
    def passes(self) -> int:
        return self.window.needed(self._terms)

    @cached_property
    def vectors(self) -> int:
        """Roughly the number of vectors of eight primes that a value takes."""
        n = self.diagram.n
        return 1 + int(min(n * math.log2(self.passes), math.lgamma(n + 1)) / 248)

    def descents(self, terms: int) -> list[int]:
        return by_window(self.window, terms, self._first_terms)

    def _first_terms(self, count: int) -> list[int]:
        # A coefficient of W is at most W(1), and at most Omega(count), which is at most count^n.
        n = self.diagram.n
        bound = count**n if n * math.log2(count) < 120 else min(count**n, self.extensions_bound())
        self.work.require_integers(count, bound.bit_length() + n, "the coefficients")
        basis = Basis(bound)
        values = basis.lift(self.residues(count, basis.primes))
        return [w % basis.modulus for w in polynomials.descents_from_values(n, values)]
