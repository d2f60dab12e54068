"""Highlights ``sage:`` examples, and draws the pictures that they make.

``.. sage-figure:: EXPRESSION`` runs the page's examples up to that line, and shows the graphics.
"""

from __future__ import annotations

import contextlib
import io
import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx.util.docutils import SphinxDirective

_EXAMPLE = re.compile(r"^ *sage: (.*(?:\n *\.\.\.\.:.*)*)(\n *Traceback)?", re.MULTILINE)


class SageLexer(RegexLexer):
    tokens = {
        "root": [
            (r"(sage:|\.\.\.\.:)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


class SageFigure(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec = {"figsize": lambda text: [float(inches) for inches in text.split()]}

    def run(self) -> list[nodes.Node]:
        import environment
        from sage.repl.preparse import preparse

        page = self.env.docname
        names, done = self.env.temp_data.get("sage_examples") or (dict(vars(environment)), 0)
        lines = Path(self.env.doc2path(page)).read_text("utf-8").splitlines()
        with contextlib.redirect_stdout(io.StringIO()):
            for code, fails in _EXAMPLE.findall("\n".join(lines[done : self.lineno])):
                if not fails:
                    exec(preparse(re.sub(r"\n *\.\.\.\.: ?", "\n", code)), names)
        self.env.temp_data["sage_examples"] = names, self.lineno

        path = Path(self.env.doctreedir, "figures", f"{page.replace('/', '-')}-{self.lineno}.svg")
        path.parent.mkdir(parents=True, exist_ok=True)
        eval(preparse(self.arguments[0]), names).save(str(path), **self.options)
        caption = " ".join(self.content)
        image = nodes.image(uri="/" + os.path.relpath(path, self.env.srcdir), alt=caption)
        return [
            nodes.figure("", image, nodes.caption("", "", *self.parse_inline(caption)[0]), align="center")
        ]


def setup(app: Any) -> dict[str, bool]:
    app.add_lexer("sage-session", SageLexer)
    app.add_directive("sage-figure", SageFigure)
    app.config.highlight_language = "sage-session"
    return {"parallel_read_safe": True}
