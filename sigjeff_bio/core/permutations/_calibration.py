"""Run the search under every permutation, each no deeper than the tally still needs."""

from collections.abc import Generator
from contextlib import closing
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from .._statistic import single_r2
from ..genes import Genes, Singles
from ..runtime import Runner
from ..search import Method, find_pairs
from ._spread import Spread
from ._tally import Calibration, TailRule, Tally

# The floor rises fastest at first, so the tally's batches and the tasks both start small, and grow
# to a share of what is done. Each is the smallest size, that share, and the largest size.
_BATCHES, _TASKS = (2, 1 / 24, 16), (1, 1 / 20, 32)
# These are searched whole, which is slow, and then lift the floor. So the others wait for them.
_FIRST_TASKS = 8


class _Task(NamedTuple):
    permutations: slice
    floor: float
    stop: np.ndarray


def calibrate(
    genes: Genes,
    shared: Any,
    method: Method,
    r2: np.ndarray,
    rule: TailRule | None,
    spread: Spread | None,
    runner: Runner,
) -> Calibration:
    """The rates of ``r2``: the whole observed partition, best first, as ``method`` found it.

    ``shared`` is the runner's handle to ``genes``. A task that starts early gets a lower floor
    than it needs. The tally ignores the surplus, so no result depends on the timing.
    """
    tally = Tally(r2, genes.labellings, rule, spread)
    batches, runs = (_growing(len(genes.labellings), *sizes) for sizes in (_BATCHES, _TASKS))
    label = "Sliding windows" if isinstance(method, int) else "Searching permutations"

    def search(shared_method: Any) -> Generator[np.ndarray]:
        for part in (runs[:_FIRST_TASKS], runs[_FIRST_TASKS:]):
            tasks = (_Task(run, tally.floor(run), runner.stop) for run in part)
            for rows in runner.map_tiles(_search, (shared, shared_method), tasks, len(part), label):
                yield from rows

    with runner.share(method) as shared_method, closing(search(shared_method)) as found:
        for batch in batches:
            tally.add(list(islice(found, batch.stop - batch.start)))
    return tally.result()


def calibrate_singles(
    genes: Singles, r2: np.ndarray, spread: Spread, runner: Runner
) -> Calibration:
    """The rates of single genes, whose observed ``r2`` come best first."""
    tally, batches = Tally(r2, genes.labellings, None, spread), genes.labellings.chunks()

    def search(batch: slice) -> list[np.ndarray]:
        floor = tally.floor(batch)
        rows = single_r2(genes.permuted_r(batch))
        return [np.sort(row[row >= min(floor, row.max())]) for row in rows]

    for found in runner.map(search, batches, "Permuting"):
        tally.add(found)
    return tally.result()


def _growing(n_perms: int, smallest: int, share: float, largest: int) -> list[slice]:
    runs, start = [], 0
    while start < n_perms:
        size = min(max(int(start * share), smallest), largest)
        runs.append(slice(start, start := min(start + size, n_perms)))
    return runs


def _search(genes: Genes, method: Method, task: _Task) -> list[np.ndarray]:
    """For each of the task's permutations, the R^2 of its pairs, ascending."""
    rows = genes.permuted_r(task.permutations)
    done = np.zeros(len(rows), np.int64)
    return [np.sort(r2) for _, r2 in find_pairs(genes, method, rows, task.floor, task.stop, done)]
