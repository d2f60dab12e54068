"""``.. subject:: NAME`` documents the methods of ``_sage/methods/NAME.py`` as those of ``LabeledPoset``."""

from importlib import import_module

from sphinx.util.docutils import SphinxDirective


class Subject(SphinxDirective):
    required_arguments = 1

    def run(self):
        module = import_module(f"sage_labeled_posets._sage.methods.{self.arguments[0]}")
        (methods,) = (cls for name, cls in vars(module).items() if name.endswith("Methods"))
        names = [name for name in vars(methods) if name[0] != "_"]
        return self.parse_text_to_nodes("\n".join(f".. automethod:: LabeledPoset.{name}" for name in names))


def setup(app):
    app.add_directive("subject", Subject)
    return {"parallel_read_safe": True}
