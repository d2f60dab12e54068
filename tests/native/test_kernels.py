"""The compiled kernels at sizes that brute force cannot reach."""

import itertools
import math
import random

import pytest
import sympy

import reference
from helpers import diagram
from sage_labeled_posets._arithmetic.modular import Basis
from sage_labeled_posets._invariants import comparisons, evaluation, quasisymmetric
from sage_labeled_posets._invariants.order_polynomial import OrderInvariants


def test_the_primes_are_the_largest_below_2_to_the_31():
    primes = Basis(2**3000).primes
    assert primes == [sympy.prevprime(p) for p in [2**31, *primes[:-1]]]
    assert math.prod(primes[:-1]) <= 2**3000 < math.prod(primes)


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129, 200])
def test_sweep_across_word_boundaries(n):
    rng = random.Random(n)
    narrow = [
        (a, b)
        for a in range(1, n)
        for b in range(a + 1, min(a + 6, n + 1))
        if b > a + 2 or rng.random() < 0.5
    ]
    d = diagram(reference.relabeled((n, narrow), rng))
    W = OrderInvariants(d, "sweep").descent_polynomial()
    assert OrderInvariants(d, "recursion").descent_polynomial() == W
    assert sum(W) == OrderInvariants(d, "sweep").number_of_linear_extensions()


def test_one_value_of_any_size():
    of = OrderInvariants(diagram(reference.box(7, 9)))
    for m in (1, 2, 5, 24, 25, 26, 49, 50, 64, 10**30):
        assert of.number_of_maps(m) == reference.macmahon(7, 9, m)


def test_K_on_more_than_64_elements():
    n, chain = 130, [(k, k + 1) for k in range(2, 130)]
    # The least label fits anywhere in an increasing chain, and is a descent unless it comes first.
    counts = quasisymmetric.coefficients(diagram((n, chain)), compositions=False)
    assert counts == {(): 1} | {(k,): 1 for k in range(1, n)}
    falling = diagram((n, [(k + 1, k) for k in range(1, n)]))
    assert quasisymmetric.coefficients(falling, "M") == {(1,) * n: 1}


def test_a_count_past_2_to_the_64():
    # The one coefficient of M_(1,...,1) is n!, which passes 2^64 at n = 21.
    terms = quasisymmetric.coefficients(diagram((21, [])), "M")
    assert len(terms) == 2**20
    for alpha in [(1,) * 21, (2,) + (1,) * 19, (10, 11), (21,)]:
        assert terms[alpha] == math.factorial(21) // math.prod(map(math.factorial, alpha))


def test_automata_are_compared_exactly():
    answers = []
    for p, r in itertools.combinations(reference.all_posets(4)[::4], 2):
        answers.append(comparisons.same_automata(diagram(p), diagram(r)))
        assert answers[-1] == (reference.monomial_coefficients(p) == reference.monomial_coefficients(r))
    assert any(answers) and not all(answers)


def test_the_weighted_sweep():
    for poset in reference.random_posets(52, 40, 6):
        point = [5, -(10**20), 3]
        expected = sum(math.prod(point[v] for v in f) for f in reference.maps(poset, 3))
        assert evaluation.evaluate(diagram(poset), point, "sweep") == expected
