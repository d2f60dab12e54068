"""The invariants by name, as plain results: what the command line offers."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .._arithmetic import coefficients
from .._invariants import comparisons, enriched, evaluation, major_index, quasisymmetric
from .._invariants.order_polynomial import OrderInvariants
from .._poset import dimensions, skew
from .._poset.catalog import CATALOG
from .._poset.diagram import Diagram
from .._runtime.arguments import brief
from . import chains, coefficient_lists
from .calls import Call, from_catalog, parse_call
from .results import Counts, Expansion, Number, Numbers, Polynomial, Result, Series, Truth, TwoVariables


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


def _other(text: str) -> Diagram:
    if not isinstance(text, str):
        raise TypeError(
            f"the other poset {brief(text)} is not a string: quote it, as in '1<2' or 'Box(2, 2)'"
        )
    if "(" in text or text in CATALOG:
        return from_catalog(text).diagram
    poset = chains.parse(text)
    if not all(isinstance(x, int) for x in poset.elements):
        raise ValueError(f"the other poset {brief(text)} has no labels: write it on integers, as in '1<2'")
    return poset.labeled().diagram


def _test(name: str) -> Invariant:
    def compute(poset: OrderInvariants, of: str = "descent_polynomial") -> Result:
        polynomial = evaluate(request(str(of)), poset)
        if isinstance(polynomial, Numbers):
            polynomial = Polynomial(polynomial.values, "t")
        if not isinstance(polynomial, Polynomial):
            raise ValueError(
                f"{of} is not a polynomial in one variable, so it cannot be tested for {name}: "
                "choose one such as descent_polynomial or 'q_order_polynomial(3)'"
            )
        return Truth(coefficients.TESTS[name](coefficient_lists.cleared(polynomial.coefficients)))

    return Invariant(compute)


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
    "gamma_vector": Invariant(
        lambda of: Numbers(coefficients.gamma_vector(of.descent_polynomial())), r"\gamma"
    ),
    "is_sign_graded": Invariant(lambda of: Truth(dimensions.is_sign_graded(of.diagram))),
    "evaluate_K": Invariant(lambda of, values: Number(evaluation.evaluate(of.diagram, values, of.algorithm))),
    "K_fingerprint": Invariant(lambda of: Number(evaluation.fingerprint(of.diagram))),
    "is_K_equivalent": Invariant(
        lambda of, other, proof=True: Truth(
            comparisons.is_equivalent(of.diagram, _other(other), proof, of.algorithm)
        )
    ),
    "is_K_dominated_by": Invariant(
        lambda of, other, basis="F": Truth(
            comparisons.is_dominated(of.diagram, _other(other), basis, of.algorithm)
        )
    ),
    "is_K_symmetric": Invariant(lambda of: Truth(comparisons.is_symmetric(of.diagram, of.algorithm))),
    "is_skew_shape": Invariant(lambda of: Truth(skew.shapes(of.diagram) is not None)),
    "schur_expansion": Invariant(
        lambda of: Expansion(comparisons.schur_coefficients(of.diagram, of.algorithm), "s"), "K"
    ),
    "q_order_polynomial": Invariant(
        lambda of, m: Polynomial(major_index.q_order_polynomial(of.diagram, m, of.algorithm), "q")
    ),
    "major_index_polynomial": Invariant(
        lambda of: Polynomial(major_index.major_index_polynomial(of.diagram, of.algorithm), "q")
    ),
    "descent_major_polynomial": Invariant(
        lambda of: TwoVariables(major_index.descent_major_polynomial(of.diagram, of.algorithm))
    ),
    "peak_polynomial": Invariant(
        lambda of: Polynomial(enriched.peak_polynomial(of.diagram, of.algorithm), "t")
    ),
    "enriched_order_polynomial": Invariant(
        lambda of: _over(enriched.order_polynomial(of.diagram, of.algorithm), "q")
    ),
    "enriched_quasisymmetric_function": Invariant(
        lambda of, basis="F": Expansion(enriched.coefficients(of.diagram, basis, of.algorithm, 200), basis)
    ),
    **{f"is_{name}": _test(name) for name in coefficients.TESTS},
}


def request(text: str) -> Call:
    """Read a request such as ``phi`` or ``number_of_maps(3)``. A test may lack its ``is_``."""
    if f"is_{text.partition('(')[0].strip()}" in INVARIANTS:
        text = f"is_{text.strip()}"
    return parse_call(text, "invariant", {name: row.compute for name, row in INVARIANTS.items()}, given=1)


def evaluate(call: Call, of: OrderInvariants) -> Result:
    return INVARIANTS[call.name].compute(of, *call.arguments, **call.keywords)
