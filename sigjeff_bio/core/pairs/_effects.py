"""What each gene of a pair shows alone, and what the second adds to the first."""

import numpy as np
from scipy import special

from .._labellings import Labellings
from .._statistic import COLLINEAR, odds, pair_r2, single_r2
from ..genes import Vectors
from ..search import Partition
from ._auc import aucs

_NO_EFFECT = 1e-20  # an R^2 under this is the square of rounding error


def describe(r: np.ndarray, pairs: Partition, df: int) -> dict[str, np.ndarray]:
    """The columns of the pair table that need no permutations."""
    t_1, t_2 = (t_statistics(r[side], df) for side in (pairs.first, pairs.second))
    gain, pval_gain = _gains(r, pairs, df)
    return {
        "gene_1": pairs.first,
        "gene_2": pairs.second,
        "r_squared": pairs.r2,
        "t_1": t_1,
        "t_2": t_2,
        "pval_1": t_p_values(t_1, df),
        "pval_2": t_p_values(t_2, df),
        "correlation": _within_correlations(r, pairs),
        "gain": gain,
        "pval_gain": pval_gain,
    }


def effect_sizes(
    vectors: Vectors, pairs: Partition, classes: tuple[np.ndarray, np.ndarray] | None
) -> dict[str, np.ndarray]:
    """Each gene's slope on the response, and for classes the AUCs of the fitted scores."""
    genes = vectors.genes
    slopes = genes.r * genes.lengths * vectors.centring.scale / genes.labellings.length
    columns = {"diff_1": slopes[pairs.first], "diff_2": slopes[pairs.second]}
    if classes is None:
        return columns
    r_1, c = genes.r[pairs.first], pairs.c
    second = _second_weights(genes.r, pairs)
    # For each pair, the weights of its two genes in the joint fit and in gene 1's own.
    weights = np.column_stack([r_1 - c * second, second, r_1, 0 * r_1]).reshape(-1, 2, 2)

    def areas(run: slice, values: np.ndarray) -> np.ndarray:
        return aucs((weights[run] @ values).reshape(-1, values.shape[2]), classes)

    both = np.concatenate(list(vectors.map(areas, pairs.genes)))
    return {**columns, "auc": both[::2], "auc_1": both[1::2]}


def fit_pair(values: np.ndarray, labellings: Labellings) -> tuple[np.ndarray, np.ndarray]:
    """The R^2 of two genes, given as samples x 2, and the p-value of each alone."""
    vectors = labellings.design.residuals(values - values[0])
    vectors /= np.abs(vectors).max(axis=0)
    vectors /= np.linalg.norm(vectors, axis=0)
    r, df = labellings.observed @ vectors, labellings.df
    r2 = np.array(pair_r2(r[0], r[1], vectors[:, 0] @ vectors[:, 1]))
    return r2, t_p_values(t_statistics(r, df), df)


def partial_r2(r: np.ndarray, pairs: Partition) -> np.ndarray:
    """The share that gene 2 explains of what gene 1 leaves of the response."""
    alone, added = single_r2(r[pairs.first]), _added_r2(r, pairs)
    share = np.divide(added, 1 - alone, out=np.zeros(len(added)), where=added > 0)
    return np.where((pairs.r2 == 1) & (added > 0), 1.0, np.minimum(share, 1.0))


def t_statistics(r: np.ndarray, df: int) -> np.ndarray:
    """Pooled t statistics from correlations with the response."""
    return np.copysign(np.sqrt(df * odds(single_r2(r))), r)


def t_p_values(t: np.ndarray, df: int) -> np.ndarray:
    return 2 * special.stdtr(df, -np.abs(t))


def _within_correlations(r: np.ndarray, pairs: Partition) -> np.ndarray:
    """Correlations with the response taken out; 0 where a gene has no spread left."""
    r_1, r_2 = r[pairs.first], r[pairs.second]
    spread = np.sqrt((1 - single_r2(r_1)) * (1 - single_r2(r_2)))
    within = np.divide(pairs.c - r_1 * r_2, spread, out=np.zeros(len(spread)), where=spread > 0)
    return np.clip(within, -1.0, 1.0)


def _second_weights(r: np.ndarray, pairs: Partition) -> np.ndarray:
    """Gene 2's coefficient in the joint fit; 0 where it cannot add anything."""
    r_1, r_2, c = r[pairs.first], r[pairs.second], pairs.c
    independent = (1 - c) * (1 + c)
    adds = (independent >= COLLINEAR) & (single_r2(r_1) < 1) & (pairs.r2 > _NO_EFFECT)
    return np.divide(r_2 - c * r_1, independent, out=np.zeros(len(c)), where=adds)


def _added_r2(r: np.ndarray, pairs: Partition) -> np.ndarray:
    return _second_weights(r, pairs) * (r[pairs.second] - pairs.c * r[pairs.first])


def _gains(r: np.ndarray, pairs: Partition, df: int) -> tuple[np.ndarray, np.ndarray]:
    """The second gene's share of the statistic, and its F test corrected for all ordered pairs."""
    alone, added = single_r2(r[pairs.first]), _added_r2(r, pairs)
    with np.errstate(divide="ignore", invalid="ignore"):
        gain = np.where(pairs.r2 == 1, 1.0, added / (pairs.r2 * (1 - alone)))
        f = np.where(added > 0, (df - 1) * added / (1 - pairs.r2), 0.0)
    ordered_pairs = len(r) * (len(r) - 1.0)
    pval = np.minimum(special.fdtrc(1, df - 1, f) * ordered_pairs, 1.0)
    return np.where(added > 0, np.minimum(gain, 1.0), 0.0), pval
