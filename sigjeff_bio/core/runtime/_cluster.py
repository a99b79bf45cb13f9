"""Send the tile tasks to a Dask cluster. Imported only when a client is given."""

import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from distributed import Client, WorkerPlugin, get_worker
from distributed.comm import CommClosedError

from ._runner import Runner, T, serial_blas


class _Held(WorkerPlugin):
    """Data on every worker. Unlike scattered data, it also reaches one that replaces a dead one."""

    def __init__(self, value: object) -> None:
        self.value = value


def _run_on_worker(task: Callable[..., T], names: Sequence[str], item: object) -> T:
    plugins: Any = get_worker().plugins
    with serial_blas:
        return task(*(plugins[name].value for name in names), item)


class ClusterRunner(Runner):
    """Runs ``map_tiles`` on the workers of ``client``, and the rest on local threads."""

    most_spare_bytes = 2**28  # each worker gets a copy, through the scheduler

    def __init__(self, n_threads: int, progress: bool, client: Client) -> None:
        super().__init__(n_threads, progress)
        self._client = client

    @contextmanager
    def share(self, value: object) -> Iterator[Any]:
        name = f"sigjeff-{uuid.uuid4().hex}"
        # A worker that dies on receipt is no failure: the scheduler serves its successor.
        with suppress(CommClosedError):
            self._client.register_plugin(_Held(value), name=name)
        try:
            yield name
        finally:
            with suppress(CommClosedError):
                self._client.unregister_worker_plugin(name)

    def map_tiles(
        self,
        task: Callable[..., T],
        shared: Sequence[Any],
        items: Iterable[Any],
        total: int,
        label: str,
    ) -> Iterator[T]:
        executor = self._client.get_executor(pure=False)
        ahead = 4 * max(sum(self._client.nthreads().values()), 2)
        remote = partial(_run_on_worker, task, tuple(shared))
        return self._results(executor, remote, items, total, label, ahead)
