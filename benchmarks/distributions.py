"""Statistics of linear extensions, roots, single coefficients of K, and the chromatic function."""

from harness import box, measure, natural, report, seconds, shuffled
from reach import fence, sparse
from sage_labeled_posets import LabeledPoset, extremes, labeled_posets, properties, search


def grid():
    return shuffled(box(10, 10))


def is_positive(X):
    return all(c >= 0 for f in X.coefficients() for c in f)


def run():
    balance = LabeledPoset.balance_constant
    measure("all precedences of [10]x[10]", grid, LabeledPoset.precedence_probabilities, 1, 3)
    measure("10,000 samples from it", grid, lambda P: P.random_linear_extensions(10_000), 1, 3)
    measure(
        "its linear_extensions().cardinality()", grid, lambda P: P.linear_extensions().cardinality(), 0.1, 3
    )
    measure("its spectrum", grid, lambda P: P.spectrum((4, 4)), 0.5, 3)
    measure("one coefficient of its K", grid, lambda P: P.K_coefficient([2] * 50, "M"), 0.2, 3)
    measure("one of [5]x[8]", lambda: shuffled(box(5, 8)), lambda P: P.K_coefficient([2] * 20), 0.02, 3)
    measure(
        "the roots of W of a fence of 100", natural(fence(100)).descent_polynomial, properties.roots, 0.5, 1
    )
    measure(
        "K of a fence of 17 in psi",
        lambda: shuffled(fence(17)),
        lambda P: P.quasisymmetric_function("psi"),
        0.5,
        3,
    )
    order = labeled_posets.UnitIntervalOrder([min(i + 3, 14) for i in range(1, 15)])
    report(
        "the chromatic function of 14 elements in e",
        seconds(lambda: order.chromatic_quasisymmetric_function("e"))[0],
        0.5,
    )
    taken, _ = seconds(
        lambda: search(
            "unit-interval-orders", 9, fails=is_positive, of="chromatic_quasisymmetric_function('e')"
        )
    )
    report("e-positivity on the unit interval orders of 9", taken, 8)
    report(
        "extremes of the balance constant on the posets of 10",
        seconds(lambda: extremes("posets", 10, "balance_constant"))[0],
        6,
    )
    measure(
        "the balance constant, sparse, 40 elements, degree 3", lambda: shuffled(sparse(40, 3)), balance, 2, 3
    )
    measure("that of a fence of 60", lambda: shuffled(fence(60)), balance, 5, 1)
