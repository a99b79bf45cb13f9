"""Prepare the genes: adjust them, reduce them to correlations, and find the copies."""

from ._centring import Centring, Rows, marginal_order, measure, standard_deviations
from ._checksums import Checksummed
from ._copies import Copies
from ._correlations import Correlations, correlation_tile, exact_c, pair_correlations
from ._genes import Genes, Singles, correlate, correlate_singly, holds_vectors, relabel
from ._group_sums import group_sums
from ._sums import add_to_groups
from ._tmm import tmm_factors
from ._vectors import Vectors

__all__ = [
    "Centring",
    "Checksummed",
    "Copies",
    "Correlations",
    "Genes",
    "Rows",
    "Singles",
    "Vectors",
    "add_to_groups",
    "correlate",
    "correlate_singly",
    "correlation_tile",
    "exact_c",
    "group_sums",
    "holds_vectors",
    "marginal_order",
    "measure",
    "pair_correlations",
    "relabel",
    "standard_deviations",
    "tmm_factors",
]
