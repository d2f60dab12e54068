"""The manual's examples that are no ``sage:`` examples."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from helpers import diagram
from sage_labeled_posets._algorithms import planner
from sage_labeled_posets._algorithms.routes import plan
from sage_labeled_posets._invariants.order_polynomial import OrderInvariants
from sage_labeled_posets._poset import dimensions

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    pattern = rf"^( *)\.\. code-block:: {language}\n\n((?:\1   .*\n|\n)+)"
    return [textwrap.dedent(body) for _, body in re.findall(pattern, page.read_text("utf-8"), re.MULTILINE)]


@pytest.mark.parametrize(
    "page", [p for p in DOCS.rglob("*.rst") if blocks(p, "console")], ids=lambda p: p.stem
)
def test_commands_print_what_the_manual_shows(page, tmp_path):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        run = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (run.stdout + run.stderr).strip() == shown.strip(), command


def test_the_new_route_of_the_architecture_page(monkeypatch):
    names = {**vars(plan), "dimensions": dimensions}
    exec(blocks(DOCS / "architecture.rst", "python")[0], names)
    monkeypatch.setitem(planner.ROUTES, "chain", names["Chain"])
    chain = diagram((4, [(3, 1), (1, 4), (4, 2)]))
    assert (
        OrderInvariants(chain, "chain").order_polynomial()
        == OrderInvariants(chain, "sweep").order_polynomial()
    )
    with pytest.raises(ValueError, match="needs a chain"):
        OrderInvariants(diagram((2, [])), "chain").phi()
