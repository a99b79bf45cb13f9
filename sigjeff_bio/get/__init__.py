"""Getters: each returns a stored result as a new DataFrame."""

from ._comparison import comparison
from ._copies import copies
from ._fdr import fdr
from ._genes import genes
from ._left_out import left_out
from ._pairs import pairs
from ._partners import partners

__all__ = ["comparison", "copies", "fdr", "genes", "left_out", "pairs", "partners"]
