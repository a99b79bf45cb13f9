"""What the steps of ``pp`` left behind that bears on an analysis."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from scipy import special

from .. import _store
from .._messages import option, warn
from ._names import gene_mask
from ._question import Question
from ._samples import Samples

EXPRESSED, DEPTH, IMPUTED, SHARED = "expressed", "log_depth", "imputed", "shared"
_OF_THE_STORE = ("tool", "format_version", "package_version", "n_parts", "layer")
_DEPTH_LEVEL, _DEPTH_R = 0.01, 0.3  # a link must be this significant, and this strong


def expressed_genes(adata: AnnData, question: Question, n_genes: int) -> np.ndarray:
    """The filter of ``normalize_counts``. It holds beside any mask, but not for all genes."""
    applies = question.mask_var is not None and not question.use_raw and EXPRESSED in adata.var
    if applies and _store.has(adata, "normalize_counts", "normalize_counts"):
        return adata.var[EXPRESSED].to_numpy(bool)
    return np.ones(n_genes, bool)


def shared_genes(adata: AnnData, question: Question, n_genes: int) -> np.ndarray:
    """The filter of ``pp.shared_genes``, which holds as that of ``normalize_counts`` does."""
    applies = question.mask_var is not None and SHARED in adata.var
    if applies and _store.has(adata, "shared_genes", "shared_genes"):
        return gene_mask(adata, SHARED, question.use_raw)[0]
    return np.ones(n_genes, bool)


def record_preparation(adata: AnnData, question: Question) -> dict[str, _store.Param]:
    """The parameters of each step that made the analysed matrix, as ``<step>_<name>``."""
    recorded: dict[str, _store.Param] = {}
    for step in () if question.use_raw else ("pseudobulk", *_store.REWRITES):
        params = _store.params_of(adata, step)
        if params.get("layer") == question.layer or (
            params.get("before_log") and not question.layer
        ):
            recorded |= {f"{step}_{k}": v for k, v in params.items() if k not in _OF_THE_STORE}
    if _store.has(adata, "read", "read"):
        recorded["n_unmatched"] = len(_store.load(adata, "read", "read").tables["unmatched"])
    return recorded


def depth_link(adata: AnnData, params: Mapping[str, Any], samples: Samples) -> dict[str, bool]:
    """Whether the depth of normalised counts goes with the label, which also gets a warning."""
    if "normalize_counts_n_expressed" not in params or DEPTH not in adata.obs:
        return {}
    return {"depth_link": _warn_of_depth(adata.obs[DEPTH], samples)}


def strong_link(values: np.ndarray, response: np.ndarray, df: int, level: float) -> float:
    """The correlation of two adjusted columns if its p-value is under ``level``, and else 0."""
    lengths = np.linalg.norm(values) * np.linalg.norm(response)
    r = float(values @ response / lengths) if lengths else 0.0
    return r if special.betainc(df / 2, 0.5, max(1 - r * r, 0.0)) < level else 0.0


def _warn_of_depth(depth: pd.Series, samples: Samples) -> bool:
    values = samples.numbers(pd.to_numeric(depth, errors="coerce").to_numpy(float))
    design = samples.design
    if np.isnan(values).any() or design.explains(values):
        return False
    values, response = design.residuals(values), design.residuals(samples.values)
    r = strong_link(values, response, design.df - 1, _DEPTH_LEVEL)
    if abs(r) >= _DEPTH_R:
        warn(
            f"Sequencing depth goes with the label (r = {r:.2f}). Normalising does not remove that "
            "from weakly expressed genes, which can then give false pairs. See which pairs remain "
            f"with a stricter filter, such as {option('min_count', 50)} in half of the samples."
        )
    return abs(r) >= _DEPTH_R
