"""Sage's ``?`` shifts the defaults of a function with keyword-only arguments, unless it is told them."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from functools import partial
from typing import Any


def declare(names: Mapping[str, Any]) -> None:
    """Give each public function of a module or a class the hook that Sage asks first."""
    for name, value in names.items():
        function: Any = getattr(value, "__func__", value)
        if not name.startswith("_") and inspect.isfunction(function):
            vars(function)["_sage_argspec_"] = partial(_argspec, function)


def _argspec(function: Any) -> inspect.FullArgSpec:
    return inspect.getfullargspec(function)._replace(annotations={})
