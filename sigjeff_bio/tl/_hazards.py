"""The Cox models of a search's leading pairs."""

from typing import Any

import numpy as np
import pandas as pd

from .._input import PAIR, Dataset
from .._messages import counted, warn
from .._results import N_LISTED, to_follow_up
from ..core import Lifetimes, fit_cox

_RATIOS = [f"hazard_ratio_{gene}{end}" for gene in "12" for end in ("", "_low", "_high")]


def with_hazards(
    pairs: pd.DataFrame, shortlist: pd.DataFrame, data: Dataset, lifetimes: Lifetimes
) -> pd.DataFrame:
    """For the first pairs of each order that is printed. A fit takes too long for all of them."""
    orders = (pairs, shortlist, to_follow_up(pairs))
    rows = np.unique(np.concatenate([one["rank"].head(N_LISTED) for one in orders])) - 1
    places = data.genes.get_indexer_for(pairs[PAIR].to_numpy()[rows].ravel())
    values = data.matrix.of_genes(places).dense().reshape(len(data.values), -1, 2)
    fits = pd.DataFrame([_fitted(values[:, k], data, lifetimes) for k in range(len(rows))], rows)
    if len(diverged := pairs["rank"][fits.index[fits["diverged"]]]):
        warn(
            f"The Cox model diverges for {counted(len(diverged), 'pair')} (rank "
            f"{', '.join(map(str, diverged))}), whose genes order the events perfectly or are "
            "copies of each other. Such a pair gets no hazard ratios, and is not to be relied on."
        )
    return pairs.join(fits).assign(diverged=pairs.index.isin(diverged.index))


def _fitted(genes: np.ndarray, data: Dataset, lifetimes: Lifetimes) -> dict[str, Any]:
    design = data.design

    def cox(own: np.ndarray) -> tuple[Any, np.ndarray]:
        terms = np.column_stack([own - own[0], design.basis])
        fit = fit_cox(terms, lifetimes, own.shape[1])
        return fit, terms @ fit.coefficients

    both, score = cox(genes)
    # Alone, a gene's direction is that of its score test, and its concordance needs no fit.
    first = genes[:, 0] * np.sign(design.residuals(genes[:, 0]) @ data.values)
    scores = np.array([score, cox(genes[:, :1])[1] if design.basis.size else first])
    ratios = np.full(len(_RATIOS), np.nan) if both.diverged else both.hazard_ratios()[:2].ravel()
    return {
        **dict(zip(_RATIOS, ratios, strict=True)),
        **dict(zip(("concordance", "concordance_1"), lifetimes.areas(scores), strict=True)),
        "diverged": both.diverged,
    }
