"""Counts distinct values exactly, on disk once they outgrow memory."""

from __future__ import annotations

import io
import pickle
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from typing import IO, Any, Protocol

from .._runtime.arguments import brief

_FILES = 64


class Table(Protocol):
    """Values in memory, each with its members if collisions are wanted. ``_batch.Tally`` is one."""

    def __len__(self) -> int: ...
    def add(self, records: bytes, start: int) -> int: ...
    def split(self, parts: int, salt: int) -> list[bytes]: ...
    def collisions(self) -> list[list[str]]: ...


class Objects:
    """The values of a user's function, which agree if Python finds them equal. Records are pickles."""

    def __init__(self, room: float = float("inf")) -> None:
        self._room = room
        self._members: dict[Any, list[str]] = {}

    def __len__(self) -> int:
        return len(self._members)

    def put(self, value: Any, members: list[str]) -> None:
        self._members.setdefault(_frozen(value), []).extend(members)

    def add(self, records: bytes, start: int) -> int:
        stream = io.BytesIO(records)
        stream.seek(start)
        while start < len(records) and (self._room >= 0 or len(self) < 2):
            before = len(self)
            value, members = pickle.load(stream)
            self._members.setdefault(value, []).extend(members)
            self._room -= (len(self) > before) * (200 + 4 * (stream.tell() - start)) + 150 * len(members)
            start = stream.tell()
        return start

    def split(self, parts: int, salt: int) -> list[bytes]:
        out: list[list[bytes]] = [[] for _ in range(parts)]
        for record in self._members.items():
            try:
                out[hash((record[0], salt)) // 1021 % parts].append(pickle.dumps(record))
            except (pickle.PicklingError, AttributeError, TypeError) as error:
                raise TypeError(
                    f"the value {brief(record[0])} cannot be pickled ({error}): return numbers, strings, "
                    "tuples or Sage's elements"
                ) from None
        return [b"".join(part) for part in out]

    def collisions(self) -> list[list[str]]:
        return [members for members in self._members.values() if len(members) > 1]


def _frozen(value: Any) -> Any:
    """Return a hashable value that is equal where the given one is."""
    if isinstance(value, list | tuple):
        return list if isinstance(value, list) else tuple, *map(_frozen, value)
    if isinstance(value, Mapping):
        return dict, frozenset((key, _frozen(entry)) for key, entry in value.items())
    if isinstance(value, set):
        return frozenset(value)
    if hasattr(value, "set_immutable"):  # Sage's matrices and vectors
        value = value.__copy__()
        value.set_immutable()
    by_identity = not any("__eq__" in vars(base) for base in type(value).__mro__[:-1])
    constant = value is None or isinstance(value, type)
    if type(value).__hash__ is None or (by_identity and not constant) or value != value:
        raise TypeError(
            f"the invariant gave {brief(value)}, which cannot be compared by value: return a number, a "
            "polynomial, a string, or a list or a dict of these"
        )
    return value


class Tally:
    """A table that spills into files by the hash of each value. Each file is then tallied alone."""

    def __init__(self, kind: Callable[[int], Table], room: int, depth: int = 0) -> None:
        self._kind, self._room, self._depth = kind, room, depth
        self._table = kind(room)
        self._files: list[IO[bytes]] = []
        self.closing = ExitStack()

    def add(self, records: bytes) -> None:
        start = 0
        while (start := self._table.add(records, start)) < len(records):
            self._spill()

    def _spill(self) -> None:
        try:
            while len(self._files) < _FILES:  # they have no names, so a killed run leaves nothing behind
                self._files.append(self.closing.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
            for file, records in zip(self._files, self._table.split(_FILES, self._depth)):
                if records:
                    file.write(len(records).to_bytes(8) + records)
                    file.flush()
        except OSError as error:
            raise OSError(
                f"the census cannot spill to {tempfile.gettempdir()} ({error.strerror}): "
                "set TMPDIR to a folder with more room"
            ) from None
        self._table = self._kind(self._room)

    def tables(self) -> Iterator[Table]:
        """Yield tables that share no value, and together have all."""
        if not self._files:
            yield self._table
            return
        self._spill()
        for file in self._files:
            file.seek(0)
            # Values that have stayed together this long have equal hashes, and cannot be parted.
            inner = Tally(self._kind, self._room if self._depth < 5 else 2**62, self._depth + 1)
            with inner.closing:
                while size := int.from_bytes(file.read(8)):
                    inner.add(file.read(size))
                file.close()
                yield from inner.tables()
