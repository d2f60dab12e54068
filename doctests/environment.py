"""The names that a Sage prompt has, for ``python -m sage.doctest --environment=environment``."""

from sage_labeled_posets._sage.sage_names import usual_names as _usual_names

globals().update(_usual_names())
