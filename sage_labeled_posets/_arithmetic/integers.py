"""Long integers."""

from __future__ import annotations

import math
from collections.abc import Iterable


def product(factors: Iterable[int]) -> int:
    """Multiply in a balanced tree, which is quicker than ``math.prod`` on many factors."""
    rest = list(factors)
    while len(rest) > 8:
        rest = [math.prod(rest[i : i + 4]) for i in range(0, len(rest), 4)]
    return math.prod(rest)
