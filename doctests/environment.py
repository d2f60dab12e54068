"""The names that a Sage prompt has, for ``python -m sage.doctest --environment=environment``."""

# ruff: noqa: F403
from importlib.util import find_spec

if find_spec("sage.all__sagemath_combinat"):
    from sage.all__sagemath_repl import *  # first, since it binds Integer to int

    # isort: split
    from sage.all__sagemath_combinat import *
    from sage.all__sagemath_flint import *
    from sage.all__sagemath_graphs import *
    from sage.all__sagemath_modules import *
    from sage.all__sagemath_pari import *
    from sage.all__sagemath_plot import *
else:
    from sage.all_cmdline import *
