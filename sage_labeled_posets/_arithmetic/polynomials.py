"""Conversions between W, the values of Omega, the path counts and the coefficients of Omega.

A polynomial is a list of integers, constant term first. ``n`` is the number of elements.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add, mul, sub
from typing import Any

from .._runtime.progress import track
from . import integers


def trimmed(coefficients: Sequence[int]) -> list[int]:
    """Drop the zeros at the end."""
    end = len(coefficients)
    while end and not coefficients[end - 1]:
        end -= 1
    return list(coefficients[:end])


def valuation(coefficients: Sequence[object]) -> int:
    """Count the zeros at the start."""
    return next((i for i, c in enumerate(coefficients) if c), len(coefficients))


def _binomials(power: int, sign: int, terms: int) -> list[int]:
    return list(accumulate(range(terms - 1), lambda c, i: c * sign * (power - i) // (i + 1), initial=1))


def one_minus_t_to_the(power: int) -> list[int]:
    return _binomials(power, -1, power + 1)


def _times_binomial(series: Sequence[int], power: int, sign: int, terms: int) -> list[int]:
    """Return the first terms of a polynomial times (1 + sign t)^power."""
    if 8 * len(series) < power:
        factor, width = _binomials(power, sign, terms), len(series)
        return [
            sum(map(mul, series, factor[j : j - width if j >= width else None : -1]))
            for j in track(range(terms))
        ]
    result = list(series)
    for _ in track(range(power)):
        result += [0] * (len(result) < terms)
        result[1:] = map(add if sign > 0 else sub, result[1:], result)
    return result


def product(factors: Sequence[Sequence[int]]) -> list[int]:
    """Multiply polynomials with no negative coefficient, as integers with a wide digit for each."""
    if not all(map(any, factors)):
        return []
    shift = sum(map(valuation, factors))
    factors = [factor[valuation(factor) :] for factor in factors]
    width = digit_width(integers.product(map(sum, factors)))
    packed = (
        int.from_bytes(b"".join(c.to_bytes(width, "little") for c in factor), "little") for factor in factors
    )
    large = width * sum(map(len, factors)) > 20_000
    return [0] * shift + unpacked(integers.product(map(long, packed) if large else packed), width)


def long(number: int) -> Any:
    """Return GMP's integer, which multiplies and divides far quicker than Python's once it is long."""
    from gmpy2 import mpz

    return mpz(number)


def digit_width(bound: int) -> int:
    """Return the bytes that hold any coefficient up to a bound."""
    return bound.bit_length() // 8 + 1


def unpacked(number: int, width: int) -> list[int]:
    """Return the digits of a number that has ``width`` bytes for each."""
    digits = int(number).to_bytes((number.bit_length() + 7) // 8, "little")
    return [int.from_bytes(digits[i : i + width], "little") for i in range(0, len(digits), width)]


def descents_from_values(n: int, values: Sequence[int]) -> list[int]:
    """Return the first terms of W, given Omega(1), Omega(2), ...: multiply by (1 - t)^(n+1)."""
    zeros = valuation(values)
    return [0] * zeros + _times_binomial(values[zeros:], n + 1, -1, len(values) - zeros)


def values_from_descents(n: int, descents: Sequence[int], count: int) -> list[int]:
    """Return Omega(1), ..., Omega(count): divide by (1 - t)^(n+1)."""
    if 8 * len(descents) < n:
        return [value_from_descents(n, descents, m) for m in track(range(1, count + 1))]
    values = [*descents[:count], *[0] * (count - len(descents))]
    for _ in track(range(n + 1)):
        values = list(accumulate(values))
    return values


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
    low = valuation(descents)
    counts: list[int] = []
    for w in track(descents[low:]):
        counts = list(map(add, [*counts, w], [0, *counts]))
    return [0] * (low + 1) + _times_binomial(counts, n - len(descents), 1, n - low)


def descents_from_path_counts(counts: Sequence[int]) -> list[int]:
    """Return W: the sum of c_k t^(k-1) (1 - t)^(n-k)."""
    descents: list[int] = []
    for c in counts[1:]:
        descents = list(map(sub, [*descents, c], [0, *descents]))
    return descents or [1]


def eulerian(n: int, descents: list[int]) -> list[int]:
    """Return the Eulerian polynomial, which is t W for every poset but the empty one."""
    return [0, *descents] if n else descents


def order_polynomial(counts: Sequence[int]) -> tuple[list[int], int]:
    """Return n! Omega and n!, given the path counts: Omega is the sum of c_k binomial(q, k)."""
    n = len(counts) - 1
    numerator, scale = [counts[n]], 1
    for k in track(range(n - 1, -1, -1)):
        scale *= k + 1
        numerator = [low - k * high for low, high in zip([counts[k] * scale, *numerator], [*numerator, 0])]
    return numerator, scale


def shifted_by_one(f: Sequence[int]) -> list[int]:
    """Return f(q + 1)."""
    result: list[int] = []
    for c in reversed(f):
        result = list(map(add, [*result, 0], [c, *result]))
    return result


def phi(n: int, descents: Sequence[int]) -> Fraction:
    """Return the coefficient of q in Omega."""
    terms = (Fraction((-1) ** j * w, n * math.comb(n - 1, j)) for j, w in enumerate(descents) if w and n)
    return sum(terms, Fraction(0))


def gamma_vector(f: Sequence[int], degree: int) -> list[int]:
    """Write a palindromic f in the basis t^k (1 + t)^(degree-2k). Only its first half is read."""
    rest = list(f[: degree // 2 + 1])
    for k in track(range(len(rest))):
        row = _binomials(degree - 2 * k, 1, len(rest) - k)
        rest[k + 1 :] = [c - rest[k] * b for c, b in zip(rest[k + 1 :], row[1:])]
    return rest


def from_gamma_vector(gammas: Sequence[int], degree: int) -> list[int]:
    total = [0] * (degree + 1)
    for k, gamma in enumerate(track(gammas)):
        # The slice is for the empty poset, where the degree is -1.
        for j, binomial in enumerate(_binomials(degree - 2 * k, 1, degree - 2 * k + 1)[: degree + 1], k):
            total[j] += gamma * binomial
    return total
