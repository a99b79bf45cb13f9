"""Preprocessing."""

from ._impute import impute
from ._log_transform import log_transform
from ._normalize_counts import normalize_counts
from ._prepare_like import prepare_like
from ._prescreen import prescreen
from ._pseudobulk import pseudobulk
from ._shared_genes import shared_genes

__all__ = [
    "impute",
    "log_transform",
    "normalize_counts",
    "prepare_like",
    "prescreen",
    "pseudobulk",
    "shared_genes",
]
