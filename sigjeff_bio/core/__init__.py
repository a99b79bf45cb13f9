"""The statistics: arrays in, arrays out. Internal; the public surface is pp, tl, get and pl.

The folders are the steps, and each uses only those above it:

    runtime        compiling kernels and running tasks
    genes          from the matrix to correlations, and which genes are copies of each other
    search         the greedy partition under one labelling
    permutations   the same search under permuted labels, and the error rates that follow
    pairs          the statistics of the pairs that were found

``_statistic``, ``_design`` and ``_labellings`` serve all steps. ``_analysis`` runs the steps in
order, and ``_partners`` does so for the partners of given genes.
docs/architecture.md walks an example through them.
"""

from ._analysis import (
    ALPHA,
    Analysis,
    Search,
    analyse,
    mahalanobis,
    rank_genes,
    working_bytes,
)
from ._design import Design
from ._labellings import Labellings, draw
from ._partners import find_partners, partner_bytes
from .genes import Centring, Checksummed, marginal_order, measure, standard_deviations, tmm_factors
from .pairs import fit_pair
from .permutations import LARGEST_Q, Spread
from .runtime import Runner, available_bytes, available_cores, cluster_runner, progress_bar

__all__ = [
    "ALPHA",
    "LARGEST_Q",
    "Analysis",
    "Centring",
    "Checksummed",
    "Design",
    "Labellings",
    "Runner",
    "Search",
    "Spread",
    "analyse",
    "available_bytes",
    "available_cores",
    "cluster_runner",
    "draw",
    "find_partners",
    "fit_pair",
    "mahalanobis",
    "marginal_order",
    "measure",
    "partner_bytes",
    "progress_bar",
    "rank_genes",
    "standard_deviations",
    "tmm_factors",
    "working_bytes",
]
