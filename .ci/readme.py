"""Types the README's example into ``labeled-posets shell`` or a notebook, and compares what that shows."""

import re
import subprocess
import sys
from pathlib import Path

readme = (Path(__file__).parents[1] / "README.md").read_text("utf-8")
lines, expected = zip(*re.findall(r"^sage: (.*)\n((?:(?!sage: |```).*\n)*)", readme, re.MULTILINE))


def in_shell():
    run = subprocess.run(
        ["labeled-posets", "shell"], input="\n".join(lines) + "\n", capture_output=True, text=True
    )
    return run.stdout.split("sage: ")[1 : len(lines) + 1]


def in_notebook():
    import nbclient
    import nbformat

    extra = ["P.plot()", "P.order_polynomial()", "show(P.quasisymmetric_function())"]
    cells = list(map(nbformat.v4.new_code_cell, ["%load_ext sage_labeled_posets", *lines, *extra]))
    nbclient.NotebookClient(nbformat.v4.new_notebook(cells=cells), kernel_name="python3").execute()
    loading, *shown, picture, formula, typeset = (cell.outputs for cell in cells)
    assert not loading, loading
    assert "image/png" in picture[-1].data and r"\frac" in formula[0].data["text/latex"]
    assert "F_{[1, 2]}" in typeset[0].data["text/html"]
    return [outputs[-1].data["text/plain"] if outputs else "" for outputs in shown]


shown = {"shell": in_shell, "notebook": in_notebook}[sys.argv[1]]()
assert [text.strip() for text in shown] == [text.strip() for text in expected], shown
