"""Reads the operators and the values that users give to the two algorithms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from functools import cache
from typing import Any

from .._algorithms.queries.descents import Operator
from .._runtime.arguments import brief
from .sage_names import QQ, CommutativeRingElement, Integer, Matrix, Vector, matrix, vector


def _is_numpy(value: Any) -> bool:
    return type(value).__module__ == "numpy" and hasattr(value, "ndim")


def _is_sympy_matrix(value: Any) -> bool:
    return type(value).__module__.startswith("sympy.") and getattr(value, "is_Matrix", False)


def _is_function(given: Any) -> bool:
    """Sage's polynomials and matrices are callable too, but a call substitutes into them."""
    if isinstance(given, CommutativeRingElement | Matrix):
        return hasattr(given, "is_callable") and given.is_callable()
    return callable(given)


def operator(given: Any) -> Operator:
    """Return a function for a callable, or for a square matrix that acts on column vectors."""
    if _is_numpy(given) and given.ndim == 2:
        given = given.tolist()
    if isinstance(given, list | tuple) and all(isinstance(row, list | tuple) for row in given):
        given = matrix(given)
    if isinstance(given, Matrix) or _is_sympy_matrix(given):
        return _acting(given)
    if not _is_function(given):
        raise TypeError(
            f"the operator {brief(given)} is neither a function nor a square matrix: "
            "to multiply by it, use operators.multiplication_by"
        )

    def apply(argument: Any) -> Any:
        mutable = isinstance(argument, Vector | Matrix) or _is_numpy(argument) or _is_sympy_matrix(argument)
        return value(given(copy(argument) if mutable else argument), "the operator's result")

    return apply


def _acting(square: Any) -> Operator:
    in_sympy = _is_sympy_matrix(square)
    rows, size = square.shape if in_sympy else square.dimensions()
    if rows != size:
        raise ValueError(f"the operator is a {rows} x {size} matrix: give a square matrix")

    def apply(argument: Any) -> Any:
        # The result keeps the kind of the argument, since the two are added.
        action = square
        if _is_numpy(argument):
            return argument.T.dot([[square[i, j] for i in range(size)] for j in range(size)]).T
        if in_sympy and isinstance(argument, Vector | Matrix):
            action = matrix(QQ, size, size, [str(entry) for entry in square])
        elif not in_sympy and _is_sympy_matrix(argument):
            raise TypeError(f"a Sage matrix cannot act on sympy's {brief(argument)}: give a Sage vector")
        length = argument.nrows() if isinstance(argument, Matrix) else size
        if isinstance(argument, Vector) or _is_sympy_matrix(argument):
            length = argument.rows if _is_sympy_matrix(argument) else len(argument)
        if length != size:
            raise ValueError(
                f"a {size} x {size} matrix cannot act on {brief(argument)}: give a vector of length {size}"
            )
        return action * argument

    return apply


def family(given: Any) -> Callable[[int], Operator]:
    """Return m -> Xi_m for a callable or a dict. Each operator is asked for once, and only if needed."""
    if not (isinstance(given, Mapping) or _is_function(given)):
        raise TypeError(
            f"the operators {brief(given)} are not a family: give a function m -> Xi_m, or a dict keyed by m"
        )

    @cache
    def member(m: int) -> Operator:
        if not isinstance(given, Mapping):
            try:
                return operator(given(Integer(m)))
            except TypeError as error:
                error.add_note("The operators must be a function of m alone that returns an operator.")
                raise
        try:
            return operator(given[m])
        except KeyError:
            raise ValueError(
                f"the operator for m = {m} is needed, but the dict has only the keys {brief(list(given))}: "
                f"add the key {m}, or give a function m -> Xi_m"
            ) from None

    return member


def value(given: Any, name: str = "the initial value") -> Any:
    """Return a value that adds exactly: Python's lists would be joined, and numpy's integers overflow."""
    if _is_numpy(given):
        return given.astype(object) if given.ndim else given.item()
    if type(given) in (list, tuple):
        try:
            return vector(given)
        except TypeError:
            pass
    if type(given) in (list, tuple, str, bytes, set, dict) or given is None:
        raise TypeError(
            f"{name} {brief(given)} cannot be added and scaled: "
            "give a number, a polynomial, a vector, or a value of another such type"
        )
    return given
