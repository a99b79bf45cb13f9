"""What the searches under all labellings share, as correlations do not depend on the labels."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..genes import Copies, Genes
from ..runtime import Runner, aligned_zeros, available_bytes, kernel, slices
from . import _tiles
from ._clusters import cluster, cluster_size, count_clusters
from ._lanes import CACHE_LINE, LANES, padded
from ._tiles import BYTE_ONE, Arranged, Panel, Ranges

MOST_ROW_BYTES = 2**30  # whole rows only save time, and not enough of it to be worth more
INT16_ONE = 2**15 - 1  # a length of 1, in a vector of 16 bits
_FLOAT32_EPS = 2.0**-24
_ROUNDS = (3, 12)  # of clustering, for one search and for many
_FEATURES = 128  # without vectors, genes are clustered by their c with about this many genes


class Index(NamedTuple):
    """Approximate correlations of the distinct genes. They rule pairs out, and decide nothing.

    Here the genes are numbered cluster after cluster, and each is multiplied by its sign.
    """

    copies: Copies  # the sets in that order
    signs: np.ndarray
    cluster_size: int
    ranges: Ranges  # genes x padded clusters
    rows: np.ndarray  # genes x padded genes: every c, in bytes; empty if not kept
    byte_error: float  # the most by which a c in those two can be off
    group_c: np.ndarray  # genes x groups of 64 clusters: a bound on the true |c|
    largest_c: np.ndarray  # for each gene, the largest of those
    vectors: np.ndarray  # genes x padded samples, in int16; without columns if there is a square
    dot_error: float  # the most by which a c from those, or from the square in float32, can be off


def index_bytes(n_genes: int) -> int:
    """The memory that an index needs, apart from its vectors. It takes more if that is free."""
    return 2 * n_genes * padded(count_clusters(n_genes, cluster_size(n_genes)))


def build_index(genes: Genes, shared: Any, many_searches: bool, runner: Runner) -> Index:
    """Go through all correlations once. ``shared`` is the runner's handle to ``genes``."""
    copies, arranged = _arrange(genes, _ROUNDS[many_searches], runner)
    (n_genes, n_samples), size = arranged.vectors.shape, arranged.cluster_size
    room = min(MOST_ROW_BYTES, available_bytes() / 4, runner.most_spare_bytes)
    keep_rows = many_searches and n_genes**2 <= room
    rows = aligned_zeros((n_genes if keep_rows else 0, padded(n_genes)), np.int8)
    panels = slices(n_genes, _tiles.PANEL)
    tasks = [(panel, keep_rows) for panel in panels]

    with runner.share(arranged) as shared_arranged:
        results = runner.map_tiles(
            _tiles.read_panel, (shared, shared_arranged), tasks, len(tasks), "Correlating genes"
        )
        ranges = _collect(results, n_genes, size, rows)
    if keep_rows:
        list(runner.map(lambda panel: _mirror(rows, panel.start, panel.stop), panels))

    # The worst case for a dot product of unit vectors is one rounding a term. The 16 more cover
    # the conversion, and the few operations that the screening adds.
    error = (n_samples + 16) * _FLOAT32_EPS * 1.01
    byte_error, moved = error + 0.5 / BYTE_ONE, math.sqrt(n_samples) / 2 / INT16_ONE
    largest = ranges.by_group().largest() / BYTE_ONE + byte_error
    return Index(
        copies=copies,
        signs=arranged.signs,
        cluster_size=size,
        ranges=ranges,
        rows=rows,
        byte_error=byte_error,
        group_c=largest.astype(np.float32),
        largest_c=largest.max(axis=1).astype(np.float32),
        vectors=_to_int16(arranged.vectors),
        dot_error=error + 2 * moved + moved**2,  # rounding moves each of the two vectors so far
    )


def _collect(results: Iterator[Panel], n_genes: int, size: int, rows: np.ndarray) -> Ranges:
    """Join the panels' ranges, for clusters of ``size``. Their rows, if any, go to ``rows``."""
    n_clusters = count_clusters(n_genes, size)
    ranges = Ranges.empty(n_genes, padded(n_clusters))
    # Ranges with later genes arrive transposed, so they are gathered by whole cache lines.
    for group in slices(n_genes, size * LANES):
        first, later = group.start // size, Ranges.empty(LANES, padded(n_genes) - group.start)
        for panel in slices(group.stop, _tiles.PANEL, start=group.start):
            result, own = next(results), (panel.start - group.start) // size
            ranges.widen((panel, slice(n_clusters)), *result.own)
            place = slice(own, own + len(result.later.low)), slice(panel.start - group.start, None)
            later.widen(place, *result.later)
            if len(rows):
                rows[panel, panel.start :] = result.rows
        place = slice(group.start, None), slice(first, first + LANES)
        ranges.widen(place, *(c.T[: n_genes - group.start] for c in later))
    return ranges


def _arrange(genes: Genes, n_rounds: int, runner: Runner) -> tuple[Copies, Arranged]:
    (values, is_square, *_), leaders = genes.correlations, genes.distinct
    if is_square:  # which is symmetric, and quicker to read by rows
        values = values[leaders[:: max(len(leaders) // _FEATURES, 1)]].T
    features = values.astype(np.float32)[leaders]
    order, signs = cluster(features, n_rounds, runner)
    copies, vectors = genes.copies.in_order(order), features[order, : 0 if is_square else None]
    vectors *= signs[:, None]
    return copies, Arranged(copies.leaders, signs, cluster_size(len(order)), vectors)


def _to_int16(vectors: np.ndarray) -> np.ndarray:
    n_genes, n_samples = vectors.shape
    rounded = aligned_zeros((n_genes, padded(2 * n_samples) // 2), np.int16)
    for panel in slices(n_genes, _tiles.PANEL):
        rounded[panel, :n_samples] = np.rint(vectors[panel] * INT16_ONE)
    return rounded


@kernel
def _mirror(rows: np.ndarray, start: int, stop: int) -> None:
    """Complete the symmetric ``rows``, genes x genes: ``rows[start:stop, :start]`` is written.

    It is the transpose of ``rows[:start, start:stop]``, which must be filled.
    """
    for left in range(0, start, CACHE_LINE):  # in strips, which stay in the cache
        for i in range(np.uint64(start), np.uint64(stop)):
            for j in range(np.uint64(left), np.uint64(min(left + CACHE_LINE, start))):
                rows[i, j] = rows[j, i]
