"""The Kaplan-Meier curves of a pair and of its first gene, for Python's plot and R's."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.ticker import MaxNLocator

from .. import _store, get
from .._input import Symbols, _options
from .._messages import InputError, option
from .._results import NOT_TESTED, pair_names
from ..core import Lifetimes, Moments
from ._one_pair import pair_of
from ._pair_data import GeneValues, adjustment, gene_values

HALVES = ("lower risk", "higher risk")


class Curves(NamedTuple):
    title: str
    steps: pd.DataFrame  # half, time, share, censored
    at_risk: pd.DataFrame  # time, and a column for each half


def survival_curves(
    adata: AnnData, key: str, rank: Any, partner: str | None, gene_symbols: Symbols
) -> tuple[list[Curves], list[str]]:
    """The two panels, and the labels of their axes."""
    result = _store.load(adata, key, "sigjeff", "partners", "validate")
    if "event" not in (params := result.params):
        raise InputError(f"Survival curves take a result that was made with {option('event')}.")
    if params["tool"] == "validate":
        values, names, weights = _validated(adata, key, result, rank)
    else:
        values = gene_values(
            adata, key, pair_of(adata, key, rank, partner, gene_symbols)[0], gene_symbols
        )
        names, weights = values.names, None
    samples, genes = values.samples, values.adjusted
    lifetimes = samples.response.lifetimes
    assert lifetimes
    note = "in-sample" if weights is None else "new samples"
    if weights is None:
        moments = Moments.of(values.raw, samples.values, samples.design)
        weights = np.array([samples.response.rule(moments).weights, [moments.effects[0], 0]])
    titles = " with ".join(names), f"{names[0]} alone"
    panels = [
        _curves(f"{title}\n({note}{adjustment(params)})", genes @ own, lifetimes)
        for title, own in zip(titles, weights, strict=True)
    ]
    return panels, [params["groupby"], f"Share without {params['event']} = {params['group']}"]


def _validated(
    adata: AnnData, key: str, result: _store.Result, number: Any
) -> tuple[GeneValues, list[str], np.ndarray | None]:
    table = get.validation(adata, key=key)
    place = _options.whole("rank", number, 1, len(table)) - 1
    if (row := result.tables["pairs"].iloc[place])["verdict"] == NOT_TESTED:
        raise InputError(f"Pair {number} was not tested. Choose another.")
    values, weights = gene_values(adata, key, [row["match_1"], row["match_2"]], False), None
    if result.params["frozen"]:
        both = [row[f"weight_{k}"] * row[f"factor_{k}"] for k in "12"]
        weights = np.array([both, [np.sign(row["weight_1"]), 0]])
    return values, list(pair_names(table)[place]), weights


def _curves(title: str, score: np.ndarray, lifetimes: Lifetimes) -> Curves:
    """The samples are split at the median, which takes no look at their outcome."""
    from statsmodels.duration.survfunc import SurvfuncRight  # slow to import

    times, events, _ = lifetimes
    middle = np.median(score)
    is_high = score > middle if (score > middle).any() else score >= middle
    ticks = np.asarray(MaxNLocator(5).tick_values(0, times.max()))
    at_risk, steps = pd.DataFrame({"time": ticks[ticks <= times.max()]}), []
    for half, own in zip(HALVES, (~is_high, is_high), strict=True):
        at_risk[half] = (times[own, None] >= at_risk["time"].to_numpy()).sum(axis=0)
        at, shares = np.append(0, np.unique(times[own])), np.ones(1)
        drops = np.empty(0)
        if events[own].any():
            estimate = SurvfuncRight(times[own], events[own] * 1)
            drops, shares = estimate.surv_times, np.append(1, estimate.surv_prob)
        steps.append(
            pd.DataFrame(
                {
                    "half": half,
                    "time": at,
                    "share": shares[drops.searchsorted(at, "right")],
                    "censored": np.isin(at, times[own & ~events]),
                }
            )
        )
    return Curves(title, pd.concat(steps, ignore_index=True), at_risk)
