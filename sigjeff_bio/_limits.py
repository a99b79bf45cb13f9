"""Refuse work that cannot fit in memory before the system has to kill it."""

from ._messages import InputError
from .core import available_bytes


def require_memory(n_bytes: float, what: str, remedy: str) -> None:
    available = available_bytes()
    if n_bytes > available:
        raise InputError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB of memory, and "
            f"{available / 1e9:,.1f} GB is free. {remedy}"
        )
