"""The whole procedure, from a matrix and a response to the table of pairs."""

from dataclasses import dataclass

import numpy as np

from . import pairs as statistics
from ._labellings import Labellings
from ._statistic import odds
from .genes import Centring, Genes, Rows, correlate, holds_vectors
from .permutations import Calibration, TailRule, calibrate, tail_rule
from .runtime import Runner
from .search import Partition, build_index, index_bytes, partition

ALPHA = 0.05


@dataclass(frozen=True)
class Search:
    """The options that decide which pairs are found, how they are ordered, and their rates."""

    pvalue: str = "empirical"
    window: int | None = None
    n_pairs: int | None = None
    calibrate: bool = False  # needs permutations
    full_tail: bool = False


@dataclass(frozen=True)
class Tail:
    """Where q-values rest on fewer than all permutations."""

    rule: TailRule
    n_pairs: int  # of those reported
    fewest_perms: int


@dataclass(frozen=True)
class Analysis:
    """Genes are positions in the matrix. A column that was not computed is absent."""

    pairs: dict[str, np.ndarray]  # best first
    t: np.ndarray
    pval: np.ndarray
    leader: np.ndarray  # for each gene, the first of its copies, or itself
    null_r2: np.ndarray  # the typical k-th largest R^2 of the fixed pairs under permutation
    best_r2: np.ndarray  # each permutation's best pair after a search of its own
    pi0: float | None
    tail: Tail | None


def mahalanobis(r2: np.ndarray, labellings: Labellings) -> np.ndarray:
    """The paper's m."""
    return labellings.df / labellings.sum_of_squares * odds(r2)


def working_bytes(rows: Rows, n_perms: int, search: Search) -> float:
    """Roughly the memory that ``analyse`` takes, where that is large enough to matter."""
    n_samples, n_genes = rows.shape
    # A vector in float64, in float32 and on its way there; or r for each permutation.
    per_gene = 20 * n_samples if holds_vectors(*rows.shape, rows.is_dense) else 8 * n_perms
    # The nominal null, and the labels with the copies that shuffling them takes.
    per_permutation = 8 * _n_reported(search, n_genes) + 3 * n_samples
    return float(n_genes) * per_gene + index_bytes(n_genes) + float(n_perms) * per_permutation


def analyse(
    rows: Rows, centring: Centring, labellings: Labellings, search: Search, runner: Runner
) -> Analysis:
    """Find the pairs and everything that is reported about them."""
    best_r2 = null_r2 = np.empty(0)
    pi0 = tail = None
    with runner:
        genes = correlate(rows, centring, labellings, runner)
        pairs, rates = _find_pairs(genes, search, runner)
        columns, n_pairs = statistics.describe(genes.r, pairs, labellings.df), len(pairs.r2)
        if rates:
            weak_alone = np.minimum(columns["pval_1"], columns["pval_2"]) > ALPHA
            columns["pval_adj"], columns["qval"] = rates.pval_adj[:n_pairs], rates.qval[:n_pairs]
            columns["ants"], best_r2 = weak_alone & (columns["qval"] <= ALPHA), rates.best_r2
            if rule := _tail_rule(genes, search):
                used = rates.qval_perms[:n_pairs]
                tail = Tail(rule, int((used < len(labellings)).sum()), int(used.min()))
        order = np.arange(n_pairs)
        if len(labellings):
            null = statistics.permuted_r2(genes, pairs, runner)
            z, p = statistics.p_values(pairs.r2, null, search.pvalue, runner)
            columns["zscore"], columns["pval_nominal"] = z, p
            order = statistics.nominal_order(z, p, search.pvalue)
            if n_pairs == len(genes) // 2:
                fdr = statistics.false_discovery_rates(pairs.r2, null, runner)
                columns["fdr_nominal"], columns["fdr_nominal_90"] = fdr.median, fdr.percentile_90
                null_r2, pi0 = fdr.null_r2, fdr.pi0
    t = statistics.t_statistics(genes.r, labellings.df)
    return Analysis(
        pairs={name: values[order] for name, values in columns.items()},
        t=t,
        pval=statistics.t_p_values(t, labellings.df),
        leader=genes.copies.leaders[genes.copies.set_of],
        null_r2=null_r2,
        best_r2=best_r2,
        pi0=pi0,
        tail=tail,
    )


def rank_genes(
    rows: Rows, centring: Centring, labellings: Labellings, search: Search, runner: Runner
) -> np.ndarray:
    """Gene positions in the order of ``analyse``'s pairs, with no work beyond that order."""
    with runner:
        genes = correlate(rows, centring, labellings, runner)
        pairs, _ = _find_pairs(genes, search, runner)
        ranked = np.column_stack([pairs.first, pairs.second])
        if len(labellings):
            null = statistics.permuted_r2(genes, pairs, runner)
            z, p = statistics.p_values(pairs.r2, null, search.pvalue, runner)
            ranked = ranked[statistics.nominal_order(z, p, search.pvalue)]
    return with_unpaired(ranked.ravel(), len(genes))


def with_unpaired(ranked: np.ndarray, n_genes: int) -> np.ndarray:
    """Put last the one gene that a whole partition of an odd count leaves over."""
    if len(ranked) != n_genes - 1:
        return ranked
    return np.append(ranked, np.setdiff1d(np.arange(n_genes), ranked))


def _find_pairs(
    genes: Genes, search: Search, runner: Runner
) -> tuple[Partition, Calibration | None]:
    """The pairs to report, and the rates of all pairs, as a q-value depends on the weaker ones."""
    with runner.share(genes) as shared:
        method = _window(genes, search) or build_index(genes, shared, search.calibrate, runner)
        pairs, rates = partition(genes, method, runner), None
        if search.calibrate:
            rule = _tail_rule(genes, search)
            rates = calibrate(genes, shared, method, pairs.searched_r2, rule, runner)
    return pairs.head(_n_reported(search, len(genes))), rates


def _window(genes: Genes, search: Search) -> int | None:
    """A window that holds all genes is the exact search."""
    return search.window if search.window and search.window < len(genes) else None


def _tail_rule(genes: Genes, search: Search) -> TailRule | None:
    """A window goes through all genes anyway, so there the rule would save nothing."""
    return None if search.full_tail or _window(genes, search) else tail_rule(len(genes.labellings))


def _n_reported(search: Search, n_genes: int) -> int:
    return min(search.n_pairs or n_genes, n_genes // 2)
