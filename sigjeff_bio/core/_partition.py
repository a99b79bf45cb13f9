"""The partition of the genes under the observed labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._correlations import pair_correlations, tile_rows
from ._genes import Genes
from ._greedy import GreedySearch
from ._neighbours import Neighbours
from ._runner import Runner
from ._shortlist import Shortlists, shortlist_tile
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


def partition(genes: Genes, shared: Any, window: int | None, most: int, runner: Runner) -> Partition:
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
    parts = runner.map_tiles(shortlist_tile, (shared,), tiles, "Scoring pairs")
    lists = Shortlists(*map(np.vstack, zip(*parts, strict=True)))
    search = GreedySearch(genes.correlations, Neighbours.none(len(genes)), lists)
    return runner.watch(
        lambda done: search.run(genes.r, 0.0, most, runner.stop, done), most, "Pairing genes"
    )
