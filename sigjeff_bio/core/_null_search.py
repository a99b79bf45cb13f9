"""Repeat the exact search under permuted labels, down to a floor.

With gene i the stronger, a partner adds at most (|r_j| + |c| |r_i|)^2 / (1 - c^2). So a pair
that reaches the floor has a large |c|, and is among the neighbours, or has two large |r|, and
is in a small product of this permutation's strongest genes. No other pair is ever scored.
"""

import math
from typing import NamedTuple

import numpy as np

from ._correlations import Correlations
from ._genes import Genes
from ._greedy import greedy_pairs
from ._jit import kernel
from ._neighbours import LEVELS, Neighbours
from ._shortlist import INFLATE, Shortlists, scan_memory, scan_row

_BLOCK = 128  # genes whose far partners share a product


class Task(NamedTuple):
    chunk: slice
    floors: np.ndarray  # for each permutation, one to try and one that is sure to yield a pair
    stop: np.ndarray


def search_chunk(genes: Genes, neighbours: Neighbours, task: Task) -> list[np.ndarray]:
    """One task: for each permutation, the R^2 of the greedy pairs that reach its floor."""
    correlations, n_genes = genes.correlations, len(genes)
    error, done = np.float32(correlations.error), np.zeros(1, np.int64)
    lists, weakest = Shortlists.empty(n_genes, correlations), np.empty(n_genes, np.float32)
    near_r, columns = np.empty(n_genes, np.float32), np.arange(n_genes, dtype=np.uint32)
    memory, (_, _, screen, is_square, _, _) = scan_memory(), correlations

    def search(r: np.ndarray, floor: float) -> np.ndarray:
        r32 = r.astype(np.float32)
        used = _scan_near(
            screen, is_square, columns, r32, floor, error,
            *neighbours, *lists, weakest, near_r, *memory,
        )  # fmt: skip
        _add_far(correlations, neighbours, r32, floor, lists, weakest[:used], memory)
        entries = np.flatnonzero(lists.sizes[:used])
        return greedy_pairs(correlations, r, lists, entries, floor, n_genes // 2, task.stop, done)[
            1
        ]

    found = []
    for r, (hopeful, sure) in zip(genes.permuted_r(task.chunk), task.floors, strict=True):
        if task.stop[0]:
            break
        values = search(r, hopeful)
        found.append(values if len(values) else search(r, sure))
    return found


@kernel
def _scan_near(
    screen: np.ndarray,
    is_square: bool,
    columns: np.ndarray,
    r: np.ndarray,
    floor: float,
    error: np.float32,
    near_genes: np.ndarray,
    near_c: np.ndarray,
    reach: np.ndarray,
    lowest_level: np.ndarray,
    strength_scale: np.ndarray,
    genes: np.ndarray,
    sizes: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    weakest: np.ndarray,
    near_r: np.ndarray,
    flags: np.ndarray,
    flag_words: np.ndarray,
    flagged: np.ndarray,
) -> int:
    """List each gene's neighbours, and note the ``weakest`` other partner that could count."""
    used, usual_last = 0, 0.0
    for gene in range(len(r)):
        if r[gene] * r[gene] < floor * strength_scale[gene]:
            continue
        strength = np.float64(abs(r[gene])) * INFLATE
        least_c = 1 - 2 * strength * strength / floor if floor > 0 else 0.0
        level = int(max(least_c * LEVELS - 1e-3, 0.0))
        count = reach[gene, max(level, lowest_level[gene])]
        has_far = level < lowest_level[gene]
        if count == 0 and not has_far:
            continue
        size, whole_row = np.int64(0), has_far and is_square
        if whole_row:  # it is at hand, and quickest read in order
            c_j, r_j, genes_j, has_far = screen[gene], r, columns, False
            if usual_last > floor - strength * strength:
                # Start from an end mark, so that weak partners are not listed and pushed off.
                size = bounds.shape[1]
                for slot in range(size):
                    partners[used, slot], bounds[used, slot] = -1, usual_last
        else:
            for k in range(count):
                near_r[k] = r[near_genes[gene, k]]
            c_j, r_j, genes_j = near_c[gene, :count], near_r, near_genes[gene]
        size = scan_row(
            c_j, r_j, genes_j, gene, r[gene], floor, error,
            np.float32(2), flags, flag_words, flagged, partners[used], bounds[used], size,
        )  # fmt: skip
        if whole_row and size >= bounds.shape[1]:
            usual_last += 0.1 * (0.85 * bounds[used, -1] - usual_last)
        weakest[used] = np.inf
        if has_far:
            c = lowest_level[gene] / LEVELS
            gain = bounds[used, -1] if size >= bounds.shape[1] else floor - strength * strength
            needed = math.sqrt(max(gain, 0.0) * (1 - c * c)) / INFLATE**2 - c * strength
            weakest[used] = needed if needed <= strength else np.inf
        genes[used], sizes[used] = gene, size
        used += size > 0 or has_far
    return used


def _add_far(
    correlations: Correlations,
    neighbours: Neighbours,
    r: np.ndarray,
    floor: float,
    lists: Shortlists,
    weakest: np.ndarray,
    memory: tuple[np.ndarray, ...],
) -> None:
    entries = np.flatnonzero(weakest < np.inf)
    if not len(entries):
        return
    entries = entries[weakest[entries].argsort()]
    strength = np.abs(r)
    strong = np.flatnonzero(strength >= weakest[entries[0]])
    strong = strong[(-strength[strong]).argsort()].astype(np.uint32)
    ascending = -strength[strong]
    starts = ascending.searchsorted(-strength[lists.genes[entries]], "left")
    stops = ascending.searchsorted(-weakest[entries], "right")

    screen = correlations.screen
    fixed = (strong, r[strong], r, floor, np.float32(correlations.error), neighbours.lowest_level)
    vectors = screen.take(strong, axis=0)
    start = 0
    while start < len(entries):
        # A block ends where its genes need far fewer columns than its first, to waste little.
        similar = np.count_nonzero(stops[start : start + _BLOCK] >= 0.6 * stops[start])
        block = slice(start, start + max(int(similar), 16))
        first = starts[block].min()
        c = screen[lists.genes[entries[block]]] @ vectors[first : stops[start]].T
        spans = (entries[block], starts[block], stops[block])
        _scan_far(c, first, *spans, *fixed, *lists, *memory)
        start = block.stop


@kernel
def _scan_far(
    c: np.ndarray,
    first: int,
    entries: np.ndarray,
    starts: np.ndarray,
    stops: np.ndarray,
    strong: np.ndarray,
    strong_r: np.ndarray,
    r: np.ndarray,
    floor: float,
    error: np.float32,
    lowest_level: np.ndarray,
    genes: np.ndarray,
    sizes: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    flags: np.ndarray,
    flag_words: np.ndarray,
    flagged: np.ndarray,
) -> None:
    """``c`` has a row for each entry and a column from ``strong[first]`` on."""
    for k in range(len(entries)):
        entry, start, stop = entries[k], starts[k], stops[k]
        if stop <= start:
            continue
        gene = genes[entry]
        listed_c = np.float32(lowest_level[gene] / LEVELS + 2 * error)  # neighbours are done
        sizes[entry] = scan_row(
            c[k, start - first : stop - first], strong_r[start:], strong[start:],
            gene, r[gene], floor, error, listed_c,
            flags, flag_words, flagged, partners[entry], bounds[entry], sizes[entry],
        )  # fmt: skip
