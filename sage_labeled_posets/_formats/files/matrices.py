"""A square matrix of zeros and ones, in which a 1 in row i and column j says i < j."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from .entry import ambiguous

Rows = Sequence[Sequence[Any]]


def is_binary(row: Sequence[Any]) -> bool:
    return all(entry in (0, 1) for entry in row)


def is_matrix(rows: Rows) -> bool:
    """Tell a matrix from a list of pairs, where the format is not given."""
    square = bool(rows) and all(len(row) == len(rows) and is_binary(row) for row in rows)
    if square and len(rows) == 2:
        raise ambiguous(
            "it is both two pairs and a matrix of zeros and ones", matrix="for a matrix", pairs="for pairs"
        )
    return square


def poset(rows: Rows) -> Presentation:
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows):
            raise ValueError(
                f"row {i} has {len(row)} entries, but there are {len(rows)} rows: give one square matrix"
            )
        if not is_binary(row):
            wrong = next(entry for entry in row if entry not in (0, 1))
            raise ValueError(f"row {i} of the matrix has the entry {brief(wrong)}: use only 0 and 1")
    ones = ((i, j) for i, row in enumerate(rows, 1) for j, entry in enumerate(row, 1) if entry)
    return Presentation(range(1, len(rows) + 1), ones, reflexive=True)
