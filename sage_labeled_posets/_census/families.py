"""The families, and how each is cut into units of work."""

from __future__ import annotations

import math
import warnings
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from .._engine import _batch, decompose, isomorphism, operations, shape
from .._engine.arguments import brief, checked_choice, checked_flag, checked_integer
from .._engine.diagram import Diagram
from .._engine.presentation import Labeled
from .._formats import chains, files
from . import nauty

LABELINGS = ("natural", "strict", "all")

# OEIS A000112, to two digits. These estimates only decide how many parts there are.
_POSETS = (1, 1, 2, 5, 16, 63, 320, 2e3, 17e3, 18e4, 26e5, 47e6, 11e8, 34e9, 13e11, 68e12, 45e14)
_MOST_PARTS = 1 << 24


class _Kind(NamedTuple):
    generator: str
    members: Callable[[int], float]  # roughly, before labelings
    labeling: str | None = None  # if it is fixed; "" keeps the generator's
    covers: float = 1  # for each element, roughly


_KINDS = {
    "posets": _Kind("nauty", _POSETS.__getitem__, None, 1.2),
    "labeled-posets": _Kind("nauty", _POSETS.__getitem__, "all", 1.2),
    "trees": _Kind("trees", lambda n: 0.2 * 5.65**n / (n + 1) ** 2.5),
    "rooted-trees": _Kind("rooted-trees", lambda n: 0.5 * 2.96**n / (n + 1) ** 1.5),
    "ribbons": _Kind("ribbons", lambda n: 2.0 ** (n - 1), ""),
    "skew-shapes": _Kind("skew-shapes", lambda n: 2.5**n / 3, ""),
}
_WIDTH_TWO = _Kind("width-two", lambda n: 0.24 * 4**n / (n + 1) ** 1.5, None, 1.3)
NAMES = tuple(_KINDS)


@dataclass(frozen=True)
class Selection:
    """The filters, and the labelings of what passes them. An empty ``labeling`` keeps the labels."""

    labeling: str = ""
    connected: bool = False
    max_width: int | None = None
    max_height: int | None = None

    @classmethod
    def of(
        cls, labeling: Any = None, connected: Any = False, max_width: Any = None, max_height: Any = None
    ) -> Selection:
        return cls(
            "" if labeling is None else checked_choice(labeling, "labeling", LABELINGS),
            checked_flag(connected, "connected"),
            None if max_width is None else checked_integer(max_width, "the greatest width"),
            None if max_height is None else checked_integer(max_height, "the greatest height"),
        )

    def admits(self, diagram: Diagram) -> bool:
        """The kernel applies the same filters to the posets that it makes."""
        return (
            (not self.connected or len(decompose.components(diagram)) <= 1)
            and (self.max_height is None or max(shape.levels(diagram), default=-1) < self.max_height)
            and (self.max_width is None or shape.width(diagram) <= self.max_width)
        )


class Part(NamedTuple):
    """A unit that the worker generates."""

    selection: Selection
    generator: str
    n: int
    number: int
    parts: int
    nauty: str  # the signature of genposetg, if that is the generator


class Block(NamedTuple):
    """A unit that carries its posets: packed for the kernel, and as they were given if that matters."""

    selection: Selection
    packed: bytes
    posets: tuple[Labeled, ...] = ()


Unit = Part | Block


class Generated:
    """A family with a name."""

    def __init__(self, name: str, n: Any, selection: Selection) -> None:
        self.name = checked_choice(name.replace("_", "-"), "family", NAMES)
        if n is None:
            raise ValueError(f"the family {name} needs a size: give its number of elements")
        self.n = checked_integer(n, "the number n of elements")
        self._kind = kind = _KINDS[self.name]
        if kind.labeling is not None and selection.labeling not in ("", kind.labeling):
            raise ValueError(
                f"the members of {self.name} have their labels, so the labeling {selection.labeling!r} "
                "does not apply: leave it out, or choose posets, trees or rooted-trees"
            )
        labeling = (selection.labeling or "natural") if kind.labeling is None else kind.labeling
        self.selection = replace(selection, labeling=labeling)
        if kind.generator == "nauty" and selection.max_width is not None and selection.max_width <= 2:
            self._kind = _WIDTH_TWO
        with_nauty = self._kind.generator == "nauty"
        if self.n > (most := nauty.MOST_ELEMENTS if with_nauty else _batch.MOST_ELEMENTS):
            wider = ", or a greatest width of 2" * with_nauty
            raise ValueError(
                f"the family {self.name} goes up to {most} elements, not {self.n}: choose fewer{wider}"
            )
        self._nauty = nauty.signature() if with_nauty else ""

    def __str__(self) -> str:
        return f"{self.name} of {self.n} elements"

    def identity(self) -> dict[str, Any]:
        return {"family": self.name, "n": self.n, **asdict(self.selection), "nauty": self._nauty}

    def parts(self, per_unit: int) -> int:
        """Return how many parts give units of about this many members. A modest family still gets several."""
        members = self._kind.members(self.n)
        if self.selection.labeling == "all":
            members *= 2 ** (self._kind.covers * max(self.n - 2, 0))
        return (
            min(math.ceil(max(members / per_unit, min(members / 2000, 32), 1)), _MOST_PARTS)
            if self.n > 1
            else 1
        )

    def units(self, parts: int) -> Iterator[Unit]:
        selection = self.selection
        if self._kind is _WIDTH_TWO and selection.max_width == 2:  # the generator has seen to it
            selection = replace(selection, max_width=None)
        return (Part(selection, self._kind.generator, self.n, k, parts, self._nauty) for k in range(parts))


class Listed:
    """A family that is given poset by poset. With ``unique``, only the first of isomorphic ones counts."""

    def __init__(self, posets: Iterable[Labeled], selection: Selection, unique: bool = False) -> None:
        self._posets, self.selection, self._unique = posets, selection, checked_flag(unique, "unique")

    def __str__(self) -> str:
        return "the given posets"

    def identity(self) -> dict[str, Any]:
        return {"family": "listed", **asdict(self.selection)}

    def posets(self) -> Iterator[Labeled]:
        """Yield those that pass the filters, labeled unless all labelings are wanted."""
        labeling = self.selection.labeling.replace("all", "natural")
        posets = (operations.relabeled(P, labeling) if labeling else P for P in self._source())
        admitted = (P for P in posets if self.selection.admits(P.diagram))
        return _first_of_each(admitted) if self._unique else admitted

    def _source(self) -> Iterable[Labeled]:
        return self._posets

    def units(self, per_unit: int) -> Iterator[Unit]:
        return self._blocks(self.posets(), per_unit)

    def _blocks(self, posets: Iterator[Labeled], per_unit: int) -> Iterator[Block]:
        size, expanded = 1, self.selection.labeling == "all"
        while chosen := tuple(islice(posets, size)):
            words = array("I")
            for poset in chosen:
                if poset.diagram.n <= _batch.MOST_ELEMENTS:
                    words.extend(
                        [poset.diagram.n, *(sum(1 << y for y in row) for row in poset.diagram.above)]
                    )
                elif expanded:
                    raise ValueError(
                        f"the poset {brief(chains.write(poset))} has over {_batch.MOST_ELEMENTS} elements, "
                        "which is too many for all its labelings: choose the labeling 'natural' or 'strict'"
                    )
                else:
                    words.append(_batch.LARGE)
            yield (
                Block(Selection("all"), words.tobytes())
                if expanded
                else Block(Selection(), words.tobytes(), chosen)
            )
            # A short list may be one of large posets, and should still reach all workers.
            size = min(size + 1 + size // 8, 16 if expanded else min(per_unit, 2000))


class FromFile(Listed):
    def __init__(
        self, path: Any, input_format: str | None, selection: Selection, unique: bool = False
    ) -> None:
        super().__init__((), selection, unique)
        self._path, self._format = path, input_format

    def __str__(self) -> str:
        return "standard input" if self._path == "-" else str(self._path)

    def _source(self) -> Iterator[Labeled]:
        with files.opened(self._path, self._format) as file:
            yield from self._labeled(file.some_entries())

    def _labeled(self, entries: Iterator[files.Entry]) -> Iterator[Labeled]:
        return (entry.labeled("natural" if self.selection.labeling else None) for entry in entries)

    def units(self, per_unit: int) -> Iterator[Unit]:
        """Plain digraph6 goes straight to the kernel, and its members are then written on 1..n."""
        with files.opened(self._path, self._format) as file:
            if self._unique or not file.in_blocks:
                listed = Listed(self._labeled(file.some_entries()), self.selection, self._unique)
                yield from listed.units(per_unit)
                return
            lines = max(per_unit // (1000 if self.selection.labeling == "all" else 1), 1)
            empty, warned = True, False
            for first, block in file.blocks():
                if not self.selection.labeling and not warned:
                    sample = self._labeled(islice(file.in_block(first, block), 50))
                    if warned := not all(P.diagram.is_natural() for P in sample):
                        warnings.warn(
                            f"in {self} the numbers of the vertices serve as labels, and some covers are "
                            "strict: for unlabeled posets, choose the labeling 'natural'",
                            stacklevel=1,
                        )
                if _batch.pack_digraph6(block):
                    rows = block.split()
                    pieces = (b"\n".join(rows[i : i + lines]) for i in range(0, len(rows), lines))
                    units: Iterable[Unit] = (
                        Block(self.selection, _batch.pack_digraph6(p) or b"") for p in pieces
                    )
                    empty = False
                else:
                    posets = [Labeled.standard(P.diagram) for P in self._labeled(file.in_block(first, block))]
                    units, empty = Listed(posets, self.selection).units(per_unit), empty and not posets
                yield from units
            if empty:
                raise file.empty()


Family = Generated | Listed


def _first_of_each(posets: Iterable[Labeled]) -> Iterator[Labeled]:
    seen: dict[int, list[Diagram]] = {}
    for poset in posets:
        similar = seen.setdefault(isomorphism.signature(poset.diagram), [])
        if not any(isomorphism.are_isomorphic(poset.diagram, other) for other in similar):
            similar.append(poset.diagram)
            yield poset
