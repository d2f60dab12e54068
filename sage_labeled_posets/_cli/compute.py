"""``labeled-posets compute``: the invariants of a poset."""

from __future__ import annotations

import argparse
import json
import re
from typing import Any

from .._engine import planner, quasisymmetric
from .._engine.catalog import CATALOG
from .._engine.order import OrderInvariants
from .._formats import chains, invariants
from .._formats.calls import Call, from_catalog
from .._formats.results import Expansion, Result
from .options import add_limits, limits

_DEFAULT = ("order_polynomial", "eulerian_polynomial", "phi")
_SHORT = 32  # by default K is printed if it has at most this many terms


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "compute",
        help="print the invariants of a labeled poset",
        description="Print the invariants of a labeled poset. By default these are the order polynomial, "
        f"the Eulerian polynomial, phi, and K if it has at most {_SHORT} terms.",
        epilog=f"invariants: {', '.join(invariants.INVARIANTS)}",
    )
    parser._negative_number_matcher = re.compile(r"-[0-9]")  # so that "-1<2" is a poset, and not a flag
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "poset", nargs="?", help="relations, as in '1<3>2, 2<4, 5'; integers are their own labels"
    )
    source.add_argument("--catalog", metavar="CALL", help=f"as in 'Box(4,4,4)'; one of {', '.join(CATALOG)}")
    parser.add_argument(
        "--invariant",
        action="append",
        metavar="NAME",
        help="an invariant, with any arguments as in 'number_of_maps(3)'; may be repeated",
    )
    parser.add_argument("--labeling", choices=("natural", "strict"), help="replace the labels")
    parser.add_argument("--format", choices=tuple(_WRITERS), default="text", help="(default: text)")
    parser.add_argument("--algorithm", choices=planner.ALGORITHMS, default="auto", help="(default: auto)")
    add_limits(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    calls = [invariants.request(text) for text in options.invariant or _DEFAULT]
    with limits(options):
        if options.catalog is not None:
            poset = from_catalog(options.catalog, options.labeling)
        else:
            poset = chains.parse(options.poset).labeled(options.labeling)
        of = OrderInvariants(poset.diagram, options.algorithm)
        results = {_key(call, calls): invariants.evaluate(call, of) for call in calls}
        if not options.invariant and (terms := quasisymmetric.if_short(of.diagram, _SHORT)):
            results["quasisymmetric_function"] = Expansion(terms, "F")
    print(_WRITERS[options.format](results, calls))


def _key(call: Call, calls: list[Call]) -> str:
    """Key a result by its method's name, or by the whole call if the method is asked for twice."""
    return call.name if len({other.text for other in calls if other.name == call.name}) == 1 else call.text


def _titles(calls: list[Call]) -> dict[str, str]:
    return {_key(call, calls): call.text for call in calls}


def _text(results: dict[str, Result], calls: list[Call]) -> str:
    titles = _titles(calls)
    return "\n".join(f"{titles.get(key, key)}: {result.text()}" for key, result in results.items())


def _latex(results: dict[str, Result], calls: list[Call]) -> str:
    titles, lines = _titles(calls), []
    for key, result in results.items():
        name = titles.get(key, key).replace("_", r"\_")
        symbol = invariants.INVARIANTS[key.partition("(")[0].strip()].symbol or f"\\texttt{{{name}}}"
        lines.append(f"\\[ {symbol} = {result.latex()} \\]")
    return "\n".join(lines)


def _json(results: dict[str, Result], calls: list[Call]) -> str:
    return json.dumps({key: result.json() for key, result in results.items()})


_WRITERS = {"text": _text, "json": _json, "latex": _latex}
