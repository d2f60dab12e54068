"""Questions on K.

``"auto"`` first tries what settles a question without K's terms. A named algorithm lists the terms.
"""

from __future__ import annotations

import math
from collections import Counter
from itertools import zip_longest

from . import _kernel, evaluation, isomorphism, lattice, quasisymmetric, shape, skew
from .arguments import checked_choice, checked_flag
from .diagram import Diagram
from .modular import Basis
from .order import OrderInvariants
from .quasisymmetric import Terms, checked_algorithm
from .work import Work

_FEW_ELEMENTS = 20  # up to here, K's terms are quickly listed
_FEW_STATES = 4000  # the comparison of automata is cubic in the states of a rank


def is_equivalent(first: Diagram, second: Diagram, proof: bool = True, algorithm: str = "auto") -> bool:
    proof, automatic = checked_flag(proof, "proof"), checked_algorithm(algorithm) == "auto"
    if first.n != second.n:
        return False
    if automatic or not proof:
        if first == second or _same_shapes(first, second):
            return True
        large = first.n > _FEW_ELEMENTS
        if shape.window(first)[:2] != shape.window(second)[:2]:
            return False
        if large and isomorphism.are_isomorphic(first, second):
            return True
        if evaluation.fingerprint(first) != evaluation.fingerprint(second):
            return False
        if not proof:
            return True
        if large and (answer := same_automata(first, second)) is not None:
            return answer
    return _terms(first, "F", algorithm) == _terms(second, "F", algorithm)


def _terms(diagram: Diagram, basis: str, algorithm: str) -> Terms:
    if basis == "s":
        return schur_coefficients(diagram, algorithm)
    return quasisymmetric.coefficients(diagram, basis, algorithm, compositions=False)


def _same_shapes(first: Diagram, second: Diagram) -> bool:
    """Turning a skew shape upside down keeps its K."""
    one, other = (
        sorted(min(rows, skew.rotated(rows)) for rows in skew.shapes(diagram) or ())
        for diagram in (first, second)
    )
    return bool(one) and one == other


def same_automata(first: Diagram, second: Diagram) -> bool | None:
    """Compare all coefficients of K at once, modulo enough primes. Return None if that would take long."""
    with Work("the comparison of K", "compare fingerprints with proof=False") as work:
        lattices = [lattice.build(diagram, work) for diagram in (first, second)]
        bound = max(map(lattice.extensions, (first, second), lattices))
        one, other = map(_kernel.Automaton, lattices)
        if max(one.states() + other.states()) > _FEW_STATES:
            return None
        return all(one.agrees_with(other, prime) for prime in Basis(bound).primes)


def is_symmetric(diagram: Diagram, algorithm: str = "auto") -> bool:
    if checked_algorithm(algorithm) == "auto":
        if skew.shapes(diagram) is not None:
            return True
        # A symmetric K takes the same value when its variables are permuted; these two generate all.
        point = evaluation.fingerprint_point(diagram.n)
        value = evaluation.fingerprint(diagram, point)
        for moved in (point[1:] + point[:1], point[1::-1] + point[2:]):
            if evaluation.fingerprint(diagram, moved) != value:
                return False
    classes: dict[tuple[int, ...], list[int]] = {}
    for parts, count in quasisymmetric.coefficients(diagram, "M", algorithm).items():
        classes.setdefault(tuple(sorted(parts)), []).append(count)
    return all(counts == counts[:1] * _rearrangements(parts) for parts, counts in classes.items())


def _rearrangements(parts: tuple[int, ...]) -> int:
    return math.factorial(len(parts)) // math.prod(map(math.factorial, Counter(parts).values()))


def schur_coefficients(diagram: Diagram, algorithm: str = "auto") -> Terms:
    if checked_algorithm(algorithm) == "auto" and (shapes := skew.shapes(diagram)) is not None:
        with Work("the Schur expansion") as work:
            return skew.schur_coefficients(shapes, work)
    if not is_symmetric(diagram, algorithm):
        raise ValueError(
            "K is not symmetric, so it has no Schur expansion: "
            "test with is_K_symmetric(), or ask for quasisymmetric_function()"
        )
    # Egge, Loehr and Warrington: replace each F by the Jacobi-Trudi determinant of its composition.
    terms = Counter[tuple[int, ...]]()
    for parts, count in quasisymmetric.coefficients(diagram, "F", algorithm).items():
        shifted = [part - i for i, part in enumerate(parts)]
        if len(set(shifted)) == len(parts):
            swaps = sum(a < b for i, a in enumerate(shifted) for b in shifted[i:])
            terms[tuple(a + i for i, a in enumerate(sorted(shifted, reverse=True)))] += (-1) ** swaps * count
    return {partition: c for partition, c in terms.items() if c}


def is_dominated(small: Diagram, large: Diagram, basis: str = "F", algorithm: str = "auto") -> bool:
    checked_choice(basis, "basis", (*quasisymmetric.BASES, "s"))
    if checked_algorithm(algorithm) == "auto" and basis != "s":
        if small.n != large.n or small == large:
            return small == large
        # W sums the coefficients in F by their number of parts, and the path counts those in M.
        totals = OrderInvariants.descent_polynomial if basis == "F" else OrderInvariants.path_counts
        pairs = zip_longest(totals(OrderInvariants(small)), totals(OrderInvariants(large)), fillvalue=0)
        if any(a > b for a, b in pairs):
            return False
    lower, upper = _terms(small, basis, algorithm), _terms(large, basis, algorithm)
    return small.n == large.n and all(upper.get(key, 0) >= c for key, c in lower.items())
