"""Questions on K.

``"auto"`` first tries what settles a question without K's terms. A named algorithm lists the terms.
"""

from __future__ import annotations

import math
from collections import Counter
from itertools import zip_longest

from .._algorithms import lattice
from .._arithmetic.modular import Basis
from .._native import _kernel
from .._poset import decompose, dimensions, isomorphism, skew
from .._poset.diagram import Diagram
from .._runtime.arguments import checked_choice, checked_flag
from .._runtime.work import Work
from . import evaluation, quasisymmetric
from .order_polynomial import OrderInvariants
from .quasisymmetric import Terms, checked_algorithm

_FEW_ELEMENTS = 20  # up to here, K's terms are quickly listed
_FEW_STATES = 4000  # the comparison of automata is cubic in the states of a rank


def is_equivalent(first: Diagram, second: Diagram, proof: bool = True, algorithm: str = "auto") -> bool:
    proof, automatic = checked_flag(proof, "proof"), checked_algorithm(algorithm) == "auto"
    if first.n != second.n:
        return False
    if automatic or not proof:
        first, second = _without_common_factors(first, second)
        if not first.n:
            return True
        large = first.n > _FEW_ELEMENTS
        if _leading_terms(first) != _leading_terms(second):
            return False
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


def _without_common_factors(first: Diagram, second: Diagram) -> tuple[Diagram, Diagram]:
    """Cancel components that plainly share K, which is a product over the components in a domain."""
    mine, theirs = [], {min(part): part for part in decompose.components(second)}
    diagrams = {key: second.restricted(part) for key, part in theirs.items()}
    for part in decompose.components(first):
        one = first.restricted(part)
        match = next((key for key in theirs if _plainly_alike(one, diagrams[key])), None)
        if match is None:
            mine += part
        else:
            del theirs[match]
    return first.restricted(mine), second.restricted(x for part in theirs.values() for x in part)


def _plainly_alike(one: Diagram, other: Diagram) -> bool:
    """Turning a skew shape upside down keeps its K."""
    if one == other or one.n != other.n:
        return one == other
    if (shapes := skew.shapes(one)) and (others := skew.shapes(other)):
        return shapes[0] in (others[0], skew.rotated(others[0]))
    return isomorphism.are_isomorphic(one, other)


def _leading_terms(diagram: Diagram) -> list[list[int]]:
    """Return the exponents of the least map, for the poset, its rotation, and their complements.

    Each is a leading term of K or of its image under an involution.
    """
    terms = []
    for turned in (diagram, diagram.rotated(), diagram.complement(), diagram.complement().rotated()):
        least = Counter(dimensions.least_map(turned))
        terms.append([least[value] for value in range(len(least))])
    return terms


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
        first, last, *complements = terms = _leading_terms(diagram)
        if first != last or complements[0] != complements[1] or any(t != sorted(t)[::-1] for t in terms):
            return False
        # A symmetric K takes the same value when its variables are permuted; these two generate all.
        for count in (len(first) + 2, diagram.n):
            point = evaluation.fingerprint_point(count)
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
        if small.n != large.n:
            return False
        # Products keep positivity, and so do the ways from s to F and from F to M.
        rests = _without_common_factors(small, large)
        if all(skew.shapes(rest) is not None for rest in rests) and is_dominated(*rests, "s"):
            return True
        # W sums the coefficients in F by their number of parts, and the path counts those in M.
        totals = OrderInvariants.descent_polynomial if basis == "F" else OrderInvariants.path_counts
        pairs = zip_longest(totals(OrderInvariants(small)), totals(OrderInvariants(large)), fillvalue=0)
        if any(a > b for a, b in pairs):
            return False
    lower, upper = _terms(small, basis, algorithm), _terms(large, basis, algorithm)
    return small.n == large.n and all(upper.get(key, 0) >= c for key, c in lower.items())
