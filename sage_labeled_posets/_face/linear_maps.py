"""Reads the operators that users give to the two algorithms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from .._engine.arguments import brief
from .._engine.routes.recursion import Operator
from .sage_names import Integer, Matrix, matrix, vector


def operator(given: Any) -> Operator:
    """Return a function for a callable, or for a square matrix that acts on column vectors."""
    if isinstance(given, list | tuple) and all(isinstance(row, list | tuple) for row in given):
        given = matrix(given)
    if type(given).__module__.startswith("numpy") and getattr(given, "ndim", 0) == 2:
        given = matrix(given.tolist())  # exact, where numpy's integers would overflow
    if isinstance(given, Matrix):
        return _acting(given)
    if getattr(given, "is_Matrix", False):  # sympy's
        return lambda value: given * value
    if not callable(given):
        raise TypeError(
            f"the operator {brief(given)} is neither callable nor a square matrix: "
            "to multiply by a constant, use operators.multiplication_by"
        )
    return given


def _acting(square: Any) -> Operator:
    size = square.ncols()
    if square.nrows() != size:
        raise ValueError(f"the operator is a {square.nrows()} x {size} matrix: give a square matrix")

    def apply(value: Any) -> Any:
        if type(value).__module__.startswith("numpy"):
            value = value.tolist()
        if isinstance(value, list | tuple):
            value = vector(value)
        rows = (
            value.nrows() if isinstance(value, Matrix) else len(value) if hasattr(value, "__len__") else size
        )
        if rows != size:
            raise ValueError(
                f"a {size} x {size} matrix cannot act on {brief(value)}: give a vector of length {size}"
            )
        return square * value

    return apply


def family(given: Any) -> Callable[[int], Operator]:
    """Return m -> Xi_m for a callable or a dict. Each operator is asked for once, and only if needed."""
    if isinstance(given, Matrix) or not (isinstance(given, Mapping) or callable(given)):
        raise TypeError(
            f"the operators {brief(given)} are not a family: give a function m -> Xi_m, or a dict keyed by m"
        )

    @cache
    def member(m: int) -> Operator:
        if not isinstance(given, Mapping):
            return operator(given(Integer(m)))
        try:
            return operator(given[m])
        except KeyError:
            raise ValueError(
                f"the operator for m = {m} is needed, but the dict has only the keys {brief(list(given))}: "
                f"add the key {m}, or give a function m -> Xi_m"
            ) from None

    return member


def initial_value(given: Any) -> Any:
    """Make a plain list a vector: Python adds lists by joining them."""
    if type(given) in (list, tuple):
        try:
            return vector(given)
        except TypeError:
            pass
    if type(given) in (list, tuple, str, bytes, set, dict) or given is None:
        raise TypeError(
            f"the initial value {brief(given)} cannot be added and scaled: "
            "give a number, a polynomial, a vector, or a value of another such type"
        )
    return given
