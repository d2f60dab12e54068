"""What a census counts or a search tests: a list of integers in the kernel, and the same list in Python.

Checkpoints store these lists, so each is a stored format.
"""

from __future__ import annotations

import inspect
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._algorithms.planner import Planner
from .._arithmetic import coefficients
from .._formats import coefficient_lists, invariants
from .._formats.calls import Call
from .._invariants import INVARIANTS, quasisymmetric
from .._invariants.registry import Invariant, Key, Kind, sparse
from .._poset.diagram import Diagram
from .._poset.presentation import Labeled
from .._runtime.arguments import brief, checked_choice, checked_integer

CONDITIONS = (*coefficients.TESTS, "K_symmetric", "skew_shape", "sign_graded", "ehrhart_positive")


def in_python(name: str, planner: Planner, arguments: Iterable[int]) -> list[int]:
    """Return a list of batch/small_invariants.hpp, for a poset that is too large for it."""
    for row in INVARIANTS.values():
        if row.key and row.key.name == name and row.key.in_python:
            return row.key.in_python(planner)
    row = next(row for row in INVARIANTS.values() if row.kernel == name and not row.strict)
    value = row(planner, *arguments)
    match row.kind:
        case Kind.INTEGER:
            return [value]
        case Kind.RATIONAL:
            return [value.numerator, value.denominator]
        case Kind.RATIONAL_POLYNOMIAL:
            return value[0]  # the kernel's is another positive multiple, and it is never a key
        case Kind.TWO_VARIABLES:
            return [x for i, row in enumerate(value) for j, c in enumerate(row) if c for x in (i, j, c)]
        case Kind.COUNTS:
            return sparse({sum(2 ** (i - 1) for i in key): c for key, c in value.items()})
    return value


def encoded(numbers: Iterable[int]) -> bytes:
    """Write integers as batch/survey.hpp does."""
    out = bytearray()
    for number in numbers:
        rest = ~(number << 1) if number < 0 else number << 1
        while rest > 127:
            out.append(rest & 127 | 128)
            rest >>= 7
        out.append(rest)
    return bytes(out)


@dataclass(frozen=True)
class Measure:
    """``list`` names the kernel's list, which ``test`` may turn into a truth value.

    Python answers by ``function``, by the invariant ``call``, or by the list, whichever is first given.
    """

    title: str  # names it in a checkpoint
    list: str = ""
    arguments: tuple[int, ...] = ()
    test: str = ""
    sized: bool = False
    strict: bool = False
    call: Call | None = None
    function: Callable[[Labeled], Any] | None = None

    def holds(self, poset: Labeled) -> bool:
        if self.function and not self.test:
            answer = self.function(poset)
            if answer is None or inspect.isroutine(answer) or isinstance(answer, Iterator):
                raise TypeError(f"the condition gave {brief(answer)}: return True or False")
            return bool(answer)
        if self.function:
            return passes(self.test, tuple(coefficient_lists.scaled(self.function(poset))))
        if self.call:
            return bool(invariants.evaluate(self.call, Planner(poset.diagram)).json())
        return passes(self.test, tuple(self._list(poset.diagram)))

    def key(self, poset: Labeled) -> bytes:
        if self.test or self.list == "asymmetry":
            return encoded([self.holds(poset)])
        if self.call:
            return json.dumps(invariants.evaluate(self.call, Planner(poset.diagram)).json()).encode()
        return encoded([poset.diagram.n] * self.sized + self._list(poset.diagram))

    def _list(self, diagram: Diagram) -> Any:
        planner = Planner(diagram.natural().complement() if self.strict else diagram)
        return in_python(self.list, planner, self.arguments)

    def cost(self, n: int) -> float:
        """Estimate the microseconds for one poset, to choose the size of a unit."""
        if not self.list or n > 20:
            return 2000 if self.function else 200
        return {"descent_sets": 2**n / 16, "peak_sets": 2**n / 16, "descent_majors": n**3 / 8}.get(
            self.list, 0
        ) + 3


@lru_cache(maxsize=1 << 14)
def passes(test: str, polynomial: tuple[int, ...]) -> bool:
    return coefficients.TESTS[test](polynomial)


def invariant(text: str) -> Measure:
    call = invariants.request(text)
    row, given = INVARIANTS[call.name], invariants.arguments(call)
    if call.name.removeprefix("is_") in CONDITIONS:
        return condition(call.name, *given.values())
    if not row.key and not row.kernel:
        return Measure(f"{call.name}{(*call.arguments, *sorted(call.keywords.items()))}", call=call)
    key = row.key or Key(row.kernel)
    if "basis" in given:  # it does not change which posets agree
        checked_choice(given["basis"], "basis", quasisymmetric.BASES)
    if "m" not in given:
        return Measure(call.name, key.name, row.constants(), sized=key.sized, strict=row.strict)
    m = checked_integer(given["m"], "the number m of values")
    return Measure(f"{call.name}({m})", key.name, (m,)) if m < 2**63 else Measure(call.text, call=call)


def _is_polynomial(row: Invariant) -> bool:
    return row.kind in invariants.POLYNOMIALS and bool(row.kernel)


def condition(name: str, of: str | Measure | None = None) -> Measure:
    """``of`` is the polynomial to be tested: an invariant's name, or a user's function."""
    name = checked_choice(name.removeprefix("is_"), "condition", CONDITIONS)
    if name not in coefficients.TESTS:
        if of is not None:
            raise ValueError(
                f"{name} is no test on a polynomial, so it takes no other invariant: leave that out"
            )
        if name == "ehrhart_positive":
            return Measure(name, "ehrhart", test="nonnegative")
        # The kernel rules out the members whose K is not symmetric, and Python decides the rest.
        return Measure(
            name, "" if name == "sign_graded" else "asymmetry", call=invariants.request(f"is_{name}")
        )
    if isinstance(of, Measure):
        return Measure(f"{name} of {of.title}", test=name, function=of.function)
    text = "descent_polynomial" if of is None else str(of)
    row = INVARIANTS[invariants.request(text).name]
    if not _is_polynomial(row) or (polynomial := invariant(text)).call:
        choices = ", ".join(key for key, known in INVARIANTS.items() if _is_polynomial(known))
        raise ValueError(f"{brief(text)} is not a polynomial in one variable: choose from {choices}")
    return Measure(f"{name} of {polynomial.title}", row.kernel, polynomial.arguments, name, strict=row.strict)
