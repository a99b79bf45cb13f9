"""Shortlist one gene's free partners, stopping as soon as a bound rules out the rest.

A partner adds at most (|r_j| + |c| |r_i|)^2 / (1 - c^2), so a good one has a large |c| or a
large |r_j|. The scan goes down the gene's neighbours by |c|, then down all genes by |r_j|.
"""

import numpy as np

from ._correlations import row_dot
from ._jit import inlined, kernel, vector_kernel
from ._neighbours import RUN, SORT_SLACK
from ._shortlist import NOBODY, WIDTH, gain_bound, insert, owns

TAKEN = np.float32(2)  # stronger than any gene, so no scan offers it as a partner
BUCKETS = 2048
_MARGIN = np.float32(0.9)  # list partners this close to the best, in case it gets taken


@inlined
def bucket_of(r: np.float32, scale: np.float32) -> int:
    return np.uint32(abs(r) * scale)


@kernel
def sort_by_strength(r: np.ndarray, order: np.ndarray, starts: np.ndarray) -> np.float32:
    """Fill ``order`` by descending bucket of |r|, with each bucket's start; return the scale."""
    largest = np.float32(1e-20)
    for gene in range(len(r)):
        largest = max(largest, abs(r[gene]))
    scale = np.float32(BUCKETS - 1) / largest
    for bucket in range(BUCKETS):
        starts[bucket] = 0
    for gene in range(len(r)):
        starts[bucket_of(r[gene], scale)] += 1
    for bucket in range(BUCKETS - 2, -1, -1):
        starts[bucket] += starts[bucket + 1]
    for gene in range(len(r) - 1, -1, -1):
        bucket = bucket_of(r[gene], scale)
        starts[bucket] -= 1
        order[starts[bucket]] = gene
    return scale


@vector_kernel
def rescan(
    screen: np.ndarray,
    screen_is_square: bool,
    error: np.float32,
    near_genes: np.ndarray,
    near_c: np.ndarray,
    free_r: np.ndarray,
    order: np.ndarray,
    starts: np.ndarray,
    scale: np.float32,
    i: int,
    least: np.float32,
    partners: np.ndarray,
    bounds: np.ndarray,
    scratch: np.ndarray,
) -> None:
    """Rewrite gene i's list. Partners that add less than ``least`` may be left to the end mark."""
    for slot in range(WIDTH):
        partners[i, slot], bounds[i, slot] = -1, NOBODY
    r_i, n_near = free_r[i], near_genes.shape[1]
    margin = _MARGIN if n_near else np.float32(0)  # a full scan is dear, so keep all it finds
    size_i, own = abs(r_i), np.uint32(i)
    ceiling, unlisted, dropped = np.float32(1), np.float32(1e30), NOBODY

    for start in range(0, n_near, RUN):
        for k in range(RUN):
            scratch[k] = free_r[near_genes[i, np.uint64(start + k)]]
        best = np.int32(0)  # positive floats order like their bits, and integer max vectorises
        for k in range(RUN):
            slot = np.uint64(start + k)
            gain = gain_bound(near_c[i, slot], r_i, scratch[k], error)
            scratch[k] = gain if owns(r_i, scratch[k], near_genes[i, slot] > own) else NOBODY
            best = max(best, np.float32(scratch[k]).view(np.int32))
        best_gain = np.int32(best).view(np.float32)
        least = max(least, margin * best_gain)
        if best_gain > least:
            dropped = least
            for k in range(RUN):
                if scratch[k] > max(least, bounds[i, WIDTH - 1]):
                    insert(partners, bounds, i, near_genes[i, start + k], scratch[k])
        elif best > 0:
            dropped = max(dropped, best_gain)
        ceiling = abs(near_c[i, start + RUN - 1]) + SORT_SLACK
        unlisted = gain_bound(-ceiling, size_i, size_i, error)
        if unlisted <= least:
            break

    place, width = np.int64(starts[bucket_of(r_i, scale)]), np.float32(1.01) / scale
    while unlisted > least:
        if place == len(order):
            unlisted = NOBODY
            break
        j = np.int64(order[place])
        place += 1
        if not owns(r_i, free_r[j], j > i):
            continue
        c = screen[i, j] if screen_is_square else row_dot(screen, i, j)
        gain = gain_bound(c, r_i, free_r[j], error)
        if gain > max(least, bounds[i, WIDTH - 1]):
            insert(partners, bounds, i, j, gain)
            least = max(least, margin * gain)
        else:
            dropped = max(dropped, gain)
        unlisted = gain_bound(-ceiling, size_i, min(abs(free_r[j]) + width, size_i), error)

    unlisted = max(unlisted, dropped)
    if unlisted > bounds[i, WIDTH - 1]:
        insert(partners, bounds, i, -1, unlisted)
