"""Search-aware error rates: every permutation repeats the search that found the pairs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._bounds import lower_bounds
from ._genes import Genes
from ._labellings import CHUNK, Labellings
from ._neighbours import find_neighbours
from ._nominal import count_at_least
from ._null_search import Task, search_chunk
from ._runner import Runner
from ._statistic import tie_band
from ._window import window_pairs

LARGEST_Q = 0.25  # above this a q-value is reported as 1
_CAUTION = 0.9  # a chunk that stopped too high is searched again


@dataclass(frozen=True)
class Calibration:
    pval_adj: np.ndarray
    qval: np.ndarray
    best_r2: np.ndarray  # of each permutation


class _Tally:
    """Permuted pairs that reach each observed pair: exact where searched, else a lower bound."""

    def __init__(self, r2: np.ndarray, labellings: Labellings, n_reported: int) -> None:
        self.labellings, self.n_reported = labellings, n_reported
        self.cutoffs = np.minimum.accumulate(tie_band(r2)[0])
        self.counts = np.zeros((len(labellings.chunks()), len(r2)), np.int64)
        self.exact_to = np.full(len(self.counts), -1)  # -1: not even the best pair is known
        self.best = np.zeros(len(labellings))

    def record(self, index: int, found: list[np.ndarray], depth: int) -> None:
        """Take in one chunk's greedy pairs, which are complete down to pair ``depth``."""
        counts = count_at_least(np.concatenate(found), self.cutoffs)
        self.counts[index] = np.maximum(self.counts[index], counts)
        self.best[self.labellings.chunks()[index]] = [values.max() for values in found]
        self.exact_to[index] = max(self.exact_to[index], depth)

    def estimates(self) -> np.ndarray:
        return self.labellings.rate(self.counts.sum(axis=0)) / np.arange(1, len(self.cutoffs) + 1)

    def next_depth(self) -> int:
        """The last pair whose estimate could still be a reported q-value."""
        estimates, exact_to = self.estimates(), self.exact_to.min()
        settled = estimates[self.n_reported - 1 : max(exact_to, 0)]
        in_doubt = np.flatnonzero(estimates <= settled.min(initial=LARGEST_Q))
        depth = int(in_doubt.max(initial=-1)) + 1
        # The reported pairs come first, as their estimates may rule out all the rest.
        return min(depth, self.n_reported) if exact_to < self.n_reported else depth

    def likely_depth(self) -> int:
        """Where the unsearched chunks can stop, if they are like the others. Affects speed only."""
        depth, searched = self.next_depth(), self.exact_to >= 0
        n_left = np.count_nonzero(~searched)
        if depth == 0 or not searched.any() or n_left <= len(searched) // 8:
            return depth
        known = self.counts[searched, :depth].sum(axis=0)
        missing = LARGEST_Q * len(self.labellings) * np.arange(1, depth + 1) - known
        missing[self.estimates()[:depth] > LARGEST_Q] = 0
        expected = _CAUTION * known * n_left / np.count_nonzero(searched)
        suffices = expected >= np.maximum.accumulate(missing[::-1])[::-1]
        return int(suffices.argmax()) + 1 if suffices.any() else depth

    def floors(self, chunk: slice, depth: int) -> np.ndarray:
        """Low enough to reach pair ``depth`` and, at the second try, each permutation's best."""
        known = self.best[np.repeat(self.exact_to >= 0, CHUNK)[: len(self.best)]]
        usual_best = np.quantile(known, 0.1) if len(known) else 0.0
        floors = np.maximum(self.best[chunk, None], [usual_best, 0.0])
        floors = np.minimum(floors, self.cutoffs[depth - 1] if depth else 1.0)
        return np.maximum(floors * (1 - 1e-6) - 1e-9, 0.0)  # clear of ties at the floor

    def result(self) -> Calibration:
        qval = np.minimum.accumulate(self.estimates()[::-1])[::-1]
        qval[qval > LARGEST_Q] = 1.0
        pval_adj = self.labellings.rate(count_at_least(self.best, self.cutoffs))
        return Calibration(pval_adj[: self.n_reported], qval[: self.n_reported], self.best)


def calibrate(
    genes: Genes, shared: Any, r2: np.ndarray, window: int | None, n_reported: int, runner: Runner
) -> Calibration:
    """Rates for the first ``n_reported`` of ``r2``: the whole partition, in descending order."""
    tally = _Tally(r2, genes.labellings, n_reported)
    if window is None:
        neighbours = find_neighbours(len(genes), shared, runner)
        bounds = lower_bounds(genes, neighbours, tally.cutoffs, runner)
        tally.counts, tally.best = bounds.counts, bounds.best
        with runner.share(neighbours) as near:
            _search_until_settled((shared, near), tally, runner)
    else:
        # A later window can hold a better pair than an earlier one, so none can be skipped.
        tasks = [(chunk, window, runner.stop) for chunk in genes.labellings.chunks()]
        results = runner.map_tiles(_slide_chunk, (shared,), tasks, len(tasks), "Sliding windows")
        for index, found in enumerate(results):
            tally.record(index, found, len(r2))
    return tally.result()


def _search_until_settled(shared: tuple[Any, Any], tally: _Tally, runner: Runner) -> None:
    """Search just deep enough to prove that no deeper pair could lower a reported q-value.

    Exact counts replace loose bounds, so each finished chunk lets later ones stop higher.
    """
    chunks = tally.labellings.chunks()

    def tasks(waiting: np.ndarray, depths: list[int]) -> Iterator[Task]:
        for chunk in (chunks[index] for index in waiting):
            depth = tally.likely_depth()
            depths.append(depth)
            yield Task(chunk, tally.floors(chunk, depth), runner.stop)

    while len(waiting := np.flatnonzero(tally.exact_to < tally.next_depth())):
        depths: list[int] = []
        results = runner.map_tiles(
            search_chunk, shared, tasks(waiting, depths), len(waiting), "Searching permutations"
        )
        for done, found in enumerate(results):
            tally.record(waiting[done], found, depths[done])


def _slide_chunk(genes: Genes, task: tuple[slice, int, np.ndarray]) -> list[np.ndarray]:
    chunk, window, stop = task
    done = np.zeros(1, np.int64)
    return [
        window_pairs(genes.correlations, r, window, stop, done)[1] for r in genes.permuted_r(chunk)
    ]
