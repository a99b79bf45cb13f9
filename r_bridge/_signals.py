"""Keep Python's signal handlers in charge while R runs.

Python runs a handler only between its own instructions, which during a call of R means inside one
of rpy2's callbacks. An exception cannot leave such a callback, so Ctrl-C would be lost.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_STOPPING = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGALRM")
    if hasattr(signal, name)
]


@contextmanager
def relayed(stop_r: Callable[[], None] = lambda: None) -> Iterator[None]:
    """If a handler raises, call ``stop_r``, and raise the same when the block has ended.

    Afterwards the handlers are as they were, also if starting R has replaced one.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    handlers: dict[int, Any] = {n: signal.getsignal(n) for n in _STOPPING if on_main_thread}
    raised: list[BaseException] = []

    def relay(number: int, frame: Any) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as exception:
            raised.append(exception)
            stop_r()

    try:
        for number, handler in handlers.items():
            if callable(handler):
                signal.signal(number, relay)
        yield
    finally:
        for number, handler in handlers.items():
            if handler is not None:  # None is a handler that Python did not set, and cannot
                signal.signal(number, handler)
        if raised:
            raise raised[0] from None
