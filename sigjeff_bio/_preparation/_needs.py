"""What a matrix seems to need, judged by its first samples."""

from collections.abc import Collection

import numpy as np
from anndata import AnnData

from .. import _store
from .._input import could_be_counts, select

_LARGEST_CODE = 10  # whole numbers up to this may be genotypes or grades
_HIGH = 0.9  # a quantile
_INTENSE = 1e5  # a mean that protein intensities pass, and counts of reads do not
_SHALLOW_DEPTH = 1e5  # reads; droplet cells have far fewer, and bulk samples far more


def first_samples(adata: AnnData, layer: str | None) -> np.ndarray:
    return next(select(adata, layer, use_raw=False).chunks(), (None, np.empty((0, 0))))[1]


def usual_normalization(adata: AnnData, layer: str | None, hints: Collection[str]) -> str:
    """``hints`` say what the values came in as: "counts", "bulk", "cells" or "intensities"."""
    if "intensities" in hints:
        return "log"
    x = first_samples(adata, layer)
    are_whole = x.size and x.min() >= 0 and not (x % 1).any()
    if not ("counts" in hints or (are_whole and x.max() > _LARGEST_CODE and x.mean() < _INTENSE)):
        return "none"
    is_shallow = np.mean(x > 0) < 0.5 and x.sum() / len(x) < _SHALLOW_DEPTH
    return "cells" if "bulk" not in hints and ("cells" in hints or is_shallow) else "tmm"


def is_logged(adata: AnnData) -> bool:
    """Whether this package has taken the log of X."""
    return any(_store.has(adata, step, step) for step in ("normalize_counts", "log_transform"))


def _loggable(adata: AnnData, layer: str | None) -> np.ndarray:
    """The first samples' values; none if they are known to be logs, or cannot have any."""
    x = first_samples(adata, layer)
    known = x[np.isfinite(x)]
    return known[:0] if (layer is None and is_logged(adata)) or (known < 0).any() else known


def are_counts(adata: AnnData, layer: str | None) -> bool:
    return bool((x := _loggable(adata, layer)).any()) and could_be_counts(x)


def high_value(values: np.ndarray) -> float:
    return float(np.quantile(values[np.isfinite(values) & (values != 0)], _HIGH))


def are_linear(adata: AnnData, layer: str | None, target: float, offset: float) -> bool:
    """Whether new values lack the ``log2(x + offset)`` that another cohort's had.

    Unlike counts, shares and TPM may be small. So they are linear if their log comes nearer to
    that cohort's ``high_value``, which is ``target``, than they do themselves.
    """
    if not (x := _loggable(adata, layer)).any():
        return False
    high = high_value(x)
    return bool(abs(np.log2(high + offset) - target) < abs(high - target))


def has_gaps(adata: AnnData, layer: str | None, zeros_too: bool) -> bool:
    chunks = (x for _, x in select(adata, layer, use_raw=False).chunks())
    return any(not np.isfinite(x).all() or (zeros_too and not x.all()) for x in chunks)
