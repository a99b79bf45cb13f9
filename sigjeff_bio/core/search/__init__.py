"""The search: split the genes into disjoint pairs, best first, under one labelling.

``build_index`` does the work that all labellings share. ``greedy_pairs`` is then the exact search,
and ``window_pairs`` the paper's approximate one. ``partition`` runs either on the real labels.
"""

from ._chains import greedy_pairs
from ._index import Index, build_index, index_bytes
from ._partition import Partition, partition
from ._window import window_pairs

__all__ = [
    "Index",
    "Partition",
    "build_index",
    "greedy_pairs",
    "index_bytes",
    "partition",
    "window_pairs",
]
