"""Run tasks on threads, and tile tasks on a cluster if there is one, with progress and Ctrl-C."""

import itertools
import math
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from typing import Any, Self, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController
from tqdm import tqdm

T = TypeVar("T")
_POLL_SECONDS = 0.1


def progress_bar(label: str, total: int, show: bool) -> tqdm:
    """A bar that appears only once a step has run for two seconds."""
    hidden: dict[str, Any] = {} if show else {"disable": True}  # else TQDM_DISABLE decides
    return tqdm(total=total, desc=label, delay=2, mininterval=1, miniters=0, leave=False, **hidden)


class _SerialBlas:
    """Hold BLAS to one thread while any search runs: its sums then keep one order."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limit.enter_context(_blas_controller().limit(limits=1, user_api="blas"))
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.close()


_blas_controller = cache(ThreadpoolController)
serial_blas = _SerialBlas()


class Runner:
    """Runs everything on local threads. Use it as a context manager."""

    most_spare_bytes = math.inf  # that are worth sharing with the tasks, if they only save time

    def __init__(self, n_threads: int, progress: bool) -> None:
        self.n_threads, self.progress = n_threads, progress
        self.stop = np.zeros(1, dtype=np.bool_)  # long kernels watch this
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        self._cleanup.enter_context(serial_blas)
        self._threads = ThreadPoolExecutor(self.n_threads, thread_name_prefix="sigjeff")
        self._cleanup.callback(self._threads.shutdown, cancel_futures=True)
        return self

    def __exit__(self, *_: object) -> None:
        self.stop[0] = True
        self._cleanup.close()

    def map(self, task: Callable[[Any], T], items: Sequence[Any], label: str = "") -> Iterator[T]:
        """Yield ``task(item)`` in order, from local threads."""
        return self._results(self._threads, task, items, len(items), label, 4 * self.n_threads)

    @contextmanager
    def share(self, value: object) -> Iterator[Any]:
        """Put ``value`` where ``map_tiles`` runs, and give the handle to pass for it."""
        yield value

    def map_tiles(
        self,
        task: Callable[..., T],
        shared: Sequence[Any],
        items: Iterable[Any],
        total: int,
        label: str,
    ) -> Iterator[T]:
        """Yield ``task(*shared values, item)`` in order. These tasks may run on a cluster."""
        ahead = 2 * self.n_threads
        return self._results(self._threads, partial(task, *shared), items, total, label, ahead)

    def watch(self, task: Callable[[np.ndarray], T], total: int, label: str) -> T:
        """Run one long kernel, which counts its steps into the array that it is given."""
        done = np.zeros(1, dtype=np.int64)
        future = self._threads.submit(task, done)
        with progress_bar(label, total, self.progress) as bar:
            while not wait([future], _POLL_SECONDS).done:
                bar.update(int(done[0]) - bar.n)
        return future.result()

    def _results(
        self,
        executor: Executor,
        task: Callable[[Any], T],
        items: Iterable[Any],
        total: int,
        label: str,
        ahead: int,
    ) -> Iterator[T]:
        # Submitting only a little ahead bounds both memory and the wait after Ctrl-C.
        submissions = (executor.submit(task, item) for item in items)
        pending: deque[Future[T]] = deque(itertools.islice(submissions, ahead))
        try:
            with progress_bar(label, total, self.progress and bool(label)) as bar:
                while pending:
                    while not wait([pending[0]], _POLL_SECONDS).done:
                        bar.update(0)
                    yield pending.popleft().result()
                    pending.extend(itertools.islice(submissions, 1))
                    bar.update()
        finally:
            for future in pending:
                future.cancel()
