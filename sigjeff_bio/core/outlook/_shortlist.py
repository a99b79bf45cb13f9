"""The pairs in which the partner matters most, and does not rest on a few samples."""

import numpy as np

from .._design import Design
from .._statistic import mean_ranks
from ..pairs import Ranking
from ._fit import Fit, adjusted

N_SHORTLISTED = 100  # the top pairs that are considered
_N_DROPPED = 3  # samples
_ROUNDING = 12  # decimals; AUCs are fractions, whose equal differences must tie


def partner_support(
    values: np.ndarray, response: np.ndarray, design: Design, ranking: Ranking
) -> np.ndarray:
    """Pairs x 2, for ``values`` as ``adjusted`` takes them.

    The first column is the AUC, or the correlation, that gene 2 adds. The second is its partial
    correlation without the three samples that contribute most to that.
    """
    genes, y = adjusted(values, design), design.residuals(response - response[0])
    fit = Fit.of(genes, y)
    both, alone = fit.effects(genes, y, ranking)
    kept = np.sort(np.argpartition(-fit.partial(genes, y), _N_DROPPED)[:, _N_DROPPED:])
    steady = fit.partial(np.take_along_axis(genes, kept[:, None], 2), y[kept]).sum(axis=1)
    return np.column_stack([both - alone, steady]).round(_ROUNDING)


def shortlist_order(support: np.ndarray) -> np.ndarray:
    """Rows of ``partner_support``, by the sum of their two ranks. A partner must add in both."""
    order = np.argsort(mean_ranks(-support[:, 0]) + mean_ranks(-support[:, 1]), kind="stable")
    return order[(support[order] > 0).all(axis=1)]
