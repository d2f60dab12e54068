"""Questions on K, refinements and roots."""

from harness import box, measure, shuffled
from sage_labeled_posets import LabeledPoset, labeled_posets, properties


def run():
    measure("K_fingerprint of [10]x[10]", lambda: shuffled(box(10, 10)), LabeledPoset.K_fingerprint, 0.3)
    for method, side, target in [
        (LabeledPoset.major_index_polynomial, 7, 0.3),
        (LabeledPoset.descent_major_polynomial, 5, 0.1),
        (LabeledPoset.peak_polynomial, 5, 0.1),
    ]:
        measure(f"{method.__name__} of [{side}]x[{side}]", lambda a=side: shuffled(box(a, a)), method, target)
    measure(
        "is_K_symmetric and schur_expansion of (6,5,4,3)/(2,1)",
        lambda: labeled_posets.SkewShape([6, 5, 4, 3], [2, 1]),
        lambda P: P.is_K_symmetric() and P.schur_expansion(),
        0.3,
    )
    eulerian = labeled_posets.Antichain(101).descent_polynomial
    assert measure(
        "is_real_rooted, Eulerian polynomial of degree 100", eulerian, properties.is_real_rooted, 0.3
    )
