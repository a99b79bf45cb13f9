"""Each gene's most correlated genes. They do not depend on the labels, so all permutations
share them, and every gene not among them is known to have a smaller |c|."""

from typing import NamedTuple

import numpy as np

from ._correlations import tile
from ._genes import Genes
from ._jit import kernel

COUNT = 512
RUN = 32  # neighbours screened at a time; COUNT is a multiple of it
_LEVELS = 1024
SORT_SLACK = np.float32(1 / _LEVELS)  # by how much a later |c| may exceed an earlier one
_SAMPLE_STEP = 8


class Neighbours(NamedTuple):
    """In descending |c|, padded with the gene itself."""

    genes: np.ndarray
    c: np.ndarray

    @classmethod
    def none(cls, n_genes: int) -> "Neighbours":
        return cls(np.empty((n_genes, 0), np.uint32), np.empty((n_genes, 0), np.float32))


def neighbour_tile(genes: Genes, rows: slice) -> Neighbours:
    """One task: a BLAS product for the correlations of ``rows``, then their neighbours."""
    c = tile(genes.correlations, rows, slice(None))
    count = min(COUNT, -(-c.shape[1] // RUN) * RUN)
    own = np.arange(rows.start, rows.stop, dtype=np.uint32)
    found = Neighbours(np.repeat(own[:, None], count, axis=1), np.zeros((len(c), count), np.float32))
    _select(c, rows.start, *found, np.empty(c.shape[1], np.uint16), np.empty(c.shape[1], np.uint32))
    return found


@kernel
def _select(
    c: np.ndarray,
    first_own: int,
    genes: np.ndarray,
    near_c: np.ndarray,
    levels: np.ndarray,
    picked: np.ndarray,
) -> None:
    """A counting sort of only those columns that a sample of the row marks as likely to count."""
    width, wanted = c.shape[1], genes.shape[1]
    counts = np.empty(_LEVELS + 1, np.int64)
    for row in range(len(c)):
        for j in range(width):
            level = np.int32(min(abs(c[row, j]) * np.float32(_LEVELS), np.float32(_LEVELS - 1)))
            levels[j] = level + np.int32(1)
        levels[first_own + row] = 0
        for level in range(_LEVELS + 1):
            counts[level] = 0
        for j in range(0, width, _SAMPLE_STEP):
            counts[levels[j]] += _SAMPLE_STEP
        lowest, expected = _LEVELS + 1, 0
        while lowest > 1 and expected < 1.4 * wanted:
            lowest -= 1
            expected += counts[lowest]
        while True:
            found = np.uint64(0)
            for j in range(width):
                picked[found] = j
                found += np.uint64(levels[j] >= lowest)
            if found >= wanted or lowest == 1:
                break
            lowest = 1

        for level in range(_LEVELS + 1):
            counts[level] = 0
        for k in range(found):
            counts[levels[picked[k]] - 1] += 1
        for level in range(_LEVELS - 1, 0, -1):  # now: how many lie above each level
            counts[level - 1] += counts[level]
        for k in range(found):
            gene = picked[k]
            slot = counts[levels[gene]]
            counts[levels[gene]] += 1
            if slot < wanted:
                genes[row, slot], near_c[row, slot] = gene, c[row, gene]
