"""The omega-graph and its matrices."""

import copy
import itertools

import pytest

import reference
from helpers import labeled
from sage_labeled_posets import LabeledPoset, OmegaGraph, TooLargeError, configure
from sage_labeled_posets._sage.sage_names import QQ, DiGraph, Set

# isort: split
from sage.misc.persist import dumps, loads

POSETS = reference.random_posets(10, 25, 6)
t = QQ["t"].gen()


@pytest.mark.parametrize("poset", POSETS)
def test_arcs_and_matrices(poset):
    G, n = labeled(poset).omega_graph(), poset[0]
    ideals = reference.ideals(poset)  # by size, then lexicographically
    assert list(map(frozenset, G.ideals())) == ideals
    arcs = {(a, b) for a in ideals for b in ideals if a < b and reference.is_natural(poset, b - a)}
    assert {(frozenset(a), frozenset(b)) for a, b in G.edge_iterator(labels=False)} == arcs

    A, Phi, Theta, E = G.adjacency_matrix(), G.phi_matrix(), G.theta_matrix(), G.eulerian_matrix()
    assert A.list() == [(a, b) in arcs for a in ideals for b in ideals]
    assert G.am() == A
    assert (Phi.base_ring(), Theta.base_ring(), E.base_ring()) == (QQ, QQ["q"], QQ["t"].fraction_field())
    for m in range(-1, n + 1):
        assert Theta.apply_map(lambda f, m=m: f(m)) == (1 + A) ** m
    assert sum(Phi**k / QQ(k).numerator().factorial() for k in range(n + 1)) == 1 + A
    assert (1 - t * (1 + A)) * E == 1

    powers = [A**k for k in range(n + 1)]
    assert G.path_counts() == [power[0, -1] for power in powers]
    assert G.chain_polynomial() == sum(power[0, -1] * t**k for k, power in enumerate(powers[1:]))
    cube = (1 + A) ** 3
    for (i, a), (j, b) in itertools.islice(
        itertools.product(enumerate(ideals), repeat=2), 0, None, 1 + len(ideals) ** 2 // 30
    ):
        assert G.path_counts(a, b) == [power[i, j] for power in powers[: len(b - a) + 1]]
        assert G.number_of_multipaths(3, a, b) == cube[i, j]
        assert G.number_of_multipaths(0, a, b) == (a == b)


def test_another_order_of_the_vertices():
    G = LabeledPoset("2<1, 2<3").omega_graph()
    order = G.ideals()[::-1]
    assert G.theta_matrix(vertices=order)(q=1) == 1 + G.adjacency_matrix(vertices=order)
    assert G.adjacency_matrix(vertices=list(map(list, order))) == G.adjacency_matrix(vertices=order)
    weighted = G.copy()
    for arc in G.edge_iterator(labels=False):
        weighted.set_edge_label(*arc, 1)
    assert weighted.weighted_adjacency_matrix() == G.adjacency_matrix()
    assert G.adjacency_matrix(sparse=True, base_ring=QQ).parent().is_sparse()


def test_copies_and_saved_graphs_keep_their_poset():
    G = LabeledPoset("a<b, a<c", label_order="bac").omega_graph()
    for other in (G.copy(), copy.copy(G), copy.deepcopy(G), G.copy(immutable=True), loads(dumps(G))):
        assert other == G and other.theta_matrix() == G.theta_matrix()
    assert OmegaGraph(LabeledPoset("2<1"), immutable=True).path_counts() == [0, 0, 1]


@pytest.mark.parametrize(
    "change",
    [
        lambda G: G.delete_edge(Set([]), Set([2])),
        lambda G: G.add_vertex("new"),
        lambda G: G.reverse_edge(Set([]), Set([2])),
        lambda G: G.relabel(),
        lambda G: G.relabel({Set([1, 2]): Set([2, 3]), Set([2, 3]): Set([1, 2])}),
    ],
)
def test_a_changed_graph_refuses_the_papers_methods(change):
    P = LabeledPoset("2<1, 2<3")
    G = P.omega_graph()
    change(G)
    for name in (
        "ideals",
        "phi_matrix",
        "theta_matrix",
        "eulerian_matrix",
        "path_counts",
        "chain_polynomial",
    ):
        with pytest.raises(ValueError, match="changed"):
            getattr(G, name)()
    assert sum(G.adjacency_matrix(vertices=list(G)).list()) == G.size()
    assert P.omega_graph().path_counts() == [0, 0, 2, 2]


def test_inherited_methods():
    G = LabeledPoset("2<1, 2<3").omega_graph()
    plain = DiGraph(G)
    for name in [
        "is_directed_acyclic",
        "transitive_closure",
        "transitive_reduction",
        "reverse",
        "to_undirected",
        "complement",
        "connected_components_subgraphs",
        "strongly_connected_components_subgraphs",
        "line_graph",
        "canonical_label",
        "characteristic_polynomial",
        "degree_sequence",
        "sources",
        "sinks",
    ]:
        assert getattr(G, name)() == getattr(plain, name)()
    assert G.subgraph(G.ideals()[1:]).adjacency_matrix(vertices=G.ideals()[1:]) == G.am()[1:, 1:]
    assert len(G.all_paths(Set([]), Set([1, 2, 3]))) == sum(G.path_counts())


def test_bad_arguments():
    G = LabeledPoset("2<1, 2<3").omega_graph()
    with pytest.raises(ValueError, match=r"\[1\] is not an ideal"):
        G.path_counts([1])
    with pytest.raises(ValueError, match="7 is not an element"):
        G.number_of_multipaths(2, end=[7])
    with pytest.raises(ValueError, match="each ideal once"):
        G.phi_matrix(vertices=[[]])
    with pytest.raises(TypeError, match="no labels"):
        OmegaGraph(LabeledPoset("1<2").poset())


def test_a_large_graph_is_refused_with_its_size():
    # The arcs of the natural labeling number Omega(3) - Omega(2): Dedekind numbers.
    with configure(max_memory=10**8), pytest.raises(TooLargeError, match="7,581 vertices and 7,820,773 arcs"):
        labeled(reference.box(*[2] * 5)).omega_graph()
    with pytest.raises(TooLargeError, match="1,073,741,824"):
        labeled((30, [])).omega_graph()
