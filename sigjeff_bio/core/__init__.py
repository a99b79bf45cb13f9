"""The statistics: arrays in, arrays out. Internal; the public surface is pp, tl, get and pl.

The folders are the steps, and each uses only those above it:

    runtime        compiling kernels and running tasks
    genes          from the matrix to correlations, and which genes are copies of each other
    search         the greedy partition under one labelling
    permutations   the same search under permuted labels, and the error rates that follow
    pairs          the statistics of the pairs that were found
    outlook        what to expect of them in new samples

``_statistic``, ``_design`` and ``_labellings`` serve all steps. ``_analysis`` runs the steps in
order, and ``_partners`` does so for the partners of given genes. ``_rule``, ``_probability``
and ``_validation`` take pairs to new samples. ``_groups`` shares work among the groups of one
column, and ``_gates`` turns their pairs into thresholds. ``_likeness`` notices samples
that are not independent, and ``_cox`` turns survival times into a response.
docs/architecture.md walks an example through them.
"""

from ._analysis import (
    ALPHA,
    Analysis,
    Search,
    analyse,
    mahalanobis,
    rank_genes,
    top_pairs,
    working_bytes,
)
from ._cox import fit_cox, martingale_residuals
from ._design import Design
from ._folds import stratified_folds
from ._gates import N_FOLDS, Gate, ThresholdGrid, fit_gate
from ._groups import EachGroup
from ._labellings import Labellings, draw
from ._likeness import likeness
from ._partners import find_partners, partner_bytes
from ._probability import calibration_slope, evidence_of, log_loss
from ._rule import Moments, Rule
from ._validation import validate_pairs
from .genes import (
    Centring,
    Checksummed,
    add_to_groups,
    marginal_order,
    measure,
    standard_deviations,
    tmm_factors,
)
from .outlook import (
    N_SHORTLISTED,
    HeldOut,
    confirmed_share,
    held_out,
    partner_support,
    shortlist_order,
    smoothed,
    stand_ins,
    supported_effect,
)
from .pairs import Lifetimes, Ranking, TwoClasses, auc_interval, correlation_interval, fit_pair
from .permutations import LARGEST_Q, Spread
from .runtime import Runner, available_bytes, available_cores, cluster_runner, progress_bar, slices

__all__ = [
    "ALPHA",
    "LARGEST_Q",
    "N_FOLDS",
    "N_SHORTLISTED",
    "Analysis",
    "Centring",
    "Checksummed",
    "Design",
    "EachGroup",
    "Gate",
    "HeldOut",
    "Labellings",
    "Lifetimes",
    "Moments",
    "Ranking",
    "Rule",
    "Runner",
    "Search",
    "Spread",
    "ThresholdGrid",
    "TwoClasses",
    "add_to_groups",
    "analyse",
    "auc_interval",
    "available_bytes",
    "available_cores",
    "calibration_slope",
    "cluster_runner",
    "confirmed_share",
    "correlation_interval",
    "draw",
    "evidence_of",
    "find_partners",
    "fit_cox",
    "fit_gate",
    "fit_pair",
    "held_out",
    "likeness",
    "log_loss",
    "mahalanobis",
    "marginal_order",
    "martingale_residuals",
    "measure",
    "partner_bytes",
    "partner_support",
    "progress_bar",
    "rank_genes",
    "shortlist_order",
    "slices",
    "smoothed",
    "stand_ins",
    "standard_deviations",
    "stratified_folds",
    "supported_effect",
    "tmm_factors",
    "top_pairs",
    "validate_pairs",
    "working_bytes",
]
