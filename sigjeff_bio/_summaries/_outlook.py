"""All that is known of how a search's pairs will do, gathered for its summary and its report."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store, get
from .._evaluation import why_too_small
from .._input import PAIR, Symbols, find_symbols, source_of
from .._messages import InputError
from .._responses import response_of
from .._results import (
    N_LISTED,
    NOT_CONFIRMED,
    PAIR_HOLDS,
    PARTNER_HOLDS,
    SHORTLIST,
    TOP,
    forecast_key,
    load_forecast,
    power_table,
    shortlist_ranks,
)

# After a second cohort, each list is led by what that bore out. None stands for not tried.
_ORDERS = {
    TOP: (PARTNER_HOLDS, PAIR_HOLDS, None, NOT_CONFIRMED),
    SHORTLIST: (PARTNER_HOLDS, None, PAIR_HOLDS, NOT_CONFIRMED),
}


@dataclass(frozen=True)
class Outlook:
    params: dict[str, Any]
    pairs: pd.DataFrame  # all of them
    # Rows of those, with the effects ``fit``, ``fit_1``, ``expected`` and ``expected_1``, and any
    # ``outcome`` in a second cohort. What is not known is NaN.
    lists: dict[str, pd.DataFrame]
    forecast_key: str | None
    sizes: pd.DataFrame | None  # by list: n_for_pairs and n_for_partners
    is_too_small: bool  # for a forecast

    def leading(self, name: str) -> pd.DataFrame:
        """A list in the order of its outcomes. The shortlist gains any confirmed partner."""
        rows = self.lists[name]
        if name == SHORTLIST:
            rows = pd.concat([rows, self.lists[PARTNER_HOLDS]]).drop_duplicates("rank")
        order = _ORDERS[name]
        places = [order.index(outcome if outcome in order else None) for outcome in rows["outcome"]]
        return rows.iloc[np.argsort(places, kind="stable")].reset_index(drop=True)


def outlook_of(
    adata: AnnData, key: str, gene_symbols: Symbols, validation: pd.DataFrame | None = None
) -> Outlook:
    result, forecast = _store.load(adata, key, "sigjeff"), forecast_key(adata, key)
    params, response = result.params, response_of(result.params)
    pairs = get.pairs(
        adata, key=key, gene_symbols=find_symbols(adata, params["use_raw"], gene_symbols)
    )
    fit, fit_1 = response.in_sample(pairs, params)
    rows = pairs.assign(fit=fit, fit_1=fit_1, outcome=None)
    if validation is not None:
        outcomes = dict(
            zip(map(tuple, validation[PAIR].to_numpy()), validation["verdict"], strict=True)
        )
        rows["outcome"] = [outcomes.get(tuple(pair)) for pair in rows[PAIR].to_numpy()]
    ranks, too_small = np.empty(0, int), False
    with suppress(InputError):  # the data have changed, as the report says
        ranks = shortlist_ranks(adata, key, result)
        too_small = not forecast and bool(why_too_small(source_of(adata, params)[1]))
    stored = load_forecast(adata, forecast) if forecast else None
    n_listed = stored.params["n_pairs"] if stored else N_LISTED
    lists = {
        TOP: rows.head(n_listed),
        SHORTLIST: rows.iloc[ranks[:n_listed] - 1],
        PARTNER_HOLDS: rows[rows["outcome"] == PARTNER_HOLDS],
    }
    names = {f"{response.effect.name}{end}_expected": f"expected{end}" for end in ("", "_1")}
    expected = (
        stored.tables["pairs"] if stored else pd.DataFrame(columns=["list", "gene_1"])
    ).rename(columns=names)
    for name, listed in lists.items():
        own = expected[expected["list"] == (name if name == SHORTLIST else TOP)].set_index("gene_1")
        own = own.reindex(listed["gene_1"], columns=[*names.values(), "n_stand_ins"]).astype(float)
        lists[name] = listed.reset_index(drop=True).join(own.reset_index(drop=True))
    sizes = power_table(stored, None).drop_duplicates("list").set_index("list") if stored else None
    return Outlook(params, pairs, lists, forecast, sizes, too_small)
