"""The partition of the genes under the observed labels."""

from dataclasses import dataclass

import numpy as np

from .._statistic import fill_r2, rank_keys
from ..genes import Genes, pair_correlations
from ..runtime import Runner
from ._methods import Method, find_pairs


@dataclass(frozen=True)
class Partition:
    """Disjoint pairs, best first; ``first`` is the stronger gene alone."""

    first: np.ndarray
    second: np.ndarray
    c: np.ndarray
    r2: np.ndarray
    searched_r2: np.ndarray  # as the search saw it; differs by rounding where a gene is a copy

    @property
    def genes(self) -> np.ndarray:
        """Pairs x 2."""
        return np.column_stack([self.first, self.second])

    def head(self, count: int | None) -> "Partition":
        return Partition(*(values[:count] for values in vars(self).values()))


def partition(genes: Genes, method: Method, runner: Runner) -> Partition:
    def search(done: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return find_pairs(genes, method, genes.r[None], 0.0, runner.stop, done)[0]

    pairs, searched_r2 = runner.watch(search, len(genes) // 2, "Pairing genes")
    pairs.sort(axis=1)
    order = np.lexsort((pairs[:, 0], -rank_keys(searched_r2)))
    pairs, searched_r2 = pairs[order], searched_r2[order]
    alone = rank_keys(genes.r[pairs] ** 2)
    pairs = np.where((alone[:, 1] > alone[:, 0])[:, None], pairs[:, ::-1], pairs)
    first, second = pairs.T.copy()

    c = pair_correlations(genes.correlations, first, second)
    are_copies = genes.copies.set_of[first] == genes.copies.set_of[second]
    c[are_copies] = np.sign(c[are_copies])
    r2 = np.empty(len(c))
    fill_r2(genes.r[None], first, second, c, r2[None])
    return Partition(first, second, c, r2, searched_r2)
