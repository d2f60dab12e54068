"""Single coefficients of K, power sums, weights, and the chromatic function, against Sage and brute force."""

import random
from collections import Counter

import pytest

import reference
from helpers import labeled, terms
from sage_labeled_posets import LabeledPoset, census, labeled_posets, search
from sage_labeled_posets._sage.sage_names import (
    QQ,
    ZZ,
    Compositions,
    QuasiSymmetricFunctions,
    SymmetricFunctions,
)

QSym = QuasiSymmetricFunctions(QQ)
POSETS = reference.random_posets(15, 25, 6)


def test_coefficients_and_power_sums():
    for P in map(labeled, POSETS):
        assert terms(P.quasisymmetric_function("psi")) == terms(QSym.psi()(P.quasisymmetric_function("M")))
        assert min(P.with_labeling("natural").quasisymmetric_function("psi").coefficients()) > 0
        for basis in ("F", "M", "psi"):
            K = terms(P.quasisymmetric_function(basis))
            for alpha in map(tuple, Compositions(P.cardinality())):
                assert P.K_coefficient(alpha, basis) == K.get(alpha, 0)
            assert P.K_coefficient(alpha, basis, algorithm="recursion") == K.get(alpha, 0)
        assert P.K_coefficient([P.cardinality() + 1]) == 0


def test_weights():
    rng = random.Random(2)
    for poset in (poset for poset in POSETS if poset[0] <= 4):
        weights, expected = {x: rng.randint(1, 2) for x in range(1, poset[0] + 1)}, Counter()
        for f in (f for f in reference.maps(poset, poset[0]) if set(f) == set(range(len(set(f))))):
            expected[
                tuple(sum(weights[x] for x, v in enumerate(f, 1) if v == k) for k in range(len(set(f))))
            ] += 1
        M, F, psi = (
            labeled(poset).quasisymmetric_function(basis, weights=weights) for basis in ("M", "F", "psi")
        )
        assert terms(M) == expected and M == QSym.M()(F) == QSym.M()(psi)


def test_the_chromatic_function_against_sage():
    for P in map(labeled, (poset for poset in POSETS if 0 < poset[0] <= 5)):
        X = P.chromatic_quasisymmetric_function()
        assert terms(X) == terms(P.incomparability_graph().chromatic_quasisymmetric_function())
        assert X.parent()(P.chromatic_quasisymmetric_function("F")) == X
    assert terms(LabeledPoset().chromatic_quasisymmetric_function("e")) == {(): 1}


def test_symmetric_bases():
    m = SymmetricFunctions(QQ["t"]).m()
    for P in [*labeled_posets.family("unit-interval-orders", range(1, 6)), LabeledPoset("3<1, 2")]:
        expected = {
            a: c
            for a, c in terms(P.chromatic_quasisymmetric_function()).items()
            if list(a) == sorted(a)[::-1]
        }
        assert all(terms(m(P.chromatic_quasisymmetric_function(basis))) == expected for basis in "espm")


def test_unit_interval_orders():
    def positive(X):
        return all(c >= 0 for f in X.coefficients() for c in f)

    result = search("unit-interval-orders", 7, fails=positive, of="chromatic_quasisymmetric_function('e')")
    assert (result.total, len(result.found)) == (429, 0)
    assert census(["1<2, 3", "1<3, 2"], "chromatic_quasisymmetric_function").distinct == 2


def test_all_words_lie_in_the_antichain():
    assert labeled_posets.Box(5, 8).is_K_dominated_by(labeled_posets.Antichain(40))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: LabeledPoset("1<2, 3").chromatic_quasisymmetric_function("e"), "not symmetric.*'M' or 'F'"),
        (lambda: census("posets", 3, "chromatic_quasisymmetric_function"), "order of all labels"),
        (
            lambda: census(["1"], len, of="chromatic_quasisymmetric_function", unique=True),
            "order of all labels",
        ),
        (lambda: LabeledPoset("1").quasisymmetric_function("psi", ZZ), "needs fractions"),
        (lambda: LabeledPoset("1").K_coefficient([1, 0]), "at least 1"),
        (lambda: labeled_posets.UnitIntervalOrder([3, 2, 3]), "no Hessenberg function"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
