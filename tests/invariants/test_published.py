"""Values from the literature."""

import pytest

import reference
from helpers import labeled, terms
from sage_labeled_posets._sage.sage_names import QQ


def test_stembridge():
    W = labeled((17, reference.STEMBRIDGE)).descent_polynomial()
    assert W.list() == [1, 32, 336, 1420, 2534, 1946, 658, 86, 3]


def test_branden():
    # P. Branden, Counterexamples to the Neggers-Stanley conjecture: the poset P_{2,2}.
    assert labeled((4, [(1, 2), (3, 4), (3, 2)])).descent_polynomial().list() == [0, 4, 1]


def test_stanley_negative_ehrhart_coefficient():
    # R. Stanley, MathOverflow question 185723.
    omega = labeled((21, [(1, k) for k in range(2, 22)])).order_polynomial()
    assert omega(omega.parent().gen() + 1)[1] == QQ((-168011, 330))


@pytest.mark.parametrize("a, b", [(1, 1), (3, 4), (8, 8), (5, 13), (2, 150), (3, 43)])
def test_macmahon(a, b):
    omega = labeled(reference.box(a, b)).order_polynomial()
    q, expected = omega.parent().gen(), 1
    for i in range(1, a + 1):
        for j in range(1, b + 1):
            expected *= (q + i + j - 2) / (i + j - 1)
    assert omega == expected


def test_boolean_lattices():
    # OEIS A046873.
    counts = [labeled(reference.box(*[2] * n)).number_of_linear_extensions() for n in range(7)]
    assert counts == [
        1, 1, 2, 48, 1680384, 14807804035657359360, 141377911697227887117195970316200795630205476957716480
    ]  # fmt: skip


def test_two_by_two_by_n():
    # OEIS A114714.
    assert [labeled(reference.box(2, 2, n)).number_of_linear_extensions() for n in range(1, 16)] == [
        2, 48, 2452, 183958, 17454844, 1941406508, 242201554680, 32959299267334, 4801233680739724,
        738810565910888784, 118929992674840615128, 19880920716640427983476, 3431624482227380273056728,
        608880419873586515669564728, 110654016191338341346670548240,
    ]  # fmt: skip


def test_zigzag_eulerian_numbers():
    # OEIS A205497.
    found = [
        labeled(reference.fence(n), labeling="natural").descent_polynomial().list() for n in range(2, 12)
    ]
    assert found == [
        [1], [1, 1], [1, 3, 1], [1, 7, 7, 1], [1, 14, 31, 14, 1], [1, 26, 109, 109, 26, 1],
        [1, 46, 334, 623, 334, 46, 1], [1, 79, 937, 2951, 2951, 937, 79, 1],
        [1, 133, 2475, 12331, 20641, 12331, 2475, 133, 1],
        [1, 221, 6267, 47191, 123216, 123216, 47191, 6267, 221, 1],
    ]  # fmt: skip


def test_quasisymmetric_functions():
    # P. Alexandersson, The symmetric functions catalog, on P-partitions.
    assert terms(labeled((3, [(1, 3), (2, 3)])).quasisymmetric_function()) == {(3,): 1, (1, 2): 1}
    # I. Gessel, A historical survey of P-partitions (arXiv 1506.03508), Figure 1.
    assert terms(labeled((3, [(2, 1), (2, 3)])).quasisymmetric_function()) == {(1, 2): 1, (2, 1): 1}


@pytest.mark.parametrize(
    "n, covers, value",
    [
        (1, [], "1"),
        (2, [(2, 1)], "-1/2"),
        (3, [(3, 1), (3, 2)], "1/6"),
        (3, [(2, 1), (3, 2)], "1/3"),
        (4, [(4, 1), (4, 2), (4, 3)], "0"),
        (4, [(3, 2), (4, 1), (4, 3)], "-1/12"),
        (4, [(3, 1), (3, 2), (4, 3)], "-1/6"),
        (4, [(2, 1), (3, 2), (4, 3)], "-1/4"),
    ],
)
def test_murua_omega_of_rooted_trees(n, covers, value):
    # Murua's coefficients, as the tests of D. Shmelev's package kauri list them.
    assert labeled((n, covers)).phi() == QQ(value)


def test_gamma_vectors_and_peaks_of_antichains():
    # OEIS A101280 and A008303.
    antichains = [labeled((n, [])) for n in range(1, 10)]
    assert [P.gamma_vector() for P in antichains] == [
        [1], [1], [1, 2], [1, 8], [1, 22, 16], [1, 52, 136], [1, 114, 720, 272], [1, 240, 3072, 3968],
        [1, 494, 11616, 34304, 7936],
    ]  # fmt: skip
    for algorithm in ("auto", "sweep"):
        assert [P.peak_polynomial(algorithm=algorithm).list() for P in antichains] == [
            [1], [2], [4, 2], [8, 16], [16, 88, 16], [32, 416, 272], [64, 1824, 2880, 272],
            [128, 7680, 24576, 7936], [256, 31616, 185856, 137216, 7936],
        ]  # fmt: skip


def test_major_index_of_the_square():
    # MacMahon's example, in I. Gessel, A historical survey of P-partitions.
    assert labeled(reference.box(2, 2)).major_index_polynomial().list() == [1, 0, 1]


def test_enriched_enumerator_of_a_chain():
    # P. Alexandersson, The symmetric functions catalog, on peak quasisymmetric functions.
    found = terms(labeled((4, [(1, 3), (3, 2), (2, 4)])).enriched_quasisymmetric_function())
    assert found == {(1, 2, 1): 4, (1, 3): 4, (2, 1, 1): 4, (2, 2): 4}
