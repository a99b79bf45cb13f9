"""Scale factors by the trimmed mean of M-values (Robinson and Oshlack 2010), as edgeR has them."""

import math

import numpy as np

from .._statistic import mean_ranks
from ..runtime import kernel

_RATIO_TRIM, _LEVEL_TRIM = 0.3, 0.05  # the shares that are cut from each end


def tmm_factors(counts: np.ndarray) -> np.ndarray:
    """For samples x genes, each sample with some count. Their geometric mean is 1."""
    counts = counts[:, counts.any(axis=0)]
    totals = counts.sum(axis=1)
    quartiles = np.quantile(counts, 0.75, axis=1) / totals
    typical = np.abs(quartiles - quartiles.mean()).argmin()
    if np.median(quartiles) == 0:  # in sparse data, the sample that shows most genes serves
        typical = np.sqrt(counts).sum(axis=1).argmax()
    logs = np.array([_log_factor(sample, counts[typical]) for sample in counts])
    return 2 ** (logs - logs.mean())


def _log_factor(sample: np.ndarray, reference: np.ndarray) -> float:
    shared, totals = (sample > 0) & (reference > 0), np.array([[sample.sum()], [reference.sum()]])
    counts = np.stack([sample[shared], reference[shared]])
    shares = counts / totals
    logs = np.vstack([shares[0] / shares[1], shares])
    _log2_in_place(logs.reshape(-1))
    ratios, levels = logs[0], logs[1] + logs[2]
    kept = _is_central(ratios, _RATIO_TRIM) & _is_central(levels, _LEVEL_TRIM)
    variances = (1 / counts - 1 / totals).sum(axis=0)  # of each ratio, under binomial sampling
    if not kept.any() or np.abs(ratios).max() < 1e-6 or not variances[kept].all():
        return 0.0
    return float(np.average(ratios[kept], weights=1 / variances[kept]))


def _is_central(values: np.ndarray, trim: float) -> np.ndarray:
    ranks, cut = mean_ranks(values), math.floor(len(values) * trim)
    return (ranks >= cut + 1) & (ranks <= len(values) - cut)


@kernel
def _log2_in_place(values: np.ndarray) -> None:
    """Replace each of the flat ``values`` by its log2 from the C library, which R uses.

    NumPy's own can round otherwise, and break a tie.
    """
    for k in range(len(values)):
        values[k] = np.log2(values[k])
