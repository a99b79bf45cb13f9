"""The exact correlation of any two genes, on demand."""

from typing import NamedTuple

import numpy as np

from ..runtime import inlined, kernel, vector_kernel

_MOST_SPIKES = 8
_FEW_SAMPLES = 32  # up to here a whole dot product is as quick


class Correlations(NamedTuple):
    """``values`` has a float64 row for each gene: its unit vector, or all its correlations.

    A rare gene has one value in all samples but a few, its spikes. Such genes tie in masses, so a
    search needs very many of their correlations. As the other gene is centred, the usual value
    adds nothing to a dot product, and the spikes alone give it.
    """

    values: np.ndarray
    is_square: bool
    n_spikes: np.ndarray  # above _MOST_SPIKES if the gene is not rare
    spike_samples: np.ndarray
    spike_heights: np.ndarray  # above the usual value


def correlations_from(values: np.ndarray, is_square: bool) -> Correlations:
    shape = len(values), _MOST_SPIKES
    n_spikes = np.full(len(values), _MOST_SPIKES + 1, np.uint8)
    result = Correlations(values, is_square, n_spikes, np.empty(shape, np.uint32), np.empty(shape))
    if not is_square and values.shape[1] > _FEW_SAMPLES:
        # If a gene is rare, its usual value is in more than half of these first samples.
        _find_spikes(result, np.median(values[:, : 2 * _MOST_SPIKES + 1], axis=1))
    return result


@kernel
def _find_spikes(correlations: Correlations, usual: np.ndarray) -> None:
    """Note where each gene's vector differs from its ``usual`` value, until that is too often."""
    values, _, n_spikes, samples, heights = correlations
    for i in range(len(values)):
        n_spikes[i] = 0
        for sample, value in enumerate(values[i]):
            if value != usual[i]:
                n_spikes[i] += 1
                if n_spikes[i] > _MOST_SPIKES:
                    break
                samples[i, n_spikes[i] - 1], heights[i, n_spikes[i] - 1] = sample, value - usual[i]


@vector_kernel
def _dot(u: np.ndarray, v: np.ndarray) -> float:
    """The dot product of two rows."""
    total = 0.0
    for k in range(len(u)):
        total += u[k] * v[k]
    return total


@inlined
def exact_c(correlations: Correlations, i: int, j: int) -> float:
    """The correlation of genes ``i`` and ``j``. Swapping them changes no bit of it."""
    values, is_square, n_spikes, samples, heights = correlations
    a, b = np.uint64(i), np.uint64(j)
    if is_square:
        return values[a, b]
    if min(n_spikes[a], n_spikes[b]) > _MOST_SPIKES:
        return _dot(values[a], values[b])
    rare, other = (a, b) if (n_spikes[a], a) < (n_spikes[b], b) else (b, a)
    total = 0.0
    for k in range(n_spikes[rare]):
        total += heights[rare, k] * values[other, samples[rare, k]]
    return total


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
