from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

MOST_ELEMENTS: int
LARGE: int

_Ask: TypeAlias = Callable[[list[int] | None, int, list[int]], bytes]
_Measure: TypeAlias = tuple[str, Sequence[int], str, bool, bool, _Ask]

def pack_digraph6(lines: bytes) -> bytes | None: ...

class Survey:
    def __init__(
        self,
        budget: int,
        *,
        labeling: str,
        connected: bool,
        max_width: int,
        max_height: int,
        where: _Measure | None,
        measure: _Measure | None,
        names: Iterable[str] = ...,
        census: bool = ...,
        collisions: bool = ...,
        wanted: bool = ...,
        skip: int = ...,
        limit: int = ...,
    ) -> None: ...
    def run_generator(self, name: str, n: int, part: int, parts: int) -> bool: ...
    def run_packed(self, packed: bytes) -> bool: ...
    def total(self) -> int: ...
    def finds(self) -> list[tuple[int, str]]: ...
    def records(self) -> bytes: ...

class Tally:
    def __init__(self, room: int) -> None: ...
    def __len__(self) -> int: ...
    def add(self, records: bytes, start: int) -> int: ...
    def split(self, parts: int, salt: int) -> list[bytes]: ...
    def collisions(self) -> list[list[str]]: ...
