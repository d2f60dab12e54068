"""The coefficients of K."""

from __future__ import annotations

import math
from functools import cache
from itertools import accumulate, chain, product

from .._algorithms import lattice, planner
from .._algorithms.routes import recursion
from .._native import _kernel
from .._poset import decompose, dimensions
from .._poset.diagram import Diagram
from .._runtime.arguments import about, checked_choice
from .._runtime.work import OverBudget, Work

Terms = dict[tuple[int, ...], int]

BASES = ("F", "M")
ALGORITHMS = ("auto", "sweep", "recursion")
_BLOCK = 12
_LONG = 500  # past this many elements, the sweep's n^2 bits of memory make splitting worth while


def checked_algorithm(algorithm: str, choices: tuple[str, ...] = ALGORITHMS) -> str:
    """Check the name of an algorithm for an invariant that Omega does not determine."""
    if algorithm in planner.algorithms() and algorithm not in choices:
        raise ValueError(
            f"the algorithm {algorithm!r} computes only what follows from the order polynomial"
            f"{' or from a value of K' * (algorithm == 'tree')}: choose from {', '.join(map(repr, choices))}"
        )
    return checked_choice(algorithm, "algorithm", choices)


def descent_set(composition: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(accumulate(composition[:-1]))


def composition(n: int, descents: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(b - a for a, b in zip((0, *descents), (*descents, n))) if n else ()


def coefficients(
    diagram: Diagram, basis: str = "F", algorithm: str = "auto", *, compositions: bool = True, extra: int = 0
) -> Terms:
    """Return the terms of K, keyed by composition or by descent set.

    ``extra`` is the bytes that the caller will need for each term.
    """
    monomial = checked_choice(basis, "basis", BASES) == "M"
    checked_algorithm(algorithm)
    with Work("K", "ask for the order polynomial") as work:
        if algorithm != "recursion":
            return by_sweep(diagram, work, monomial, compositions, extra)
        terms = {descent_set(alpha): c for alpha, c in recursion.monomial_coefficients(diagram, work).items()}
        if not monomial:
            terms = _fundamental_from_monomial(diagram.n, terms)
        return {composition(diagram.n, S): c for S, c in terms.items()} if compositions else terms


def if_short(diagram: Diagram, most: int) -> Terms | None:
    """Return K in the F basis if it has at most ``most`` terms."""
    with Work("K") as work:
        try:
            return by_sweep(diagram, work, False, True, most=most)
        except MemoryError:
            return None


def room_for_terms(n: int, work: Work, extra: int) -> int:
    """Return how many terms of degree ``n`` fit, with ``extra`` bytes more for each."""
    return work.room() // (200 + 6 * n + extra)


def require_at_most(terms: int, most: int) -> None:
    if terms > most:
        raise OverBudget(f"it has at least {about(terms)} terms")


def by_sweep(
    diagram: Diagram, work: Work, monomial: bool, compositions: bool, extra: int = 0, most: int = 1 << 62
) -> Terms:
    most = min(most, room_for_terms(diagram.n, work, extra))
    if diagram.n > _LONG and len((split := decompose.summands(diagram))[0]) > 1:
        terms = _of_ordinal_sum(diagram, *split, work, monomial, most)
        return {composition(diagram.n, S): c for S, c in terms.items()} if compositions else terms
    if diagram.n > max(most.bit_length(), _BLOCK):
        lattice.ideals_at_least(diagram, work)
        require_at_most(_terms_at_least(diagram, work, monomial, most), most)
    ideals = lattice.build(diagram, work)
    limbs = -(-lattice.extensions(diagram, ideals).bit_length() // 64)
    automaton = _kernel.Automaton(ideals)
    del ideals
    return automaton.descent_sets(monomial, compositions, limbs, most)


def _of_ordinal_sum(
    diagram: Diagram, parts: list[list[int]], cuts: list[bool], work: Work, monomial: bool, most: int
) -> Terms:
    """Join the descent sets of the summands. A strict cut is a descent; in the M basis a weak one may be."""
    of_part = cache(lambda part: by_sweep(part, work, monomial, False, most=most))
    factors: list[list[tuple[tuple[int, ...], int]]] = []
    start, count = 0, 1
    for part, strict in zip(parts, [*cuts, None]):
        end = start + len(part)
        tails = [(end,)] if strict else [(), (end,)] if monomial and strict is not None else [()]
        terms = of_part(diagram.restricted(part)).items()
        factors.append([((*(start + i for i in S), *tail), c) for S, c in terms for tail in tails])
        start, count = end, count * len(factors[-1])
        require_at_most(count, most)
    return {
        tuple(chain.from_iterable(S for S, _ in choice)): math.prod(c for _, c in choice)
        for choice in product(*factors)
    }


def _terms_at_least(diagram: Diagram, work: Work, monomial: bool, enough: int) -> int:
    """Cut a linear extension into blocks. Each can be rearranged alone, so their terms multiply."""
    order = sorted(range(diagram.n), key=dimensions.levels(diagram).__getitem__)
    terms = 1
    for start in range(0, diagram.n, _BLOCK):
        terms *= len(by_sweep(diagram.restricted(order[start : start + _BLOCK]), work, monomial, False))
        if terms > enough << 64:
            break
    return terms


def _fundamental_from_monomial(n: int, terms: Terms) -> Terms:
    """Undo the sum over subsets, one position at a time."""
    terms = dict(terms)
    for i in range(1, n):
        for descents, c in list(terms.items()):
            if i not in descents:
                terms[tuple(sorted((*descents, i)))] -= c
    return {descents: c for descents, c in terms.items() if c}
