"""The tree route's answers on positions and precedences, as volumes inside the order polytope.

A point of the polytope gives each element a value in [0, 1], and each linear extension has the volume 1/n!.
The *density* of an element at t is the volume of the points that give it the value t. In a tree it is a
product, with one polynomial for the branch at each neighbour.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from .._poset.diagram import Diagram
from .._runtime import work
from .._runtime.progress import track


def _across(density: Any, upwards: bool) -> Any:
    """Integrate over the values below t, or else over those above it."""
    integral = density.integral()
    return integral if upwards else integral(1) - integral


class Densities:
    def __init__(self, tree: Diagram) -> None:
        n = tree.n
        work.require_integers(8 * n * n, 2 * n * n.bit_length(), "the polynomials")
        self._tree, self._branch = tree, dict[tuple[int, int], Any]()
        self._density = [fmpq_poly([1])] * n
        edges = list(self._edges(0, None))
        for a, b in track([(b, a) for a, b in reversed(edges)] + edges):
            own = self._density[a] // self._branch.get((b, a), 1)
            self._branch[a, b] = _across(own, b in tree.above[a])
            self._density[b] *= self._branch[a, b]

    def _edges(self, root: int, cut: int | None) -> Iterator[tuple[int, int]]:
        """Yield the edges that lead away from the root, but for the branch at its neighbour ``cut``."""
        waiting = [(cut, root)]
        for last, a in waiting:
            for b in self._tree.above[a] + self._tree.below[a]:
                if b != last:
                    waiting.append((a, b))
                    yield a, b

    def _without(self, root: int, cut: int | None, descending: bool) -> dict[int, Any]:
        """Return the densities once the branch at ``cut`` is gone.

        With ``descending``, each upward cover on the path from the root is reversed, and changes the sign.
        """
        densities = {root: self._density[root] // (1 if cut is None else self._branch[cut, root])}
        for a, b in self._edges(root, cut):
            own, upwards = densities[a] // self._branch[b, a], b in self._tree.above[a]
            branch = -_across(own, False) if upwards and descending else _across(own, upwards)
            densities[b] = self._density[b] // self._branch[a, b] * branch
            work.watch()
        return densities

    def positions(self) -> list[list[int]]:
        """An extension with k elements before x, and l after it, adds t^k (1 - t)^l / (k! l!) to
        its density.
        """
        n, rows = self._tree.n, []
        for density in track(self._density):
            by_later = fmpq_poly([density[k] for k in reversed(range(n))])(fmpq_poly([1, 1]))
            rows.append(
                [int(by_later[n - 1 - k] * math.factorial(k) * math.factorial(n - 1 - k)) for k in range(n)]
            )
        return rows

    def precedences(self) -> tuple[int, list[list[int]]]:
        """On the path from x to y, a downward cover is no relation at all, less the reversed cover.

        Expand them in turn from x. Where one is dropped, the two sides are independent. Where all are
        reversed, x is before y at every point.
        """
        n = self._tree.n
        volume = [[fmpq()] * n for _ in range(n)]
        for y in track(range(n), 1):
            for x, density in self._without(y, None, True).items():
                volume[x][y] = density.integral()(1) if x != y else fmpq()
        for lower, upper in track(self._tree.covers, 1):
            xs, ys = self._without(upper, lower, True), self._without(lower, upper, False)
            rows, columns = range(len(xs)), range(len(ys))
            ordered = fmpq_mat(
                [[fmpq(1, (i + 1) * (i + j + 2)) for j in columns] for i in rows]
            )  # s^i t^j on s < t
            first = fmpq_mat([[density[i] for i in rows] for density in xs.values()])
            second = fmpq_mat([[density[j] for density in ys.values()] for j in columns])
            for x, row in zip(xs, (first * ordered * second).tolist()):
                for y, term in zip(ys, row):
                    volume[x][y] += term
        scale = math.factorial(n)
        return int(self._density[0].integral()(1) * scale), [[int(v * scale) for v in row] for row in volume]
