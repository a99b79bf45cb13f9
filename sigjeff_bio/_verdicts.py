"""What a pair amounts to, in words."""

import numpy as np
import pandas as pd

from .core import ALPHA

HIDDEN, BOTH, UNPROVEN, NOT_SIGNIFICANT = VERDICTS = (
    "hidden partner",
    "both genes count",
    "partner unproven",
    "not significant",
)
PROVEN = (HIDDEN, BOTH)


def proven_pairs(pairs: pd.DataFrame) -> pd.DataFrame:
    """The pairs with a proven partner, by ``qval_gain``."""
    return pairs[pairs["verdict"].isin(PROVEN)].sort_values("qval_gain", kind="stable")


def verdicts(pairs: pd.DataFrame) -> np.ndarray:
    """A proven partner needs no ``qval``: if gene 2 adds at all, the pair relates to the label."""
    words = np.full(len(pairs), None, dtype=object)
    if "qval" in pairs:
        words[:] = np.where(pairs["qval"] <= ALPHA, UNPROVEN, NOT_SIGNIFICANT)
    proven = (pairs["qval_gain"] <= ALPHA).to_numpy()
    words[proven] = np.where(pairs["pval_2"][proven] > ALPHA, HIDDEN, BOTH)
    return words
