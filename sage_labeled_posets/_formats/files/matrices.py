"""A square matrix of zeros and ones, in which a 1 in row i and column j says i < j."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from .entry import ambiguous

Rows = Sequence[Sequence[Any]]


class Table(NamedTuple):
    """A matrix, with any names of its rows and of its columns."""

    rows: Rows
    row_names: Sequence[Any] = ()
    column_names: Sequence[Any] = ()


def _entry(cell: Any) -> Any:
    """Read a truth value, or 0 or 1 with decimals. Any other cell stays as it is."""
    if not isinstance(cell, str):
        return cell
    if found := re.fullmatch(r"([01])[.,]0*(?:e[-+]?0+)?", cell.lower()):
        return int(found[1])
    return {"false": 0, "true": 1}.get(cell.lower(), cell)


def is_binary(row: Sequence[Any]) -> bool:
    return all(_entry(cell) in (0, 1) for cell in row)


def is_matrix(rows: Rows) -> bool:
    """Tell a matrix from a list of pairs, where the format is not given."""
    square = bool(rows) and all(len(row) == len(rows) and is_binary(row) for row in rows)
    if square and len(rows) == 2:
        raise ambiguous(
            "it is both two pairs and a matrix of zeros and ones", matrix="for a matrix", pairs="for pairs"
        )
    return square


def in_table(rows: Rows, expected: bool) -> Table:
    """Find the matrix below any titles.

    It has no rows if the table is no matrix, unless that is ``expected``.
    """
    for start, header in enumerate(rows[:6]):
        if table := _under(header, rows[start + 1 :]):
            return table
    header = ()
    while len(rows) > 1 and _is_heading(rows[0], len(rows) - 1):
        header, rows = rows[0], rows[1:]
        if isinstance(header[-1], int) and len(header) < 3 and not expected:
            return Table(())
    n, index = len(rows), [row[0] for row in rows]
    fits = n > 1 and all(len(row) == n + 1 and (expected or is_binary(row[1:])) for row in rows)
    if fits and len(set(index)) == n and (header or not is_binary(index)):
        return Table([row[1:] for row in rows], index, header[-n:])
    if expected or (all(map(is_binary, rows)) and (n > 1 or not header)):
        return Table(rows, (), header[-n:])
    return Table(())


def _under(header: Sequence[Any], rows: Rows) -> Table | None:
    """Some headers prove that a matrix follows: its size, or the very names of its rows."""
    n, index = len(rows), [row[0] for row in rows]
    if n > 2 and list(header) in ([n], [n, n]) and all(len(row) == n for row in rows):
        return Table(rows)
    if n < 2 or len(header) > n + 1 or len(set(index)) < n or set(header[-n:]) != set(index):
        return None
    entries = [[*row[1:], *[""] * (n + 1 - len(row))] for row in rows]
    if n > 2 or (header[0] == "" and all(is_binary([cell or 0 for cell in row]) for row in entries)):
        return Table(entries, index, header[-n:])
    return None


def _is_heading(row: Sequence[Any], below: int) -> bool:
    """Tell a title or the names of columns from a row of the matrix, which may have a wrong entry."""
    if len(row) == below > 2 and len(set(row)) == below:
        return True
    is_row = len(row) > 2 and isinstance(row[0], int) and below < len(row) - 1
    return not is_row and not is_binary(row[1:] or row)


def poset(table: Table) -> Presentation:
    rows = table.rows
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows):
            raise ValueError(
                f"row {i} has {len(row)} entries, but there are {len(rows)} rows: give one square matrix"
            )
        for cell in (cell for cell in row if _entry(cell) not in (0, 1)):
            wrong = "an empty cell" if cell == "" else f"the entry {brief(cell)}"
            raise ValueError(f"row {i} of the matrix has {wrong}: use only 0 and 1")
    elements = _elements(table)
    ones = ((x, y) for x, row in zip(elements, rows) for y, cell in zip(elements, row) if _entry(cell))
    return Presentation(elements, ones, reflexive=True)


def _elements(table: Table) -> Sequence[int]:
    """Integers that name the rows or the columns are the elements. Otherwise these count from 1."""
    n, index, columns = len(table.rows), list(table.row_names), list(table.column_names)
    counting = list(range(n)), list(range(1, n + 1))
    named = [
        names
        for names in (index, columns)
        if len(names) == n and all(isinstance(name, int) for name in names) and names not in counting
    ]
    if index != columns and (set(index) == set(columns) or len(named) == 2):
        raise ValueError(
            f"the rows {brief(index)} and the columns {brief(columns)} differ in order: sort them alike"
        )
    return named[0] if named else counting[1]
