"""Cheap, proven lower bounds on what the exact search finds under each permutation.

Take any set of disjoint pairs that reach a cut-off. Each shares a gene with a greedy pair that
reaches it too, or the greedy search would have taken it. A greedy pair has two genes, so there
are at least half as many greedy pairs. One quick matching therefore bounds the count at every
cut-off, and proves for most of the list that the q-value is too large to report.
"""

from dataclasses import dataclass

import numpy as np

from ._correlations import pair_correlations, tile_rows
from ._genes import Genes
from ._jit import kernel, vector_kernel
from ._labellings import CHUNK
from ._neighbours import Neighbours
from ._nominal import count_at_least
from ._runner import Runner
from ._statistic import pair_r2

_TRIED = 32  # neighbours of each gene; a power of two
_THRIFT = np.float32(0.6)
_BUCKET_SHIFT = 19  # leaves a float32 its exponent and four more bits
_BUCKETS = 2 ** (31 - _BUCKET_SHIFT)


@dataclass(frozen=True)
class Bounds:
    best: np.ndarray  # for each permutation, an R^2 that its best pair reaches
    counts: np.ndarray  # chunks of permutations x cut-offs: greedy pairs that surely reach it


def lower_bounds(genes: Genes, near: Neighbours, cutoffs: np.ndarray, runner: Runner) -> Bounds:
    """Match strong genes with their neighbours. How well they match affects speed only."""
    neighbours = np.ascontiguousarray(near.genes[:, :_TRIED])

    def exact_c(rows: slice) -> np.ndarray:
        owners = np.repeat(np.arange(rows.start, rows.stop), neighbours.shape[1])
        return pair_correlations(genes.correlations, owners, neighbours[rows].ravel())

    c = np.concatenate(list(runner.map(exact_c, tile_rows(len(genes))))).reshape(neighbours.shape)

    def bound_chunk(chunk: slice) -> tuple[np.ndarray, np.ndarray]:
        matched = _match(genes.permuted_r(chunk), neighbours, c)
        matched.sort(axis=1)
        return matched[:, -1].copy(), count_at_least(matched[:, ::-2], cutoffs)

    chunks = runner.map(bound_chunk, genes.labellings.chunks(), "Bounding permutations")
    best, counts = zip(*chunks, strict=True)
    return Bounds(np.concatenate(best), np.array(counts))


def _match(r: np.ndarray, neighbours: np.ndarray, c: np.ndarray) -> np.ndarray:
    """For each row of ``r``, lower bounds on the R^2 of the pairs of some whole partition."""
    n_perms, n_genes = r.shape
    by_gene = np.zeros((n_genes, CHUNK), np.float32)
    by_gene[:, :n_perms] = r.T
    offers = np.zeros(by_gene.shape, np.int32)
    _offer(by_gene.ravel(), neighbours, c, offers.ravel())
    matched = np.empty((n_perms, n_genes // 2))
    scratch = (*np.empty((2, n_genes), np.uint32), np.empty(_BUCKETS, np.uint32))
    _accept(r, neighbours, c, offers, *scratch, np.empty(n_genes, np.bool_), matched)
    return matched


@vector_kernel
def _offer(r: np.ndarray, neighbours: np.ndarray, c: np.ndarray, offers: np.ndarray) -> None:
    """Each gene's pick of a neighbour, as priority bits that end in the neighbour's slot.

    The permutations lie along the vector axis. Strong partners are marked down, because they
    can lead pairs of their own.
    """
    for i in range(len(neighbours)):
        at_i = np.uint64(i * CHUNK)
        for k in range(_TRIED):
            if neighbours[i, k] == i:
                break
            at_j, c_ij = np.uint64(neighbours[i, k] * CHUNK), np.float32(c[i, k])
            inverse = np.float32(1) / max(np.float32(1) - c_ij * c_ij, np.float32(1e-4))
            for p in range(np.uint64(len(r) // len(neighbours))):
                r_i, r_j = r[at_i + p], r[at_j + p]
                residual = r_j - c_ij * r_i
                priority = r_i * r_i + residual * residual * inverse - _THRIFT * r_j * r_j
                bits = np.int32(np.float32(priority).view(np.int32) & ~(_TRIED - 1))
                offers[at_i + p] = max(offers[at_i + p], np.int32(bits | np.int32(k)))


@kernel
def _accept(
    r: np.ndarray,
    neighbours: np.ndarray,
    c: np.ndarray,
    offers: np.ndarray,
    own_offers: np.ndarray,
    ranked: np.ndarray,
    ends: np.ndarray,
    free: np.ndarray,
    matched: np.ndarray,
) -> None:
    n_genes = r.shape[1]
    for p in range(len(r)):
        for bucket in range(_BUCKETS):
            ends[bucket] = 0
        for i in range(n_genes):
            free[i], own_offers[i] = True, offers[i, p]
            ends[own_offers[i] >> _BUCKET_SHIFT] += 1
        for bucket in range(_BUCKETS - 2, -1, -1):
            ends[bucket] += ends[bucket + 1]
        for i in range(n_genes):
            ends[own_offers[i] >> _BUCKET_SHIFT] -= 1
            ranked[ends[own_offers[i] >> _BUCKET_SHIFT]] = i

        count = 0
        for place in range(n_genes // 3 + 1):
            i = ranked[place]
            k = own_offers[i] % _TRIED
            j = neighbours[i, k]
            if free[i] & free[j] & (i != j):
                free[i] = free[j] = False
                matched[p, count] = pair_r2(r[p, i], r[p, j], c[i, k])
                count += 1
        # The rest pair up, strong with weak. A pair is at least as good as either of its genes.
        for place in range(n_genes):
            if count == matched.shape[1]:
                break
            i = ranked[place]
            matched[p, count] = min(r[p, i] * r[p, i], 1.0)
            count += free[i]
