"""What each gene of a pair shows alone, and what the second adds to the first."""

import numpy as np
from scipy import special

from .._statistic import COLLINEAR, odds, single_r2
from ..search import Partition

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


def _gains(r: np.ndarray, pairs: Partition, df: int) -> tuple[np.ndarray, np.ndarray]:
    """The second gene's share of the statistic, and its F test corrected for all ordered pairs."""
    r_1, r_2, c = r[pairs.first], r[pairs.second], pairs.c
    alone, independent = single_r2(r_1), (1 - c) * (1 + c)
    adds = (independent >= COLLINEAR) & (alone < 1) & (pairs.r2 > _NO_EFFECT)
    with np.errstate(divide="ignore", invalid="ignore"):
        added = (r_2 - c * r_1) ** 2 / independent
        gain = np.where(pairs.r2 == 1, 1.0, added / (pairs.r2 * (1 - alone)))
        f = np.where(adds, (df - 1) * added / (1 - pairs.r2), 0.0)
    ordered_pairs = len(r) * (len(r) - 1.0)
    pval = np.minimum(special.fdtrc(1, df - 1, f) * ordered_pairs, 1.0)
    return np.where(adds, np.minimum(gain, 1.0), 0.0), pval
