"""A pair's statistic from three correlations, and what counts as equal up to rounding."""

import math

import numpy as np

from .runtime import kernel

COLLINEAR = 1e-10  # 1 - c^2 under this: two copies of one gene, give or take float32 storage
PERFECT = 1e-12  # 1 - R^2 under this: no spread within the classes
NO_KEY = -(2**40)  # under the key of any pair
# Rounding moves a fit by about the same angle whatever its R^2, so ties are measured in angles.
_RANK_STEPS = 2.0**34  # keys to a radian, roughly: a step is 6e-11
_TIE_ANGLE = 1e-10
KEY_WIDTH = 4e-10  # values of R^2 that share a key differ by less than this times their R
_C_ROUNDING = 2e-15  # the error of a float64 correlation


@kernel
def pair_r2(r_i: float, r_j: float, c: float) -> float:
    """R^2 of the response on two genes with correlations r_i and r_j to it, and c to each other.

    Collinear genes score as the stronger one alone, and a fit that is perfect up to rounding as 1.
    """
    strong, weak = (r_i, r_j) if abs(r_i) >= abs(r_j) else (r_j, r_i)
    independent = (1.0 - c) * (1.0 + c)
    inverse = 0.0 if independent < COLLINEAR else 1.0 / independent
    r2 = strong * strong + (weak - c * strong) ** 2 * inverse
    # Rounding in c reaches R^2 magnified by 1 / (1 - c^2).
    return 1.0 if r2 > 1.0 - PERFECT - _C_ROUNDING * inverse else r2


@kernel
def fill_r2(
    r: np.ndarray, first: np.ndarray, second: np.ndarray, c: np.ndarray, out: np.ndarray
) -> None:
    """Write to ``out``, labellings x pairs, the R^2 of fixed pairs under each labelling.

    ``r`` is labellings x genes: their correlations. Pair k has the genes ``first[k]`` and
    ``second[k]``, whose correlation is ``c[k]``.
    """
    for row in range(len(r)):
        for k in range(len(c)):
            out[row, k] = pair_r2(r[row, first[k]], r[row, second[k]], c[k])


@kernel
def rank_key(r2: float) -> int:
    """A whole number that rises with ``r2``, on a grid so fine that it merges only rounding error.

    With R = sin(a), the key goes as sin(a) - cos(a), whose slope in the angle a is 1 to 1.42.
    """
    r2 = 1.0 if r2 > 1.0 - PERFECT else max(r2, 0.0)
    return int(np.rint((math.sqrt(r2) - math.sqrt(1.0 - r2)) * _RANK_STEPS))


@kernel
def tie_order(i: int, j: int, n_genes: int) -> int:
    """Order pairs of equal key: that with the lower genes, ``i`` and ``j`` of ``n_genes``, wins."""
    return min(i, j) * n_genes + max(i, j)


def rank_keys(r2: np.ndarray) -> np.ndarray:
    """``rank_key`` of each value."""
    r2 = np.where(r2 > 1.0 - PERFECT, 1.0, r2)
    return np.rint((np.sqrt(r2) - np.sqrt(1.0 - r2)) * _RANK_STEPS)


def tie_band(r2: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest values that equal ``r2`` up to rounding."""
    width = 2 * _TIE_ANGLE * np.sqrt(r2 * (1.0 - r2)) + 1e-14 * r2 + _TIE_ANGLE**2
    return r2 - width, r2 + width


def single_r2(r: np.ndarray) -> np.ndarray:
    """R^2 of the response on one gene."""
    return np.where(r * r > 1.0 - PERFECT, 1.0, r * r)


def odds(r2: np.ndarray) -> np.ndarray:
    """R^2 / (1 - R^2), which is the Mahalanobis statistic but for a constant of the design."""
    with np.errstate(divide="ignore"):
        return r2 / (1.0 - r2)


def mean_ranks(values: np.ndarray) -> np.ndarray:
    """From 1 up, with ties sharing theirs. SciPy has this too, but takes long to import."""
    _, kind, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[kind]


def count_at_least(values: np.ndarray, cutoffs: np.ndarray) -> np.ndarray:
    """How many of ``values`` reach each cut-off."""
    return values.size - np.searchsorted(np.sort(values, axis=None), cutoffs, side="left")
