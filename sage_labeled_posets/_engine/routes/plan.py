"""What every route to Omega provides."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

from .. import polynomials, shape
from ..diagram import Diagram
from ..modular import Basis
from ..work import Work


class Plan(ABC):
    """One route, made ready for one diagram."""

    def __init__(self, diagram: Diagram, work: Work) -> None:
        self.diagram, self.work = diagram, work

    @abstractmethod
    def descents(self, terms: int) -> list[int]:
        """Return W modulo t^terms, without zeros at the end."""

    def value(self, m: int) -> int:
        """Return Omega(m), for m >= 1."""
        return polynomials.value_from_descents(self.diagram.n, self.descents(m), m)

    def extensions(self) -> int:
        """Return the number of linear extensions."""
        return sum(self.descents(self.diagram.n + 1))


class ModularPlan(Plan):
    """A route that gives the values of Omega modulo primes. The rest follows from those."""

    @abstractmethod
    def residues(self, count: int, primes: list[int]) -> bytes:
        """Return Omega(1), ..., Omega(count), each modulo every prime."""

    def extensions_bound(self) -> int:
        return shape.extensions_bound(self.diagram)

    def descents(self, terms: int) -> list[int]:
        n = self.diagram.n
        low, high, palindromic = shape.window(self.diagram)
        if terms <= low:
            return []
        count = min(terms, ((low + high) // 2 if palindromic else high) + 1)
        # A coefficient of W is at most W(1), and at most Omega(count), which is at most count^n.
        bound = count**n if n * math.log2(count) < 120 else min(count**n, self.extensions_bound())
        self.work.require_integers(count, bound.bit_length() + n, "the coefficients")
        basis = Basis(bound)
        values = basis.lift(self.residues(count, basis.primes))
        known = [w % basis.modulus for w in polynomials.descents_from_values(n, values)]
        return known + [known[low + high - j] for j in range(count, min(terms, high + 1))]
