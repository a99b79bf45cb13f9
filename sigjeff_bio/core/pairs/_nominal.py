"""The paper's p-values and FDR: the pairs stay fixed while the labels are permuted."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from .._statistic import count_at_least, fill_r2, odds, tie_band
from ..genes import Genes
from ..runtime import Runner, aligned_zeros, kernel, slices
from ..search import Partition

_MAD_TO_SD = 1.4826
_PERMUTATIONS_PER_TASK = 16
_PAIRS_PER_TASK = 256


@dataclass(frozen=True)
class NominalFdr:
    median: np.ndarray
    percentile_90: np.ndarray
    pi0: float
    null_r2: np.ndarray  # for each k, the median over permutations of the k-th largest R^2


class _Sums(NamedTuple):
    """Over the permutations, for each pair."""

    n_above: np.ndarray  # how many exceed the observed R^2
    n_finite: np.ndarray  # how many have an R^2 under 1
    mean: np.ndarray  # of the odds of those R^2
    squares: np.ndarray  # of their deviations from that mean


def permuted_r2(genes: Genes, pairs: Partition, runner: Runner) -> np.ndarray:
    """Permutations x pairs."""
    null = aligned_zeros((len(genes.labellings), len(pairs.r2)), np.float64)

    def fill(chunk: slice) -> None:
        fill_r2(genes.permuted_r(chunk), pairs.first, pairs.second, pairs.c, null[chunk])

    list(runner.map(fill, genes.labellings.chunks(), "Permuting labels"))
    return null


def p_values(
    r2: np.ndarray, null: np.ndarray, kind: str, runner: Runner
) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's z-score and p-value."""
    highest_tie = tie_band(r2)[1]

    def summarise(pairs: slice) -> np.ndarray:
        sums = _Sums(*np.zeros((4, pairs.stop - pairs.start)))
        _add_up(null, pairs.start, highest_tie[pairs], sums)
        centre, spread = sums.mean, np.sqrt(sums.squares / np.maximum(sums.n_finite - 1, 1))
        if kind == "robust":
            centre, spread = _robust(odds(np.ascontiguousarray(null[:, pairs].T)), centre, spread)
        z = _z_scores(odds(r2[pairs]), centre, spread)
        return np.stack([z, sums.n_above / len(null) if kind == "empirical" else special.ndtr(-z)])

    z, p = np.hstack(
        list(runner.map(summarise, slices(len(r2), _PAIRS_PER_TASK), "Nominal p-values"))
    )
    return z, p


def nominal_order(z: np.ndarray, p: np.ndarray, kind: str) -> np.ndarray:
    """The paper's order of the pairs, which come in descending m, so that m settles ties."""
    return np.argsort(p if kind == "empirical" else -z.round(10), kind="stable")  # p underflows


@kernel
def _add_up(null: np.ndarray, first: int, observed: np.ndarray, sums: _Sums) -> None:
    """Write to ``sums``, which start at 0, those of the pairs from ``first`` on.

    ``null`` holds R^2, permutations x all pairs, and ``observed`` the highest value that ties with
    each of these pairs' own. A permutation that separates the classes perfectly has no place in a
    mean or an SD.
    """
    n_above, n_finite, mean, squares = sums
    for row in null:
        for k in range(np.uint64(len(mean))):
            r2 = row[np.uint64(first) + k]
            n_above[k] += r2 > observed[k]
            n_finite[k] += r2 < 1
            mean[k] += r2 / (1 - r2) if r2 < 1 else 0.0
    for k in range(len(mean)):
        mean[k] /= max(n_finite[k], 1)
    for row in null:
        for k in range(np.uint64(len(mean))):
            r2 = row[np.uint64(first) + k]
            squares[k] += (r2 / (1 - r2) - mean[k]) ** 2 if r2 < 1 else 0.0


def _robust(
    permuted: np.ndarray, mean: np.ndarray, sd: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The median and scaled MAD of each row, or the ``mean`` and ``sd`` where those are no use."""
    median = _row_medians(permuted)
    centre = np.where(np.isfinite(median), median, mean)
    mad = _MAD_TO_SD * _row_medians(np.abs(permuted - centre[:, None]))
    # With most permutations tied the MAD is 0, and would put any rare gene on top.
    return centre, np.where(np.isfinite(mad) & (mad > _rounding(centre)), mad, sd)


def _z_scores(observed: np.ndarray, centre: np.ndarray, spread: np.ndarray) -> np.ndarray:
    excess, flat = observed - centre, spread <= _rounding(centre)
    with np.errstate(invalid="ignore", divide="ignore"):
        z = excess / np.where(flat, 0.0, spread)
    return np.where(flat & (np.abs(excess) <= _rounding(centre)), 0.0, z)


def _rounding(value: np.ndarray) -> np.ndarray:
    """A spread under this is taken for rounding error in ``value``."""
    return 1e-9 * value + 1e-20


def _row_medians(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values, axis=1)  # NumPy's vectorised sort beats its selection here
    width = ordered.shape[1]
    return (ordered[:, (width - 1) // 2] + ordered[:, width // 2]) / 2


def false_discovery_rates(r2: np.ndarray, null: np.ndarray, runner: Runner) -> NominalFdr:
    """The estimate of the paper's appendix, cut at each pair's own value. Reorders ``null``."""
    n_perms, n_pairs = null.shape
    list(
        runner.map(lambda chunk: null[chunk].sort(axis=1), slices(n_perms, _PERMUTATIONS_PER_TASK))
    )

    # A permutation has k pairs above a cut-off just when its k-th largest is above it. So an
    # order statistic of the counts is a count of order statistics, and no count is tabulated.
    places = np.array([0.5, 0.9]) * (n_perms - 1)
    ranks = np.concatenate([np.floor(places), np.ceil(places)]).astype(np.intp)

    def order_statistics(pairs: slice) -> np.ndarray:
        across = null[:, pairs].T.copy()
        across.sort(axis=1)
        return across[:, ranks]

    curves = np.vstack(list(runner.map(order_statistics, slices(n_pairs, _PAIRS_PER_TASK)))).T
    lowest_tie, highest_tie = tie_band(r2)
    counts = np.array([count_at_least(curve, lowest_tie) for curve in curves])
    false_calls = counts[:2] + (counts[2:] - counts[:2]) * (places % 1)[:, None]

    pooled_median = _pooled_median_odds(null)
    below = np.count_nonzero(odds(np.minimum(highest_tie, 1.0)) < pooled_median)
    pi0 = min(1.0, below / (0.5 * n_pairs))
    median, percentile_90 = np.minimum(pi0 * false_calls / count_at_least(r2, lowest_tie), 1.0)
    return NominalFdr(median, percentile_90, pi0, (curves[0] + curves[2])[::-1] / 2)


def _pooled_median_odds(null: np.ndarray) -> float:
    middle = [_nth_smallest(null, n) for n in ((null.size - 1) // 2, null.size // 2)]
    return float(odds(np.array(middle)).mean())


def _nth_smallest(rows: np.ndarray, n: int) -> float:
    """Of all the values, counting from 0. They lie from 0 to 1, and each row is ascending."""
    # Such floats order as their bits do, so a bisection over whole numbers finds it exactly.
    bits = rows.view(np.int64)
    found = bisect_right(range(np.float64(1).view(np.int64)), n, key=partial(_count_up_to, bits))
    return float(np.int64(found).view(np.float64))


@kernel
def _count_up_to(rows: np.ndarray, value: int) -> int:
    """How many values of ``rows``, each ascending, are at most ``value``. It bisects each row."""
    count = 0
    for row in rows:
        low, high = 0, len(row)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if row[middle] <= value else (low, middle)
        count += low
    return count
