"""Rows of cells: CSV or TSV of pairs, or a matrix. One cell alone in its row is an isolated element."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from typing import Any

from ..._engine.arguments import brief
from ..._engine.presentation import Presentation
from .. import chains
from . import matrices, text
from .entry import Entry, ambiguous

Row = list[Any]  # an empty cell is ""

# Names of the two columns, with the smaller element first.
_COLUMNS = [
    ("lower", "upper"), ("low", "high"), ("from", "to"), ("source", "target"), ("src", "dst"),
    ("smaller", "larger"), ("smaller", "greater"), ("less", "greater"), ("lesser", "greater"),
    ("below", "above"), ("bottom", "top"), ("left", "right"), ("tail", "head"), ("start", "end"),
    ("before", "after"), ("first", "second"),
]  # fmt: skip
_HEADERS = {word for pair in _COLUMNS for word in pair} | {"parent", "child", "element", "cover", "covers"}


def read(
    body: str, kind: str | None = None, header: bool | None = None, by_suffix: bool = False
) -> Iterator[Entry]:
    """``kind`` is "pairs" or "matrix"; ``header`` settles a first row that could be either."""
    numbered = list(text.significant_lines(body))
    if numbered and (declared := re.fullmatch(r'"?sep=(.)"?[,;]*', numbered[0][1])):
        delimiter, numbered = declared[1], numbered[1:]
    else:
        delimiter = _delimiter([line for _, line in numbered[-20:]])
    rows = [(number, row) for number, line in numbered if (row := _cells(line, delimiter, number))]
    if delimiter == " " and len(rows) > 1 and text.is_wordy(line := numbered[0][1]):
        above_header = isinstance(rows[1][1][0], str) and isinstance(rows[-1][1][0], int)
        if above_header or len(rows[0][1]) > max(len(rows[-1][1]), 2):  # a title is one cell
            rows[0] = rows[0][0], [line.strip()]
    while rows and all(row[0] == "" for _, row in rows):
        rows = [(number, row[1:]) for number, row in rows]
    if not rows:
        return
    if kind != "pairs":
        matrix = _matrix([row for _, row in rows], kind == "matrix")
        if by_suffix and len(matrix) == 2 and any(sorted(row, key=str) == [0, 1] for row in matrix):
            matrix = []  # both readings then have the same diagram
        if kind == "matrix" or matrices.is_matrix(matrix) or (len(matrix) > 1 and len(matrix[0]) > 2):
            yield Entry(matrices.poset(matrix))
            return
    if kind is None and not by_suffix:
        if len(rows) == 1 and delimiter in ",;" and len(rows[0][1]) != 2:  # an antichain in the string form
            yield Entry(chains.parse(numbered[0][1].partition("#")[0].rstrip(",; \t")))
            return
        if (len(rows) == 1 and delimiter in ",;") or all(len(row) == 1 for _, row in rows):
            raise ambiguous(
                "it has no '<'", string="for one antichain on each line", csv="for a table of pairs"
            )
    yield Entry(_from_pairs(_without_heading(rows, header), checked=kind is None))


def _delimiter(lines: list[str]) -> str:
    """The last lines are the least likely to be a title."""
    bare = [re.sub(r'"[^"]*"|\s#.*', "x", line).strip() for line in lines]
    counts = {mark: sum(1 + i / 100 for i, line in enumerate(bare) if mark in line) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    spaced = sum(re.fullmatch(r"\S+ +\S+|[01 ]{3,}", line) is not None for line in bare if best not in line)
    return " " if spaced > counts[best] else best if counts[best] else ","


def _cells(line: str, delimiter: str, number: int) -> Row:
    line = re.sub(r'\s#\s[^"]*$', "", line)
    if delimiter != "\t":
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"line {number}: {brief(line)} is no row ({error}): shorten or mend it") from None
    row: Row = [cell.strip() for cell in cells]
    if failed := next((cell for cell in row if re.fullmatch(text.ERROR_CELL, cell)), None):
        raise ValueError(f"line {number}: {failed} is a spreadsheet's error: mend that cell")
    while row and row[-1] == "":
        row.pop()
    whole = (re.fullmatch(r"'?([-+]?[0-9]+)(?:[.,]0{1,2})?", cell) for cell in row)
    return [text.integer(found[1]) if found else cell for found, cell in zip(whole, row)]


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
        if len(set(index)) == len(rows) and (names or not matrices.is_binary(index)):
            columns = names[-len(rows) :]
            if set(columns) == set(index) and columns != index:
                raise ValueError(f"the rows {brief(index)} and the columns differ in order: sort them alike")
            return [row[1:] for row in rows]
    plain = expected or all(map(matrices.is_binary, rows)) and (len(rows) > 1 or not names)
    return rows if plain else []


def _pattern(cell: Any) -> str:
    """Return what names such as a and b, or x1 and y22, have in common."""
    return re.sub(r"[^\W\d]", "a", re.sub("[0-9]+", "0", str(cell)))


def _is_prose(row: Row) -> bool:
    return isinstance(row[0], str) and " " in row[0] and text.is_wordy(row[0])


def _without_heading(rows: list[tuple[int, Row]], header: bool | None) -> list[tuple[int, Row]]:
    """Drop titles and then a header. The names of the columns say which one has the smaller element."""
    for start, (number, row) in enumerate(rows[:6]):
        rest = rows[start + 1 :]
        later = {cell for _, other in rest for cell in other} - {""}
        names = row[:1] if _is_prose(row) else row
        if not header and (not rest or any(cell in later or isinstance(cell, int) for cell in names)):
            break
        words = [re.sub("[^a-z]", "", str(cell).lower()) for cell in row]
        for low, high in _COLUMNS:
            if low in words and high in words:
                return [(k, _chosen(other, words.index(low), words.index(high))) for k, other in rest]
        numeric = any(isinstance(cell, int) for cell in row)
        if _is_prose(row) and not numeric and not any(" " in str(cell) for cell in rows[-1][1]):
            continue
        if len(row) == 1 and text.is_wordy(str(row[0])) and all(isinstance(c, int) for c in rows[-1][1]):
            continue
        above_numbers = len(row) > 1 and not numeric and all(isinstance(cell, int) for cell in later)
        if header or above_numbers or _HEADERS.intersection(words):
            if len(row) > 1:
                return rest
        elif header is False or (set(map(_pattern, row)) <= set(map(_pattern, later)) and row != ["x", "y"]):
            break
        else:
            raise ambiguous(
                f"line {number}, {brief(row)}, may be a header or may name elements",
                csv_with_header="to skip it",
                csv="to read it",
            )
    return rows[start:]


def _chosen(row: Row, low: int, high: int) -> Row:
    first, second = (row[i] if i < len(row) else "" for i in sorted((low, high)))
    return [second, first] if low > high and "" not in (first, second) else [first, second]


def _from_pairs(rows: list[tuple[int, Row]], checked: bool) -> Presentation:
    if checked and len(rows) > 2 and all(matrices.is_binary(row) for _, row in rows):
        raise ambiguous(
            "it has only zeros and ones, but is not square", csv="for pairs", matrix="once it is whole"
        )
    elements, relations = [], []
    for number, row in rows:
        cells = [cell for cell in row if cell != ""]
        if len(cells) > 2:
            raise ValueError(
                f"line {number}: {brief(cells)} is not a pair: write x, y for x < y, "
                "or give the file's format with --input-format"
            )
        if len(cells) == 1 and row[0] == "":
            raise ValueError(
                f"line {number}: the cell before {brief(cells[0])} is empty: fill it, or move that there"
            )
        if checked and any(isinstance(c, str) and re.fullmatch(r"[-\w ,]+([<>][-\w ,]+)+", c) for c in cells):
            raise ambiguous(
                f"line {number} has '<' or '>' in a cell", string="for relations", csv="for names"
            )
        elements += cells
        if len(cells) == 2:
            relations.append((cells[0], cells[1]))
    return Presentation(elements, relations, closed=False, reflexive=True)
