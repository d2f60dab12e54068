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

# A line under the header of a printed table: |---|---|, ==== ==== or ----+----.
_RULE = r"(?=.*(?:---|===|\|))(?:[-|: \t]+|[=|: \t]+|[|+][-=+|:]+[|+]|-{3,}\+-{3,})"
# A line that spaces divide: two names, or a row of a matrix, perhaps after its name.
_SPACED = r"\S+ +\S+|(?:\S+ +)?(?:(?:[01](?:\.0*)?(?:e[-+]0+)?|(?i:true|false))(?: +|$)){2,}+"
_MASK = "\1"  # no text has it
_MOST_TITLES = 3  # lines, whose brackets are not looked at
_MARKS = {"1", "x", "true", "yes", "*", "✓", "✔"}


def split(body: str, checked: bool, delimiter: str = "") -> tuple[Rows, str]:
    """Return the rows, and the delimiter. If ``checked``, spellings such as 1 and 01 must not both occur."""
    lines = [
        (k, re.sub(rf'\s(?!{text.ERROR_CELL})#[^"]*$', "", line)) for k, line in text.significant_lines(body)
    ]
    _refuse_lists(lines)
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?[,;]*', lines[0][1])):
        delimiter, lines = declared[1], lines[1:]
    elif not delimiter or any(re.search("[,;\t]", line) for _, line in lines):
        delimiter = _delimiter([line for _, line in lines[-20:]])
    rows = []
    for place, (number, line) in enumerate(lines):
        with located(f"line {number}"):
            if place >= _MOST_TITLES or not text.is_title(line):
                line = _masked(line, delimiter, checked)
            if row := _cells(line, delimiter):
                rows.append((number, row))
    rows = _with_integers(_compact_matrix(rows), checked)
    _refuse_marks(rows)
    while rows and all(row[0] == "" for _, row in rows):
        rows = [(number, row[1:]) for number, row in rows]
    return rows, delimiter


def _refuse_lists(lines: list[tuple[int, str]]) -> None:
    """Refuse lines such as ``1: 3, 4`` or ``- 1, 3``, whose punctuation would become part of a name."""
    if len(lines) > 1 and text.is_title(lines[0][1]) and not re.match(r"\s*[-*•] |\S+: ", lines[0][1]):
        lines = lines[1:]
    long = [(number, line.strip()) for number, line in lines if not re.fullmatch(r"\s*[-\w]+\s*", line)]
    keys = [re.fullmatch(r'(?:(-?\d+) *:|("[^"]*"|[-\w]+) *:(?!\S))[^:]*', line) for _, line in long]
    repeated = len({key[2] or key[0] for key in keys if key}) < len(keys)
    if long and all(keys) and not (repeated and "," in long[0][1]):  # as in the names of "Task: mix,bake"
        fault = "has a colon: write upper covers as in {1: [3, 4], 2: [3]}"
    elif long and all(re.match(r"[-*•] +\S", line) for _, line in long):
        fault = "starts with a bullet: delete the bullets"
    else:
        return
    raise ValueError(f"line {long[0][0]}: {brief(long[0][1])} {fault}")


def _refuse_marks(rows: Rows) -> None:
    """A matrix with blanks for zeros has lost its size, since spreadsheets drop empty rows and cells."""
    marked: list[Row] = []
    others: list[Row] = []
    for _, row in rows:
        (marked if all(cell == "" or str(cell).lower() in _MARKS for cell in row) else others).append(row)
    cells = [cell for row in marked for cell in row]
    one_mark = len(set(cells) - {""}) == 1 and ("" in cells or len(cells) > 2)
    only_headings = len(others) <= _MOST_TITLES and all(len(set(row) - {""}) != 2 for row in others)
    after_names = all(isinstance(row[0], str) and set(row[1:]) <= {"", 1} for _, row in rows)
    if (one_mark and only_headings) or (after_names and any(len(row) > 2 for _, row in rows)):
        raise ValueError(f"line {rows[-1][0]}: this is a matrix with empty cells: write 0 in each of them")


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
    if counts[best] >= 2:
        return best
    if not counts[best]:
        return " " if any(" " in line for line in bare) else ","
    spaced = sum(bool(re.fullmatch(_SPACED, line)) for line in bare if best not in line)
    return " " if spaced > counts[best] else best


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
    if depth and not checked and "," in line:
        return line
    if depth or (checked and _MASK in pieces):
        raise ValueError(
            f"{brief(line)} is no row of a table, since its brackets reach past a cell: "
            "write pairs as in [[1, 2], [2, 3]], or put each name in double quotes"
        )
    return "".join(pieces)
