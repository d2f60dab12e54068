"""The grammar of a table: lines are cut into cells, and each cell is empty, an integer or a name.

A name in double quotes may be any text. A bare one closes the brackets that it opens. Only where the format
is given may it have a delimiter inside them.
"""

from __future__ import annotations

import csv
import re
from typing import Any

from ..._runtime.arguments import brief
from . import text
from .entry import ambiguous, located

Row = list[Any]  # an empty cell is ""
Rows = list[tuple[int, Row]]  # each after the number of its line

EDGE_DATA = r""" \{(?:['"].*:.*)?\}\s*$"""  # what networkx writes after each pair

_RULE = r"(?=.*(?:---|===|\|))(?:[-|: \t]+|[=|: \t]+|[|+][-=+|:]+[|+]|-{3,}\+-{3,})"
_MASK = "\1"  # no text has it
_MARKS = ({1}, {"x"}, {"X"}, {"TRUE"})
# Files in which every line has one of these forms are lists, whose punctuation is no part of a name.
_LISTS = {
    r"\s*[-\w]+\s*:[^:]*": "has a colon: write upper covers as in {1: [3, 4], 2: [3]}",
    r"\s*[-*•] +\S.*": "starts with a bullet: delete the bullets",
}


def split(body: str, checked: bool, delimiter: str = "") -> tuple[Rows, str]:
    """Return the rows, and the delimiter. If ``checked``, spellings such as 1 and 01 must not both occur."""
    lines = [
        (k, re.sub(rf'\s(?!{text.ERROR_CELL})#[^"]*$', "", line)) for k, line in text.significant_lines(body)
    ]
    _refuse_lists(lines)
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;]*', lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    elif not delimiter or any(re.search("[,;]", line) for _, line in lines):
        delimiter = _delimiter([line for _, line in lines[-20:]])
    rows = []
    for place, (number, line) in enumerate(lines):
        with located(f"line {number}"):
            if place > 2 or not text.is_title(line):
                line = _masked(line, delimiter, checked)
            if row := _cells(line, delimiter):
                rows.append((number, row))
    rows = _with_integers(_compact_matrix(rows), checked)
    _refuse_marks(rows)
    while rows and all(row[0] == "" for _, row in rows):
        rows = [(number, row[1:]) for number, row in rows]
    return rows, delimiter


def _refuse_lists(lines: list[tuple[int, str]]) -> None:
    items = lines[1:] if len(lines) > 2 and text.is_title(lines[0][1]) else lines
    for form, fault in _LISTS.items():
        if items and all(re.fullmatch(form, line) for _, line in items):
            raise ValueError(f"line {items[0][0]}: {brief(items[0][1])} {fault}")


def _refuse_marks(rows: Rows) -> None:
    """A matrix with blanks for zeros has lost its size, since spreadsheets drop empty rows and cells."""
    for body in (rows, rows[1:] if rows and len(set(rows[0][1]) - {""}) > 2 else []):
        cells = [cell for _, row in body for cell in row]
        if set(cells) - {""} in _MARKS and ("" in cells or len(cells) > 2):
            raise ValueError(f"line {body[0][0]}: this is a matrix with empty cells: write 0 in each of them")


def _compact_matrix(rows: Rows) -> Rows:
    """Cut words such as 0110 into digits, if there are as many words as digits."""

    def digits(row: Row) -> int:
        cells = [cell for cell in row if cell]
        return len(cells[0]) if len(cells) == 1 and re.fullmatch("[01]{2,}", cells[0]) else 0

    n = digits(rows[-1][1]) if rows else 0
    if not n or sum(digits(row) == n for _, row in rows) != n:
        return rows
    return [(number, [*row[:-1], *row[-1]] if digits(row) else row) for number, row in rows]


def _with_integers(rows: Rows, checked: bool) -> Rows:
    value = {cell: text.whole_number(cell) for _, row in rows for cell in row}
    digits = {cell for cell in value if cell.isdecimal()}
    for cell in sorted(digits):
        if cell.startswith("0") and cell != "0" and str(value[cell]) in digits:
            if checked:
                raise ambiguous(f"{cell} and {value[cell]} are one number but two words", csv="for words")
            return rows
    return [(k, [cell if value[cell] is None else value[cell] for cell in row]) for k, row in rows]


def _delimiter(lines: list[str]) -> str:
    """The last lines are the least likely to be a title."""
    bare = [re.sub(r'"[^"]*"|\([^()]*\)|\[[^][]*\]|\{[^{}]*\}', "x", line).strip() for line in lines]
    counts = {mark: sum(1 + i / 100 for i, line in enumerate(bare) if mark in line) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    words = r"\S+ +\S+|(?:\S+ +)?(?:(?:[-+.\de]+|(?i:true|false)) *)++"
    spaced = sum(" " in line and bool(re.fullmatch(words, line)) for line in bare if best not in line)
    return " " if spaced > counts[best] else best if counts[best] else ","


def _cells(line: str, delimiter: str) -> Row:
    if re.fullmatch(_RULE, line.strip()):
        raise ValueError(f"{brief(line)} is a rule of a printed table: delete such lines")
    if delimiter != "\t":
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"{brief(line)} is no row ({error}): shorten or mend it") from None
    row: Row = [cell.replace(_MASK, delimiter).strip() for cell in cells]
    if failed := next((cell for cell in row if re.fullmatch(text.ERROR_CELL, cell)), None):
        raise ValueError(f"{failed} is a spreadsheet's error: mend that cell")
    while row and row[-1] == "":
        row.pop()
    return row


def _masked(line: str, delimiter: str, checked: bool) -> str:
    """Hide each comma or space that is inside brackets. If ``checked``, there must be none."""
    if delimiter not in ", " or not re.search(r"[(\[{]", line):
        return line
    depth, pieces = 0, re.findall(r'"[^"]*"|.', line)
    for i, piece in enumerate(pieces):
        if piece in ("(", "[", "{"):
            depth += 1
        elif depth and piece in (")", "]", "}"):
            depth -= 1
        elif depth and piece == delimiter:
            pieces[i] = _MASK
    if depth or (checked and _MASK in pieces):
        raise ValueError(
            f"{brief(line)} is no row of a table, since its brackets reach past a cell: "
            "write pairs as in [[1, 2], [2, 3]], or put each name in double quotes"
        )
    return "".join(pieces)
