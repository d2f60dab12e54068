"""Prints the results of ``census`` and ``extremes`` as text, JSON or CSV."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._formats import spreadsheet
from .._formats.results import Result


class Value(NamedTuple):
    value: Result
    members: int
    example: str

    def text(self) -> str:
        return f"{self.value.text()}  (count {self.members}, example {self.example})"

    def json(self) -> dict[str, Any]:
        return {"value": self.value.json(), "count": self.members, "example": self.example}

    def cells(self) -> tuple[str, int, str]:
        return self.value.text(), self.members, self.example


def census(
    form: str, total: int, distinct: int, collisions: list[list[str]] | None, values: Iterable[Value] | None
) -> None:
    """The values are printed as they come, since they may not fit in memory."""
    if form == "json":
        fields = {
            "total": total,
            "distinct": distinct,
            **({} if collisions is None else {"collisions": collisions}),
        }
        if values is None:
            print(json.dumps(fields))
            return
        print(json.dumps(fields).removesuffix("}"), end=', "values": [')
        for i, value in enumerate(values):
            print(", " if i else "", json.dumps(value.json()), sep="", end="")
        print("]}")
    elif form == "text":
        print(f"total: {total}\ndistinct: {distinct}")
        for value in values or ():
            print(value.text())
        for members in collisions or ():
            print("", *members, sep="\n")
    elif values is not None:
        _table(("value", "count", "example"), (value.cells() for value in values))
    elif collisions is not None:
        _table(("class", "poset"), ((i, text) for i, members in enumerate(collisions, 1) for text in members))
    else:
        _table(("total", "distinct"), [(total, distinct)])


def extremes(form: str, total: int, ends: dict[str, list[Value]]) -> None:
    if form == "json":
        print(json.dumps({"total": total, **{end: [value.json() for value in ends[end]] for end in ends}}))
    elif form == "text":
        print(f"total: {total}", *(f"{end}: {value.text()}" for end in ends for value in ends[end]), sep="\n")
    else:
        _table(
            ("end", "value", "count", "example"),
            ((end, *value.cells()) for end in ends for value in ends[end]),
        )


def _table(titles: tuple[str, ...], rows: Iterable[tuple[Any, ...]]) -> None:
    print(spreadsheet.row(*titles))
    for row in rows:
        print(spreadsheet.row(*row))
