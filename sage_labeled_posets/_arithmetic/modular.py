"""The primes that the kernels compute with, and the way back from residues to integers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache
from operator import mul

from .._native import _kernel


class Basis:
    """The largest primes below 2^31, as many as tell apart the integers from 0 to ``bound``."""

    def __init__(self, bound: int) -> None:
        self.primes = [2**31 - 1]
        self.modulus = self.primes[0]
        while self.modulus <= bound:
            self.primes.append(_kernel.previous_prime(self.primes[-1]))
            self.modulus *= self.primes[-1]

    def lift(self, table: bytes) -> list[int]:
        """Return the least integer, not negative, for each row of residues."""
        residues, width = memoryview(table).cast("I").tolist(), len(self.primes)
        units = _units(tuple(self.primes))
        return [
            sum(map(mul, residues[start : start + width], units)) % self.modulus
            for start in range(0, len(residues), width)
        ]


def lifted(residues: Iterable[int], primes: Iterable[int]) -> int:
    """Lift a single row, without the memory that ``Basis.lift`` spends to be quick on many."""
    value, modulus = 0, 1
    for residue, p in zip(residues, primes):
        value += modulus * ((residue - value % p) * pow(modulus % p, -1, p) % p)
        modulus *= p
    return value


@lru_cache(maxsize=4)
def _units(primes: tuple[int, ...]) -> list[int]:
    """Return, for each prime, the integer that is 1 modulo it and 0 modulo the others."""
    modulus = math.prod(primes)
    return [modulus // p * pow(modulus // p % p, -1, p) for p in primes]
