"""CSV or TSV of pairs, or a matrix in rows. One cell alone in its row is an isolated element."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from .. import chains
from . import cells, headings, matrices
from .cells import Row, Rows
from .entry import Entry, ambiguous

_MISSING = ("NA", "N/A", "n/a", "nan", "NaN", "null", "NULL", "None")


def read(
    body: str, kind: str | None = None, header: bool | None = None, by_suffix: bool = False
) -> Iterator[Entry]:
    """``kind`` is "pairs" or "matrix"; ``header`` settles a first row that could be either."""
    rows, delimiter = cells.split(body, checked=kind is None)
    if not rows:
        return
    if kind != "pairs":
        matrix = _matrix([row for _, row in rows], kind == "matrix")
        indexed = bool(matrix) and len(matrix[-1]) < len(rows[-1][1])
        if by_suffix and not indexed and len(matrix) == 2 and any(set(row) == {0, 1} for row in matrix):
            matrix = []  # both readings then have the same diagram
        if kind or indexed or matrices.is_matrix(matrix) or (len(matrix) > 1 and len(matrix[0]) > 2):
            yield Entry(matrices.poset(matrix))
            return
    if kind is None and not by_suffix:
        one_line, line = len(rows) == 1 and delimiter in ",;", ", ".join(map(str, rows[0][1]))
        if one_line and len(rows[0][1]) != 2 and line.count(",") == len(rows[0][1]) - 1 and ";" not in line:
            yield Entry(chains.parse(line))  # an antichain in the string form
            return
        if one_line or all(len(row) == 1 for _, row in rows):
            raise ambiguous(
                "it has no '<'", string="for one antichain on each line", csv="for one pair on each line"
            )
    yield Entry(_from_pairs(headings.without_heading(rows, delimiter, header), checked=kind is None))


def _matrix(rows: list[Row], expected: bool) -> list[Row]:
    """Return the rows of zeros and ones, without titles and the names of rows and columns."""
    if isinstance(rows[-1][-1], str) and not expected:
        return []
    names: Row = []
    while len(rows) > 1 and not matrices.is_binary(rows[0][1:] or rows[0]):
        if (
            len(rows[0]) > 2
            and len(rows) <= len(rows[0]) - (rows[0][0] != "")
            and isinstance(rows[0][0], int)
        ):
            break  # a row of the matrix, with a wrong entry
        names, rows = rows[0], rows[1:]
        if isinstance(names[-1], int) and len(names) < 3 and not expected:
            return []
    if len(rows) > 1 and all(len(row) == len(rows) + 1 for row in rows):
        index = [row[0] for row in rows]
        binary = expected or all(matrices.is_binary(row[1:]) for row in rows)
        if binary and len(set(index)) == len(rows) and (names or not matrices.is_binary(index)):
            columns = names[-len(rows) :]
            if set(columns) == set(index) and columns != index:
                raise ValueError(f"the rows {brief(index)} and the columns differ in order: sort them alike")
            return [row[1:] for row in rows]
    plain = expected or all(map(matrices.is_binary, rows)) and (len(rows) > 1 or not names)
    return rows if plain else []


def _from_pairs(rows: Rows, checked: bool) -> Presentation:
    if checked and len(rows) > 2 and all(matrices.is_binary(row) for _, row in rows):
        raise ambiguous(
            "it has only zeros and ones, but is not square", csv="for pairs", matrix="once it is whole"
        )
    elements, relations = [], []
    for number, row in rows:
        entries = [cell for cell in row if cell != ""]
        if len(entries) > 2:
            raise ValueError(
                f"line {number}: {brief(entries)} is not a pair: write x, y for x < y, "
                "or give the file's format with --input-format"
            )
        if len(entries) == 1 and row[0] == "":
            raise ValueError(
                f"line {number}: the cell before {brief(entries[0])} is empty: fill it, or move that there"
            )
        if checked and any(
            isinstance(c, str) and re.fullmatch(r"[-\w ,]+([<>][-\w ,]+)+", c) for c in entries
        ):
            raise ambiguous(
                f"line {number} has '<' or '>' in a cell", string="for relations", csv="for names"
            )
        if checked and (missing := next((c for c in entries if c in _MISSING), None)):
            raise ambiguous(
                f"line {number} has {missing}, which may stand for an empty cell", csv="for a name"
            )
        elements += entries
        if len(entries) == 2:
            relations.append((entries[0], entries[1]))
    return Presentation(elements, relations, closed=False, reflexive=True)
