"""Cuts the lines of a table into cells, and reads the integers among them."""

from __future__ import annotations

import csv
import re
from typing import Any

from ..._runtime.arguments import brief
from . import text
from .entry import ambiguous

Row = list[Any]  # an empty cell is ""
Rows = list[tuple[int, Row]]  # each after the number of its line


def split(body: str, checked: bool) -> tuple[Rows, str]:
    """Return the rows, and the delimiter. If ``checked``, spellings such as 1 and 01 must not both occur."""
    lines = [
        (k, re.sub(rf'\s(?!{text.ERROR_CELL})#[^"]*$', "", line)) for k, line in text.significant_lines(body)
    ]
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;]*', lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    else:
        delimiter = _delimiter([line for _, line in lines[-20:]])
    rows = [(number, row) for number, line in lines if (row := _cells(line, delimiter, number))]
    while rows and all(row[0] == "" for _, row in rows):
        rows = [(number, row[1:]) for number, row in rows]
    words = [row[0] for _, row in rows[-1:] if len(row) == 1 and re.fullmatch("[01]{2,}", row[0])]
    if words and sum(len(row[0]) == len(words[0]) and not row[0].strip("01") for _, row in rows) == len(
        words[0]
    ):
        rows = [
            (k, row if row[1:] or row[0].strip("01") else list(row[0])) for k, row in rows
        ]  # a compact matrix
    value = {cell: text.whole_number(cell) for _, row in rows for cell in row}
    digits = {cell for cell in value if cell.isdecimal()}
    if merged := next(
        (cell for cell in digits if cell[0] == "0" != cell and str(value[cell]) in digits), None
    ):
        if checked:
            raise ambiguous(f"{merged} and {value[merged]} are one number but two words", csv="for words")
        return rows, delimiter
    return [(k, [cell if value[cell] is None else value[cell] for cell in row]) for k, row in rows], delimiter


def _delimiter(lines: list[str]) -> str:
    """The last lines are the least likely to be a title."""
    bare = [re.sub(r'"[^"]*"|\([^()]*\)', "x", line).strip() for line in lines]
    counts = {mark: sum(1 + i / 100 for i, line in enumerate(bare) if mark in line) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    spaced = sum(re.fullmatch(r"\S+ +\S+|[01 ]{3,}", line) is not None for line in bare if best not in line)
    return " " if spaced > counts[best] else best if counts[best] else ","


def _cells(line: str, delimiter: str, number: int) -> Row:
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
    return row
