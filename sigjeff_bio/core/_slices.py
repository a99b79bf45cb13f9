"""Split a range into the pieces that tasks work on."""


def slices(count: int, size: int) -> list[slice]:
    """Cover ``range(count)`` in runs of ``size``; the last may be shorter."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
