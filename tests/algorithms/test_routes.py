"""All routes agree, on every instruction set and with any number of threads. No Sage is needed."""

import itertools
import math
import random

import pytest

import reference
from helpers import diagram
from sage_labeled_posets._algorithms import planner
from sage_labeled_posets._algorithms.routes.plan import NotApplicable
from sage_labeled_posets._invariants import quasisymmetric
from sage_labeled_posets._invariants.order_polynomial import OrderInvariants
from sage_labeled_posets._native import _kernel
from sage_labeled_posets._poset import decompose
from sage_labeled_posets._runtime import settings

FAST = [name for name in planner.algorithms() if name != "recursion"]


def random_forest(rng, n, rooted=False, joined=0.9):
    edges = [(rng.randint(1, x - 1), x) for x in range(2, n + 1) if rng.random() < joined]
    return reference.relabeled((n, [e if rooted or rng.random() < 0.5 else e[::-1] for e in edges]), rng)


def random_sums(rng, pieces, largest):
    """Nested disjoint unions and ordinal sums, with weak and strict cuts."""
    posets = [reference.random_poset(rng, rng.randint(1, largest)) for _ in range(pieces)]
    while len(posets) > 1:
        (m, first), (n, second) = (posets.pop(rng.randrange(len(posets))) for _ in range(2))
        cut = rng.choice([1, -1, 0])
        across = [(a, m + b)[::cut] for a in range(1, m + 1) for b in range(1, n + 1)] if cut else []
        posets.append((m + n, first + [(m + a, m + b) for a, b in second] + across))
    return posets[0]


def sparse(rng, n, degree):
    return reference.random_poset(rng, n, degree / (n - 1))


def results(poset, algorithms):
    """What each route that applies gives."""
    found = {}
    for algorithm in algorithms:
        of = OrderInvariants(diagram(poset), algorithm)
        try:
            values = [of.number_of_maps(m) for m in (1, 2, 5, poset[0], 3 * poset[0], 10**9)]
            found[algorithm] = of.descent_polynomial(), values, of.number_of_linear_extensions(), of.phi()
        except NotApplicable:
            assert algorithm in ("tree", "sums")
    return found


def test_all_routes_agree_with_the_recursion():
    rng, used = random.Random(20), set()
    posets = reference.random_posets(20, 60, 9)
    posets += [random_forest(rng, rng.randint(1, 11), rooted=k % 2) for k in range(40)]
    posets += [random_sums(rng, rng.randint(2, 5), 3) for _ in range(60)]
    for poset in posets:
        found = results(poset, planner.algorithms())
        assert all(result == found["recursion"] for result in found.values()), poset
        used.update(found)
    assert used == set(planner.algorithms())


def larger_posets():
    rng = random.Random(21)
    yield from (reference.relabeled(reference.box(*sides), rng) for sides in [(9, 9), (3, 45), (3, 3, 4)])
    yield reference.box(8, 10)
    yield from (sparse(rng, 26, degree) for degree in (2, 3))
    yield from (random_forest(rng, 24, rooted, joined=1) for rooted in (False, True))
    yield random_sums(rng, 5, 6)


@pytest.fixture(scope="module")
def expected():
    with settings.Change(instruction_set="portable", threads=1):
        return [OrderInvariants(diagram(poset), "sweep").descent_polynomial() for poset in larger_posets()]


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("instruction_set", _kernel.instruction_sets())
def test_every_instruction_set_and_thread_count(instruction_set, threads, expected):
    with settings.Change(instruction_set=instruction_set, threads=threads):
        for (poset, W), algorithm in itertools.product(zip(larger_posets(), expected), FAST):
            try:
                assert OrderInvariants(diagram(poset), algorithm).descent_polynomial() == W
            except NotApplicable:
                assert algorithm in ("tree", "sums")
        # A path is large enough here for the tree route to use threads and several vectors of primes.
        path = diagram(reference.relabeled(reference.fence(130), random.Random(threads)))
        W = OrderInvariants(path, "tree").descent_polynomial()
        assert OrderInvariants(path, "components").descent_polynomial() == W


def test_a_long_fence_has_the_zigzag_number_of_extensions():
    row = [1]
    for _ in range(300):  # the Seidel-Entringer triangle
        row = list(itertools.accumulate(reversed(row), initial=0))
    assert OrderInvariants(diagram(reference.fence(300))).number_of_linear_extensions() == row[-1]


def test_cuts_by_their_definition():
    for poset in reference.all_posets(4) + [random_sums(random.Random(k), 4, 3) for k in range(50)]:
        d, less = diagram(poset), reference.closure(poset[1])
        order = [x + 1 for x in d.extension]
        expected = []
        for k in range(1, d.n):
            kinds = {a > b for a, b in d.covers if a + 1 in order[:k] and b + 1 in order[k:]}
            if all(pair in less for pair in itertools.product(order[:k], order[k:])) and len(kinds) == 1:
                expected.append((k, kinds.pop()))
        parts, cuts = decompose.summands(d)
        assert list(zip(itertools.accumulate(map(len, parts)), cuts)) == expected


@pytest.mark.parametrize("basis", ["F", "M"])
def test_K_across_ordinal_sums(basis, monkeypatch):
    posets = [diagram(random_sums(random.Random(k), 4, 3)) for k in range(40)]
    expected = [quasisymmetric.coefficients(d, basis) for d in posets]
    monkeypatch.setattr(quasisymmetric, "_LONG", 0)
    assert [quasisymmetric.coefficients(d, basis) for d in posets] == expected


def test_the_planner_picks_the_route_that_suits():
    def route(poset):
        plan = OrderInvariants(diagram(poset)).plan()
        return (plan.parts[0] if plan.parts else plan).algorithm

    rng = random.Random(22)
    assert route(reference.fence(300)) == route(random_forest(rng, 200)) == "tree"
    assert route(reference.box(10, 10)) == route(reference.box(4, 4, 4)) == "sweep"
    assert route((80, [*reference.fence(80)[1], (1, 80)])) == "components"
    assert OrderInvariants(diagram(reference.box(6, 6)), "sweep").plan().size == math.comb(12, 6)


def test_the_components_route_turns_the_poset_if_that_helps():
    shrub = (41, [(1, k) for k in range(2, 42)])  # 41 connected up-sets, against 2^40 upside down
    for poset in (shrub, (41, [(b, a) for a, b in shrub[1]])):
        assert OrderInvariants(diagram(poset), "components").plan().size == 41


def test_a_named_route_never_falls_back():
    with pytest.raises(ValueError, match="'tree' needs"):
        OrderInvariants(diagram(reference.box(2, 2)), "tree").descent_polynomial()
    with pytest.raises(ValueError, match="'sums' needs"):
        OrderInvariants(diagram(reference.fence(4)), "sums").descent_polynomial()
    with pytest.raises(RuntimeError, match="ideals"):
        OrderInvariants(diagram(reference.fence(300)), "sweep").descent_polynomial()
    with pytest.raises(ValueError, match="'tree' computes only"):
        quasisymmetric.coefficients(diagram(reference.fence(4)), "F", "tree")


def test_deeply_nested_sums():
    # Put a top on everything, then a point beside it, again and again; a square keeps it from being a forest.
    n, relations, tops = 4, reference.box(2, 2)[1], [4]
    for _ in range(600):
        relations += [(x, n + 1) for x in tops]
        n, tops = n + 2, [n + 1, n + 2]
    d = diagram((n, relations))
    assert OrderInvariants(d).number_of_linear_extensions() == 2 * math.prod(range(6, n + 1, 2))
    assert OrderInvariants(d).number_of_maps(3) == OrderInvariants(d, "components").number_of_maps(3)
