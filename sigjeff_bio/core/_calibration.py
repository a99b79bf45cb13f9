"""Search-aware error rates: every permutation repeats the search that found the pairs.

A q-value is a minimum over all weaker pairs, so it takes proof that none of them has a small
estimate. Once each permutation has formed a quarter of all pairs, every estimate further down
is above 0.25, and the search can stop. Cut-off searches give lower bounds elsewhere; wherever
those leave a reported value in doubt, the permutations concerned are searched deeper.
"""

from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ._correlations import tile_rows
from ._genes import Genes
from ._greedy import GreedySearch
from ._neighbours import Neighbours, neighbour_tile
from ._nominal import count_at_least
from ._runner import Runner
from ._shortlist import Shortlists
from ._statistic import tie_band
from ._window import window_pairs

LARGEST_Q = 0.25  # above this a q-value is reported as 1
_SAME_KEY = 2e-10  # by how much a later pair of the same rank key can exceed an earlier one


@dataclass(frozen=True)
class Calibration:
    pval_adj: np.ndarray
    qval: np.ndarray
    best_r2: np.ndarray  # of each permutation


def calibrate(
    genes: Genes, shared: Any, r2: np.ndarray, window: int | None, n_reported: int, runner: Runner
) -> Calibration:
    """Rates for the first ``n_reported`` values of ``r2``, the whole partition, descending."""
    cutoffs = np.minimum.accumulate(tie_band(r2)[0])
    if window is None:
        counts, best = _exact_null(genes, shared, cutoffs, n_reported, runner)
    else:
        counts, best = _window_null(genes, shared, cutoffs, window, runner)
    qval = np.minimum.accumulate(_estimates(genes, counts)[::-1])[::-1]
    qval[qval > LARGEST_Q] = 1.0
    pval_adj = genes.labellings.rate(count_at_least(best, cutoffs))
    return Calibration(pval_adj[:n_reported], qval[:n_reported], best)


def _estimates(genes: Genes, counts: np.ndarray) -> np.ndarray:
    return genes.labellings.rate(counts) / np.arange(1, len(counts) + 1)


class _Task(NamedTuple):
    chunk: slice
    rows: np.ndarray  # of the chunk
    floor: float
    most: int
    stop: np.ndarray


def _exact_null(
    genes: Genes, shared: Any, cutoffs: np.ndarray, n_reported: int, runner: Runner
) -> tuple[np.ndarray, np.ndarray]:
    """Counts at each cut-off, exact wherever they matter, and each permutation's best R^2."""
    n_perms, n_pairs = len(genes.labellings), len(cutoffs)
    parts = runner.map_tiles(neighbour_tile, (shared,), tile_rows(len(genes)), "Finding neighbours")
    neighbours = Neighbours(*map(np.vstack, zip(*parts, strict=True)))
    found = [np.empty(0)] * n_perms
    waiting, depth, largest_q = np.ones(n_perms, bool), n_reported, LARGEST_Q
    with runner.share(neighbours) as near:
        while waiting.any():
            enough = min(int(largest_q * n_pairs * (n_perms + 1) / n_perms) + 1, n_pairs)
            short = waiting & np.array([len(values) < enough for values in found])
            chosen, most = (short, enough) if short.any() else (waiting, n_pairs)
            floor = cutoffs[depth - 1] - 2 * _SAME_KEY
            tasks = [
                _Task(chunk, np.flatnonzero(chosen[chunk]), floor, most, runner.stop)
                for chunk in genes.labellings.chunks()
                if chosen[chunk].any()
            ]
            results = runner.map_tiles(_search_chunk, (shared, near), tasks, "Permuted searches")
            for index, values in zip(np.flatnonzero(chosen), chain(*results), strict=True):
                found[index] = values

            counts = count_at_least(np.concatenate(found), cutoffs)
            estimates = _estimates(genes, counts)
            unseen = np.array([v[-1] + _SAME_KEY if len(v) < n_pairs else -1.0 for v in found])
            exact_depth = np.count_nonzero(cutoffs > unseen.max())
            largest_q = estimates[n_reported - 1 : exact_depth].min(initial=LARGEST_Q)
            depth = np.flatnonzero(estimates <= largest_q).max(initial=-1) + 1
            waiting = unseen >= (cutoffs[depth - 1] if depth else np.inf)
    return counts, np.array([values[0] for values in found])


def _search_chunk(genes: Genes, neighbours: Neighbours, task: _Task) -> list[np.ndarray]:
    search = GreedySearch(genes.correlations, neighbours, Shortlists.empty(len(genes)))
    done = np.zeros(1, np.int64)
    return [
        search.run(r, task.floor, task.most, task.stop, done)[1].copy()
        for r in genes.permuted_r(task.chunk)[task.rows]
    ]


def _window_null(
    genes: Genes, shared: Any, cutoffs: np.ndarray, window: int, runner: Runner
) -> tuple[np.ndarray, np.ndarray]:
    # A later window can hold a better pair than an earlier one, so none can be skipped.
    tasks = [(chunk, window, runner.stop) for chunk in genes.labellings.chunks()]
    counts, best = np.zeros(len(cutoffs), np.int64), []
    for found in runner.map_tiles(_slide_chunk, (shared,), tasks, "Permuted searches"):
        counts += count_at_least(found, cutoffs)
        best.append(found.max(axis=1))
    return counts, np.concatenate(best)


def _slide_chunk(genes: Genes, task: tuple[slice, int, np.ndarray]) -> np.ndarray:
    chunk, window, stop = task
    done = np.zeros(1, np.int64)
    rows = genes.permuted_r(chunk)
    return np.array([window_pairs(genes.correlations, r, window, stop, done)[1] for r in rows])
