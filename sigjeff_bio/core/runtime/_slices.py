"""Split a range into the pieces that tasks work on."""


def slices(stop: int, size: int, start: int = 0) -> list[slice]:
    """Cover ``range(start, stop)`` in runs of ``size``; the last may be shorter."""
    return [slice(first, min(first + size, stop)) for first in range(start, stop, size)]
