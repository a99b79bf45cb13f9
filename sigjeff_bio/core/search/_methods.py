"""One entrance to the three searches."""

from typing import TypeAlias

import numpy as np

from ..genes import Genes
from ._chains import greedy_pairs
from ._index import Index
from ._listed import Listed, listed_pairs
from ._window import window_pairs

Method: TypeAlias = Index | Listed | int  # all pairs, some pairs, or the width of the window


def find_pairs(
    genes: Genes, method: Method, r: np.ndarray, floor: float, stop: np.ndarray, done: np.ndarray
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each labelling, at least its best pair and all that reach ``floor``, with their R^2.

    The arguments are those of ``greedy_pairs``.
    """
    if isinstance(method, Index):
        return greedy_pairs(genes, method, r, floor, stop, done)
    if isinstance(method, Listed):
        return [listed_pairs(method, row, floor) for row in r]
    # A later window can hold a better pair than an earlier one, so there is no stopping early.
    return [window_pairs(genes, row, method, stop, done) for row in r]
