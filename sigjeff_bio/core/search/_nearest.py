"""Each gene's k most correlated genes, exactly: by |c|, with ties going to the lower position."""

from typing import NamedTuple

import numpy as np

from ..genes import Copies, Correlations, Genes, exact_c
from ..runtime import Runner, inlined, kernel, slices
from ._index import Index
from ._tiles import BYTE_ONE

_STEPS = 2.0**36  # |c| is compared on a grid so fine that only rounding error is merged into ties
_SETS_PER_TASK = 128


class _Nearest(NamedTuple):
    """For each set of copies, the k + 1 genes nearest to it, its own included; nearest first."""

    genes: np.ndarray  # sets x (k + 1)
    keys: np.ndarray  # their |c| times _STEPS; -1 for an empty place


def nearest_pairs(genes: Genes, index: Index, k: int, runner: Runner) -> np.ndarray:
    """A row for each gene and each of its ``k`` nearest others. There must be more than ``k``."""
    shape = len(index.copies.leaders), k + 1
    nearest = _Nearest(np.zeros(shape, np.int64), np.full(shape, -1, np.int64))

    def fill(sets: slice) -> None:
        largest = index.ranges.largest(sets)
        order = np.argsort(-largest, axis=1, kind="stable")
        _fill(genes.correlations, index, sets.start, largest, order, nearest)

    list(runner.map(fill, slices(shape[0], _SETS_PER_TASK), "Finding neighbours"))
    others, own = nearest.genes[index.copies.set_of], np.arange(len(genes))
    wanted = others != own[:, None]
    wanted[wanted.all(axis=1), -1] = False  # a late copy is not among its own set's first
    return np.column_stack([np.repeat(own, k), others[wanted]])


@kernel
def _fill(
    correlations: Correlations,
    index: Index,
    start: int,
    largest: np.ndarray,
    order: np.ndarray,
    nearest: _Nearest,
) -> None:
    """Write to ``nearest``, which starts empty, the rows of some sets from ``start`` on.

    ``largest`` is those sets x clusters: the largest |c| in bytes. The clusters are read in its
    descending ``order``, with exact ``correlations``, until no later one can be near enough.
    """
    copies, leaders, size = index.copies, index.copies.leaders, index.cluster_size
    for row in range(len(order)):
        i = start + row
        _offer(copies, i, 1.0, nearest.genes[i], nearest.keys[i])
        for cluster in order[row]:
            if (largest[row, cluster] / BYTE_ONE + index.byte_error) * _STEPS < nearest.keys[i, -1]:
                break
            for j in range(cluster * size, min((cluster + 1) * size, len(leaders))):
                if j != i:
                    c = exact_c(correlations, leaders[i], leaders[j])
                    _offer(copies, j, c, nearest.genes[i], nearest.keys[i])


@inlined
def _offer(copies: Copies, j: int, c: float, genes: np.ndarray, keys: np.ndarray) -> None:
    """Insert the members of set ``j`` into one row of ``_Nearest``: its ``genes`` and ``keys``.

    ``c`` is the correlation of ``j`` with the row's own set. The farthest genes drop off the end.
    """
    key = np.int64(np.rint(abs(c) * _STEPS))
    for member in range(copies.ends[j - 1] if j else 0, copies.ends[j]):
        gene, place = copies.members[member], len(keys)
        while place and (
            keys[place - 1] < key or (keys[place - 1] == key and genes[place - 1] > gene)
        ):
            place -= 1
            if place + 1 < len(keys):
                genes[place + 1], keys[place + 1] = genes[place], keys[place]
        if place == len(keys):
            return
        genes[place], keys[place] = gene, key
