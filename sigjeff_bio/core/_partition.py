"""The partition of the genes under the observed labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._correlations import pair_correlations, tile, tile_rows
from ._genes import Genes
from ._greedy import greedy_pairs
from ._jit import kernel
from ._runner import Runner
from ._shortlist import Shortlists, scan_memory, scan_row
from ._statistic import rank_keys
from ._window import window_pairs


@dataclass(frozen=True)
class Partition:
    """Disjoint pairs in descending R^2; ``first`` is the stronger gene alone."""

    first: np.ndarray
    second: np.ndarray
    r2: np.ndarray
    c: np.ndarray

    def head(self, count: int) -> "Partition":
        return Partition(self.first[:count], self.second[:count], self.r2[:count], self.c[:count])


def partition(
    genes: Genes, shared: Any, window: int | None, most: int, runner: Runner
) -> Partition:
    """Find at least the ``most`` best pairs. ``shared`` is the runner's handle to ``genes``."""
    correlations, r = genes.correlations, genes.r
    if window is None:
        pairs, r2 = _exact_pairs(genes, shared, most, runner)
    else:
        pairs, r2 = runner.watch(
            lambda done: window_pairs(correlations, r, window, runner.stop, done),
            len(genes) // 2,
            "Pairing genes",
        )
    position = correlations.position[pairs]
    order = np.lexsort((position.min(axis=1), -rank_keys(r2)))
    pairs, position, r2 = pairs[order], position[order], r2[order]
    alone = rank_keys(r[pairs] ** 2)
    tied = alone[:, 0] == alone[:, 1]
    swap = np.where(tied, position[:, 1] < position[:, 0], alone[:, 1] > alone[:, 0])
    first, second = np.where(swap[:, None], pairs[:, ::-1], pairs).T
    return Partition(first, second, r2, pair_correlations(correlations, first, second))


def _exact_pairs(
    genes: Genes, shared: Any, most: int, runner: Runner
) -> tuple[np.ndarray, np.ndarray]:
    tiles = tile_rows(len(genes))
    parts = runner.map_tiles(_shortlist_tile, (shared,), tiles, len(tiles), "Scoring pairs")
    lists = Shortlists(*map(np.concatenate, zip(*parts, strict=True)))
    entries = np.flatnonzero(lists.sizes)
    return runner.watch(
        lambda done: greedy_pairs(
            genes.correlations, genes.r, lists, entries, 0.0, most, runner.stop, done
        ),
        most,
        "Pairing genes",
    )


def _shortlist_tile(genes: Genes, rows: slice) -> Shortlists:
    """One task: a BLAS product for the correlations of ``rows``, then their shortlists."""
    correlations, first = genes.correlations, rows.start if genes.is_sorted else 0
    c, r = tile(correlations, rows, slice(first, None)), genes.r[first:].astype(np.float32)
    columns = np.arange(first, len(genes), dtype=np.uint32)
    lists = Shortlists.empty(len(c), correlations)
    lists.genes[:] = np.arange(rows.start, rows.stop)
    _scan_tile(c, r, columns, np.float32(correlations.error), *lists, *scan_memory())
    return lists


@kernel
def _scan_tile(
    c: np.ndarray,
    r: np.ndarray,
    columns: np.ndarray,
    error: np.float32,
    genes: np.ndarray,
    sizes: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    flags: np.ndarray,
    flag_words: np.ndarray,
    flagged: np.ndarray,
) -> None:
    for row in range(len(c)):
        sizes[row] = scan_row(
            c[row], r, columns, genes[row], r[genes[row] - columns[0]], 0.0, error, np.float32(2),
            flags, flag_words, flagged, partners[row], bounds[row], np.int64(0),
        )  # fmt: skip
