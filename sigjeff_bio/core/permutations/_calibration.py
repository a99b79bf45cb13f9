"""Run the search under every permutation, each no deeper than the tally still needs."""

from typing import Any, NamedTuple

import numpy as np

from ..genes import Genes
from ..runtime import Runner
from ..search import Index, greedy_pairs, window_pairs
from ._tally import Calibration, TailRule, Tally

# The floor rises fastest at first, so tasks start small, and grow to a share of what is done.
_SMALLEST_TASK, _LARGEST_TASK, _SHARE_OF_DONE = 2, 16, 1 / 24
# These are searched whole, which is slow, and then lift the floor. So the others wait for them.
_FIRST_TASKS = 7


class _Task(NamedTuple):
    permutations: slice
    floor: float
    stop: np.ndarray


def calibrate(
    genes: Genes,
    shared: Any,
    method: Index | int,
    r2: np.ndarray,
    rule: TailRule | None,
    runner: Runner,
) -> Calibration:
    """The rates of ``r2``: the whole observed partition, best first, as ``method`` found it.

    ``shared`` is the runner's handle to ``genes``. A task that starts early gets a lower floor
    than it needs. The tally ignores the surplus, so no result depends on the timing.
    """
    tally, batches = Tally(r2, genes.labellings, rule), _batches(len(genes.labellings))
    label = "Searching permutations" if isinstance(method, Index) else "Sliding windows"
    with runner.share(method) as shared_method:
        for part in (batches[:_FIRST_TASKS], batches[_FIRST_TASKS:]):
            tasks = (_Task(batch, tally.floor(), runner.stop) for batch in part)
            for found in runner.map_tiles(
                _search, (shared, shared_method), tasks, len(part), label
            ):
                tally.add(found)
    return tally.result()


def _batches(n_perms: int) -> list[slice]:
    batches, start = [], 0
    while start < n_perms:
        size = min(max(int(start * _SHARE_OF_DONE), _SMALLEST_TASK), _LARGEST_TASK)
        batches.append(slice(start, start := min(start + size, n_perms)))
    return batches


def _search(genes: Genes, method: Index | int, task: _Task) -> list[np.ndarray]:
    """For each of the task's permutations, the R^2 of its pairs."""
    rows = genes.permuted_r(task.permutations)
    done = np.zeros(len(rows), np.int64)
    if isinstance(method, Index):
        return [r2 for _, r2 in greedy_pairs(genes, method, rows, task.floor, task.stop, done)]
    # A later window can hold a better pair than an earlier one, so there is no stopping early.
    return [window_pairs(genes, r, method, task.stop, done)[1] for r in rows]
