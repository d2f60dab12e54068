"""What a census counts or a search tests: a list of integers in the kernel, and the same list in Python.

Checkpoints store these lists, so each is a stored format.
"""

from __future__ import annotations

import inspect
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from .._arithmetic import coefficients, polynomials
from .._formats import coefficient_lists, invariants
from .._formats.calls import Call
from .._invariants import enriched, evaluation, major_index, quasisymmetric
from .._invariants.order_polynomial import OrderInvariants
from .._poset.diagram import Diagram
from .._poset.presentation import Labeled
from .._runtime.arguments import brief, checked_choice, checked_integer

CONDITIONS = (*coefficients.TESTS, "K_symmetric", "skew_shape", "sign_graded", "ehrhart_positive")


def _sparse(counts: Iterable[tuple[int, int]]) -> list[int]:
    ordered = sorted(counts)
    return [x for (last, _), (key, c) in zip([(0, 0), *ordered], ordered) for x in (key - last, c)]


def _descent_sets(of: OrderInvariants) -> list[int]:
    terms = quasisymmetric.coefficients(of.diagram, compositions=False)
    return _sparse((sum(1 << i - 1 for i in descents), c) for descents, c in terms.items())


def _descent_majors(of: OrderInvariants) -> list[int]:
    rows = major_index.descent_major_polynomial(of.diagram)
    return [x for des, row in enumerate(rows) for maj, c in enumerate(row) if c for x in (des, maj, c)]


def _fingerprint(of: OrderInvariants, *_: int) -> list[int]:
    value = evaluation.fingerprint(of.diagram)
    return [value % p for p in evaluation.FINGERPRINT_PRIMES]


# The lists of batch/small_invariants.hpp, for the posets that are too large for it.
LISTS: dict[str, Callable[..., list[int]]] = {
    "descents": OrderInvariants.descent_polynomial,
    "eulerian": OrderInvariants.eulerian_polynomial,
    "gamma": lambda of: coefficients.gamma_vector(of.descent_polynomial()),
    "extensions": lambda of: [of.number_of_linear_extensions()],
    "path_counts": OrderInvariants.path_counts,
    "maps": lambda of, m: [of.number_of_maps(m)],
    "order": lambda of: of.order_polynomial()[0],
    "ehrhart": lambda of: polynomials.shifted_by_one(of.order_polynomial()[0]),
    "phi": lambda of: list(of.phi().as_integer_ratio()),
    "q_order": lambda of, m: major_index.q_order_polynomial(of.diagram, m),
    "majors": lambda of: major_index.major_index_polynomial(of.diagram),
    "descent_majors": _descent_majors,
    "peaks": lambda of: enriched.peak_polynomial(of.diagram),
    "enriched_order": lambda of: enriched.order_polynomial(of.diagram)[0],
    "descent_sets": _descent_sets,
    "peak_sets": lambda of: _sparse((S >> 1, c) for S, c in enriched.peak_sets(of.diagram, "auto").items()),
    "fingerprint": _fingerprint,
}


class _Row(NamedTuple):
    key: str  # a list that two posets share exactly if they share the invariant
    sized: bool = False  # whether n must stand before it
    coefficients: str = ""  # a list that is the invariant, up to a positive factor
    strict: bool = False  # whether both are those of a strict labeling


_IN_KERNEL = {
    "order_polynomial": _Row("descents", True, "order"),
    "strict_order_polynomial": _Row("descents", True, "order", strict=True),
    "eulerian_series": _Row("descents", True),
    "path_counts": _Row("descents", True, "path_counts"),
    "descent_polynomial": _Row("descents", False, "descents"),
    "eulerian_polynomial": _Row("eulerian", False, "eulerian"),
    "gamma_vector": _Row("gamma", False, "gamma"),
    "number_of_linear_extensions": _Row("extensions"),
    "number_of_maps": _Row("maps"),
    "phi": _Row("phi"),
    "q_order_polynomial": _Row("q_order", False, "q_order"),
    "major_index_polynomial": _Row("majors", False, "majors"),
    "descent_major_polynomial": _Row("descent_majors"),
    "peak_polynomial": _Row("peaks", False, "peaks"),
    "enriched_order_polynomial": _Row("peaks", True, "enriched_order"),
    "quasisymmetric_function": _Row("descent_sets", True),
    "descent_set_counts": _Row("descent_sets"),
    "enriched_quasisymmetric_function": _Row("peak_sets", True),
    "K_fingerprint": _Row("fingerprint"),
}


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
            return bool(invariants.evaluate(self.call, OrderInvariants(poset.diagram)).json())
        return passes(self.test, tuple(self._list(poset.diagram)))

    def key(self, poset: Labeled) -> bytes:
        if self.test or self.list == "asymmetry":
            return encoded([self.holds(poset)])
        if self.call:
            return json.dumps(invariants.evaluate(self.call, OrderInvariants(poset.diagram)).json()).encode()
        return encoded([poset.diagram.n] * self.sized + self._list(poset.diagram))

    def _list(self, diagram: Diagram) -> Any:
        of = OrderInvariants(diagram.natural().complement() if self.strict else diagram)
        return LISTS[self.list](of, *self.arguments)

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
    arguments = [*call.arguments, *call.keywords.values()]
    if call.name.removeprefix("is_") in CONDITIONS:
        return condition(call.name, *arguments)
    if (row := _IN_KERNEL.get(call.name)) is None:
        return Measure(f"{call.name}{(*call.arguments, *sorted(call.keywords.items()))}", call=call)
    if row.key in ("maps", "q_order"):
        m = checked_integer(arguments[0], "the number m of values")
        return Measure(f"{call.name}({m})", row.key, (m,)) if m < 2**63 else Measure(call.text, call=call)
    for basis in arguments:  # it does not change which posets agree
        checked_choice(basis, "basis", quasisymmetric.BASES)
    if row.key == "fingerprint":
        primes = evaluation.FINGERPRINT_PRIMES
        point = (x % p for x in evaluation.fingerprint_point(20) for p in primes)
        return Measure(call.name, row.key, (*primes, *point))
    return Measure(call.name, row.key, sized=row.sized, strict=row.strict)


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
    row = _IN_KERNEL.get(invariants.request(text).name)
    polynomial = invariant(text) if row and row.coefficients else None
    if not row or not polynomial or polynomial.call:
        choices = ", ".join(key for key, known in _IN_KERNEL.items() if known.coefficients)
        raise ValueError(f"{brief(text)} is not a polynomial in one variable: choose from {choices}")
    return Measure(
        f"{name} of {polynomial.title}", row.coefficients, polynomial.arguments, name, strict=row.strict
    )
