"""A name for a user's function that changes with what it computes, so that a checkpoint can know it."""

from __future__ import annotations

import dis
import functools
import hashlib
import re
import sys
import types
from collections.abc import Iterator, Mapping
from typing import Any

_CHANGES = {"add", "append", "extend", "setdefault", "update"}
# A digest has the name that a function of ours had in format 1, wherever it stands now.
_NAMES_IN_FORMAT_1 = {
    r"_runtime\.settings": "_engine.settings",
    r"_algorithms\.summary": "_engine.routes.plan",
    r"_sage\.methods\.\w+\.\w+": "labeled_poset.LabeledPoset",
}


def title(function: Any) -> str:
    digest = hashlib.sha256("\n".join(_traits(function, {})).encode(errors="replace"))
    return f"{getattr(function, '__name__', type(function).__name__)} ({digest.hexdigest()[:16]})"


def _is_library(module: object) -> bool:
    name = str(module).partition(".")[0]
    place = getattr(sys.modules.get(name), "__file__", None) or ""
    known = name in ("sage", __name__.partition(".")[0]) or name in sys.stdlib_module_names
    return name != "__main__" and (known or "-packages" in place)


def _lasting_name(value: Any) -> str:
    name = f"{value.__module__}.{value.__qualname__}"
    for now, released in _NAMES_IN_FORMAT_1.items():
        name = re.sub(rf"(?<=^sage_labeled_posets\.){now}", released, name)
    return name


def _traits(value: Any, seen: dict[int, Any]) -> Iterator[str]:
    """Follow the user's code, and the functions and data that it reads. Libraries are known by name."""
    if (
        isinstance(value, types.FunctionType)
        or not _is_library(type(value).__module__)
        or isinstance(value, list | dict | type)
    ):
        if id(value) in seen:
            return
        seen[id(value)] = value
    parts: list[Any] = []
    if isinstance(value, types.FunctionType | type) and _is_library(value.__module__):
        yield _lasting_name(value)
    elif isinstance(value, types.FunctionType):
        parts = [value.__code__, value.__defaults__, value.__kwdefaults__, *_read_by(value)]
    elif isinstance(value, type):
        members = {name: member for name, member in vars(value).items() if name[0] != "_" or callable(member)}
        parts = [*value.__bases__, members]
    elif isinstance(value, types.CodeType):
        parts = [value.co_code, value.co_names, value.co_consts]
    elif isinstance(value, functools.partial):
        parts = [value.func, value.args, value.keywords]
    elif isinstance(value, types.MethodType):
        parts = [value.__func__, value.__self__]
    elif isinstance(value, types.ModuleType):
        yield value.__name__
    elif isinstance(value, tuple | list | Mapping):
        yield f"{type(value).__name__} {len(value)}"
        parts = list(value.items() if isinstance(value, Mapping) else value)
    elif isinstance(value, set | frozenset):
        yield from sorted(map(repr, value))
    elif callable(value) and (inner := getattr(value, "__wrapped__", None) or _cached_by_sage(value)):
        parts = [inner]
    elif not _is_library(type(value).__module__):
        parts = [type(value), getattr(value, "__dict__", None)]
    elif hasattr(value, "cover_relations") and hasattr(value, "list"):  # a poset prints only its size
        parts = [value.list(), value.cover_relations(), getattr(value, "labeling", dict)()]
    else:
        yield hex(value) if type(value) is int else re.sub(r" at 0x[0-9a-f]+", "", repr(value))
    for part in parts:
        yield from _traits(part, seen)


def _cached_by_sage(value: Any) -> Any:
    return getattr(value, "f", None) if type(value).__module__ == "sage.misc.cachefunc" else None


def _read_by(function: types.FunctionType) -> Iterator[Any]:
    """Yield the globals and the closure, but not what the function writes to, such as a cache."""
    codes = list(_codes(function.__code__))
    written = {name for code in codes for name in _written(code)}
    names = [name for code in codes for name in code.co_names]
    cells = dict(
        zip(function.__code__.co_freevars, (cell.cell_contents for cell in function.__closure__ or ()))
    )
    for name, value in {**{name: function.__globals__.get(name) for name in names}, **cells}.items():
        if isinstance(value, types.ModuleType) and not _is_library(value.__name__):
            yield [getattr(value, attribute, None) for attribute in names]
        elif name not in written:
            yield value


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for part in code.co_consts:
        if isinstance(part, types.CodeType):
            yield from _codes(part)


def _written(code: types.CodeType) -> Iterator[str]:
    steps = list(dis.get_instructions(code))
    stores = [step.positions for step in steps if step.opname == "STORE_SUBSCR" and step.positions]
    targets = {(place.lineno, place.col_offset) for place in stores}
    for step, following in zip(steps, steps[1:]):
        if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF") and step.positions:
            changed = following.opname in ("LOAD_ATTR", "LOAD_METHOD") and following.argval in _CHANGES
            if changed or (step.positions.lineno, step.positions.col_offset) in targets:
                yield step.argval
        elif step.opname == "STORE_GLOBAL" or (
            step.opname == "STORE_DEREF" and step.argval in code.co_freevars
        ):
            yield step.argval
