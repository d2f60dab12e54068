"""CSV or TSV of pairs, or a matrix in rows. One cell alone in its row is an isolated element."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from .. import chains
from . import cells, cover_lists, headings, matrices, misreads
from .cells import Rows
from .entry import Entry, ambiguous


def read(
    body: str, kind: str | None = None, header: bool | None = None, by_suffix: bool = False
) -> Iterator[Entry]:
    """``kind`` is "pairs" or "matrix"; ``header`` settles a first row that could be either."""
    rows, delimiter = cells.split(body, checked=kind is None)
    if not rows or (kind != "matrix" and header is not False and headings.stands_alone(rows, header)):
        return
    if kind != "pairs" and (table := _matrix(rows, kind == "matrix", by_suffix)):
        yield Entry(matrices.poset(table))
        return
    if kind is None:
        misreads.refuse_relations_as_names(rows)
        if not by_suffix and (antichain := _antichain(rows, delimiter)):
            yield Entry(antichain)
            return
    pairs = headings.without_heading(rows, delimiter, header)
    if kind is None:
        misreads.refuse_strays(pairs)
        misreads.warn_of_the_first_row(rows[: len(rows) - len(pairs)], pairs, delimiter)
    yield Entry(_from_pairs(pairs))


def _matrix(rows: Rows, expected: bool, by_suffix: bool) -> matrices.Table | None:
    table = matrices.in_table([row for _, row in rows], expected)
    if expected or table.row_names:
        return table
    if by_suffix and len(table.rows) == 2 and any(set(row) == {0, 1} for row in table.rows):
        return None  # as pairs it has the same diagram
    too_wide_for_pairs = len(table.rows) > 1 and len(table.rows[0]) > 2
    return table if matrices.is_matrix(table.rows) or too_wide_for_pairs else None


def _antichain(rows: Rows, delimiter: str) -> Presentation | None:
    """A line such as ``1, 2, 3`` is the string form of a poset, with no relation in it."""
    one_line, line = len(rows) == 1 and delimiter in ",;", ", ".join(map(str, rows[0][1]))
    if one_line and len(rows[0][1]) != 2 and line.count(",") == len(rows[0][1]) - 1 and ";" not in line:
        return chains.parse(line)
    if one_line or all(len(row) == 1 for _, row in rows):
        raise ambiguous(
            "it has no '<'", string="for one antichain on each line", csv="for one pair on each line"
        )
    return None


def read_edge_list(body: str) -> Iterator[Entry]:
    """Read what networkx writes: a pair on each line, and then data, which says nothing about the order."""
    rows, _ = cells.split(re.sub(cells.EDGE_DATA, "", body, flags=re.MULTILINE), False, " ")
    for number, row in rows:
        if len(row) != 2:
            raise ValueError(
                f"line {number}: {brief(row)} is not a pair: put names with spaces in double quotes"
            )
    if rows:
        yield Entry(_from_pairs(rows))


def is_edge_list(body: str) -> bool:
    lines = [line.strip() for line in body.splitlines() if line.strip() and not line.startswith("#")]
    return bool(lines) and all(re.fullmatch(r"[^{\s].* \S+" + cells.EDGE_DATA, line) for line in lines)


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
