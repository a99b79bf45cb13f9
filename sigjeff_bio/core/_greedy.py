"""The exact greedy partition of one labelling, from shortlists, with a lazy priority queue.

Each gene waits in the queue under its best weaker partner, or under a bound on it. A gene is
looked at again only on reaching the top, and rescanned only when its shortlist cannot decide.
"""

import numpy as np

from . import _queue
from ._correlations import Correlations, exact_c, row_dot
from ._jit import kernel
from ._shortlist import INFLATE, Shortlists, owns, scan_memory, scan_row
from ._statistic import NO_KEY, pair_r2, rank_key, tie_order

_TAKEN = np.float32(2)  # stronger than any gene, so that no gene owns a pair with it
_UNKNOWN = -1  # as a tie order this puts a bound ahead of any pair that it ties with


def greedy_pairs(
    correlations: Correlations,
    r: np.ndarray,
    lists: Shortlists,
    entries: np.ndarray,
    floor: float,
    most: int,
    stop: np.ndarray,
    done: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return up to ``most`` pairs with R^2 >= ``floor``, best first, and their R^2.

    ``entries`` picks this labelling's shortlists, which are overwritten.
    """
    exact, exact_is_square, screen, screen_is_square, error, position = correlations
    size = len(entries)
    pairs, values = np.empty((min(most, size), 2), np.int64), np.empty(min(most, size))
    done[0] = 0
    _search(
        exact, exact_is_square, screen, screen_is_square, np.float32(error), position,
        r, r.astype(np.float32), floor, entries, lists.genes[entries], lists.partners, lists.bounds,
        np.empty(2 * size, np.uint32), *np.empty((3, size), np.int64), np.empty(size),
        np.zeros(len(r), np.float32), np.arange(len(r), dtype=np.uint32), *scan_memory(),
        pairs, values, stop, done,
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
    r: np.ndarray,
    free_r: np.ndarray,
    floor: float,
    entries: np.ndarray,
    genes: np.ndarray,
    partners: np.ndarray,
    bounds: np.ndarray,
    tree: np.ndarray,
    keys: np.ndarray,
    orders: np.ndarray,
    chosen: np.ndarray,
    best_r2: np.ndarray,
    row: np.ndarray,
    columns: np.ndarray,
    flags: np.ndarray,
    flag_words: np.ndarray,
    flagged: np.ndarray,
    pairs: np.ndarray,
    values: np.ndarray,
    stop: np.ndarray,
    done: np.ndarray,
) -> None:
    for k in range(len(entries)):
        keys[k], orders[k] = _bound_key(r[genes[k]], bounds[entries[k], 0]), _UNKNOWN
    _queue.build(tree, keys, orders)

    count, floor_key = 0, rank_key(floor)
    while count < len(values) and keys[tree[1]] >= floor_key and not stop[0]:
        k = int(tree[1])
        i, entry, old_key = np.int64(genes[k]), entries[k], keys[k]
        keys[k] = NO_KEY - k  # distinct, as ties slow the queue
        if free_r[i] != _TAKEN and orders[k] != _UNKNOWN and free_r[chosen[k]] != _TAKEN:
            pairs[count, 0], pairs[count, 1], values[count] = i, chosen[k], best_r2[k]
            free_r[i] = free_r[chosen[k]] = _TAKEN
            done[0] = count = count + 1
        # Try the list as it stands, then a fresh one, and, if many partners tie, every gene.
        for attempt in range(0 if free_r[i] == _TAKEN else 3):
            rest_key = keys[k] = NO_KEY - k
            for slot in range(partners.shape[1] if attempt < 2 else len(r)):
                j = np.int64(partners[entry, slot]) if attempt < 2 else slot
                if j >= 0 and not owns(free_r[i], free_r[j], j > i):
                    continue
                if attempt < 2:
                    rest_key = _bound_key(r[i], bounds[entry, slot])
                    if j < 0 or rest_key < keys[k]:
                        break
                r2 = pair_r2(r[i], r[j], exact_c(exact, exact_is_square, i, j))
                key, order = rank_key(r2), tie_order(position, i, j)
                if key > keys[k] or (key == keys[k] and order < orders[k]):
                    keys[k], orders[k], chosen[k], best_r2[k] = key, order, j, r2
            if rest_key < max(keys[k], floor_key):
                break
            if rest_key < old_key:
                keys[k], orders[k] = rest_key, _UNKNOWN
                break
            if attempt == 0:
                if not screen_is_square:
                    _fill_row(screen, i, free_r, row)
                scan_row(
                    screen[i] if screen_is_square else row, free_r, columns, i, free_r[i], floor,
                    error, np.float32(2), flags, flag_words, flagged,
                    partners[entry], bounds[entry], np.int64(0),
                )  # fmt: skip
        _queue.update(tree, keys, orders, k)


@kernel
def _fill_row(vectors: np.ndarray, i: int, free_r: np.ndarray, row: np.ndarray) -> None:
    for j in range(len(row)):
        if abs(free_r[j]) <= abs(free_r[i]):
            row[j] = row_dot(vectors, i, j)
