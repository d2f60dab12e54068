"""A name for a user's function that changes with what it computes, so that a checkpoint can know it."""

from __future__ import annotations

import functools
import hashlib
import re
import types
from collections.abc import Iterator
from typing import Any


def title(function: Any) -> str:
    digest = hashlib.sha256(
        "\n".join(_traits(function, set(), getattr(function, "__module__", None))).encode()
    )
    return f"{getattr(function, '__name__', type(function).__name__)} ({digest.hexdigest()[:16]})"


def _traits(value: Any, seen: set[int], home: str | None) -> Iterator[str]:
    """Follow the code, and the functions and constants that it uses. Libraries are known by name."""
    parts: list[Any] = []
    if isinstance(value, types.FunctionType):
        own = home in (None, "functools", value.__module__) and not value.__module__.startswith("sage")
        if id(value) in seen or not own:
            yield f"{value.__module__}.{value.__qualname__}"
            return
        seen.add(id(value))
        used = [value.__globals__.get(name) for name in _names(value.__code__)]
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        parts = [value.__code__, value.__defaults__, sorted((value.__kwdefaults__ or {}).items())]
        parts += [part for part in used + cells if type(part).__hash__ is not None]
    elif isinstance(value, types.CodeType):
        parts = [value.co_code, value.co_names, value.co_consts]
    elif isinstance(value, functools.partial):
        parts = [value.func, value.args, sorted(value.keywords.items())]
    elif isinstance(value, types.MethodType):
        parts = [value.__func__, value.__self__]
    elif isinstance(value, tuple | list):
        parts = list(value)
    elif isinstance(value, frozenset):
        yield from sorted(map(repr, value))
    elif isinstance(value, types.ModuleType):
        yield value.__name__
    else:
        yield hex(value) if type(value) is int else re.sub(r" at 0x[0-9a-f]+", "", repr(value))
    for part in parts:
        yield from _traits(part, seen, home)


def _names(code: types.CodeType) -> list[str]:
    inner = (name for part in code.co_consts if isinstance(part, types.CodeType) for name in _names(part))
    return [*code.co_names, *inner]
