"""A stored prediction beside the samples' true labels."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._messages import InputError, function
from .._responses import Response, response_like, response_of
from ..core import Design


class Judged(NamedTuple):
    """The samples that have both a label and a score."""

    response: Response
    values: np.ndarray
    predicted: dict[str, Any]  # the columns, without their prefix


def prediction_table(adata: AnnData, prefix: str) -> tuple[dict[str, Any], pd.DataFrame]:
    params = _store.load(adata, f"{prefix}_prediction", "predict").params
    usual = " ".join(response_of(params).predicted(np.empty(0)))  # as before format 4
    names = params.get("columns", usual).split()
    if not all(f"{prefix}_{name}" in adata.obs for name in names):
        raise InputError(f"The prediction's columns are gone. Run {function('tl.predict')} again.")
    return params, adata.obs[[f"{prefix}_{name}" for name in names]].set_axis(names, axis=1)


def beside_the_truth(adata: AnnData, prefix: str, given: dict[str, Any]) -> Judged:
    """``given`` names the labels as a tool's arguments do; by default, as the discovery did."""
    params, table = prediction_table(adata, prefix)
    given = given | {"groupby": given["groupby"] or params["groupby"]}
    response, values, _ = response_like(params, given, adata.obs).read(adata.obs)
    kept = ~np.isnan(values) & table["score"].notna().to_numpy()
    response.check(values[kept])
    one_block = Design.of(np.zeros(kept.sum(), int))
    response, values = response.settled(values[kept], lambda: one_block)
    predicted: dict[str, Any] = {name: table[name].to_numpy()[kept] for name in table}
    if names := response_of(params).class_names:  # subsetting may have dropped a category
        predicted["label"] = pd.Categorical(predicted["label"], pd.Index(names, dtype=object))
    return Judged(response, values, predicted)
