"""What users stored with a release. The files in stored/ are never made again: add a folder instead."""

import json
import pickle
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from sage_labeled_posets import LabeledPoset, census, configure, labeled_posets, operators, search
from sage_labeled_posets._census import executors
from sage_labeled_posets._census.families import nauty
from sage_labeled_posets._sage.sage_names import QQ

from sage.misc.persist import load  # isort: skip

STORED = Path(__file__).parents[1] / "stored" / "1"


def posets():
    return {
        "empty": LabeledPoset(),
        "integers": LabeledPoset("2<1, 2<3"),
        "names": LabeledPoset({"é": [(0, 1), None], 5: []}, {"é": 7, (0, 1): -2, None: 10**30, 5: 0}),
        "extension": LabeledPoset("1<2, 3").with_linear_extension([3, 1, 2]),
    }


def others():
    return {
        "plan": labeled_posets.Fence(300).plan(),
        "census": census("ribbons", 3, "quasisymmetric_function", collisions=True),
        "search": search("ribbons", 3, holds="sign_graded"),
    }


GIVEN = ["1<2, 3", "10<5", "<".join(map(str, range(40))), *(f"1<2<{k}" for k in range(3, 12))]
JOBS = {
    "trees": lambda **more: census("trees", 7, "phi", labeling="all", **more),
    "rooted-trees": lambda **more: census("rooted-trees", 12, "peak_polynomial", labeling="strict", **more),
    "skew-shapes": lambda **more: census("skew-shapes", 10, "number_of_maps(2)", **more),
    "ribbons": lambda **more: search("ribbons", 13, holds="palindromic", max_height=3, **more),
    "width-two": lambda **more: census("posets", 10, max_width=2, connected=True, **more),
    "given": lambda **more: census(GIVEN, "quasisymmetric_function", collisions=True, **more),
    "nauty": lambda **more: search("posets", 8, fails="gamma_positive", where="palindromic", **more),
}


def test_sage_save_files():
    assert load(str(STORED / "posets.sobj")) == posets()
    assert load(str(STORED / "results.sobj")) == others()
    graph, twice, shift = load(str(STORED / "graph_and_operators.sobj"))
    assert graph == posets()["integers"].omega_graph() and graph.path_counts() == [0, 0, 2, 2]
    assert twice(QQ(3)) == 6 and shift(1) == operators.shift_sum(2)(1)


def test_a_newer_save_file_is_refused():
    function, (version, *fields) = posets()["integers"].__reduce__()
    assert pickle.loads(pickle.dumps(function))(version, *fields) == posets()["integers"]
    with pytest.raises(ValueError, match="newer format 2: upgrade"):
        function(version + 1, *fields)


@pytest.mark.parametrize("name", posets())
def test_json(name):
    assert LabeledPoset.from_file(STORED / f"{name}.json") == posets()[name]


def test_fingerprints():
    stored = json.loads((STORED / "fingerprints.json").read_text())
    assert len(stored) == 6 and {text: str(LabeledPoset(text).K_fingerprint()) for text in stored} == stored


@pytest.mark.parametrize("name", JOBS)
def test_checkpoints_resume(name, tmp_path, monkeypatch):
    """Each lacks its odd units, so the stored ones must fit together with those that are made now."""
    path = shutil.copy(STORED / f"{name}.db", tmp_path)
    with closing(sqlite3.connect(path)) as database:
        (kept,), (job,) = (
            database.execute(f"SELECT {what}").fetchone()
            for what in ("count(*) FROM units", "description FROM job")
        )
    if json.loads(job).get("nauty") not in (None, "", nauty.signature()):
        with pytest.raises(ValueError, match="its nauty is"):
            JOBS[name](checkpoint=path)
        return
    expected, made, work = JOBS[name](), [], executors.work
    monkeypatch.setattr(executors, "work", lambda *arguments: made.append(1) or work(*arguments))
    with configure(threads=1):
        assert JOBS[name](checkpoint=path) == expected
    assert kept > 0 and len(made) in (kept, kept - 1) and made
