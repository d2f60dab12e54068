"""Invariants other than Omega on posets whose ideals are too many, and isomorphism."""

from censuses import command
from harness import measure, rng, shuffled
from reach import oriented_tree
from sage_labeled_posets import LabeledPoset, labeled_posets


def two_antichains():
    return labeled_posets.Antichain(30).ordinal_sum(labeled_posets.Antichain(30))


def tree_with_a_cycle():
    while True:
        elements, relations = oriented_tree(130)
        try:
            P = shuffled((elements, [*relations, tuple(rng.sample(elements, 2))]))
        except ValueError:  # the relation closed a directed cycle
            continue
        if len(P.cover_relations()) == 130:
            return P


def crowns(*sizes, leaves=12):
    """Crowns and leaves under one top, with natural labels in a random order."""
    covers = {("leaf", i): ["top"] for i in range(leaves)}
    for c, size in enumerate(sizes):
        for i in range(size // 2):
            covers["low", c, i] = [("high", c, i), ("high", c, (i + 1) % (size // 2))]
            covers["high", c, i] = ["top"]
    return LabeledPoset(dict(rng.sample(list(covers.items()), len(covers))), "natural")


def run():
    majors = LabeledPoset.major_index_polynomial
    measure(
        "evaluate_K([1, 1, 1]) of two antichains of 30, stacked",
        two_antichains,
        lambda P: P.evaluate_K([1, 1, 1]),
        0.05,
    )
    measure("the major index of that", two_antichains, majors, 1)
    measure(
        "number_of_maps(3) of a tree of 130 with one more cover",
        tree_with_a_cycle,
        lambda P: P.number_of_maps(3),
        0.1,
    )
    measure("the major index of a random tree of 64", lambda: shuffled(oriented_tree(64)), majors, 0.5)
    measure(
        "q_order_polynomial(10^5) of a point",
        lambda: labeled_posets.Antichain(1),
        lambda P: P.q_order_polynomial(10**5),
        0.5,
    )
    measure("K_fingerprint of Shrub(500)", lambda: labeled_posets.Shrub(500), LabeledPoset.K_fingerprint, 0.3)
    assert not measure(
        "is_K_equivalent of crowns with 12 leaves",
        lambda: (crowns(8), crowns(4, 4)),
        lambda pair: pair[0].is_K_equivalent(pair[1]),
        0.5,
    )
    assert measure(
        "is_diagram_isomorphic of two Antichain(600)",
        lambda: [shuffled((range(600), [])) for _ in range(2)],
        lambda pair: pair[0].is_diagram_isomorphic(pair[1]),
        0.5,
    )
    command("census trees 11 --invariant quasisymmetric_function", None)
    command("census trees 11 --invariant K_fingerprint", None)
