"""The coefficients of K, and its values."""

from __future__ import annotations

import hashlib
import math
import numbers
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from .._algorithms.planner import Planner
from .._algorithms.queries import DescentSets, Maps, Value
from .._algorithms.queries.maps import into_first
from .._algorithms.queries.patterns import Terms
from .._arithmetic.modular import Basis
from .._runtime.arguments import as_fraction, brief, checked_choice, checked_list
from .registry import Key, Kind, invariant

BASES = ("F", "M")
BYTES_PER_TERM = 600  # in Sage's element, or as text
A_VALUE = "ask for a value with evaluate_K, or for the order polynomial"

# Users store fingerprints, so these eight primes and ``fingerprint_point`` must never change.
FINGERPRINT_BASIS = Basis(247)


@invariant(Kind.EXPANSION, "K", A_VALUE, symbol="K", key=Key("descent_sets", sized=True))
def quasisymmetric_function(planner: Planner, basis: str = "F") -> tuple[Terms, str]:
    monomial = checked_choice(basis, "basis", BASES) == "M"
    return planner.ask(DescentSets(monomial, compositions=True, extra=BYTES_PER_TERM)), basis


@invariant(Kind.COUNTS, "K", A_VALUE, kernel="descent_sets")
def descent_set_counts(planner: Planner) -> Terms:
    return planner.ask(DescentSets())


@invariant(Kind.NUMBER, "the value of K", "give fewer values, or numbers")
def evaluate_K(planner: Planner, values: Any) -> Any:
    n, point = planner.diagram.n, checked_list(values, "the point", "the values of x_1, x_2, ...")
    exact = [as_fraction(x) for x in point]
    for x, fraction in zip(point, exact):
        rounded = isinstance(x, numbers.Complex) and not (hasattr(x, "parent") and x.parent().is_exact())
        if fraction is None and (rounded or not hasattr(x, "__neg__") or not hasattr(x, "__mul__")):
            raise TypeError(f"the value {brief(x)} is not exact: give rationals, or elements of a ring")
    # K is homogeneous, so denominators can be cleared. Python's integers then mix with any ring.
    scale = math.lcm(*(x.denominator for x in exact if x is not None))
    scaled = [x * scale if fraction is None else int(fraction * scale) for x, fraction in zip(point, exact)]
    value = planner.ask(Value(scaled)) + sum(0 * x for x in scaled) if scaled else int(n == 0)
    if None not in exact:
        return Fraction(value, scale**n)
    return value if scale == 1 else value / scale**n


def fingerprint_point(count: int) -> list[int]:
    digests = (hashlib.sha512(f"K_fingerprint {i}".encode()).digest() for i in range(1, count + 1))
    return [int.from_bytes(digest, "big") % FINGERPRINT_BASIS.tree.modulus for digest in digests]


def value_modulo(planner: Planner, point: Sequence[int]) -> int:
    """Return K at a point, modulo the primes of the fingerprint."""
    if not point:
        return int(planner.diagram.n == 0)
    weights = cache(lambda: list(map(FINGERPRINT_BASIS.ring, point)))
    sums = planner.ask(Maps(*into_first(len(point)), FINGERPRINT_BASIS, weights))
    return FINGERPRINT_BASIS.lift(sums[0, len(point)])


def _fingerprint_constants() -> tuple[int, ...]:
    primes = FINGERPRINT_BASIS.tree.primes
    return *primes, *((x << 32) % p for x in fingerprint_point(20) for p in primes)


def _fingerprint_residues(planner: Planner) -> list[int]:
    return FINGERPRINT_BASIS.ring(K_fingerprint(planner)).residues()


@invariant(
    Kind.INTEGER,
    "the fingerprint of K",
    "ask for evaluate_K at a few values",
    constants=_fingerprint_constants,
    key=Key("fingerprint", in_python=_fingerprint_residues),
)
def K_fingerprint(planner: Planner) -> int:
    return value_modulo(planner, fingerprint_point(planner.diagram.n))
