"""A name for a user's function that changes with what it computes, so that a checkpoint can know it."""

from __future__ import annotations

from typing import Any

from . import by_bytecode, by_content

PLACE = "<function>"  # stands for that name in the title of a measure


def title(function: Any, version: int) -> str:
    digest = by_bytecode.digest(function) if version == 1 else by_content.digest(function)
    return f"{getattr(function, '__name__', type(function).__name__)} ({digest[:16]})"
