"""K at a point: the sum, over the maps into 1..m, of the product of a weight for each element's value."""

from __future__ import annotations

import hashlib
import math
import numbers
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from operator import mul
from typing import Any

from .._algorithms import elimination, lattice
from .._algorithms.routes.plan import NotApplicable
from .._arithmetic.modular import Basis, lifted
from .._native import _kernel
from .._poset import decompose, ideals
from .._poset.diagram import Diagram
from .._runtime.arguments import as_fraction, brief, checked_list
from .._runtime.progress import track
from .._runtime.work import Work
from . import quasisymmetric

ALGORITHMS = ("auto", "sweep", "tree", "recursion")

_MOST_PRODUCTS = 10**9  # an elimination is in Python, and past this would take hours

# Users store fingerprints, so these primes and ``fingerprint_point`` must never change.
FINGERPRINT_PRIMES = (
    2147483647,
    2147483629,
    2147483587,
    2147483579,
    2147483563,
    2147483549,
    2147483543,
    2147483497,
)
FINGERPRINT_MODULUS = math.prod(FINGERPRINT_PRIMES)

Weight = Callable[[Any], Any]  # multiplies by one of the values


def fingerprint_point(count: int) -> list[int]:
    digests = (hashlib.sha512(f"K_fingerprint {i}".encode()).digest() for i in range(1, count + 1))
    return [int.from_bytes(digest, "big") % FINGERPRINT_MODULUS for digest in digests]


def fingerprint(diagram: Diagram, point: Sequence[int] | None = None) -> int:
    """Return K modulo ``FINGERPRINT_MODULUS``, by default at the fixed point."""
    values = fingerprint_point(diagram.n) if point is None else point
    weights, result = [partial(_times_modulo, x) for x in values], 1
    with Work("a value of K") as work:
        for part, times in decompose.distinct_components(diagram).items():
            if is_tree(part):
                value = on_tree(part, weights)
            elif steps := _elimination(part, len(values), work):
                value = elimination.total(part, steps, weights, 256, work)
            else:
                value = _by_kernel(lattice.build(part, work), values, FINGERPRINT_PRIMES)
            result = result * pow(value, times, FINGERPRINT_MODULUS) % FINGERPRINT_MODULUS
    return result


def _times_modulo(a: int, b: int) -> int:
    return a * b % FINGERPRINT_MODULUS


def evaluate(diagram: Diagram, values: Any, algorithm: str = "auto") -> Any:
    """Return K at a user's values: a ``Fraction`` if they are rational."""
    quasisymmetric.checked_algorithm(algorithm, ALGORITHMS)
    point = checked_list(values, "the point", "the values of x_1, x_2, ...")
    exact = [as_fraction(x) for x in point]
    for x, fraction in zip(point, exact):
        rounded = isinstance(x, numbers.Complex) and not (hasattr(x, "parent") and x.parent().is_exact())
        if fraction is None and (rounded or not hasattr(x, "__neg__") or not hasattr(x, "__mul__")):
            raise TypeError(f"the value {brief(x)} is not exact: give rationals, or elements of a ring")
    # K is homogeneous, so denominators can be cleared. Python's integers then mix with any ring.
    scale = math.lcm(*(x.denominator for x in exact if x is not None))
    scaled = [x * scale if fraction is None else int(fraction * scale) for x, fraction in zip(point, exact)]
    with Work("the value of K") as work:
        value = at(diagram, scaled, algorithm, work) + sum(0 * x for x in scaled)
    if None not in exact:
        return Fraction(value, scale**diagram.n)
    return value if scale == 1 else value / scale**diagram.n


def at(diagram: Diagram, values: Sequence[Any], algorithm: str, work: Work) -> Any:
    if algorithm == "recursion":
        return _from_monomials(quasisymmetric.coefficients(diagram, "M", algorithm), values)
    result: Any = 1
    for part, times in pieces(diagram, algorithm).items():
        if algorithm != "sweep" and is_tree(part):
            work.require_integers(len(values), _bits(part, values), "a row of values")
            result *= on_tree(part, _weights(values)) ** times
        elif algorithm == "auto" and (steps := _elimination(part, len(values), work)):
            result *= elimination.total(part, steps, _weights(values), _bits(part, values), work) ** times
        else:
            result *= _by_sweep(part, values, work) ** times
    return result


def _elimination(part: Diagram, count: int, work: Work) -> elimination.Order | None:
    """Return an order of elimination if that beats the sweep, whose steps are some 200 times cheaper."""
    steps = elimination.order(part) if part.n > 16 else None
    if steps is None or (cost := elimination.products(steps, count)) > _MOST_PRODUCTS:
        return None
    least = lattice.ideals_counted_briefly(part, work, 20_000)
    return (
        steps
        if least > lattice.capacity(work) or 200 * cost < least * least.bit_length() * count // 4
        else None
    )


def pieces(diagram: Diagram, algorithm: str) -> dict[Diagram, int]:
    """Return what an algorithm works on, each with how often it occurs."""
    parts = {diagram: 1} if algorithm == "sweep" else decompose.distinct_components(diagram)
    if algorithm == "tree" and not all(map(is_tree, parts)):
        raise NotApplicable("the algorithm 'tree' needs a Hasse diagram with no cycle: choose 'auto'")
    return parts


def is_tree(connected: Diagram) -> bool:
    return len(connected.covers) == connected.n - 1


def _weights(values: Sequence[Any]) -> list[Weight]:
    """Polynomials are packed into integers, so that a power of the variable is a shift."""
    if all(type(x) is int and x > 0 and x.bit_count() == 1 for x in values):
        return [shift_by(x.bit_length() - 1) for x in values]
    return [partial(mul, x) for x in values]


def shift_by(places: int) -> Weight:
    return lambda value: value << places


def on_tree(tree: Diagram, weights: Sequence[Weight], signed: bool = False, one: Any = 1) -> Any:
    return sum(by_value_at(0, tree, weights, signed, one))


def by_value_at(
    root: int, tree: Diagram, weights: Sequence[Weight], signed: bool = False, one: Any = 1
) -> list[Any]:
    """Sum over the maps with each value at the root, from the leaves inwards.

    If ``signed``, the values are -1 < 1 < -2 < ..., and only a strict cover may repeat a negative one.
    """
    order, parent = [root], {root: (-1, False)}
    for x in order:
        for is_below, neighbours in ((True, tree.below[x]), (False, tree.above[x])):
            fresh = [y for y in neighbours if y not in parent]
            parent.update(dict.fromkeys(fresh, (x, is_below)))
            order += fresh
    ones = [one] * len(weights)
    rows: dict[int, list[Any]] = {}  # by the element's value: the sum over all that hangs from it
    for x in track(order[:0:-1]):
        row = [times(v) for times, v in zip(weights, rows.pop(x, ones))]
        y, is_below = parent[x]
        step = 1 if is_below else -1
        sums = list(accumulate(row[::step], initial=0))
        with_ties, without = sums[1:][::step], sums[:-1][::step]
        message, other = (without, with_ties) if (x > y) == is_below else (with_ties, without)
        if signed:
            message[::2] = other[::2]
        rows[y] = list(map(mul, rows[y], message)) if y in rows else message
    return [times(v) for times, v in zip(weights, rows.pop(root, ones))]


def _bits(diagram: Diagram, values: Sequence[Any]) -> int:
    """Bound the size of any partial sum, where the values are integers."""
    return diagram.n * sum(abs(x) for x in values if type(x) is int).bit_length() + 1


def _by_sweep(diagram: Diagram, values: Sequence[Any], work: Work) -> Any:
    if not values:
        return int(not diagram.n)
    built, bits = lattice.build(diagram, work), _bits(diagram, values)
    # The way back from residues is quadratic in their number, and must be repaid by a large lattice.
    repaid = bits // 31 * (4 + len(values) // max(diagram.n, 1)) <= 100 + built.covers() * len(values)
    if repaid and all(type(x) is int for x in values):
        work.require(60 * len(values) * (bits // 31), "the residues of the values")
        basis = Basis(1 << bits)
        residue = _by_kernel(built, values, basis.primes)
        return residue - basis.modulus if 2 * residue > basis.modulus else residue
    work.require(built.ideals() * (300 + bits // 7) + 100 * built.covers(), "a value for each ideal")
    addable = ideals.by_size(diagram)
    number = {ideal: i for i, ideal in enumerate(addable)}
    covers: list[list[tuple[int, int]]] = [[] for _ in range(diagram.n)]
    for ideal, elements in addable.items():
        for x in elements:
            covers[x].append((number[ideal], number[ideal | 1 << x]))
    row: list[Any] = [1] + [0] * (len(number) - 1)
    for times in track(_weights(values), 1):
        for pairs in covers:
            for small, large in pairs:
                row[large] = row[large] + times(row[small])
    return row[-1]


def _by_kernel(built: _kernel.Lattice, values: Sequence[int], primes: Sequence[int]) -> int:
    table = built.sweep(primes, len(values), [x % p for x in values for p in primes])
    return lifted(memoryview(table).cast("I")[-len(primes) :], primes)


def _from_monomials(terms: quasisymmetric.Terms, values: Sequence[Any]) -> Any:
    total = 0
    for parts, count in terms.items():
        prefixes: list[Any] = [count] + [0] * len(parts)
        for x in values:
            prefixes[1:] = [new + old * x**part for new, old, part in zip(prefixes[1:], prefixes, parts)]
        total = total + prefixes[-1]
    return total
