"""nauty's ``genposetg``, which lists the posets up to isomorphism."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Generator, Iterator
from functools import cache

from ..._native import _batch

MOST_ELEMENTS = 16
_LEAST_SPLIT = 6  # genposetg refuses to split the work for fewer elements


def executable() -> str:
    wheels = [os.path.join(folder, "sage_wheels", "bin") for folder in sys.path if folder]
    for path in (None, os.pathsep.join([*wheels, os.path.dirname(sys.executable)])):
        for name in ("genposetg", "nauty-genposetg"):
            if found := shutil.which(name, path=path):
                return found
    raise FileNotFoundError(
        "the family needs nauty's program genposetg, which was not found: get it with "
        "'pip install passagemath-nauty', or install the package nauty of Debian or conda-forge"
    )


def signature() -> str:
    """Return a digest of how this ``genposetg`` deals its posets to parts, which versions need not share."""
    return _signature(executable())


@cache
def _signature(program: str) -> str:
    return hashlib.sha256(b"".join(_output(program, 9, 5, 97))).hexdigest()[:16]


def part(n: int, number: int, parts: int, expected: str) -> Generator[bytes]:
    """Yield blocks of packed posets."""
    program = executable()
    if _signature(program) != expected:
        raise ValueError(f"{program} splits its work unlike the genposetg that started it: use one nauty")
    if n >= _LEAST_SPLIT:
        yield from map(_packed, _output(program, n, number, parts))
    else:
        lines = [b"&?", b"&@?"][n : n + 1] or b"".join(_output(program, n, 0, 1)).split()
        yield _packed(b"\n".join(lines[number::parts]))


def _packed(lines: bytes) -> bytes:
    if (packed := _batch.pack_digraph6(lines)) is None:
        raise OSError(f"{executable()} wrote {lines[:40]!r}, which is no poset: install nauty again")
    return packed


def _output(program: str, n: int, number: int, parts: int) -> Iterator[bytes]:
    command = [program, str(n), "t", "q", *(["m", str(number), str(parts)] if parts > 1 else [])]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as process:
        assert process.stdout and process.stderr
        try:
            while block := process.stdout.read(1 << 18):
                yield block + process.stdout.readline()
            complaint = process.stderr.read().decode(errors="replace").strip()
            if process.wait():
                raise OSError(f"{' '.join(command)} failed ({complaint or process.returncode}): run it again")
        finally:
            process.kill()
