"""How well one fixed score follows the response, with a 95% interval."""

import numpy as np
from scipy import special

Z = float(special.ndtri(0.975))
_DIGITS = 12  # scores of unit length that agree this far are ties


def auc_interval(
    scores: np.ndarray, classes: tuple[np.ndarray, np.ndarray]
) -> tuple[float, float, float]:
    """The AUC of scores of unit length, and DeLong's interval on the logit scale."""
    group, others = (np.sort(scores[samples].round(_DIGITS)) for samples in classes)
    wins, losses = _shares_beaten(group, others), _shares_beaten(others, group)
    auc = float(wins.mean())
    if auc in (0, 1):
        least = least_behind_perfect(len(group), len(others))
        return (auc, least, 1.0) if auc else (auc, 0.0, 1 - least)
    variance = wins.var(ddof=1) / len(wins) + losses.var(ddof=1) / len(losses)
    reach = Z * np.sqrt(variance) / (auc * (1 - auc))
    low, high = special.expit(special.logit(auc) + np.array([-reach, reach]))
    return auc, float(low), float(high)


def _shares_beaten(ours: np.ndarray, theirs: np.ndarray) -> np.ndarray:
    """For each of ours, the share of the ascending ``theirs`` under it. A tie counts half."""
    return (theirs.searchsorted(ours, "left") + theirs.searchsorted(ours, "right")) / (
        2 * len(theirs)
    )


def least_behind_perfect(n_group: int, n_others: int) -> float:
    """The lowest true AUC that goes with an observed 1, where DeLong's variance is 0.

    It is the limit of Newcombe's (2006) score interval, which takes the variance at the true AUC.
    """
    from scipy.optimize import brentq  # slow to import

    def excess(auc: float) -> float:
        tails = (1 - auc) / (2 - auc) + auc / (1 + auc)
        spread = auc * (1 + ((n_group + n_others) / 2 - 1) * tails) / (n_group * n_others)
        return (1 - auc) - Z**2 * spread

    return float(brentq(excess, 0, 1))


def correlation_interval(r: float, df: int) -> tuple[float, float, float]:
    """``r``, and Fisher's interval. ``df`` is that of its t statistic."""
    with np.errstate(divide="ignore"):
        centre = np.arctanh(np.clip(r, -1, 1))
    low, high = np.tanh(centre + np.array([-Z, Z]) / np.sqrt(max(df - 1, 1e-9)))
    return r, float(low), float(high)
