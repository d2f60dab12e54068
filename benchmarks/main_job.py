"""The order polynomial, K and Algorithm 3.1, beside Sage's own methods."""

import math

from harness import box, measure, natural, seconds, shuffled, unit
from sage_labeled_posets import LabeledPoset, operators
from sage_labeled_posets._sage.sage_names import QQ


def run():
    omega = LabeledPoset.order_polynomial
    measure("Omega of [6]x[6], 300 times as fast as Sage", lambda: natural(box(6, 6)), omega, 1 / 300)

    P = natural(box(3, 4))
    by_sage, expected = seconds(lambda: P.poset().p_partition_enumerator(tuple(P.labeling()), QQ))
    work = f"K of [3]x[4], 300 times as fast as Sage's {by_sage:.1f} s"
    measure(work, lambda: natural(box(3, 4)), LabeledPoset.quasisymmetric_function, by_sage / 300 / unit())
    assert P.quasisymmetric_function("M") == expected

    measure("Omega of [10]x[10]", lambda: shuffled(box(10, 10)), omega, 0.3)
    measure(
        "Algorithm 3.1 with the inverse of Delta on [10]x[10]",
        lambda: shuffled(box(10, 10)),
        lambda P: P.invariant(operators.delta_inverse, QQ["q"].one()),
        0.5,
    )
    found = measure("Omega of [2]x[150], natural", lambda: natural(box(2, 150)), omega, 0.3)
    q = QQ["q"].gen()
    assert found == math.prod((q + i + j - 2) / (i + j - 1) for i in (1, 2) for j in range(1, 151))
