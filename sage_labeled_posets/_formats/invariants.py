"""The invariants by name, as plain results: what the command line offers."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .._engine import quasisymmetric
from .._engine.order import OrderInvariants
from .calls import Call, parse_call
from .results import Counts, Expansion, Number, Numbers, Polynomial, Result, Series


def _over(fraction: tuple[list[int], int], variable: str) -> Polynomial:
    numerator, denominator = fraction
    return Polynomial([Fraction(c, denominator) for c in numerator], variable)


def _series(of: OrderInvariants) -> Result:
    numerator, denominator = of.eulerian_series()
    return Series(Polynomial(numerator, "t"), Polynomial(denominator, "t"))


def _quasisymmetric(of: OrderInvariants, basis: str = "F") -> Result:
    return Expansion(quasisymmetric.coefficients(of.diagram, basis, of.algorithm, extra=200), basis)


def _descent_sets(of: OrderInvariants) -> Result:
    return Counts(quasisymmetric.coefficients(of.diagram, "F", of.algorithm, compositions=False, extra=200))


class Invariant(NamedTuple):
    compute: Callable[..., Result]  # of the poset's OrderInvariants, then the user's arguments
    symbol: str = ""  # in LaTeX


INVARIANTS = {
    "order_polynomial": Invariant(lambda of: _over(of.order_polynomial(), "q"), r"\Omega(q)"),
    "strict_order_polynomial": Invariant(
        lambda of: _over(of.strict_order_polynomial(), "q"), r"\bar\Omega(q)"
    ),
    "number_of_maps": Invariant(lambda of, m: Number(of.number_of_maps(m))),
    "eulerian_polynomial": Invariant(lambda of: Polynomial(of.eulerian_polynomial(), "t"), "e(t)"),
    "descent_polynomial": Invariant(lambda of: Polynomial(of.descent_polynomial(), "t"), "W(t)"),
    "eulerian_series": Invariant(_series, r"\tilde e(t)"),
    "path_counts": Invariant(lambda of: Numbers(of.path_counts())),
    "phi": Invariant(lambda of: Number(of.phi()), r"\phi"),
    "number_of_linear_extensions": Invariant(lambda of: Number(of.number_of_linear_extensions())),
    "quasisymmetric_function": Invariant(_quasisymmetric, "K"),
    "descent_set_counts": Invariant(_descent_sets),
}


def request(text: str) -> Call:
    """Read a request such as ``phi`` or ``number_of_maps(3)``."""
    return parse_call(text, "invariant", {name: row.compute for name, row in INVARIANTS.items()}, given=1)


def evaluate(call: Call, of: OrderInvariants) -> Result:
    return INVARIANTS[call.name].compute(of, *call.arguments, **call.keywords)
