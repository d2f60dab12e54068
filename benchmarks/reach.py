"""The routes and the planner, through the public methods with ``algorithm="auto"``."""

import itertools

from harness import box, measure, natural, rng, shuffled
from sage_labeled_posets import LabeledPoset

omega = LabeledPoset.order_polynomial


def sparse(n, degree):
    return range(n), [pair for pair in itertools.combinations(range(n), 2) if rng.random() < degree / (n - 1)]


def fence(n):
    return range(n), [(i + 1, i) if i % 2 else (i, i + 1) for i in range(n - 1)]


def rooted_tree(n):
    return range(n), [(rng.randrange(x), x) for x in range(1, n)]


def oriented_tree(n):
    return range(n), [edge[:: rng.choice([1, -1])] for edge in rooted_tree(n)[1]]


def run():
    measure("Omega of [6]x[6], natural", lambda: natural(box(6, 6)), omega, 0.001)
    measure("Omega of [10]x[10]", lambda: shuffled(box(10, 10)), omega, 0.08)
    measure("Omega of [4]x[4]x[4]", lambda: shuffled(box(4, 4, 4)), omega, 0.08)
    measure("Omega of [11]x[11], natural", lambda: natural(box(11, 11)), omega, 0.7)
    assert (
        measure("Omega of B6, natural", lambda: natural(box(*[2] * 6)), omega, 4, runs=3)(3) == 2414682040998
    )
    measure("Omega, sparse, 48 elements, degree 2", lambda: shuffled(sparse(48, 2)), omega, 0.2)
    measure("Omega, sparse, 44 elements, degree 3", lambda: shuffled(sparse(44, 3)), omega, 1)
    measure("Omega of a randomly oriented tree of 200", lambda: shuffled(oriented_tree(200)), omega, 0.3)
    measure("Omega of a fence of 300", lambda: shuffled(fence(300)), omega, 1)
    measure("Omega of a random rooted tree of 1,000", lambda: shuffled(rooted_tree(1000)), omega, 1.5)
    measure("Omega of an antichain of 1,000", lambda: shuffled((range(1000), [])), omega, 1.5)
    measure(
        "Omega of the strict shrub with 200 leaves",
        lambda: LabeledPoset({0: range(1, 201)}, "strict"),
        omega,
        0.05,
    )
    for work, data, method, terms, target in [
        ("descent_set_counts of a fence of 20", fence(20), LabeledPoset.descent_set_counts, 521_472, 0.5),
        ("descent_set_counts of [5]x[5]", box(5, 5), LabeledPoset.descent_set_counts, 704_536, 0.3),
        ("K in Sage of a fence of 18", fence(18), LabeledPoset.quasisymmetric_function, 129_792, 0.6),
    ]:
        assert len(measure(f"{work}, natural", lambda data=data: natural(data), method, target)) == terms
