"""Plots and TikZ."""

import itertools
import shutil
import subprocess

import pytest

import reference
from helpers import labeled
from sage_labeled_posets import LabeledPoset
from sage_labeled_posets._sage.pictures import layout
from sage_labeled_posets._sage.sage_names import latex

AWKWARD = ["a_b", "50%", "x^2 & y", "\\end", "{#}", "$~$", "<ω>", "é漢", "[1]", "two\nlines", 'a"b']


def kinds(figure):
    return [type(primitive).__name__ for primitive in figure]


def assert_nothing_overlaps(drawing, edges):
    for a, b in itertools.combinations(drawing.boxes, 2):
        assert abs(a.x - b.x) > (a.width + b.width) / 2 or abs(a.y - b.y) > a.height
    for edge, curve in zip(edges, drawing.curves):
        others = [box for i, box in enumerate(drawing.boxes) if i not in edge]
        assert not any(layout.touches(box, point, 0) for box in others for point in layout.points(curve, 60))


def test_nothing_overlaps_on_a_dozen_elements():
    for poset in reference.random_posets(13, 30, 12, smallest=12):
        for P in (labeled(poset), labeled(poset).relabel(lambda x: "name" * (x % 4) + str(x))):
            assert_nothing_overlaps(layout.hasse_diagram(P._labeled), P._diagram.covers)


def test_arcs_that_skip_a_rank_bend_around_the_ideals():
    for poset in reference.random_posets(14, 12, 4):
        graph = labeled(poset).omega_graph()._graph
        ranks, arcs = [mask.bit_count() for mask in graph.masks], list(graph.arcs())
        drawing = layout.draw([("{1, 2}",)] * len(ranks), ranks, arcs, bend=True)
        assert_nothing_overlaps(drawing, arcs)
        for (a, b), curve in zip(arcs, drawing.curves):
            start, middle, end = layout.points(curve, 2)
            assert (abs(middle[0] - (start[0] + end[0]) / 2) > 0.01) == (ranks[b] > ranks[a] + 1)


def test_labels_are_shown_and_strict_covers_are_double():
    figure = LabeledPoset("a<b<c", {"a": 7, "b": 9, "c": 8}).plot()
    assert sorted(p.string for p in figure if hasattr(p, "string")) == ["7", "8", "9", "a", "b", "c"]
    assert kinds(figure).count("Line") == 3


@pytest.mark.parametrize(
    "draw",
    [
        lambda P: P.plot(title="P", figsize=3, element_colors={"red": [1]}, cover_colors={"blue": [[2, 1]]}),
        lambda P: P.plot(layout="circular", element_size=500),
        lambda P: P.plot(label_elements=False),
        lambda P: P.plot(cover_labels=lambda x, y: x + y),
        lambda P: P.order_ideal_plot([2]),
        lambda P: P.relabel(AWKWARD[3:6]).plot(),
        lambda P: P.subposet([]).plot(),
        lambda P: P.omega_graph().plot(),
        lambda P: P.omega_graph().plot(layout="circular"),
        lambda P: P.subposet([]).omega_graph().plot(),
    ],
)
def test_pictures_render(draw, tmp_path):
    draw(LabeledPoset("2<1, 2<3")).save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_names_are_escaped():
    text = latex(LabeledPoset([("a_b", "50%")], "strict"))
    assert r"a\_b" in text and r"50\%" in text and text.count("double,") == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ, which .ci/run installs")
def test_tikz_compiles(tmp_path):
    awkward = LabeledPoset(list(zip(AWKWARD, AWKWARD[2:])), label_order=sorted(AWKWARD))
    body = "\n\n".join(latex(P) for P in [awkward, *map(labeled, reference.random_posets(15, 3, 12))])
    preamble = "\\documentclass{article}\\usepackage{tikz}"
    (tmp_path / "p.tex").write_text(
        f"{preamble}\\begin{{document}}\n{body}\n\n${latex(awkward)}$\\end{{document}}"
    )
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "p.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout
