"""The q-analogues of Omega and W."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, zip_longest
from operator import sub
from typing import Any

from .._arithmetic import polynomials
from .._poset import dimensions
from .._poset.diagram import Diagram
from .._runtime.arguments import checked_integer
from .._runtime.progress import track
from .._runtime.work import Work
from . import descent_statistics, evaluation, quasisymmetric
from .order_polynomial import OrderInvariants


def q_order_polynomial(diagram: Diagram, m: Any, algorithm: str = "auto") -> list[int]:
    """Return K(1, q, ..., q^(m-1))."""
    quasisymmetric.checked_algorithm(algorithm, evaluation.ALGORITHMS)
    m = checked_integer(m, "the number m of values")
    if not diagram.n:
        return [1]
    with Work("the q-order polynomial", "ask for number_of_maps(m)") as work:
        width = polynomials.digit_width(OrderInvariants(diagram).number_of_maps(m))
        work.require_integers(m + diagram.n, 8 * width * m, "the powers of q")
        powers = [1 << 8 * width * k for k in range(m)]
        return polynomials.unpacked(evaluation.at(diagram, powers, algorithm, work), width)


def major_index_polynomial(diagram: Diagram, algorithm: str = "auto") -> list[int]:
    """Over a disjoint union this multiplies, with a q-multinomial coefficient."""
    if quasisymmetric.checked_algorithm(algorithm, evaluation.ALGORITHMS) == "recursion":
        return _total(descent_major_polynomial(diagram, algorithm))
    with Work("the major index polynomial") as work:
        factors, sizes = [], []
        for part, times in evaluation.pieces(diagram, algorithm).items():
            if descent_statistics.prefers_tree(part, algorithm, work):
                factor = _total(descent_major_polynomial(part, "tree"))
            else:
                width = descent_statistics.digit_width(part)
                factor = polynomials.unpacked(
                    descent_statistics.by_descents(part, (8 * width).__mul__, work), width
                )
            factors += [factor] * times
            sizes += [part.n] * times
        if len(factors) > 1:
            work.require_integers(diagram.n**2 // 2, diagram.n * diagram.n.bit_length(), "its coefficients")
        return _times_multinomial(polynomials.product(factors), sorted(sizes, reverse=True))


def descent_major_polynomial(diagram: Diagram, algorithm: str = "auto") -> list[list[int]]:
    """Return, for each number of descents, the polynomial in q.

    Over (1 - t)(1 - tq)...(1 - tq^n) it is the sum of t^m K(q^m, ..., q, 1), whose terms multiply over
    a disjoint union.
    """
    if quasisymmetric.checked_algorithm(algorithm, evaluation.ALGORITHMS) == "recursion":
        return _from_descent_sets(quasisymmetric.coefficients(diagram, "F", algorithm, compositions=False))
    with Work("the descent-major polynomial") as work:
        parts = evaluation.pieces(diagram, algorithm)
        if diagram in parts and not descent_statistics.prefers_tree(diagram, algorithm, work):
            width = descent_statistics.digit_width(diagram)
            return [polynomials.unpacked(row, width) for row in _by_automaton(diagram, width, work)]
        if diagram.n > 2 and diagram.above.count([]) == 1 < diagram.below.count([]) and diagram in parts:
            return _upside_down(diagram.n, descent_major_polynomial(diagram.rotated(), algorithm))
        width = descent_statistics.digit_width(diagram)
        bits, count = 8 * width, dimensions.window(diagram).high + 1
        work.require_integers(2 * count, diagram.n * count * bits, "its coefficients")
        series = [polynomials.long(1)] * count
        for part, times in parts.items():
            if descent_statistics.prefers_tree(part, algorithm, work):
                factor = _on_tree(part, count, bits)
            else:
                factor = (_by_automaton(part, width, work) + [0] * count)[:count]
                for i in range(part.n + 1):
                    for m in range(1, count):
                        factor[m] += factor[m - 1] << bits * i
            series = [a * b**times for a, b in zip(series, factor)]
        for i in range(diagram.n + 1):
            series[1:] = [a - (b << bits * i) for a, b in zip(series[1:], series)]
        return [polynomials.unpacked(row, width) for row in polynomials.trimmed(series)]


def _on_tree(tree: Diagram, count: int, bits: int) -> list[int]:
    """Return K(q^m, ..., q, 1) for each m below ``count``. With one minimal element, one run serves all."""
    powers, one = [evaluation.shift_by(bits * k) for k in range(count)], polynomials.long(1)
    if tree.below.count([]) == 1:
        return list(accumulate(evaluation.by_value_at(tree.extension[0], tree, powers[::-1], one=one)[::-1]))
    return [evaluation.on_tree(tree, powers[m::-1], one=one) for m in track(range(count), 1)]


def _upside_down(n: int, rows: list[list[int]]) -> list[list[int]]:
    """Rotation moves a descent from i to n - i."""
    return [polynomials.trimmed((row + [0] * (n * des + 1 - len(row)))[::-1]) for des, row in enumerate(rows)]


def _by_automaton(diagram: Diagram, width: int, work: Work) -> list[int]:
    """Return, for each number of descents, the packed polynomial in q."""
    low, high, _ = dimensions.window(diagram)
    stride = width * (sum(range(diagram.n - high, diagram.n)) - low * (low + 1) // 2 + 1)
    work.require_integers(1, 8 * stride * (high + 1), "its coefficients")
    # With d descents the major index lies in a range that is shorter than the stride, and starts here.
    start = width * low * (low + 1) // 2
    packed = descent_statistics.by_descents(diagram, lambda i: 8 * (stride + width * i), work)
    return [row << 8 * start for row in polynomials.unpacked(packed >> 8 * start, stride)]


def _from_descent_sets(terms: quasisymmetric.Terms) -> list[list[int]]:
    rows = [Counter[int]() for _ in range(max(map(len, terms)) + 1)]
    for descents, count in terms.items():
        rows[len(descents)][sum(descents)] += count
    return [[row[k] for k in range(max(row, default=-1) + 1)] for row in rows]


def _total(rows: Iterable[list[int]]) -> list[int]:
    return list(map(sum, zip_longest(*rows, fillvalue=0)))


def _times_multinomial(polynomial: list[int], sizes: list[int]) -> list[int]:
    n = sum(sizes[:1])
    for k in track([k for size in sizes[1:] for k in range(1, size + 1)]):
        n += 1  # multiply by 1 - q^n, and divide by 1 - q^k
        polynomial = list(map(sub, polynomial + [0] * n, [0] * n + polynomial))
        for residue in range(k):
            polynomial[residue::k] = accumulate(polynomial[residue::k])
        del polynomial[-k:]
    return polynomial
