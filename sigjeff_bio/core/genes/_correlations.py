"""The exact correlation of any two genes, on demand."""

from typing import NamedTuple

import numpy as np

from ..runtime import inlined, kernel, vector_kernel


class Correlations(NamedTuple):
    """``values`` has a float64 row for each gene: its unit vector, or all its correlations."""

    values: np.ndarray
    is_square: bool


@vector_kernel
def _row_dot(vectors: np.ndarray, i: int, j: int) -> float:
    """The dot product of rows ``i`` and ``j``, in their own precision."""
    total = vectors.dtype.type(0)
    for k in range(vectors.shape[1]):
        total += vectors[i, k] * vectors[j, k]
    return total


@inlined
def exact_c(correlations: Correlations, i: int, j: int) -> float:
    """The correlation of genes ``i`` and ``j``. Swapping them changes no bit of it."""
    values = correlations.values
    return values[i, j] if correlations.is_square else _row_dot(values, i, j)


def pair_correlations(
    correlations: Correlations, first: np.ndarray, second: np.ndarray
) -> np.ndarray:
    """The correlations of ``first[k]`` with ``second[k]``."""
    result = np.empty(len(first))
    _fill_correlations(correlations, np.column_stack([first, second]), result)
    return result


@kernel
def _fill_correlations(correlations: Correlations, pairs: np.ndarray, result: np.ndarray) -> None:
    """Write the correlation of the two genes in each row of ``pairs`` to ``result``."""
    for k in range(len(pairs)):
        result[k] = exact_c(correlations, pairs[k, 0], pairs[k, 1])
