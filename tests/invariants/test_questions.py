"""Questions on K, and conversion to sympy."""

import itertools
import math
import random

import pytest
import sympy

import reference
from helpers import labeled
from sage_labeled_posets import TooLargeError, labeled_posets, to_sympy
from sage_labeled_posets._algorithms import automaton
from sage_labeled_posets._invariants import quasisymmetric
from sage_labeled_posets._runtime.work import Work
from sage_labeled_posets._sage.sage_names import QQ, ZZ, QuasiSymmetricFunctions, SymmetricFunctions

from sage.combinat.skew_partition import SkewPartitions  # isort: skip

FOUR = reference.all_posets(4)[::3]


def test_the_fingerprint_is_K_at_the_fixed_point():
    for poset in reference.random_posets(52, 30, 5):
        point = quasisymmetric.fingerprint_point(poset[0])
        value = sum(math.prod(point[v] for v in f) for f in reference.maps(poset, poset[0]))
        assert labeled(poset).K_fingerprint() == value % quasisymmetric.FINGERPRINT_BASIS.tree.modulus


def test_equivalence_and_dominance():
    posets = [(0, []), (3, []), *FOUR[::2]]
    K = [(reference.monomial_coefficients(p), reference.extensions(p)) for p in posets]
    for (p, (Mp, wp)), (r, (Mr, wr)) in itertools.product(zip(posets, K), repeat=2):
        P, R = labeled(p), labeled(r)
        assert P.is_K_equivalent(R) == P.is_K_equivalent(R, proof=False) == (Mp == Mr)
        assert P.is_K_dominated_by(R, "M") == all(Mr.get(key, 0) >= c for key, c in Mp.items())
        Dp, Dr = list(map(reference.descents, wp)), list(map(reference.descents, wr))
        assert P.is_K_dominated_by(R) == (p[0] == r[0] and all(Dr.count(D) >= Dp.count(D) for D in Dp))


def test_equivalence_where_K_cannot_be_listed():
    shape, cap = labeled_posets.SkewShape([8, 8, 7, 6, 6, 5], [3, 1]), labeled_posets.Box(2, 2)
    P, Q = shape.ordinal_sum(cap), shape.rotated().ordinal_sum(cap)
    assert not P.is_diagram_isomorphic(Q) and P.is_K_equivalent(Q)
    assert not P.is_K_equivalent(cap.ordinal_sum(shape))
    with Work("the test"):
        assert automaton.agree(P._diagram, cap.ordinal_sum(shape)._diagram) is False
    fence = labeled_posets.Fence(201)
    assert fence.is_K_equivalent(fence.relabel(lambda x: -x).with_labeling(lambda x: -x + 999 * (x % 2)))
    assert not fence.is_K_equivalent(fence.rotated()) and not fence.is_K_symmetric()


@pytest.mark.parametrize("n", range(8))
def test_schur_expansion_of_all_skew_shapes(n):
    s = SymmetricFunctions(QQ).s()
    for shape in SkewPartitions(n):
        P = labeled_posets.SkewShape(shape)
        assert P.is_skew_shape() and P.is_K_symmetric(algorithm="sweep")
        assert P.schur_expansion() == P.schur_expansion(algorithm="sweep") == s(shape)


def test_a_large_schur_expansion():
    s = SymmetricFunctions(ZZ).s()
    assert labeled_posets.SkewShape([8, 7, 6, 5, 4, 3], [4, 2, 1]).schur_expansion(ZZ) == s(
        [8, 7, 6, 5, 4, 3]
    ).skew_by(s([4, 2, 1]))


def test_symmetry_and_skew_shapes():
    rng = random.Random(53)
    shapes = {
        labeled_posets.SkewShape(s).diagram_canonical_form() for n in range(7) for s in SkewPartitions(n)
    }
    grids = [reference.relabeled(reference.box(2, 3), rng) for _ in range(40)]
    for poset in [*FOUR, *grids, *reference.random_posets(53, 100, 6)]:
        P, M = labeled(poset), reference.monomial_coefficients(poset)
        symmetric = all(M.get(b) == c for a, c in M.items() for b in set(itertools.permutations(a)))
        assert P.is_K_symmetric() == P.is_K_symmetric(algorithm="sweep") == symmetric
        assert P.is_skew_shape() == (P.diagram_canonical_form() in shapes)


def test_schur_dominance():
    small, large = labeled_posets.SkewShape([2, 2]), labeled_posets.Ribbon([2, 2])
    assert small.is_K_dominated_by(large, "s") and not large.is_K_dominated_by(small, "s")


def test_gamma_vectors_and_sign_grading():
    t = ZZ["t"].gen()
    for poset in reference.random_posets(54, 150, 6):
        P = labeled(poset)
        label = P.labeling()
        ranks = {sum(1 if label[a] < label[b] else -1 for a, b in zip(c, c[1:])) for c in P.maximal_chains()}
        assert P.is_sign_graded() == (len(ranks) <= 1)
        if P.is_sign_graded():
            W = P.descent_polynomial()
            s, d = W.valuation(), W.degree() - W.valuation()
            assert sum(g * t ** (s + k) * (1 + t) ** (d - 2 * k) for k, g in enumerate(P.gamma_vector())) == W


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda P: P.schur_expansion(), ValueError, "K is not symmetric"),
        (lambda P: P.gamma_vector(), ValueError, r"\[1, 2\] is not palindromic"),
        (lambda P: P.is_K_equivalent(P.poset()), TypeError, "has no labels"),
        (lambda P: P.is_K_equivalent(P, proof="no"), TypeError, "True or False"),
        (lambda P: P.is_K_dominated_by(P, "G"), ValueError, "'F', 'M', 's'"),
        (lambda P: to_sympy(P.quasisymmetric_function()), ValueError, "say how many"),
        (lambda P: to_sympy(P.quasisymmetric_function(), -1), ValueError, "negative"),
        (lambda P: to_sympy(P.order_polynomial(), 3), ValueError, "leave it out"),
        (lambda P: to_sympy(P), TypeError, "cannot convert"),
        (lambda P: to_sympy(0.5), TypeError, "cannot convert"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(labeled((4, [(1, 2), (2, 4), (3, 4)])))


def test_to_sympy():
    t, q = sympy.symbols("t q")
    P = labeled((3, [(2, 1), (2, 3)]))
    assert to_sympy(P.order_polynomial()) == q**3 / 3 - q / 3
    assert to_sympy(P.descent_major_polynomial()) == t * q + t * q**2
    assert sympy.cancel(to_sympy(P.eulerian_series()) - 2 * t**2 / (1 - t) ** 4) == 0
    assert to_sympy([P.phi(), P.q_order_polynomial(1)]) == [sympy.Rational(-1, 3), 0]
    assert to_sympy(P.omega_graph().theta_matrix())[0, -1] == q**3 / 3 - q / 3
    assert to_sympy(P.schur_expansion(), 3) == to_sympy(P.quasisymmetric_function(), 3)
    assert to_sympy(P.quasisymmetric_function(), [t, q]) == t**2 * q + t * q**2
    for poset, m in itertools.product(reference.random_posets(55, 12, 5), (0, 1, 3)):
        x = sympy.symbols(f"x1:{m + 1}")
        expected = sum(math.prod(x[v] for v in f) for f in reference.maps(poset, m))
        K = labeled(poset).quasisymmetric_function()
        for function in (K, labeled(poset).quasisymmetric_function("M"), QuasiSymmetricFunctions(QQ).QS()(K)):
            assert to_sympy(function, m) == expected


def test_to_sympy_in_few_or_too_many_variables():
    for outer, inner, m in [
        ([20, 15], [], 2),
        ([4, 2, 1], [1], 3),
        ([2, 2], [1], 5),
        ([1, 1, 1], [], 2),
        ([], [], 0),
    ]:
        P = labeled_posets.SkewShape(outer, inner)
        assert to_sympy(P.schur_expansion(), m) == sympy.expand(P.evaluate_K(sympy.symbols(f"x1:{m + 1}")))
    with pytest.raises(TooLargeError, match="fewer variables"):
        to_sympy(labeled_posets.Chain(range(30)).quasisymmetric_function(), 30)


def test_answers_that_need_no_lattice():
    huge, catalog = labeled_posets.Box(20, 21), labeled_posets
    assert huge.is_K_dominated_by(catalog.Box(21, 20)) and not huge.is_K_symmetric()
    assert not huge.is_K_equivalent(huge.complement())
    assert catalog.SkewShape([6] * 5).is_K_dominated_by(catalog.SkewShape([7, 6, 6, 6, 6], [1]))
    one, other = (catalog.Ribbon(alpha).disjoint_union(huge) for alpha in ([1, 2, 1, 3, 2], [1, 3, 2, 1, 2]))
    assert one.is_K_equivalent(other)
