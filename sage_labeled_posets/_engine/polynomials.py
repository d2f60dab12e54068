"""Conversions between W, the values of Omega, the path counts and the coefficients of Omega.

A polynomial is a list of integers, constant term first. ``n`` is the number of elements.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add, mul, sub


def trimmed(coefficients: Sequence[int]) -> list[int]:
    """Drop the zeros at the end."""
    end = len(coefficients)
    while end and not coefficients[end - 1]:
        end -= 1
    return list(coefficients[:end])


def valuation(coefficients: Sequence[object]) -> int:
    """Count the zeros at the start."""
    return next((i for i, c in enumerate(coefficients) if c), len(coefficients))


def one_minus_t_to_the(power: int, terms: int) -> list[int]:
    return list(accumulate(range(terms - 1), lambda c, i: c * (i - power) // (i + 1), initial=1))


def descents_from_values(n: int, values: Sequence[int]) -> list[int]:
    """Return the first terms of W, given Omega(1), Omega(2), ...: multiply by (1 - t)^(n+1)."""
    zeros = valuation(values)
    series = list(values[zeros:])
    if 4 * len(series) < n:
        factor = one_minus_t_to_the(n + 1, len(series))
        series = [sum(map(mul, series[j::-1], factor)) for j in range(len(series))]
    else:
        for _ in range(n + 1):
            series[1:] = map(sub, series[1:], series)
    return [0] * zeros + series


def value_from_descents(n: int, descents: Sequence[int], m: int) -> int:
    """Return Omega(m) for m >= 1. Only the first m terms of W matter."""
    first = valuation(descents)
    if first >= min(m, len(descents)):
        return 0
    total, binomial = 0, math.comb(m + n - 1 - first, n)
    for j in range(first, min(m, len(descents))):
        total += descents[j] * binomial
        binomial = binomial * (m - 1 - j) // max(m + n - 1 - j, 1)
    return total


def path_counts(n: int, descents: Sequence[int]) -> list[int]:
    """Return c_0, ..., c_n: the coefficients of the sum of w_j u^(j+1) (1 + u)^(n-1-j)."""
    if not n:
        return [1]
    counts: list[int] = []
    for j in range(n):
        counts = list(map(add, [*counts, descents[j] if j < len(descents) else 0], [0, *counts]))
    return [0, *counts]


def descents_from_path_counts(counts: Sequence[int]) -> list[int]:
    """Return W: the sum of c_k t^(k-1) (1 - t)^(n-k)."""
    descents: list[int] = []
    for c in counts[1:]:
        descents = list(map(sub, [*descents, c], [0, *descents]))
    return descents or [1]


def order_polynomial(counts: Sequence[int]) -> tuple[list[int], int]:
    """Return n! Omega and n!, given the path counts: Omega is the sum of c_k binomial(q, k)."""
    n = len(counts) - 1
    numerator, scale = [counts[n]], 1
    for k in range(n - 1, -1, -1):
        scale *= k + 1
        numerator = [low - k * high for low, high in zip([counts[k] * scale, *numerator], [*numerator, 0])]
    return numerator, scale


def phi(n: int, descents: Sequence[int]) -> Fraction:
    """Return the coefficient of q in Omega."""
    terms = (Fraction((-1) ** j * w, n * math.comb(n - 1, j)) for j, w in enumerate(descents) if w and n)
    return sum(terms, Fraction(0))
