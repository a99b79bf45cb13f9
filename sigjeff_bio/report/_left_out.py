"""The genes and samples that a result is not about, in sentences."""

from typing import Any

import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import PRESCREENED
from .._messages import counted, listing


def left_out(
    adata: AnnData, result: _store.Result, prescreen: dict[str, Any] | None = None
) -> list[str]:
    params, notes = result.params, []

    def note(names: pd.Series, noun: str, why: str) -> None:
        notes.append(f"{counted(len(names), noun)} ({why}): {listing(names, most=30)}.")

    if prescreen and (failed := prescreen["n_genes"] - prescreen["n_passed"]):
        missing = (
            f", or, for {prescreen['n_missing']:,}, missing values"
            if prescreen["n_missing"]
            else ""
        )
        notes.append(
            f"{counted(failed, 'gene')} with an SD of at most {prescreen['min_sd']:g}{missing}."
        )
    if params["n_masked"] and not (prescreen and params.get("mask_var") == PRESCREENED):
        notes.append(
            f"{counted(params['n_masked'], 'gene')} outside the mask {params['mask_var']!r}."
        )
    if params.get("n_unexpressed"):
        notes.append(f"{counted(params['n_unexpressed'], 'gene')} that are barely expressed.")
    if params.get("n_unshared"):
        notes.append(f"{counted(params['n_unshared'], 'gene')} that the second cohort lacks.")
    if params.get("impute_n_dropped"):
        notes.append(
            f"{counted(params['impute_n_dropped'], 'gene')} that lack more than "
            f"{params['impute_max_missing']:.0%} of their values."
        )
    if params["n_other_labels"]:
        notes.append(f"{counted(params['n_other_labels'], 'sample')} of other classes.")
    for (kind, reason), rows in result.tables["left_out"].groupby(["kind", "reason"]):
        note(rows["name"], kind, reason)
    if _store.has(adata, "read", "read"):
        for place, rows in (
            _store.load(adata, "read", "read").tables["unmatched"].groupby("only_in")
        ):
            note(rows["sample"], "sample", f"only in the {place}")
    if _store.has(adata, "pseudobulk", "pseudobulk"):
        summed = _store.load(adata, "pseudobulk", "pseudobulk")
        if len(dropped := summed.tables["dropped"]["name"]):
            note(dropped, "sum", f"of fewer than {summed.params['min_cells']:,} cells")
    if params["tool"] != "sigjeff":
        return notes
    if len(blocks := result.tables["uninformative_blocks"]["block"]):
        note(blocks, "block", "kept, but without variation in the label to inform the effect")
    if len(unpaired := result.tables["genes"]["gene"][result.tables["genes"]["partner"].isna()]):
        why = "their candidates were taken" if "n_candidates" in params else "the count is odd"
        note(unpaired, "gene", f"unpaired, as {why}")
    if n_unlisted := params["n_genes"] - params.get("n_genes_searched", params["n_genes"]):
        notes.append(f"{counted(n_unlisted, 'gene')} in no candidate pair.")
    return notes
