"""Getters: each returns a stored result as a new DataFrame."""

from ._comparison import comparison
from ._copies import copies
from ._fdr import fdr
from ._forecast import forecast
from ._genes import genes
from ._left_out import left_out
from ._marker_genes import marker_genes
from ._markers import markers
from ._pairs import pairs
from ._partners import partners
from ._performance import performance
from ._power import power
from ._shortlist import shortlist
from ._validation import validation

__all__ = [
    "comparison",
    "copies",
    "fdr",
    "forecast",
    "genes",
    "left_out",
    "marker_genes",
    "markers",
    "pairs",
    "partners",
    "performance",
    "power",
    "shortlist",
    "validation",
]
