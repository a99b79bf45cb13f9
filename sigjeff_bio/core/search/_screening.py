"""Narrow one gene's possible partners down to the few that could be its best.

There are three sieves, each finer and dearer than the last: the ranges of c and r in a cluster, a
gene's own r with its c in one byte, and its c in 16 bits. Each partner that is found raises the
gain that the others need.

The kernels here screen the partners of gene ``i`` among the genes in ``pool``. They write those
that pass to ``kept``, and return ``screen`` brought up to date.
"""

from typing import NamedTuple

import numpy as np

from ..genes import Correlations
from ..runtime import inlined
from ._bounds import (
    KeptPartners,
    Screening,
    float_test_limit,
    hopeless_r,
    keep_if_possible,
    may_reach,
)
from ._index import INT16_ONE, Index
from ._lanes import (
    CACHE_LINE,
    LANES,
    outside,
    passing,
    passing_at_corners,
    pop_lowest,
    prefetch,
    short_dot,
)
from ._pool import Pool
from ._tiles import BYTE_ONE

_BYTE, _SHORT_SQUARED = np.float32(1 / BYTE_ONE), np.float32(1 / INT16_ONE**2)
_SAMPLES_FETCHED = 128  # of a vector; the processor sees to the rest of a long one
_NONE = np.uint64(0)
_FEW = 16  # genes wait for the last sieve until they are this many, as that hides slow memory


class SearchData(NamedTuple):
    """All that a search reads and that does not depend on the labels."""

    correlations: Correlations
    approximate: Index


@inlined
def screen_partners(
    data: SearchData,
    pool: Pool,
    kept: KeptPartners,
    i: int,
    strongest: np.float32,
    screen: Screening,
) -> Screening:
    """Write to ``kept`` every gene in ``pool`` that could be the best partner of gene ``i``.

    The clusters are tested in groups of 64, from its own group on, where the best partners are.
    ``strongest`` is a bound on the |r| in ``pool``.
    """
    index, n_groups, count = data.approximate, len(kept.clusters), 0
    n_tested, tested_at = 0, screen.min_gain
    for turn in range(n_groups):
        # Slow memory is waited for only once if all that is needed of the row is asked for at once.
        # But until there is some gain to reach, all of it would seem to be needed.
        if turn == n_tested:
            n_tested, tested_at = n_groups if screen.min_gain else turn + 1, screen.min_gain
            _test_groups(index, pool, kept, i, (turn, n_tested), strongest, screen)
        first, clusters = _first_cluster(index, i, turn), kept.clusters[turn]
        if clusters and screen.min_gain > tested_at:
            clusters = _possible_clusters(index, pool, i, first, screen)
        while clusters:
            clusters, count = _read_clusters(index, pool, kept, i, (first, clusters, count), screen)
            if count >= _FEW:
                before = screen.min_gain
                screen, count = _screen_waiting(data, pool, kept, i, count, screen), 0
                if screen.min_gain > before:
                    clusters &= _possible_clusters(index, pool, i, first, screen)
    return _screen_waiting(data, pool, kept, i, count, screen)


@inlined
def _first_cluster(index: Index, i: int, turn: int) -> int:
    """Of the group that is ``turn`` after that of gene ``i``. The first group follows the last."""
    group = int(np.int64(np.uint32(i) // np.uint32(index.cluster_size * LANES))) + turn
    n_groups = index.group_c.shape[1]
    return (group if group < n_groups else group - n_groups) * LANES


@inlined
def _test_groups(
    index: Index,
    pool: Pool,
    kept: KeptPartners,
    i: int,
    turns: tuple[int, int],
    strongest: np.float32,
    screen: Screening,
) -> None:
    """Fill ``kept.clusters`` for a range of ``turns``, and start to fetch those of the row."""
    for turn in range(*turns):
        first = _first_cluster(index, i, turn)
        is_open = may_reach(screen, strongest, index.group_c[i, first // LANES])
        clusters = _possible_clusters(index, pool, i, first, screen) if is_open else _NONE
        kept.clusters[turn] = clusters
        while clusters and len(index.rows):
            k, clusters = pop_lowest(clusters)
            prefetch(index.rows[i], (first + k) * index.cluster_size)


@inlined
def _read_clusters(
    index: Index,
    pool: Pool,
    kept: KeptPartners,
    i: int,
    progress: tuple[int, int, int],
    screen: Screening,
) -> tuple[int, int]:
    """Add possible partners to ``kept.waiting``, until _FEW wait or the group is read.

    ``progress`` holds the group's first cluster, a bit for each that is still to be read, and the
    count of waiting genes. The last two are returned as they then are.
    """
    (first, clusters, count), size = progress, index.cluster_size
    while clusters and count < _FEW:
        k, clusters = pop_lowest(clusters)
        for start in range((first + k) * size, (first + k + 1) * size, LANES):
            genes = _possible_genes(index, pool, i, first + k, start, screen)
            while genes:
                lane, genes = pop_lowest(genes)
                kept.waiting[np.uint64(count)], count = start + lane, count + 1
                _fetch_vector(index, start + lane)
    return clusters, count


@inlined
def fetch_ranges(index: Index, i: int) -> None:
    """Start to bring all that the first sieve reads of gene ``i`` into the cache."""
    prefetch(index.group_c[i], 0)
    for first in range(0, index.ranges.low.shape[1], LANES):
        prefetch(index.ranges.low[i], first)
        prefetch(index.ranges.high[i], first)


@inlined
def _fetch_vector(index: Index, j: int) -> None:
    """Start to bring the vector of gene ``j`` into the cache."""
    for place in range(0, min(index.vectors.shape[1], _SAMPLES_FETCHED), CACHE_LINE // 2):
        prefetch(index.vectors[np.uint64(j)], place)


@inlined
def _byte_test(index: Index, screen: Screening) -> tuple[np.float32, np.float32, np.float32]:
    """The last arguments of ``passing``, for a c in bytes."""
    limit = float_test_limit(screen, np.float32(index.byte_error))
    return screen.r_i * _BYTE, screen.min_gain * _BYTE * _BYTE, limit


@inlined
def _possible_clusters(index: Index, pool: Pool, i: int, first: int, screen: Screening) -> int:
    """A bit for each of the 64 clusters from ``first`` on that may hold a partner.

    The test is convex in c and r, so if it fails at the corners of their ranges, it fails inside.
    """
    r_i, min_gain, limit = _byte_test(index, screen)
    low, high = index.ranges.low[i], index.ranges.high[i]
    return passing_at_corners(low, high, pool.lowest, pool.highest, first, r_i, min_gain, limit)


@inlined
def _possible_genes(
    index: Index, pool: Pool, i: int, cluster: int, start: int, screen: Screening
) -> int:
    """A bit for each of the 64 genes from ``start`` on, in ``cluster``, that may be a partner.

    Without stored rows, the cluster's range stands in for each gene's c.
    """
    if len(index.rows):
        r_i, min_gain, limit = _byte_test(index, screen)
        return passing(index.rows[i], pool.r, start, r_i, min_gain, limit)
    error, k = np.float32(index.byte_error), np.uint64(cluster)
    low, high = np.float32(index.ranges.low[i, k]), np.float32(index.ranges.high[i, k])
    under, over = hopeless_r(screen, low * _BYTE - error, high * _BYTE + error)
    return outside(pool.r, start, under, over)


@inlined
def _screen_waiting(
    data: SearchData, pool: Pool, kept: KeptPartners, i: int, count: int, screen: Screening
) -> Screening:
    """Screen ``kept.waiting[:count]``. Their c is looked up in the square, or else is computed."""
    index, r, c = data.approximate, kept.lanes_r, kept.lanes_c
    error, leaders = np.float32(index.dot_error), index.copies.leaders
    for start in range(0, count, LANES):
        n_lanes, genes = min(LANES, count - start), kept.waiting[start:]
        if data.correlations.is_square:
            row = data.correlations.values[leaders[i]]
            for k in range(np.uint64(n_lanes)):
                j = genes[k]
                r[k], c[k] = pool.r[j], row[leaders[j]] * index.signs[i] * index.signs[j]
        else:
            own = index.vectors[i]
            for k in range(np.uint64(n_lanes)):
                r[k] = pool.r[genes[k]]
                c[k] = np.float32(short_dot(own, index.vectors[genes[k]])) * _SHORT_SQUARED
        bits = passing(c, r, 0, screen.r_i, screen.min_gain, float_test_limit(screen, error))
        bits &= ~np.uint64(0) >> np.uint64(LANES - n_lanes)
        while bits:
            k, bits = pop_lowest(bits)
            if genes[k] != i:
                screen = keep_if_possible(screen, kept, genes[k], r[k], c[k], error)
    return screen
