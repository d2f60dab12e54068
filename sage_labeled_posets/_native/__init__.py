"""The compiled kernels: Cython modules with their stubs, and the C++ headers behind them."""

try:
    from . import _kernel  # noqa: F401
except ImportError as error:
    raise ImportError(
        f"the compiled kernel of sage_labeled_posets is missing from {__path__[0]}: "
        "run 'pip install -e .' in that checkout, or start Python in another folder"
    ) from error
