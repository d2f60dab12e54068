"""Finds the title and the header of a table of pairs."""

from __future__ import annotations

import re
from typing import Any

from ..._runtime.arguments import brief
from . import text
from .cells import Row, Rows
from .entry import ambiguous
from .text import COLUMNS, LARGER, SMALLER

# Columns that may be ignored.
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "index", "row"}
_UNNAMED = r"(?:V|X|(?i:var|col|column|node|field))[ _]?[0-2]"
_VARIABLES = (["x", "y"], ["u", "v"], ["i", "j"], ["p", "q"], ["s", "t"])


def _words(cell: Any) -> set[str]:
    return {word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", str(cell))}


def _pattern(cell: Any) -> str:
    """Return what names such as a and b, or x1 and y22, have in common."""
    return re.sub("[A-Z]", "A", re.sub(r"[^\W\dA-Z]", "a", re.sub("[0-9]+", "0", str(cell))))


def _is_numeric(row: Row) -> bool:
    return all(isinstance(cell, int) or cell == "" for cell in row)


def _is_title(row: Row, delimiter: str, rest: Rows) -> bool:
    """A title is words that do not fit the rows below."""
    line, last = " ".join(map(str, row)), rest[-1][1]
    if not text.is_title(line) or not text.is_wordy(str(row[0]) if delimiter != " " else line):
        return False
    if delimiter == " " and len(row) > 1:
        return len(row) > max(len(last), 2) or (_is_numeric(last) and line[0].isupper())
    if any(isinstance(cell, int) for cell in row):
        return False
    return (len(row) == 1 and _is_numeric(last)) or (" " in row[0] and " " not in "".join(map(str, last)))


def _has_index(header: Row, rows: Rows) -> bool:
    """pandas and R number the rows, in a first column with no name."""
    index = [row[0] for _, row in rows]
    numbered = index in (list(range(len(rows))), list(range(1, len(rows) + 1)))
    return len(header) == 3 and header[0] == "" and header[1] != header[2] and numbered


def names_a_field(cell: Any) -> bool:
    return bool(_words(cell) & (COLUMNS | {"elements", "nodes", "vertices", "edges", "relations"}))


def stands_alone(rows: Rows, header: bool | None) -> bool:
    """Tell whether the table is a header with nothing below it, though perhaps a title above."""
    *titles, last = (row for _, row in rows[:7])
    columns = [cell for cell in last if _words(cell) & COLUMNS or re.fullmatch(_UNNAMED, str(cell))]
    only_titles = all(len(row) == 1 and text.is_title(str(row[0])) for row in titles)
    return len(rows) < 7 and len(last if header else columns) > 1 and only_titles


def may_be_pair(row: Row, later: Rows) -> bool:
    """Tell whether a row that is skipped could be a relation between two names, like those below it."""
    plain_header = all(_words(cell) & COLUMNS for cell in row) and not any(
        all(_words(cell) & side for cell in row) for side in (SMALLER, LARGER)
    )
    return len(row) == 2 and not plain_header and not all(_is_numeric(other) for _, other in later)


def may_be_header(rows: Rows, delimiter: str) -> bool:
    """Tell whether the first row is what a program calls two columns that have no names."""
    first, later = rows[0][1], [row for _, row in rows[1:]]
    if first == [0, 1]:  # pandas
        return delimiter != " " and bool(later) and first not in later
    names = ",".join(map(str, first))
    if any(cell in row for cell in first for row in later):
        return False
    if found := re.fullmatch(r"(?P<stem>[^\W\d]\D*)(?:1,(?P=stem)2|0,(?P=stem)1)", names):
        return not any(re.fullmatch(re.escape(found[1]) + r"\d+", str(cell)) for row in later for cell in row)
    return names.lower().split(",") in _VARIABLES


def without_heading(rows: Rows, delimiter: str, header: bool | None) -> Rows:
    """Drop titles and then a header. ``header`` settles a first row that could be either."""
    start = 0
    for start, (number, row) in enumerate(rows[:6]):
        rest = rows[start + 1 :]
        later = {cell for _, other in rest for cell in other} - {""}
        names = [cell for cell in row if isinstance(cell, str)]
        if _has_index(row, rest):
            rest = [(k, other[1:]) for k, other in rest]
            return _by_names(row[1:], rest) or rest
        if not header and (not rest or not names or later.intersection(names)):
            break
        if chosen := _by_names(row, rest):
            return chosen
        if rest and _is_title(row, delimiter, rest):
            continue
        named = any(_words(cell) & COLUMNS for cell in names)
        if header or (names == row and (named or (len(row) > 1 and _is_numeric(list(later))))):
            if len(row) > 1:
                return rest
            continue
        alike = set(map(_pattern, row)) <= set(map(_pattern, later))
        if header is False or (alike and row not in _VARIABLES):
            break
        raise ambiguous(
            f"line {number}, {brief(row)}, may be a header or may name elements",
            csv_with_header="to skip it",
            csv="to read it",
        )
    return rows[start:]


def _by_names(header: Row, rows: Rows) -> Rows:
    """If the header says which column has the smaller element, return the rows in that order."""
    lows, highs = (
        [i for i, cell in enumerate(header) if _words(cell) & mine and not _words(cell) & theirs]
        for mine, theirs in ((SMALLER, LARGER), (LARGER, SMALLER))
    )
    if len(lows) != 1 or len(highs) != 1 or any(len(row) > len(header) for _, row in rows):
        return []
    for i, name in enumerate(header):
        if i not in lows + highs and not _words(name) <= _REMARKS:
            raise ValueError(f"the column {brief(name)} would be lost: keep only the two of the relations")
    chosen = []
    for number, row in rows:
        first, second = (row[i] if i < len(row) else "" for i in sorted(lows + highs))
        chosen.append((number, [second, first] if lows > highs and second != "" else [first, second]))
    return chosen
