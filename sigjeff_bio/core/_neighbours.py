"""Each gene's most correlated genes. They do not depend on the labels, so all permutations
share them, and every other gene is known to have a smaller |c|."""

from typing import Any, NamedTuple

import numpy as np

from ._correlations import tile, tile_rows
from ._genes import Genes
from ._jit import kernel
from ._runner import Runner

LEVELS = 128  # equal steps of |c| plus its error bound
_BUDGET = 2**25  # neighbours held in all, unless that leaves a gene fewer than 512
_SAMPLE_STEP = 8


class Neighbours(NamedTuple):
    """By descending level, padded with the gene itself."""

    genes: np.ndarray
    c: np.ndarray
    reach: np.ndarray  # genes x levels: how many neighbours are at that level or above
    lowest_level: np.ndarray  # down to this level, no gene is missing
    strength_scale: np.ndarray  # no pair of the gene has R^2 above r^2 / this


def find_neighbours(n_genes: int, shared: Any, runner: Runner) -> Neighbours:
    """``shared`` is the runner's handle to the genes."""
    tiles, whole = tile_rows(n_genes), list[np.ndarray]()
    parts = runner.map_tiles(_neighbour_tile, (shared,), tiles, len(tiles), "Finding neighbours")
    for rows, part in zip(tiles, parts, strict=True):
        # Filled in place, as joining the parts would hold these large arrays twice.
        whole = whole or [np.empty((n_genes, *field.shape[1:]), field.dtype) for field in part]
        for target, field in zip(whole, part, strict=True):
            target[rows] = field
    return Neighbours(*whole)


def _neighbour_tile(genes: Genes, rows: slice) -> Neighbours:
    """One task: a BLAS product for the correlations of ``rows``, then their neighbours."""
    c = tile(genes.correlations, rows, slice(None))
    own = np.arange(rows.start, rows.stop, dtype=np.uint32)
    share = 12 if genes.correlations.screen_is_square else 8
    capacity = max(32, min(len(genes) // share, max(_BUDGET // len(genes), 512)))
    found = Neighbours(
        np.repeat(own[:, None], capacity, axis=1),
        np.zeros((len(c), capacity), np.float32),
        np.zeros((len(c), LEVELS + 1), np.int16),
        np.full(len(c), LEVELS, np.int16),
        np.zeros(len(c), np.float32),
    )
    scratch = np.empty(len(genes), np.uint8), np.empty(len(genes), np.uint32), np.empty(LEVELS, int)
    _sort(c, rows.start, np.float32(genes.correlations.error), *found[:-1], *scratch)
    top_level = found.lowest_level + np.count_nonzero(found.reach, axis=1)
    found.strength_scale[:] = (1 - top_level / LEVELS) / 2.0001
    return found


@kernel
def _sort(
    c: np.ndarray,
    first_own: int,
    error: np.float32,
    columns: np.ndarray,
    near_c: np.ndarray,
    reach: np.ndarray,
    lowest_level: np.ndarray,
    levels: np.ndarray,
    picked: np.ndarray,
    counts: np.ndarray,
) -> None:
    """A counting sort of only the levels that, by a sample of the row, have a chance to fit."""
    width, capacity = c.shape[1], columns.shape[1]
    for row in range(len(c)):
        for j in range(width):
            level = (abs(c[row, j]) + error) * np.float32(LEVELS)
            levels[j] = np.int32(min(level, np.float32(LEVELS - 1)))
        levels[first_own + row] = 0
        for level in range(LEVELS):
            counts[level] = 0
        for j in range(0, width, _SAMPLE_STEP):
            counts[levels[j]] += _SAMPLE_STEP
        lowest, expected = LEVELS, 0
        while lowest > 1 and expected < capacity:
            lowest -= 1
            expected += counts[lowest]
        found = np.uint64(0)
        for j in range(width):
            picked[found] = j
            found += np.uint64(levels[j] >= lowest)

        for level in range(LEVELS):
            counts[level] = 0
        for k in range(found):
            counts[levels[picked[k]]] += 1
        above = 0
        for level in range(LEVELS - 1, lowest - 1, -1):
            counts[level], above = above, above + counts[level]
            if above <= capacity:
                reach[row, level], lowest_level[row] = above, level
        for k in range(found):
            column = picked[k]
            slot = np.uint64(counts[levels[column]])
            counts[levels[column]] += 1
            if slot < capacity:
                columns[row, slot], near_c[row, slot] = column, c[row, column]
