"""Every invariant against its definition."""

import math
import random
from collections import Counter

import pytest

import reference
from helpers import labeled, terms
from sage_labeled_posets._sage.sage_names import QQ, ZZ, QuasiSymmetricFunctions

q = QQ["q"].gen()
t = QQ["t"].gen()


def check(poset, algorithm):
    n, P = poset[0], labeled(poset)
    words = reference.extensions(poset)
    by_set = Counter(map(reference.descents, words))
    monomial = reference.monomial_coefficients(poset)
    onto = [sum(c for alpha, c in monomial.items() if len(alpha) == k) for k in range(n + 1)]
    W = reference.as_list(Counter(len(reference.descents(word)) for word in words))
    option = {"algorithm": algorithm}

    omega = P.order_polynomial(**option)
    values = [sum(c * math.comb(m, k) for k, c in enumerate(onto)) for m in range(n + 3)]
    assert omega.degree() == n
    assert [omega(m) for m in range(n + 3)] == values
    for m in (0, 1, 2, 3):
        assert P.number_of_maps(m, **option) == len(reference.maps(poset, m))
    assert P.number_of_maps(n + 2, **option) == values[-1]
    assert P.path_counts(**option) == onto
    assert P.phi(**option) == omega[1]
    assert P.number_of_linear_extensions(**option) == len(words)
    assert P.descent_polynomial(**option).list() == W
    e = P.eulerian_polynomial(**option)
    assert e == (t.parent()(values) * (1 - t) ** (n + 1)).truncate(n + 3)
    assert P.eulerian_series(**option) == e / (1 - t) ** (n + 1)
    assert P.descent_set_counts(**option) == by_set
    assert terms(P.quasisymmetric_function("M", **option)) == monomial
    fundamental = {reference.composition(n, descents): c for descents, c in by_set.items()}
    assert terms(P.quasisymmetric_function(**option)) == fundamental


@pytest.mark.parametrize("n, count", list(enumerate([1, 1, 3, 19, 219, 4231])))  # OEIS A001035
def test_all_small_labeled_posets(n, count):
    assert len(reference.all_posets(n)) == count
    for poset in reference.all_posets(n):
        check(poset, "auto")


@pytest.mark.parametrize("algorithm", ["auto", "sweep", "recursion"])
def test_random_labeled_posets(algorithm):
    for poset in reference.random_posets(1, 25, 8, smallest=4):
        check(poset, algorithm)


def test_omega_natural_sets():
    rng = random.Random(2)
    for poset in reference.random_posets(2, 60, 7):
        P = labeled(poset)
        expected = [ideal for ideal in reference.ideals(poset) if reference.is_natural(poset, ideal)]
        assert Counter(map(frozenset, P.omega_natural_ideals())) == Counter(expected)
        for _ in range(10):
            subset = [x for x in P if rng.random() < 0.5]
            assert P.is_omega_natural(subset) == reference.is_natural(poset, subset)
        covers = reference.covers(poset[1])
        assert sorted(map(tuple, P.cover_relations())) == covers
        assert sorted(P.strict_cover_relations()) == [(a, b) for a, b in covers if a > b]
        assert P.is_naturally_labeled() == all(a < b for a, b in covers)
        assert P.is_strictly_labeled() == all(a > b for a, b in covers)


def test_omega_natural_ideals_are_lazy():
    ideals = labeled((200, [])).omega_natural_ideals()
    assert [len(next(ideals)) for _ in range(3)] == [0, 1, 2]


def test_against_sage():
    for poset in reference.random_posets(3, 25, 6)[1:]:
        P = labeled(poset)
        assert P.with_labeling("natural").order_polynomial() == P.poset().order_polynomial()
        assert P.quasisymmetric_function("M") == P.poset().p_partition_enumerator(tuple(P.labeling()), QQ)


@pytest.mark.parametrize("poset", [(0, []), (1, []), (3, [(2, 1), (2, 3)])])
def test_results_lie_in_the_right_rings(poset):
    P = labeled(poset)
    assert P.order_polynomial().parent() is QQ["q"]
    assert P.order_polynomial(var="m").parent() is QQ["m"]
    assert P.eulerian_polynomial().parent() is P.descent_polynomial().parent() is ZZ["t"]
    assert P.descent_polynomial(var=q).parent() is ZZ["q"]
    series = P.eulerian_series("x")
    assert series.parent() is QQ["x"].fraction_field()
    assert hash(series) == hash(series.numerator() / series.denominator())
    assert P.phi().parent() is QQ
    assert {x.parent() for x in [P.number_of_maps(2), P.number_of_linear_extensions(), *P.path_counts()]} == {
        ZZ
    }
    K = P.quasisymmetric_function("M", ZZ)
    assert K.parent() is QuasiSymmetricFunctions(ZZ).M()
    assert K.parent().sum(c * K.parent()[list(alpha)] for alpha, c in K) == K
    assert all(c.parent() is ZZ and K[alpha.parent()(list(alpha))] == c for alpha, c in K)


def test_no_zero_is_stored_over_a_ring_with_torsion():
    K = labeled((3, [])).quasisymmetric_function(base_ring=ZZ.quotient(ZZ(2)))
    assert terms(K) == {(3,): 1, (1, 1, 1): 1}
