"""The tasks that go through all correlations once, in float32 tiles that fit a core's cache."""

from typing import NamedTuple

import numpy as np

from ..genes import Genes
from ..runtime import aligned_zeros, kernel, slices
from ._clusters import count_clusters
from ._lanes import LANES, extent, padded

PANEL = 4 * LANES  # genes to a task
_TILE_WIDTH = 15 * LANES  # not a power of two, as rows would then compete for the same cache lines
BYTE_ONE = 127  # a correlation of 1, in one byte


class Arranged(NamedTuple):
    """The distinct genes, cluster after cluster, each multiplied by its sign."""

    leaders: np.ndarray  # their positions among all genes
    signs: np.ndarray
    cluster_size: int
    vectors: np.ndarray  # in float32; without columns if the exact correlations are a square


class Ranges(NamedTuple):
    """The lowest and highest c, in bytes, between some genes and those of some clusters."""

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def empty(cls, *shape: int) -> "Ranges":
        low, high = aligned_zeros((2, *shape), np.int8)
        low[:], high[:] = BYTE_ONE, -BYTE_ONE
        return cls(low, high)

    def largest(self, genes: slice = slice(None)) -> np.ndarray:
        """The largest |c| in each range."""
        return np.maximum(self.high[genes], -self.low[genes])

    def by_group(self) -> "Ranges":
        """The ranges with groups of 64 clusters."""
        low, high = (c.reshape(len(c), -1, LANES) for c in self)
        return Ranges(low.min(axis=2), high.max(axis=2))

    def widen(self, place: tuple[slice, slice], low: np.ndarray, high: np.ndarray) -> None:
        np.minimum(self.low[place], low, out=self.low[place])
        np.maximum(self.high[place], high, out=self.high[place])


class Panel(NamedTuple):
    """What some genes' correlations yield, with the genes from the first of them on."""

    own: Ranges  # the panel's genes x all clusters
    later: Ranges  # the panel's clusters x those genes, padded
    rows: np.ndarray  # the panel's genes x those genes, padded, in bytes; if they were asked for


def read_panel(genes: Genes, arranged: Arranged, task: tuple[slice, bool]) -> Panel:
    """``task`` holds the panel's genes, and whether to keep their whole rows.

    A gene's c with itself counts as 0, and so does that with the padding.
    """
    (rows, keep_rows), (leaders, signs, size, vectors) = task, arranged
    height, n_later = rows.stop - rows.start, padded(len(leaders) - rows.start)
    own = Ranges.empty(height, count_clusters(len(leaders), size))
    later = Ranges.empty((rows.stop - 1) // size - rows.start // size + 1, n_later)
    panel = Panel(own, later, np.empty((height, n_later if keep_rows else 0), np.int8))
    tile, scratch = np.empty((height, _TILE_WIDTH), np.float32), np.empty(_TILE_WIDTH, np.int8)
    for columns in slices(len(leaders), _TILE_WIDTH, start=rows.start):
        width = columns.stop - columns.start
        if genes.correlations.is_square:
            tile[:, :width] = genes.correlations.values[np.ix_(leaders[rows], leaders[columns])]
            tile[:, :width] *= signs[rows, None] * signs[columns]
        else:
            np.matmul(vectors[rows], vectors[columns].T, out=tile[:, :width])
        tile[:, width:] = 0
        if columns.start == rows.start:
            np.fill_diagonal(tile, 0)
        _read_tile(tile, (rows.start, columns.start, padded(width)), size, scratch, panel)
    return panel


@kernel
def _read_tile(
    tile: np.ndarray, where: tuple[int, int, int], size: int, scratch: np.ndarray, panel: Panel
) -> None:
    """Round the c of ``tile`` to bytes, and bring ``panel`` up to date with them.

    ``where`` holds the gene of its first row, that of its first column, and its width. A cluster
    has ``size`` genes. The bytes go to ``scratch`` if the panel keeps no rows.
    """
    (first_row, first_column, width), (own, later, rows) = where, panel
    one, place = np.float32(BYTE_ONE), first_column - first_row
    for row in range(len(tile)):
        c = rows[row, place:] if rows.shape[1] else scratch
        own_cluster = (first_row + row) // size - first_row // size
        lows, highs = later.low[own_cluster, place:], later.high[own_cluster, place:]
        for k in range(np.uint64(width)):
            c[k] = np.int32(np.rint(min(max(tile[row, k] * one, -one), one)))
        for k in range(np.uint64(width)):
            lows[k], highs[k] = min(lows[k], c[k]), max(highs[k], c[k])
        for start in range(0, width, LANES):
            cluster = np.uint32(first_column + start) // np.uint32(size)
            low, high = extent(c, start)
            own.low[row, cluster] = min(own.low[row, cluster], low)
            own.high[row, cluster] = max(own.high[row, cluster], high)
