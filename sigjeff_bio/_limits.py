"""Refuse work that cannot fit in memory before the system has to kill it."""

from pathlib import Path

import psutil

from ._messages import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    """Free memory, or what a container's limit leaves if that is less."""
    available = psutil.virtual_memory().available
    for path in _CONTAINER_LIMITS:
        try:
            limit = int(Path(path).read_text())
        except (OSError, ValueError):  # no container, or "max"
            continue
        available = min(available, limit - psutil.Process().memory_info().rss)
    return int(available)


def require_memory(n_bytes: float, what: str, remedy: str) -> None:
    available = available_bytes()
    if n_bytes > available:
        raise InputError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB of memory, and "
            f"{available / 1e9:,.1f} GB is free. {remedy}"
        )
