"""Preprocessing."""

from ._impute import impute
from ._log_transform import log_transform
from ._normalize_counts import normalize_counts
from ._prescreen import prescreen

__all__ = ["impute", "log_transform", "normalize_counts", "prescreen"]
