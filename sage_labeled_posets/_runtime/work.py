"""One computation: its memory budget, its threads and its progress."""

from __future__ import annotations

import traceback
from types import TracebackType

from .._native import _kernel
from . import settings
from .arguments import in_bytes
from .progress import Progress


class TooLargeError(RuntimeError):
    r"""
    A computation would not fit in the memory budget.

    The message says what is too large and what would work. Nothing is lost: later calls work as before.
    :func:`configure` sets the budget.

    EXAMPLES::

        sage: from sage_labeled_posets import LabeledPoset, TooLargeError
        sage: try:
        ....:     LabeledPoset(posets.BooleanLattice(8)).order_polynomial()
        ....: except TooLargeError:
        ....:     print("refused")
        refused
    """

    __module__ = "sage_labeled_posets"


class OverBudget(MemoryError):
    """Raised inside a computation, with what is too large. ``Work`` words it for the user."""


class Work:
    """A context for one computation, which turns any lack of memory into ``TooLargeError``."""

    def __init__(self, goal: str, instead: str = "") -> None:
        """``goal`` names what is computed, and ``instead`` something smaller to ask for."""
        chosen = settings.current()
        self._goal, self._instead = goal, instead
        self._progress = Progress(goal[0].upper() + goal[1:])
        self.budget = settings.budget()
        self.threads = min(settings.threads(), 1024)
        lanes = _kernel.instruction_sets().index(chosen.instruction_set) if chosen.instruction_set else -1
        self.control = _kernel.Control(self.budget, self.threads, lanes, self._progress.report)

    def __enter__(self) -> Work:
        self._progress.__enter__()
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        self._progress.__exit__()
        if isinstance(error, MemoryError):
            reason = f" ({error})" if isinstance(error, OverBudget) else ""
            instead = f"{self._instead}, or " if self._instead else ""
            traceback.clear_frames(trace)  # a Sage prompt keeps the last traceback, and all it holds
            raise TooLargeError(
                f"{self._goal} does not fit in the memory budget of {in_bytes(self.budget)}{reason}: "
                f"{instead}set a larger budget with configure(max_memory=...)"
            ) from None

    def room(self) -> int:
        """Return the bytes that are left."""
        return self.control.room()

    def require(self, size: float, what: str) -> None:
        """Refuse to go on unless ``size`` bytes are left for ``what``."""
        if size > self.room():
            raise OverBudget(f"{what} would take {in_bytes(size)}")

    def require_integers(self, count: int, bits: float, what: str) -> None:
        """Refuse to go on unless there is room for a list of integers, and to work on it."""
        self.require(3 * count * (36 + int(bits) // 7), what)
