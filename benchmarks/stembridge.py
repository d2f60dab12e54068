"""The search that finds Stembridge's counterexample."""

from censuses import command
from sage_labeled_posets import LabeledPoset, labeled_posets, properties


def run():
    result = command("search posets 17 --max-width 2 --fails real_rooted", 60)
    finds = list(map(LabeledPoset, result["found"]))
    assert result["total"] == 53_208_998
    assert any(P.is_diagram_isomorphic(labeled_posets.Stembridge17()) for P in finds)
    for P in finds:
        assert not properties.is_real_rooted(P.descent_polynomial())
        print(P.to_string(), P.descent_polynomial().list(), sep="\n    W = ")
