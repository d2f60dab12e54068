"""A user's own functions, in units of B: the time for one poset of a built-in search."""

import statistics

from harness import report, seconds
from sage_labeled_posets import census, hunt, search


def for_each_poset(call):
    taken, result = seconds(call)
    return taken / result.total


def run():
    B = for_each_poset(lambda: search("posets", 10, fails="real_rooted"))
    print(f"B = {1e6 * B:.2f} microseconds")
    for work, call, target in [
        (
            "posets of 9, a function of Omega",
            lambda: search("posets", 9, fails=lambda f: f[0] == 0, of="order_polynomial"),
            10,
        ),
        (
            "labeled posets of 7, len of descent_set_counts",
            lambda: census("labeled-posets", 7, len, of="descent_set_counts"),
            15,
        ),
        (
            "posets of 9, a function of the poset",
            lambda: search("posets", 9, holds=lambda P: P.descent_polynomial()[1] == 1),
            40,
        ),
    ]:
        ratio = for_each_poset(call) / B
        print(
            f"{work:<62} {ratio:9.1f} B   target {target} {'met' if ratio <= target else 'MISSED'}",
            flush=True,
        )
    report(
        "a census of the posets of 12 elements and height 2",
        seconds(lambda: census("posets", 12, max_height=2))[0],
        5,
    )

    def negative(seed):
        return hunt(14, minimize=lambda f: f[1], of="ehrhart_polynomial", until=lambda c: c < 0, seed=seed)

    hunts = [seconds(lambda seed=seed: negative(seed)) for seed in range(5)]
    assert all(result.value < 0 for _, result in hunts)
    report(
        "a hunt for a negative Ehrhart coefficient on 14 elements", statistics.median(t for t, _ in hunts), 5
    )
    print("    steps:", *(result.steps for _, result in hunts))
