"""The steps of ``pp`` that R's options ask for."""

from typing import Any

import numpy as np
from anndata import AnnData
from scipy import sparse

from ... import _store, pp
from ..._input import _options
from ..._messages import InputError, listing

_NEEDS = {"min_count": "tmm", "min_samples": "tmm", "zeros": "log"}
PREPARATION = ("normalize", *_NEEDS, "impute", "max_missing")
_COUNTS_PER_CELL = 1e4  # Seurat's


def prepare(adata: AnnData, options: dict[str, Any]) -> list[str]:
    """Rewrite the values, and say in sentences what was done."""

    def given(*names: str) -> dict[str, Any]:
        return {name: options[name] for name in names if name in options}

    normalize, impute, done = options["normalize"], options.get("impute", False), []
    for name in given(*_NEEDS):
        if _NEEDS[name] != normalize:
            raise InputError(f'{name} has no effect without normalize = "{_NEEDS[name]}".')
    if "max_missing" in options and not impute:
        raise InputError("max_missing has no effect without impute = TRUE.")

    if normalize == "tmm":
        pp.normalize_counts(adata, **given("min_count", "min_samples"))
        share = f"{adata.var['expressed'].sum():,} of {adata.n_vars:,}"
        done += [f"The counts became TMM log-CPM; {share} genes are expressed."]
    elif normalize == "cells":
        _normalize_cells(adata)
        done += [
            f"Each cell's counts were scaled to {_COUNTS_PER_CELL:,.0f}, and then log1p was taken."
        ]
    elif normalize == "log":
        pp.log_transform(adata, **given("zeros"))
        done += ["The log2 of the values was taken."]
    for original in ("counts", "unlogged"):  # R has them already
        adata.layers.pop(original, None)
    if impute:
        method = (
            "median" if impute is True else _options.one_of("impute", impute, ("median", "minimum"))
        )
        pp.impute(adata, method=method, **given("max_missing"))
        done += [f"Missing values were filled with each feature's {method}."]
    if "min_sd" in options:
        pp.prescreen(adata, options["min_sd"])
    return done


def _normalize_cells(adata: AnnData) -> None:
    """Seurat's LogNormalize, which keeps the zeros, and so a sparse matrix sparse."""
    counts = sparse.csr_matrix(adata.X)
    if not (np.isfinite(counts.data) & (counts.data >= 0)).all():
        raise InputError("Counts cannot be negative or missing. Choose the assay of raw counts.")
    totals = np.asarray(counts.sum(axis=1)).ravel()
    if len(empty := adata.obs_names[totals == 0]):
        raise InputError(f"There are no reads in {listing(empty)}. Drop those cells.")
    counts.data = np.log1p(
        counts.data * np.repeat(_COUNTS_PER_CELL / totals, np.diff(counts.indptr))
    )
    adata.X = counts
    recorded: dict[str, _store.Param] = {"zeros": "measured", "counts_per_cell": _COUNTS_PER_CELL}
    _store.save(adata, "log_transform", "log_transform", recorded, {})  # for the report's methods
