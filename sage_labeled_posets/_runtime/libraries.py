"""Loads python-flint so that it calls its own FLINT.

A full SageMath makes its FLINT visible to every library that is loaded later. python-flint would then call
that one, whose version and data differ, and crash.
"""

from __future__ import annotations

import ctypes
import importlib
import os
import sys


def load_flint() -> None:
    flags = sys.getdlopenflags()
    if hasattr(ctypes.CDLL(None), "fmpz_set"):
        sys.setdlopenflags(flags | getattr(os, "RTLD_DEEPBIND", 0))
    try:
        importlib.import_module("flint")
    finally:
        sys.setdlopenflags(flags)
