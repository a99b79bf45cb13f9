"""Gene-gene correlations on demand: exact for decisions, float32 for screening."""

from typing import NamedTuple

import numpy as np

from ._jit import kernel, vector_kernel
from ._slices import slices

FLOAT32_EPS = 2.0**-24
_TILE_ROWS = 256
_TILE_VALUES = 2**25


class Correlations(NamedTuple):
    """Either array holds one row a gene: its unit vector or, if square, its correlations."""

    exact: np.ndarray
    exact_is_square: bool
    screen: np.ndarray
    screen_is_square: bool
    error: float  # bounds |screened c - exact c|, and the screen's own rounding
    position: np.ndarray  # each row's place in the user's matrix, which breaks ties


def tile_rows(n_genes: int) -> list[slice]:
    """Split the genes into runs whose correlations with all genes fit a tile."""
    height = max(16, min(_TILE_ROWS, _TILE_VALUES // n_genes))
    return slices(n_genes, height)


def tile(correlations: Correlations, rows: slice, columns: slice) -> np.ndarray:
    """Screening correlations of ``rows`` with ``columns``."""
    screen = correlations.screen
    if correlations.screen_is_square:
        return np.ascontiguousarray(screen[rows, columns])
    return screen[rows] @ screen[columns].T


@vector_kernel
def row_dot(vectors: np.ndarray, i: int, j: int) -> float:
    total = vectors.dtype.type(0)
    for k in range(vectors.shape[1]):
        total += vectors[i, k] * vectors[j, k]
    return total


@kernel
def exact_c(exact: np.ndarray, is_square: bool, i: int, j: int) -> float:
    return exact[i, j] if is_square else row_dot(exact, i, j)


def pair_correlations(
    correlations: Correlations, first: np.ndarray, second: np.ndarray
) -> np.ndarray:
    """Exact correlations of ``first[k]`` with ``second[k]``."""
    genes = (np.ascontiguousarray(side, dtype=np.int64) for side in (first, second))
    result = np.empty(len(first))
    _pair_correlations(correlations.exact, correlations.exact_is_square, *genes, result)
    return result


@kernel
def _pair_correlations(
    exact: np.ndarray, is_square: bool, first: np.ndarray, second: np.ndarray, result: np.ndarray
) -> None:
    for k in range(len(first)):
        result[k] = exact_c(exact, is_square, first[k], second[k])
