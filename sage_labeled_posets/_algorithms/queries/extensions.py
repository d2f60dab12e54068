"""Linear extensions."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ..._arithmetic import integers
from .descents import Descents
from .query import OrdinalSum, Query, Reduction, Sizes, Split, Union


class Extensions(Query):
    """The number of linear extensions."""

    kernel_list = "extensions"

    def of_kernel_list(self, numbers: list[int]) -> int:
        return numbers[0]

    def reductions(self) -> Sequence[Callable[[Sizes], Reduction]]:
        return [lambda sizes: Reduction(Descents(sizes.n + 1), sum)]

    def over_union(self, union: Union) -> Split:
        def join(counts: list[int]) -> int:
            shuffles = integers.factorial_over(union.n, zip(map(math.factorial, union.sizes), union.times))
            return integers.product_of_powers([(shuffles, 1), *zip(counts, union.times)])

        return Split([self] * len(union.sizes), join)

    def over_ordinal_sum(self, summed: OrdinalSum) -> Split:
        return Split([self] * len(summed.sizes), integers.balanced_product)
