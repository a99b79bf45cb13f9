"""Hold Python's garbage collector back where it would only cost time."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """For work that makes many objects to keep. Collections take a fifth of an import's time."""
    usual = gc.get_threshold()
    gc.set_threshold(usual[0] and max(usual[0], _OBJECTS_BETWEEN_COLLECTIONS), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def skip_collections_at_exit() -> None:
    """For a process of our own. Python would take half a second to free all its objects."""
    atexit.register(gc.freeze)
