"""The exact greedy partition of one labelling, by the nearest-neighbour chain algorithm.

That is from hierarchical clustering (Benzécri 1982; Juan 1982). Here "nearest" is the partner with
the highest R^2, and a pair leaves where two clusters would merge.

The greedy search takes the best pair, removes its genes, and repeats. Two genes that are each
other's best partner are certain to be taken together, as no better pair can claim either of them.
So the pairs can be found in any order: start at a gene, go to its best partner, then to that one's,
until two choose each other. Each step is a better pair than the last, so a chain cannot loop, and
what is left of it stays valid. A pair thus costs about three searches for a partner, however many
genes tie or want the same partner.

A set of copies acts as one gene: its first member that is left.
"""

import math
from typing import NamedTuple

import numpy as np

from .._statistic import pair_r2, rank_key
from ..genes import Genes, exact_c
from ..runtime import aligned_zeros, inlined, kernel
from ._bounds import KeptPartners, is_too_weak, new_kept_partners, start_screening
from ._index import Index
from ._pool import Pool, bound_on_later, leave, new_pool, refill, update_extremes
from ._screening import SearchData, fetch_ranges, screen_partners

_NOBODY = -1


class _State(NamedTuple):
    """Working memory of a search."""

    pool: Pool
    next_member: np.ndarray  # for each set, where in Copies.members the first one left is
    chain: np.ndarray  # a stack of sets, each the best partner of the one before it
    chain_r2: np.ndarray  # of each with the one before it; 0 for the first
    kept: KeptPartners


class _FoundPairs(NamedTuple):
    """The output, with a row for each labelling."""

    pairs: np.ndarray  # labellings x pairs x 2 genes
    r2: np.ndarray  # labellings x pairs
    counts: np.ndarray  # how many pairs of each row are filled; 0 at the start


def greedy_pairs(
    genes: Genes, index: Index, r: np.ndarray, floor: float, stop: np.ndarray, done: np.ndarray
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each labelling, its best pair and all that reach ``floor``, with their R^2, in no order.

    ``r`` is labellings x genes. Each search counts its pairs in its place of ``done``, which
    starts at 0, and gives up once ``stop[0]`` is set.
    """
    n_sets, shape = len(index.signs), (len(r), len(genes) // 2)
    r = r.take(index.copies.leaders, axis=1)
    state = _State(
        pool=new_pool(index),
        next_member=np.empty(n_sets, np.int64),
        chain=np.empty(n_sets, np.int64),
        chain_r2=np.empty(n_sets),
        kept=new_kept_partners(n_sets, index.ranges.low.shape[1]),
    )
    found = _FoundPairs(aligned_zeros((*shape, 2), np.int64), aligned_zeros(shape, float), done)
    data = SearchData(genes.correlations, index)
    _search_each(data, r, floor, state, found, stop)
    return [(pairs[:count], r2[:count].copy()) for pairs, r2, count in zip(*found, strict=True)]


@kernel
def _search_each(
    data: SearchData,
    labellings: np.ndarray,
    floor: float,
    state: _State,
    found: _FoundPairs,
    stop: np.ndarray,
) -> None:
    """Write to ``found`` each labelling's best pair, and all pairs whose R^2 reaches ``floor``.

    ``labellings`` has a row of each set's r. Chains start at about the strongest gene until it has
    left, and so on down. A gene leaves when it is paired, or has no partner that reaches ``least``.
    That is ``floor``, or the best pair so far if that is less. It never falls, so no gene leaves
    too early. ``state`` is overwritten, and the search gives up once ``stop[0]`` is set.
    """
    index, pool, chain, chain_r2 = data.approximate, state.pool, state.chain, state.chain_r2
    for row, r in enumerate(labellings):
        refill(pool, index, r)
        for i in range(len(r)):
            state.next_member[i] = index.copies.ends[i - 1] if i else 0
        least, length, ahead = 0.0, 0, 0
        for place, front in enumerate(pool.order):
            if math.isnan(pool.r[front]):
                continue
            strongest = bound_on_later(pool.r[front])
            if is_too_weak(strongest, index.largest_c[front], least):
                leave(pool, index, np.int64(front))
                continue
            ahead = _fetch_next(index, pool, max(ahead, place) + 1, strongest, least)
            while not (math.isnan(pool.r[front]) or stop[0]):
                if length == 0:
                    chain[0], chain_r2[0], length = front, 0.0, 1
                i = chain[length - 1]
                needed = max(least, chain_r2[length - 1])
                j, r2 = _best_partner(data, state, r, i, strongest, needed)
                if j == _NOBODY:
                    leave(pool, index, i)
                    length -= 1
                elif j == i or (length > 1 and j == chain[length - 2]):
                    count = found.counts[row]
                    found.pairs[row, count, 0] = _take(index, state, i)
                    found.pairs[row, count, 1] = _take(index, state, j)
                    found.r2[row, count], found.counts[row] = r2, count + 1
                    length -= 1 if j == i else 2
                    least = max(least, min(r2, floor))
                else:
                    chain[length], chain_r2[length] = j, r2
                    length += 1
                    fetch_ranges(index, j)


@inlined
def _fetch_next(index: Index, pool: Pool, place: int, strongest: np.float32, least: float) -> int:
    """Fetch the ranges of the next gene that may need a search, and return its place.

    It is sought in ``pool.order`` from ``place`` on, by the present ``strongest`` and ``least``.
    """
    while place < len(pool.order):
        gene = pool.order[place]
        if not is_too_weak(strongest, index.largest_c[gene], least):
            fetch_ranges(index, np.int64(gene))
            break
        place += 1
    return place


@inlined
def _take(index: Index, state: _State, i: int) -> int:
    """Use up the next member of set ``i``, and return that gene. An empty set leaves the pool."""
    gene = index.copies.members[state.next_member[i]]
    state.next_member[i] += 1
    if state.next_member[i] == index.copies.ends[i]:
        leave(state.pool, index, i)
    return gene


@inlined
def _best_partner(
    data: SearchData, state: _State, r: np.ndarray, i: int, strongest: np.float32, least: float
) -> tuple[int, float]:
    """The best partner of set ``i`` and their R^2; _NOBODY if none ties with or beats ``least``.

    The partners that pass the screening are scored in float64. The best may be ``i`` itself, if it
    has two members left. ``r`` holds each set's correlation with the labelling, and
    ``strongest`` is a bound on the |r| of those that are left.
    """
    kept, (_, leaders, members, ends) = state.kept, data.approximate.copies
    update_extremes(state.pool, data.approximate)
    screen = start_screening(state.pool.r[i], least)
    screen = screen_partners(data, state.pool, kept, i, strongest, screen)
    has_copy = screen.min_gain == 0 and state.next_member[i] + 1 < ends[i]  # which gains nothing
    if screen.n_kept == 0 and not has_copy:
        return _NOBODY, 0.0

    # With gene i fixed, the pair with the lower positions is the one with the lower partner.
    best, best_r2, best_key, best_member = _NOBODY, 0.0, rank_key(least), len(members)
    highest = 0.0
    for k in range(screen.n_kept + has_copy):
        if k == screen.n_kept:
            j, c, member = i, 1.0, members[state.next_member[i] + 1]
        elif kept.max_gain[k] >= screen.min_gain:
            j = kept.genes[k]
            c = exact_c(data.correlations, leaders[i], leaders[j])
            member = members[state.next_member[j]]
        else:
            continue
        r2 = pair_r2(r[i], r[j], c)
        if r2 <= highest and member > best_member:  # spares most of a mass of ties their keys
            continue
        key, highest = rank_key(r2), max(highest, r2)
        if key > best_key or (key == best_key and member < best_member):
            best, best_r2, best_key, best_member = j, r2, key, member
    return best, best_r2
