"""The statistics: arrays in, arrays out. Internal; the public surface is pp, tl, get and pl.

The folders are the steps, and each uses only those above it:

    runtime        compiling kernels and running tasks
    genes          from the matrix to correlations, and which genes are copies of each other
    search         the greedy partition under one labelling
    permutations   the same search under permuted labels, and the error rates that follow
    pairs          the statistics of the pairs that were found

``_statistic`` and ``_labellings`` serve all steps, and ``_analysis`` runs them in order.
docs/architecture.md walks an example through them.
"""

from ._analysis import (
    ALPHA,
    Analysis,
    Search,
    analyse,
    mahalanobis,
    rank_genes,
    with_unpaired,
    working_bytes,
)
from ._labellings import Labellings, draw
from .genes import Centring, Checksummed, marginal_order, measure, standard_deviations
from .permutations import LARGEST_Q
from .runtime import Runner, available_bytes, available_cores, cluster_runner, progress_bar

__all__ = [
    "ALPHA",
    "LARGEST_Q",
    "Analysis",
    "Centring",
    "Checksummed",
    "Labellings",
    "Runner",
    "Search",
    "analyse",
    "available_bytes",
    "available_cores",
    "cluster_runner",
    "draw",
    "mahalanobis",
    "marginal_order",
    "measure",
    "progress_bar",
    "rank_genes",
    "standard_deviations",
    "with_unpaired",
    "working_bytes",
]
