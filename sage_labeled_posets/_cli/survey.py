"""``labeled-posets census`` and ``labeled-posets search``."""

from __future__ import annotations

import argparse
import json
import os
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from .._census import families, measures
from .._census.units import Job
from .._formats import spreadsheet
from .._invariants import INVARIANTS
from .._runtime.arguments import checked_integer
from .._runtime.progress import print_above_bar
from .options import add_input_format, add_limits, limits


def register(commands: Any) -> None:
    census = commands.add_parser(
        "census",
        help="count the distinct values of an invariant on a family",
        description="Count the distinct values of an invariant on a family of posets, exactly.",
        epilog=f"invariants: {', '.join(INVARIANTS)}",
    )
    census.add_argument("--invariant", action=_Once, metavar="NAME", help="(default: order_polynomial)")
    census.add_argument("--collisions", action="store_true", help="list the members that share a value")
    _add_shared(census)
    census.set_defaults(run=_census)
    search = commands.add_parser(
        "search",
        help="find the members of a family that fail or meet a condition",
        description="Find the members of a family of posets that fail, or meet, a condition.",
        epilog=f"conditions: {', '.join(measures.CONDITIONS)}",
    )
    either = search.add_mutually_exclusive_group(required=True)
    either.add_argument("--fails", action=_Once, metavar="CONDITION", help="find where this is false")
    either.add_argument("--holds", action=_Once, metavar="CONDITION", help="find where this is true")
    search.add_argument(
        "--of", action=_Once, metavar="NAME", help="the polynomial (default: descent_polynomial)"
    )
    search.add_argument("--limit", type=int, metavar="N", help="stop after this many finds")
    _add_shared(search)
    search.set_defaults(run=_search)


class _Once(argparse.Action):
    """A repeated flag would otherwise replace the first without a word."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: Any, value: Any, flag: str | None = None
    ) -> None:
        if getattr(options, self.dest) is not None:
            parser.error(f"{flag} is given twice, the second time as {value!r}: give it once")
        setattr(options, self.dest, value)


def _add_shared(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json", "csv"), default="text", help="(default: text)")
    group = parser.add_argument_group("the family")
    group.add_argument(
        "family", nargs="?", help=f"{', '.join(families.NAMES)}; or a file, or - for standard input"
    )
    group.add_argument("n", nargs="?", type=int, help="the number of elements")
    group.add_argument("--file", metavar="PATH", help="a file, even if it has the name of a family")
    add_input_format(group)
    group.add_argument("--unique", action="store_true", help="of a file's isomorphic posets, keep the first")
    group.add_argument(
        "--labeling", choices=families.LABELINGS, help="(default: natural, or a file's own labels)"
    )
    group.add_argument("--connected", action="store_true", help="keep the connected members")
    group.add_argument("--max-width", type=int, metavar="N", help="the most elements in an antichain")
    group.add_argument("--max-height", type=int, metavar="N", help="the most elements in a chain")
    group.add_argument("--where", action=_Once, metavar="CONDITION", help="keep the members that meet this")
    group = parser.add_argument_group("long runs")
    group.add_argument(
        "--checkpoint", metavar="PATH", help="keep finished units here; the same command resumes"
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add_limits(parser)


def _family(options: argparse.Namespace) -> families.Family:
    selection = families.Selection.of(
        options.labeling, options.connected, options.max_width, options.max_height
    )
    name = options.family
    if (name is None) == (options.file is None):
        raise ValueError(f"give one family: {', '.join(families.NAMES)}, a file, or - for standard input")
    is_file = (
        name is None or name == "-" or (name not in families.NAMES and (os.path.exists(name) or "." in name))
    )
    if is_file and options.n is not None:
        raise ValueError(f"a file takes no size, but got {options.n}: leave it out")
    if is_file:
        return families.FromFile(name or options.file, options.input_format, selection, options.unique)
    if options.input_format:
        raise ValueError(f"--input-format is for files, and {name} is none: leave it out")
    return families.Generated(name, options.n, selection)


def _executor(options: argparse.Namespace) -> AbstractContextManager[Any]:
    from .._census import executors

    return nullcontext() if options.scheduler is None else executors.cluster(options.scheduler)


def _where(options: argparse.Namespace) -> measures.Measure | None:
    return None if options.where is None else measures.condition(options.where)


def _census(options: argparse.Namespace) -> None:
    from .._census import runs  # here, so that the other commands start without pools and SQLite

    measure = measures.invariant("order_polynomial" if options.invariant is None else options.invariant)
    job, family = Job(measure, _where(options), True, options.collisions), _family(options)
    with limits(options), _executor(options) as executor:
        total, distinct, collisions = runs.census(family, job, executor, options.checkpoint)
    if options.format == "json":
        print(
            json.dumps(
                {
                    "total": total,
                    "distinct": distinct,
                    **({"collisions": collisions} if job.collisions else {}),
                }
            )
        )
    elif options.format == "text":
        print(f"total: {total}\ndistinct: {distinct}")
        for members in collisions:
            print("", *members, sep="\n")
    elif job.collisions:
        print(spreadsheet.row("class", "poset"))
        for number, members in enumerate(collisions, 1):
            print(*(spreadsheet.row(number, text) for text in members), sep="\n")
    else:
        print(spreadsheet.row("total", "distinct"), spreadsheet.row(total, distinct), sep="\n")


def _search(options: argparse.Namespace) -> None:
    from .._census import runs

    holds = options.holds is not None
    measure = measures.condition(options.holds if holds else options.fails, options.of)
    limit = None if options.limit is None else checked_integer(options.limit, "the limit", 1)
    job, family = Job(measure, _where(options), wanted=holds, limit=limit), _family(options)
    found: list[str] = []
    count = 0

    def report(text: str) -> None:
        nonlocal count
        count += 1
        if options.format == "json":
            found.append(text)
        else:
            print_above_bar(spreadsheet.row(text) if options.format == "csv" else text)

    if options.format == "csv":
        print("poset", flush=True)
    with limits(options), _executor(options) as executor:
        total = runs.search(family, job, report, executor, options.checkpoint)
    if options.format == "json":
        print(json.dumps({"total": total, "found": found}))
    elif options.format == "text":
        print(f"# found {count} in a total of {total}")
