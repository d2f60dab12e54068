"""Lists of pairs, and matrices, in the brackets of Sage, Maple and Mathematica."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import Any

from ..._poset.presentation import Presentation
from ..._runtime.arguments import brief
from . import matrices, tables, text
from .entry import Entry, located

_ASSIGNMENT = r"(?:Out\[\d+\](?://\w+)?|[^\W\d]\w*)[ \t]*:?="
_HEADS = "(?:[Mm]atrix|array|Graph|DirectedEdge|Rule|frozenset)"
_ARROW = r"(?:->|\\\[DirectedEdge\]|[\u2192\uf3d5])"
_START = re.compile(rf"[ \t]*(?:(?:{_ASSIGNMENT}\s*)?{_HEADS}?[\[({{]|-?\w+[ \t]*{_ARROW})")
_TOKEN = re.compile(
    rf"(?P<skip>[\s,;]+|\\\n|#.*|\(\*(?s:.*?)\*\)|{_ASSIGNMENT}|:$)|(?P<arrow>{_ARROW})"
    rf"|(?P<open>{_HEADS}?[\[({{])|(?P<close>[\])}}])|(?P<integer>[-+]?[0-9]+(?:\.0*)?(?![\w./]))"
    r"""|(?P<quoted>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')|(?P<curly>[“‘`][^”’`\n]*[”’`])"""
    r"|(?P<name>[^\W\d]\w*(?:\[[0-9]+(?:, ?[0-9]+)*\])?|-?[0-9]+/[0-9]+)|(?P<other>[\w.]+|.)",
    re.MULTILINE,
)


class _Group(list[Any]):
    opening = ""  # the bracket, after any name


def starts(body: str) -> bool:
    start = text.after_title(body, _START)
    # A table whose elements are tuples starts with a bracket too.
    return start is not None and not re.match(r"[ \t]*\([^()\n]*\) *[\t;] *\(", body[start : start + 1000])


def read(body: str, kind: str | None = None) -> Iterator[Entry]:
    top = _parse(body, text.after_title(body, _START) or 0)
    if top and all(_is_flat(item) and item for item in top):  # the rows, with no brackets around them all
        top = _Group([top])
    elif top and not any(isinstance(item, _Group) for item in top):
        yield from tables.read(body, kind=kind, header=False)
        return
    if kind is None and len(top) == 1 and _is_list_of_posets(top[0]):
        top = top[0]
    for number, group in enumerate(top, 1):
        where = f"poset {number}" if len(top) > 1 else ""
        with located(where):
            yield Entry(_poset(group, kind), where)


def _parse(body: str, start: int) -> _Group:
    stack = [_Group()]
    for token in _TOKEN.finditer(body, start):
        kind, word = token.lastgroup, token.group()
        if kind == "skip":
            continue
        if kind == "open" or (kind == "arrow" and stack[-1] and stack[-1].opening != "->"):
            group = _Group([stack[-1].pop()] if kind == "arrow" else [])
            group.opening = "->" if kind == "arrow" else word
            stack.append(group)
            if len(stack) > text.MOST_DEPTH:
                raise text.too_deep()
            continue
        if kind == "close" and stack[-1].opening[-1:] + word in ("[]", "()", "{}"):
            item: Any = stack.pop()
        elif kind in ("integer", "quoted", "curly", "name"):
            item = _atom(kind, word)
        else:
            raise ValueError(
                f"line {body.count(chr(10), 0, token.start()) + 1}: {brief(word)} is out of place: "
                "write pairs as in [[1, 2], [2, 3]], or give the file's format with --input-format"
            )
        stack[-1].append(item)
        if stack[-1].opening == "->":
            pair = stack.pop()
            stack[-1].append(pair)
    if len(stack) > 1:
        raise ValueError(f"the file ends inside {stack[-1].opening!r}: check that it is whole, and close it")
    return stack[0]


def _atom(kind: str, word: str) -> Any:
    if kind == "integer":
        return text.integer(word.partition(".")[0])
    if kind == "name":
        return None if word == "None" else word
    if kind == "curly" or "\\" not in word:
        return word[1:-1]
    try:
        return ast.literal_eval(word)
    except SyntaxError:
        raise ValueError(f"the name {brief(word)} has a broken escape: mend it") from None


def _is_flat(item: Any) -> bool:
    return isinstance(item, _Group) and not any(isinstance(entry, _Group) for entry in item)


def _is_list_of_posets(group: Any) -> bool:
    """Tell lists of pairs from pairs of points, such as (0, 1)."""
    if not isinstance(group, _Group) or not group or group.opening not in "[({":
        return False
    if not all(isinstance(item, _Group) and all(_is_flat(p) and len(p) == 2 for p in item) for item in group):
        return False
    if any(len(item) != 2 for item in group):
        return True
    if all(pair.opening == group.opening != "(" and pair[0] != pair[1] for item in group for pair in item):
        raise ValueError(
            "the file is ambiguous, since it is both several posets and the pairs of one: write each poset "
            "on a line, with no brackets around them all, or give --input-format pairs for one poset"
        )
    return False


def _poset(group: Any, kind: str | None) -> Presentation:
    if not isinstance(group, _Group):
        raise ValueError(f"{brief(group)} stands outside the list: write pairs as in [[1, 2], [2, 3]]")
    if group.opening in ("Graph[", "array(") and len(group) == 1:
        return _poset(group[0], kind)
    if group.opening.lower().startswith("matrix"):
        group, kind = next((item for item in group if isinstance(item, _Group)), _Group()), "matrix"
    rows = all(map(_is_flat, group))
    if kind == "matrix" and not rows:
        raise ValueError(f"{brief(group)} is not a matrix: write its rows as in [[0, 1], [0, 0]]")
    if kind == "matrix" or (kind is None and rows and matrices.is_matrix(group)):
        return matrices.poset(group)
    if len(group) == 2 and all(isinstance(item, _Group) for item in group):
        first, second = group
        if all(isinstance(item, _Group) for item in second) and (len(first) != 2 or _is_flat(first)):
            return Presentation(
                [_element(x, first.opening) for x in first], map(_pair, second), reflexive=True
            )
    return Presentation((), map(_pair, group), closed=False, reflexive=True)


def _pair(item: Any) -> tuple[Any, Any]:
    if not isinstance(item, _Group) or len(item) < 2 or item[2:] not in ([], [None]):  # Sage's edges end so
        raise ValueError(f"{brief(item)} is not a pair: write [x, y] for x < y")
    if any(isinstance(x, str) and re.search(r"\w *< *\w", x) for x in item):
        raise ValueError(
            f"{brief(item)} has relations in quotes: write one poset on each line, with no brackets"
        )
    return _element(item[0], item.opening), _element(item[1], item.opening)


def _element(item: Any, within: str) -> Any:
    """Braces are Mathematica's lists, but within other brackets they are sets."""
    if not isinstance(item, _Group):
        return item
    is_set = item.opening == "{" and within in ("[", "(", "frozenset(")
    entries = [_element(entry, within if is_set else item.opening) for entry in item]
    if item.opening == "frozenset(":
        return entries[0] if entries else frozenset()
    return frozenset(entries) if is_set else tuple(entries)
