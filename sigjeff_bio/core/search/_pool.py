"""The distinct genes under one labelling, and which of them are still to be paired."""

from typing import NamedTuple

import numpy as np

from ..runtime import inlined
from ._index import Index
from ._lanes import LANES, extent, pop_lowest

_GRADES = 1024  # of |r|; a counting sort by these is several times faster than a true sort


class Pool(NamedTuple):
    """An r is in float32. Where there is no gene it is NaN, which fails every test."""

    r: np.ndarray  # clusters x their genes, flat: each one's r times its sign
    lowest: np.ndarray  # of those, in each cluster
    highest: np.ndarray
    outdated: np.ndarray  # a bit for each cluster that has changed since, 64 to a number
    order: np.ndarray  # the genes in descending grade of |r|
    grade_ends: np.ndarray  # where each grade ends in that order


def new_pool(index: Index) -> Pool:
    """An empty pool."""
    n_clusters = index.ranges.low.shape[1]
    return Pool(
        r=np.full(n_clusters * index.cluster_size, np.nan, np.float32),
        lowest=np.empty(n_clusters, np.float32),
        highest=np.empty(n_clusters, np.float32),
        order=np.empty(len(index.signs), np.uint32),
        grade_ends=np.empty(_GRADES + 1, np.uint32),
        outdated=np.empty(n_clusters // LANES, np.uint64),
    )


@inlined
def _grade(r: np.float32) -> np.uint32:
    """From 0, for the weakest genes, to _GRADES for an ``r`` of 1."""
    return np.uint32((abs(r) if abs(r) < 1 else np.float32(1)) * np.float32(_GRADES))


@inlined
def bound_on_later(r: np.float32) -> np.float32:
    """The most |r| of any gene that comes later in ``Pool.order`` than one with this ``r``."""
    return abs(r) + np.float32(1 / _GRADES)


@inlined
def refill(pool: Pool, index: Index, r: np.ndarray) -> None:
    """Put all genes in ``pool``, in order. ``r`` holds their correlations with a labelling."""
    for gene in range(len(r)):
        pool.r[gene] = np.float32(r[gene]) * index.signs[gene]
    ends, place = pool.grade_ends, 0
    for grade in range(len(ends)):
        ends[grade] = 0
    for gene in range(np.uint64(len(r))):
        ends[_grade(pool.r[gene])] += 1
    for grade in range(len(ends) - 1, -1, -1):
        ends[grade], place = place, place + ends[grade]
    for gene in range(np.uint64(len(r))):
        grade = _grade(pool.r[gene])
        pool.order[ends[grade]] = gene
        ends[grade] += 1
    for group in range(len(pool.outdated)):
        pool.outdated[group] = ~np.uint64(0)


@inlined
def leave(pool: Pool, index: Index, gene: int) -> None:
    """Take ``gene`` out of ``pool``."""
    cluster = np.uint64(np.uint32(gene) // np.uint32(index.cluster_size))
    pool.r[np.uint64(gene)] = np.nan
    pool.outdated[cluster // np.uint64(LANES)] |= np.uint64(1) << cluster % np.uint64(LANES)


@inlined
def update_extremes(pool: Pool, index: Index) -> None:
    """Bring ``pool.lowest`` and ``highest`` up to date."""
    size = index.cluster_size
    for group in range(len(pool.outdated)):
        while pool.outdated[group]:
            k, pool.outdated[group] = pop_lowest(pool.outdated[group])
            cluster = group * LANES + k
            lowest, highest = extent(pool.r, cluster * size)
            for start in range(cluster * size + LANES, (cluster + 1) * size, LANES):
                low, high = extent(pool.r, start)
                lowest, highest = np.fmin(lowest, low), np.fmax(highest, high)
            pool.lowest[cluster], pool.highest[cluster] = lowest, highest
