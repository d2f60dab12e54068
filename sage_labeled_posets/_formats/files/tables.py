"""CSV or TSV of pairs, or a matrix in rows. One cell alone in its row is an isolated element."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from .. import chains
from . import cells, cover_lists, headings, matrices
from .cells import Rows
from .entry import Entry, ambiguous, doubt

_MISSING = ("NA", "N/A", "n/a", "nan", "NaN", "null", "NULL", "None")
_RELATION = rf"[-\w ,]+({chains.SIGN}[-\w ,]+)+"


def read(
    body: str, kind: str | None = None, header: bool | None = None, by_suffix: bool = False
) -> Iterator[Entry]:
    """``kind`` is "pairs" or "matrix"; ``header`` settles a first row that could be either."""
    rows, delimiter = cells.split(body, checked=kind is None)
    if not rows or (kind != "matrix" and header is not False and headings.stands_alone(rows, header)):
        return
    if kind != "pairs":
        table = matrices.in_table([row for _, row in rows], kind == "matrix")
        matrix = table.rows
        if (
            by_suffix
            and not table.row_names
            and len(matrix) == 2
            and any(set(row) == {0, 1} for row in matrix)
        ):
            matrix = []  # both readings then have the same diagram
        if kind or table.row_names or matrices.is_matrix(matrix) or (len(matrix) > 1 and len(matrix[0]) > 2):
            yield Entry(matrices.poset(table))
            return
    if kind is None:
        _refuse_hidden_relations(rows)
    if kind is None and not by_suffix:
        one_line, line = len(rows) == 1 and delimiter in ",;", ", ".join(map(str, rows[0][1]))
        if one_line and len(rows[0][1]) != 2 and line.count(",") == len(rows[0][1]) - 1 and ";" not in line:
            yield Entry(chains.parse(line))  # an antichain in the string form
            return
        if one_line or all(len(row) == 1 for _, row in rows):
            raise ambiguous(
                "it has no '<'", string="for one antichain on each line", csv="for one pair on each line"
            )
    pairs = headings.without_heading(rows, delimiter, header)
    if kind is None:
        _check(pairs, delimiter, is_whole=len(pairs) == len(rows))
    yield Entry(_from_pairs(pairs))


def read_counted(body: str) -> Iterator[Entry]:
    """Read pairs below the number of elements, and perhaps that of the pairs."""
    rows, _ = cells.split(body, checked=False)
    if not (counted := _counted(rows)):
        raise ValueError(
            "its first line does not count what follows: write n, or n and the number of pairs, "
            "and then pairs of the n elements"
        )
    yield Entry(Presentation.numbered(*counted, first=1))


def read_edge_list(body: str) -> Iterator[Entry]:
    """Read what networkx writes: a pair on each line, and then data, which says nothing about the order."""
    rows, _ = cells.split(re.sub(cells.EDGE_DATA, "", body, flags=re.MULTILINE), checked=False)
    if rows:
        yield Entry(_from_pairs(rows))


def is_edge_list(body: str) -> bool:
    lines = [line.strip() for line in body.splitlines() if line.strip() and not line.startswith("#")]
    return bool(lines) and all(re.fullmatch(r"[^{\s].* \S+" + cells.EDGE_DATA, line) for line in lines)


def _counted(rows: Rows) -> tuple[list[tuple[int, int]], int] | None:
    start = 2 if len(rows) > 2 and len(rows[0][1]) == len(rows[1][1]) == 1 else 1
    counts, pairs = [cell for _, row in rows[:start] for cell in row], [tuple(row) for _, row in rows[start:]]
    if not counts or counts[1:] not in ([], [len(pairs)]) or not isinstance(n := counts[0], int):
        return None
    fits = all(len(pair) == 2 and all(isinstance(x, int) and 0 <= x <= n for x in pair) for pair in pairs)
    return (pairs, n) if fits else None


def _refuse_hidden_relations(rows: Rows) -> None:
    """Refuse a table whose cells are relations, and no names. Its last row is the least likely a title."""
    number, row = rows[-1]
    relations = [cell for cell in map(str, row) if re.fullmatch(_RELATION, cell.strip("{}"))]
    if len(relations) == len(row):
        raise ValueError(
            f"line {number} has the relation {brief(relations[0])} in one cell: give --input-format string "
            "(input_format= in Python), or write each relation as two cells"
        )
    if all(len(row) == 1 for _, row in rows) and re.search(r"\w *[-–:=~,] *\w|\d +\d", str(row[0])):
        raise ValueError(
            f"line {number}: {brief(row[0])} is one cell, and no line has two: write x, y for x < y"
        )


def _check(rows: Rows, delimiter: str, is_whole: bool) -> None:
    """Refuse, or warn of, the other readings of a table whose format is not given."""
    if len(rows) > 2 and all(matrices.is_binary(row) for _, row in rows):
        raise ambiguous(
            "it has only zeros and ones, but is not square", csv="for pairs", matrix="once it is whole"
        )
    for number, row in rows:
        for cell in (cell for cell in row if isinstance(cell, str)):
            if re.fullmatch(_RELATION, cell):
                raise ambiguous(
                    f"line {number} has '<' or '>' in a cell", string="for relations", csv="for names"
                )
            if cell in _MISSING:
                raise ambiguous(
                    f"line {number} has {cell}, which may stand for an empty cell", csv="for a name"
                )
    first = f"line {rows[0][0]}, {brief(rows[0][1])}," if rows else ""
    if len(rows) > 1 and _counted(rows):
        doubt(f"{first} is read as elements, but may count them", counted="for that", csv="to keep it so")
    elif is_whole and headings.may_be_header(rows, delimiter):
        doubt(
            f"{first} is read as a pair, but may be a header", csv_with_header="to skip it", csv="to keep it"
        )


def _from_pairs(rows: Rows) -> Presentation:
    elements, relations = [], []
    for number, row in rows:
        entries = [cell for cell in row if cell != ""]
        if len(entries) > 2:
            lists = cover_lists.lists_every_element(rows)
            other = ", or give --input-format adjlist for lists of upper covers" if lists else ""
            raise ValueError(f"line {number}: {brief(entries)} is not a pair: write x, y for x < y{other}")
        if len(entries) == 1 and row[0] == "":
            raise ValueError(
                f"line {number}: the cell before {brief(entries[0])} is empty: fill it, or move that there"
            )
        elements += entries
        if len(entries) == 2:
            relations.append((entries[0], entries[1]))
    return Presentation(elements, relations, closed=False, reflexive=True)
