"""Which search a forecast belongs to, and what it says of a follow-up."""

import json
from collections.abc import Sequence
from hashlib import blake2b
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import PAIR
from .._messages import InputError, function
from ..core import ALPHA, N_SHORTLISTED, confirmed_share
from ._follow_up_columns import POWER
from ._shortlist import eligible

TOP, SHORTLIST = "top", "shortlist"
ENOUGH = 0.8  # of a list, that a follow-up should confirm
_SIZES = np.unique(np.r_[10:100:5, 100:300:10, 300:1000:50, 1000:5001:250])  # tried for that
_USUAL_SIZES = (10, 20, 30, 50, 75, 100, 150, 200, 300, 500, 1000)


def digest_of_search(result: _store.Result) -> str:
    """It changes with the data, the options, and the pairs that lead the result."""
    named = ("digest_of_labels", "digest_of_blocks", "n_genes", "pvalue", "window", "neighbors")
    top = result.tables["pairs"].head(N_SHORTLISTED)
    facts = [
        [result.params.get(name) for name in named],
        top[[*PAIR, "t_1"]].to_numpy().tolist(),
        len(eligible(top)),
    ]
    return blake2b(json.dumps(facts).encode(), digest_size=8).hexdigest()


def forecast_key(adata: AnnData, key: str) -> str | None:
    """Where the forecast for the search ``key`` is, if there is one."""
    names = [name for name in adata.uns if _store.has(adata, name, "forecast")]
    digest = names and digest_of_search(_store.load(adata, key, "sigjeff"))
    return next((n for n in names if adata.uns[n]["params"]["digest_of_search"] == digest), None)


def load_forecast(adata: AnnData, key: str) -> _store.Result:
    result = _store.load(adata, key, "forecast")
    search = result.params["search_key"]
    if (
        not _store.has(adata, search, "sigjeff")
        or digest_of_search(_store.load(adata, search, "sigjeff"))
        != result.params["digest_of_search"]
    ):
        raise InputError(
            f"The search {search!r} has changed since this forecast was made. Run "
            f"{function('tl.forecast')} again."
        )
    return result


def power_table(forecast: _store.Result, sizes: Sequence[int] | None) -> pd.DataFrame:
    params, tables = forecast.params, []

    def shares(one: Any, n_samples: np.ndarray) -> dict[str, np.ndarray]:
        df = np.maximum(n_samples * params["df_per_sample"] - params["df_of_design"] - 1, 2)
        pairs = confirmed_share(one.pair_effect, df, one.n_pairs, ALPHA)
        partners = confirmed_share(one.partner_effect, df - 1, one.n_pairs, ALPHA)
        return {
            "pairs": pairs,
            "partners": np.minimum(partners, pairs),
        }  # only in a pair that holds

    for one in forecast.tables["lists"].itertuples():
        needed = {
            f"n_for_{name}": np.where(found >= ENOUGH, _SIZES, np.inf).min()
            for name, found in shares(one, _SIZES).items()
        }
        n_samples = np.array(_USUAL_SIZES if sizes is None else sizes)
        tables.append(
            pd.DataFrame(
                {"list": one.list, "n_samples": n_samples, **shares(one, n_samples), **needed}
            )
        )
    return POWER.arranged(pd.concat(tables, ignore_index=True))
