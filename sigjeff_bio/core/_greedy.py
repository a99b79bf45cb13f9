"""The exact greedy partition of one labelling, with a lazy priority queue.

Each gene waits in the queue under its best weaker partner, or under a bound on it. A gene is
looked at again only on reaching the top, and rescanned only when its shortlist cannot decide.
"""

import numpy as np

from . import _queue
from ._correlations import Correlations, exact_c
from ._jit import kernel
from ._neighbours import SORT_SLACK, Neighbours
from ._rescan import BUCKETS, TAKEN, rescan, sort_by_strength
from ._shortlist import INFLATE, WIDTH, Shortlists, gain_bound, owns
from ._statistic import NO_KEY, pair_r2, rank_key, tie_order

_UNKNOWN = -1  # as a tie order this puts a bound ahead of any pair that it ties with
_LOOK_AHEAD = 0.7  # a rescan skips partners under this share of the gene's current bound


class GreedySearch:
    """Working memory for partitioning one labelling after another."""

    def __init__(self, correlations: Correlations, neighbours: Neighbours, lists: Shortlists):
        n_genes = len(correlations.position)
        exact, exact_is_square, screen, screen_is_square, error, position = correlations
        self._data = (exact, exact_is_square, screen, screen_is_square, np.float32(error), position)
        self._lists = (*neighbours, *lists)
        # Without neighbours the lists come filled; with them they start from a bound.
        self._ceilings = np.abs(neighbours.c[:, :1]).ravel() + SORT_SLACK
        self._work = (
            np.empty(n_genes, np.uint32),
            np.empty(BUCKETS, np.uint32),
            np.empty(2 * n_genes, np.uint32),
            np.empty((3, n_genes), np.int64),
            np.empty(n_genes),
            np.empty(neighbours.c.shape[1], np.float32),
        )

    def run(
        self, r: np.ndarray, floor: float, most: int, stop: np.ndarray, done: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the best pairs and their R^2: ``most``, or up to the first under ``floor``."""
        pairs, values = np.empty((most, 2), np.int64), np.empty(most)
        done[0] = 0
        _search(
            *self._data, *self._lists, self._ceilings, *self._work,
            r, r.astype(np.float32), floor, pairs, values, stop, done,
        )  # fmt: skip
        return pairs[: done[0]], values[: done[0]]


@kernel
def _bound_key(r_i: float, gain: np.float32) -> int:
    return NO_KEY if gain < 0 else rank_key(r_i * r_i + INFLATE * gain) + 1


@kernel
def _search(
    exact: np.ndarray,
    exact_is_square: bool,
    screen: np.ndarray,
    screen_is_square: bool,
    error: np.float32,
    position: np.ndarray,
    near_genes: np.ndarray,
    near_c: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    ceilings: np.ndarray,
    by_strength: np.ndarray,
    starts: np.ndarray,
    tree: np.ndarray,
    state: np.ndarray,
    best_r2: np.ndarray,
    scratch: np.ndarray,
    r: np.ndarray,
    free_r: np.ndarray,
    floor: float,
    pairs: np.ndarray,
    values: np.ndarray,
    stop: np.ndarray,
    done: np.ndarray,
) -> None:
    keys, orders, chosen = state[0], state[1], state[2]
    scale = sort_by_strength(free_r, by_strength, starts)
    for i in range(len(r)):
        if len(ceilings):
            size = abs(free_r[i])
            partners[i, 0], bounds[i, 0] = -1, gain_bound(-ceilings[i], size, size, error)
        keys[i], orders[i] = _bound_key(r[i], bounds[i, 0]), _UNKNOWN
    _queue.build(tree, keys, orders)

    count = 0
    while count < len(values) and not stop[0]:
        i = np.int64(tree[1])
        if orders[i] != _UNKNOWN and free_r[chosen[i]] != TAKEN:
            pairs[count, 0], pairs[count, 1], values[count] = i, chosen[i], best_r2[i]
            for side in range(2):
                gene = pairs[count, side]
                free_r[gene], keys[gene] = TAKEN, NO_KEY - gene
                _queue.update(tree, keys, orders, gene)
            count += 1
            done[0] = count
            if best_r2[i] < floor:
                return
            continue

        # Try the list as it stands, then a fresh one, and, if many partners tie, every gene.
        old_key = keys[i]
        for attempt in range(3):
            keys[i], rest_key, rest_gain = NO_KEY, NO_KEY, np.float32(0)
            for slot in range(WIDTH if attempt < 2 else len(r)):
                j = np.int64(partners[i, slot]) if attempt < 2 else slot
                if j >= 0 and not owns(free_r[i], free_r[j], j > i):
                    continue
                if attempt < 2:
                    rest_gain = bounds[i, slot]
                    rest_key = _bound_key(r[i], rest_gain)
                    if j < 0 or rest_key < keys[i]:
                        break
                r2 = pair_r2(r[i], r[j], exact_c(exact, exact_is_square, i, j))
                key, order = rank_key(r2), tie_order(position, i, j)
                if key > keys[i] or (key == keys[i] and order < orders[i]):
                    keys[i], orders[i], chosen[i], best_r2[i] = key, order, j, r2
            if rest_key < keys[i]:
                break
            if rest_key < old_key:
                keys[i], orders[i] = rest_key, _UNKNOWN
                break
            if attempt == 0:
                least = np.float32(_LOOK_AHEAD * min(rest_gain, 1) if len(ceilings) else 0)
                rescan(
                    screen, screen_is_square, error, near_genes, near_c, free_r,
                    by_strength, starts, scale, i, least, partners, bounds, scratch,
                )  # fmt: skip
        _queue.update(tree, keys, orders, i)
