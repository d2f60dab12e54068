"""What the machine has free right now: memory and cores."""

from __future__ import annotations

import math
import os
import resource
from collections.abc import Iterator

# Left over for the interpreter, for thread stacks, and for what the estimates miss.
_SHARE = 0.8


def memory_budget(root: str = "") -> int:
    """Return the default budget in bytes. ``root`` stands before ``/proc`` and ``/sys``."""
    return int(_SHARE * max(0, min(_physical_room(root), *_process_room(root), *_container_room(root))))


def cores(root: str = "") -> int:
    """Return the cores that this process may use."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = _read(f"{root}/sys/fs/cgroup/cpu.max").split()
    if len(quota) == 2 and quota[0].isdigit():
        return min(count, math.ceil(int(quota[0]) / int(quota[1])))
    return count


def resident() -> int:
    """Return the bytes of memory that this process holds, or 0 where the system does not say."""
    pages = _read("/proc/self/statm").split()
    return int(pages[1]) * resource.getpagesize() if pages else 0


def _read(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read(1 << 14).decode(errors="replace")
    except OSError:
        return ""


def _field(text: str, name: str) -> int | None:
    """Return the number after ``name`` at the start of a line."""
    _, found, rest = f"\n{text}".partition(f"\n{name}")
    return int(rest.split(None, 1)[0]) if found else None


def _physical_room(root: str) -> int:
    available = _field(_read(f"{root}/proc/meminfo"), "MemAvailable:")
    if available is None:  # not Linux
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    return 1024 * available


def _process_room(root: str) -> Iterator[float]:
    for limit, field in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        most = resource.getrlimit(limit)[0]
        if most == resource.RLIM_INFINITY:
            yield math.inf
        else:
            yield most - 1024 * (_field(_read(f"{root}/proc/self/status"), field) or 0)


def _container_room(root: str) -> Iterator[int]:
    """Yield the room in this process's control group and in each around it, as Docker and Slurm set."""
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            base, limit, usage, cache = "", "memory.max", "memory.current", "inactive_file "
        elif "memory" in controllers.split(","):
            base, limit, usage = "/memory", "memory.limit_in_bytes", "memory.usage_in_bytes"
            cache = "total_inactive_file "
        else:
            continue
        parts = path.rstrip("/").split("/")
        for depth in range(len(parts), 0, -1):
            folder = f"{root}/sys/fs/cgroup{base}{'/'.join(parts[:depth])}"
            most = _read(f"{folder}/{limit}").strip()
            if most.isdigit() and int(most) < 1 << 60:
                reclaimable = _field(_read(f"{folder}/memory.stat"), cache) or 0
                yield int(most) - int(_read(f"{folder}/{usage}") or 0) + reclaimable
