"""A priority queue as a winner tree: one item's key changes in a fixed number of steps.

Node 1 is the root, node k has children 2k and 2k + 1, and item g's leaf is node n + g. Each
node holds the item that wins below it: the larger key, or of equal keys the lower tie order.
"""

import numpy as np

from ._jit import inlined, kernel


@inlined
def _beats(keys: np.ndarray, orders: np.ndarray, a: int, b: int) -> bool:
    return orders[a] < orders[b] if keys[a] == keys[b] else keys[a] > keys[b]


@kernel
def build(tree: np.ndarray, keys: np.ndarray, orders: np.ndarray) -> None:
    for item in range(len(keys)):
        tree[len(keys) + item] = item
    for node in range(len(keys) - 1, 0, -1):
        left, right = tree[2 * node], tree[2 * node + 1]
        tree[node] = right if _beats(keys, orders, right, left) else left


@kernel
def update(tree: np.ndarray, keys: np.ndarray, orders: np.ndarray, item: int) -> None:
    """Replay the matches above ``item`` after its key has changed."""
    one = np.uint64(1)
    node, winner, key = np.uint64(len(keys) + item), np.uint32(item), keys[item]
    while node > one:
        rival = tree[node ^ one]
        rival_key = keys[rival]
        if rival_key == key and orders[rival] < orders[winner]:
            winner = rival
        # Arithmetic, as a branch here would be mispredicted half of the time.
        winner = np.uint32(winner ^ ((winner ^ rival) & -np.int64(rival_key > key)))
        key = max(key, rival_key)
        node >>= one
        tree[node] = winner
