"""The paper's fast partition: greedy within a window that slides down the genes by |t|."""

import numpy as np

from ._correlations import Correlations, exact_c
from ._jit import kernel
from ._statistic import NO_KEY, pair_r2, rank_key, rank_keys, tie_order


def window_pairs(
    correlations: Correlations, r: np.ndarray, window: int, stop: np.ndarray, done: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairs in the order of their promotion, and their R^2."""
    waiting = np.lexsort((correlations.position, -rank_keys(r * r)))
    exact, is_square, _, _, _, position = correlations
    pairs, values = np.zeros((len(r) // 2, 2), np.int64), np.zeros(len(r) // 2)
    state = (*np.zeros((4, len(r)), np.int64), np.zeros(len(r)), np.zeros(len(r), np.bool_))
    _slide(exact, is_square, position, r, waiting, window, *state, pairs, values, stop, done)
    return pairs, values


@kernel
def _slide(
    exact: np.ndarray,
    is_square: bool,
    position: np.ndarray,
    r: np.ndarray,
    waiting: np.ndarray,
    window: int,
    members: np.ndarray,
    keys: np.ndarray,
    orders: np.ndarray,
    partner: np.ndarray,
    best_r2: np.ndarray,
    taken: np.ndarray,
    pairs: np.ndarray,
    values: np.ndarray,
    stop: np.ndarray,
    done: np.ndarray,
) -> None:
    # Each gene in the window remembers its best partner among later arrivals. If that partner
    # leaves, the old key still bounds the new one, so the gene waits until it is on top.
    size = arrived = 0

    def offer(i: int, j: int) -> None:
        r2 = pair_r2(r[i], r[j], exact_c(exact, is_square, j, i))
        if r2 > best_r2[i] - 1e-9:
            key, order = rank_key(r2), tie_order(position, i, j)
            if key > keys[i] or (key == keys[i] and order < orders[i]):
                keys[i], orders[i], best_r2[i], partner[i] = key, order, r2, j

    for count in range(len(values)):
        while size < window and arrived < len(r) and not stop[0]:
            newcomer = waiting[arrived]
            keys[newcomer], best_r2[newcomer] = NO_KEY, -1.0
            for slot in range(size):
                offer(members[slot], newcomer)
            members[size] = newcomer
            size, arrived = size + 1, arrived + 1
        if stop[0]:
            break
        while True:
            top_slot, top = 0, members[0]
            for slot in range(1, size):
                i = members[slot]
                if keys[i] > keys[top] or (keys[i] == keys[top] and orders[i] < orders[top]):
                    top_slot, top = slot, i
            if not taken[partner[top]]:
                break
            keys[top], best_r2[top] = NO_KEY, -1.0
            for slot in range(top_slot + 1, size):
                offer(top, members[slot])
        pairs[count, 0], pairs[count, 1], values[count] = top, partner[top], best_r2[top]
        taken[top] = taken[partner[top]] = True
        kept = 0
        for slot in range(size):
            members[kept] = members[slot]
            kept += not taken[members[slot]]
        size = kept
        done[0] = count + 1
