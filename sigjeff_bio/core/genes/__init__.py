"""Prepare the genes: centre them, reduce them to correlations, and find the copies."""

from ._centring import Centring, Rows, marginal_order, measure, standard_deviations
from ._checksums import Checksummed
from ._copies import Copies
from ._correlations import Correlations, exact_c, pair_correlations
from ._genes import Genes, correlate, holds_vectors

__all__ = [
    "Centring",
    "Checksummed",
    "Copies",
    "Correlations",
    "Genes",
    "Rows",
    "correlate",
    "exact_c",
    "holds_vectors",
    "marginal_order",
    "measure",
    "pair_correlations",
    "standard_deviations",
]
