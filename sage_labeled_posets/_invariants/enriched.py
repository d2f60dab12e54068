"""Peaks, and Stembridge's enriched P-partitions: the maps into -1 < 1 < -2 < 2 < ..."""

from __future__ import annotations

from collections import Counter

from .._arithmetic import polynomials
from .._poset.diagram import Diagram
from .._runtime.arguments import checked_choice
from .._runtime.progress import track
from .._runtime.work import Work
from . import descent_statistics, evaluation, quasisymmetric


def peak_polynomial(diagram: Diagram, algorithm: str = "auto") -> list[int]:
    """The peaks determine the enriched order polynomial, which multiplies over a disjoint union."""
    n = diagram.n
    if quasisymmetric.checked_algorithm(algorithm, evaluation.ALGORITHMS) == "recursion" or not n:
        counts = Counter[int]()
        for peaks, count in peak_sets(diagram, "recursion").items():
            counts[peaks.bit_count()] += count
        return [counts[k] for k in range(max(counts) + 1)]
    with Work("the peak polynomial") as work:
        parts = evaluation.pieces(diagram, algorithm)
        if diagram in parts and not descent_statistics.prefers_tree(diagram, algorithm, work):
            return _by_automaton(diagram, work)
        count = (n + 1) // 2
        work.require_integers(n, n * (n.bit_length() + 1), "its coefficients")
        values = [1] * count
        for part, times in parts.items():
            if descent_statistics.prefers_tree(part, algorithm, work):
                factor = [evaluation.on_tree(part, [int] * 2 * (m + 1), True) for m in track(range(count), 1)]
            else:
                numerator = _numerator(part.n, _by_automaton(part, work))
                factor = polynomials.values_from_descents(part.n, numerator, count)
            values = [a * b**times for a, b in zip(values, factor)]
        gammas = polynomials.gamma_vector(polynomials.descents_from_values(n, values), n - 1)
        return polynomials.trimmed([gamma >> 2 * k + 1 for k, gamma in enumerate(gammas)])


def order_polynomial(diagram: Diagram, algorithm: str = "auto") -> tuple[list[int], int]:
    """Return a numerator and a common denominator."""
    n, peaks = diagram.n, peak_polynomial(diagram, algorithm)
    with Work("the enriched order polynomial") as work:
        work.require_integers(n + 1, 2 * n * n.bit_length(), "its coefficients")
        return polynomials.order_polynomial(polynomials.path_counts(n, _numerator(n, peaks)))


def coefficients(diagram: Diagram, basis: str, algorithm: str, extra: int) -> quasisymmetric.Terms:
    """Return the terms of the enriched K; ``extra`` is the bytes that the caller needs for each.

    A peak set L gives 2^(|L|+1) F_D for each D that has exactly one of i - 1 and i for every i in L,
    and 2^(|D|+1) M_D for each D that has at least one of them.
    """
    monomial, n = checked_choice(basis, "basis", quasisymmetric.BASES) == "M", diagram.n
    quasisymmetric.checked_algorithm(algorithm)
    if not n:
        return {(): 1}
    with Work("the enriched K", "ask for the enriched order polynomial") as work:
        most = quasisymmetric.room_for_terms(n, work, extra)
        quasisymmetric.require_at_most(1 << n // 2, most)
        sets = peak_sets(diagram, algorithm)
        quasisymmetric.require_at_most(1 << n - 1 - min(map(int.bit_count, sets)), most)
        weights = {peaks >> 1: c if monomial else c << peaks.bit_count() for peaks, c in sets.items()}
        terms = {}
        # Decide each position in turn. The table has what is still to be met of each peak set.
        stack: list[tuple[int, tuple[int, ...], int, dict[int, int]]] = [(1, (), 0, weights)]
        while stack:
            i, parts, last, table = stack.pop()
            if i == n:
                terms[(*parts, n - last)] = table[0] << 1 + monomial * len(parts)
                quasisymmetric.require_at_most(len(terms), most)
                continue
            unmet = {peaks >> 1: c for peaks, c in table.items() if not peaks & 1}
            met = dict(unmet)
            for peaks, c in table.items():
                if peaks & 1:
                    met[peaks >> 1] = met.get(peaks >> 1, 0) + c
            after_cut = last == i - 1
            if with_cut := met if monomial or not after_cut else unmet:
                stack.append((i + 1, (*parts, i - last), i, with_cut))
            if without := met if after_cut else unmet:
                stack.append((i + 1, parts, last, without))
        return terms


def peak_sets(diagram: Diagram, algorithm: str) -> Counter[int]:
    """Count the linear extensions by their peak sets, as bit masks."""
    counts = Counter[int]()
    for descents, count in quasisymmetric.coefficients(diagram, "F", algorithm, compositions=False).items():
        mask = sum(1 << i for i in descents)
        counts[mask & ~(mask << 1) & ~2] += count
    return counts


def _by_automaton(diagram: Diagram, work: Work) -> list[int]:
    width = descent_statistics.digit_width(diagram)
    return polynomials.unpacked(descent_statistics.by_peaks(diagram, 8 * width, work), width)


def _numerator(n: int, peaks: list[int]) -> list[int]:
    """Return what W is to Omega: an extension with k peaks gives 2^(2k+1) t^k (1 + t)^(n-1-2k)."""
    return polynomials.from_gamma_vector([count << 2 * k + 1 for k, count in enumerate(peaks)], n - 1)
