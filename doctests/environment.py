"""The names that a Sage prompt has, for ``python -m sage.doctest --environment=environment``."""

# ruff: noqa: F403
from importlib.util import find_spec

if find_spec("sage.all__sagemath_combinat"):
    from sage.all__sagemath_repl import *  # first, since it binds Integer to int

    # isort: split
    # The manual shows these lines.
    from passagemath_combinat import *
    from passagemath_flint import *
    from passagemath_graphs import *
    from passagemath_modules import *
    from passagemath_pari import *
    from passagemath_plot import *
else:
    from sage.all_cmdline import *
