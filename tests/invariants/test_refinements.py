"""The q-analogues, peaks and enriched enumerators, against their definitions."""

import math
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy

import reference
from helpers import labeled, terms
from sage_labeled_posets import TooLargeError, labeled_posets, properties
from sage_labeled_posets._sage.sage_names import QQ, ZZ, QuasiSymmetricFunctions, vector

rng = random.Random(5)
GENERAL = reference.random_posets(50, 60, 7)
FORESTS = [(0, [])] + [reference.random_forest(rng, rng.randint(1, 7)) for _ in range(40)]
SUMS = [reference.random_sums(rng, 3, 2) for _ in range(30)]
CASES = pytest.mark.parametrize(
    "algorithm, posets",
    [
        ("auto", GENERAL),
        ("sweep", GENERAL),
        ("recursion", GENERAL),
        ("tree", FORESTS),
        ("elimination", GENERAL[:30]),
        ("sums", SUMS),
    ],
)


@CASES
def test_statistics_of_linear_extensions(algorithm, posets):
    for poset in posets:
        P, words = labeled(poset), reference.extensions(poset)
        both = Counter((len(D), sum(D)) for D in map(reference.descents, words))
        found = P.descent_major_polynomial(algorithm=algorithm)
        assert {tuple(e): c for e, c in found.dict().items()} == both
        majors = Counter(sum(reference.descents(word)) for word in words)
        assert P.major_index_polynomial(algorithm=algorithm).list() == reference.as_list(majors)
        peaks = Counter(map(reference.peaks, words))
        assert P.peak_polynomial(algorithm=algorithm).list() == reference.as_list(peaks)


@CASES
def test_weighted_maps(algorithm, posets):
    x, y = ZZ["x, y"].gens()
    for poset in posets:
        P = labeled(poset)
        for m in (0, 1, 2, 4):
            expected = reference.as_list(Counter(map(sum, reference.maps(poset, m))))
            assert P.q_order_polynomial(m, algorithm=algorithm).list() == expected
        for point in ([], [0], [3, -7, 0, 2], [10**30, -1, 4], [QQ((1, 2)), 3, QQ((-2, 3))], [x, 2, x + y]):
            expected = sum(math.prod(point[v] for v in f) for f in reference.maps(poset, len(point)))
            assert P.evaluate_K(point, algorithm=algorithm) == expected


@CASES
def test_enriched_order_polynomial(algorithm, posets):
    for poset in (poset for poset in posets if poset[0] <= 5):
        omega = labeled(poset).enriched_order_polynomial(algorithm=algorithm)
        assert omega.degree() == poset[0] and omega(-3) == (-1) ** poset[0] * omega(3)
        assert [omega(m) for m in range(4)] == [len(reference.enriched_maps(poset, m)) for m in range(4)]


def test_enriched_quasisymmetric_function():
    F = QuasiSymmetricFunctions(QQ).F()
    for poset in reference.random_posets(51, 25, 5):
        fibres = (Counter(v // 2 for v in f) for f in reference.enriched_maps(poset, poset[0]))
        expected = Counter(
            tuple(c[v] for v in range(len(c))) for c in fibres if max(c, default=-1) == len(c) - 1
        )
        monomial = labeled(poset).enriched_quasisymmetric_function("M")
        assert terms(monomial) == expected
        assert terms(labeled(poset).enriched_quasisymmetric_function()) == terms(F(monomial))


def test_larger_posets_by_every_route():
    forests = [reference.random_forest(rng, 20) for _ in range(4)] + [reference.fence(19)]
    mixed = (19, reference.relabeled(reference.box(3, 3), rng)[1] + [(10, 11), (13, 12)])
    for P in map(labeled, [*forests, mixed]):
        for method in (P.major_index_polynomial, P.descent_major_polynomial, P.peak_polynomial):
            assert method() == method(algorithm="sweep")
        assert P.q_order_polynomial(5) == P.q_order_polynomial(5, algorithm="sweep")


def test_the_hook_formula_and_macmahon():
    q = ZZ["q"].gen()
    cells = [(i, j) for i in range(7) for j in range(7)]
    hooks = math.prod(1 - q ** (i + j + 1) for i, j in cells)
    grid = labeled_posets.Box(7, 7)
    assert grid.major_index_polynomial() * hooks == math.prod(1 - q**k for k in range(1, 50))
    assert grid.q_order_polynomial(6) * hooks == math.prod(1 - q ** (i + j + 6) for i, j in cells)


def test_posets_with_too_many_ideals():
    q = ZZ["q"].gen()
    wide = labeled_posets.Antichain(40)
    assert wide.major_index_polynomial() == math.prod((1 - q**k) // (1 - q) for k in range(1, 41))
    assert wide.enriched_order_polynomial() == (2 * q) ** 40
    fence = labeled_posets.Fence(50)
    assert fence.peak_polynomial()(1) == fence.number_of_linear_extensions()
    assert fence.descent_major_polynomial()(q, 1) == fence.descent_polynomial("q")


def test_elimination():
    crown = labeled_posets.Fence(60, circular=True)
    ranks = crown.q_order_polynomial(2)
    assert ranks(1) == crown.number_of_maps(2) and ranks == ranks.reverse() and not crown.is_K_symmetric()


def test_major_index_of_rooted_trees():
    trees = [(19, [(rng.randint(1, min(x - 1, 4)), x) for x in range(2, 20)]) for _ in range(3)]
    for P in (labeled(reference.relabeled(tree, rng)) for tree in trees):
        for Q in (P, P.rotated()):
            assert Q.descent_major_polynomial() == Q.descent_major_polynomial(algorithm="sweep")
    # With the root on top and natural labels, the root ends every word and changes nothing.
    shrub = labeled_posets.Shrub(40).rotated()
    assert shrub.major_index_polynomial() == labeled_posets.Antichain(40).major_index_polynomial()


def test_evaluation_at_mixed_values():
    P, t, x = labeled_posets.Chain([2, 1]), QQ["t"].gen(), sympy.Symbol("x")
    assert P.evaluate_K([t, Fraction(1, 2)]) == t / 2 and P.evaluate_K([x, ZZ(2)]) == 2 * x
    assert P.evaluate_K(vector(QQ, [3, 5])) == 15


def test_no_number_passes_through_a_float():
    P, huge = labeled_posets.Chain([1]), QQ(10) ** 309
    assert P.evaluate_K([huge, 1 / huge]) == huge + 1 / huge and P.number_of_maps(QQ(2**53 + 1)) == 2**53 + 1
    assert P.number_of_maps(huge) == huge and properties.is_nonnegative(QQ["q"].gen() + huge)
    with pytest.raises(TypeError, match="must be an integer"):
        P.number_of_maps(QQ((2**60 + 1, 2)))


def test_evaluation_keeps_the_ring():
    P = labeled_posets.Box(2, 2)
    assert P.evaluate_K([1, 1]).parent() is ZZ and P.evaluate_K([Fraction(1, 2)]) == QQ((1, 16))
    residues = ZZ.quotient(ZZ(7))
    assert P.evaluate_K([residues(2), residues(3)]) == residues(P.evaluate_K([2, 3]))
    assert labeled((0, [])).evaluate_K([residues(2)]).parent() is residues


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda P: P.evaluate_K([1, 0.5]), TypeError, "0.5 is not exact"),
        (lambda P: P.evaluate_K(["x"]), TypeError, "'x' is not exact"),
        (lambda P: P.evaluate_K(P), TypeError, "is not a list"),
        (lambda P: P.evaluate_K(3), TypeError, "3, is not a list"),
        (lambda P: P.evaluate_K({1, 2}), TypeError, "is not a list"),
        (lambda P: P.evaluate_K(ZZ["x"].gen()), TypeError, "x, is not a list"),
        (lambda P: P.q_order_polynomial(-1), ValueError, "must not be negative"),
        (lambda P: P.q_order_polynomial(10**12), TooLargeError, "number_of_maps"),
        (lambda P: P.descent_major_polynomial("t"), ValueError, "two variables"),
        (lambda P: P.peak_polynomial(algorithm="tree"), ValueError, "no cycle"),
        (lambda P: P.peak_polynomial(algorithm="components"), ValueError, "choose from"),
        (lambda P: P.enriched_quasisymmetric_function("s"), ValueError, "unknown basis"),
        (
            lambda P: labeled_posets.Chain(range(60)).enriched_quasisymmetric_function(),
            TooLargeError,
            "terms",
        ),
        (lambda P: labeled_posets.BooleanLattice(7).major_index_polynomial(), TooLargeError, "ideals"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(labeled_posets.Box(2, 2))
