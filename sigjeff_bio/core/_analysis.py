"""The whole procedure, from a matrix and a response to the table of pairs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _effects, _nominal
from ._calibration import calibrate
from ._centring import Centring, Rows
from ._genes import Genes, correlate, holds_vectors
from ._labellings import Labellings
from ._partition import Partition, partition
from ._runner import Runner
from ._statistic import odds

ALPHA = 0.05


@dataclass(frozen=True)
class Search:
    """The options that decide which pairs are found and how they are ordered."""

    pvalue: str = "empirical"
    window: int | None = None
    n_pairs: int | None = None


@dataclass(frozen=True)
class Analysis:
    """Genes are positions in the matrix. A column that was not computed is absent."""

    pairs: dict[str, np.ndarray]  # best first
    t: np.ndarray
    pval: np.ndarray
    null_r2: np.ndarray  # the typical k-th largest R^2 of the fixed pairs under permutation
    best_r2: np.ndarray  # each permutation's best pair after a search of its own
    pi0: float | None


def mahalanobis(r2: np.ndarray, labellings: Labellings) -> np.ndarray:
    """The paper's m."""
    return labellings.df / labellings.sum_of_squares * odds(r2)


def working_bytes(rows: Rows, n_perms: int, search: Search) -> float:
    """Roughly the memory that ``analyse`` takes, where that is large enough to matter."""
    n_samples, n_genes = rows.shape
    per_gene = 16 * n_samples if holds_vectors(*rows.shape, rows.is_dense) else 8 * n_perms
    per_permutation = 8 * _resolve(search, n_genes)[1] + 3 * n_samples
    return float(n_genes) * (per_gene + 6000) + float(n_perms) * per_permutation


def analyse(
    rows: Rows,
    centring: Centring,
    labellings: Labellings,
    search: Search,
    calibrated: bool,
    runner: Runner,
) -> Analysis:
    """Find the pairs and everything that is reported about them."""
    calibrated = calibrated and len(labellings) > 0
    best_r2 = null_r2 = np.empty(0)
    with _prepared(rows, centring, labellings, runner) as (genes, shared):
        window, n_reported = _resolve(search, len(genes))
        # A q-value is a minimum over all weaker pairs, so calibration needs their scores.
        n_found = len(genes) // 2 if calibrated else n_reported
        found = partition(genes, shared, window, n_found, runner)
        pairs = found.head(n_reported)
        columns = _describe(genes, pairs)
        if calibrated:
            rates = calibrate(genes, shared, found.r2, window, n_reported, runner)
            weak_alone = np.minimum(columns["pval_1"], columns["pval_2"]) > ALPHA
            columns["pval_adj"], columns["qval"] = rates.pval_adj, rates.qval
            columns["ants"], best_r2 = weak_alone & (rates.qval <= ALPHA), rates.best_r2
        order, pi0 = np.arange(n_reported), None
        if len(labellings):
            null = _nominal.permuted_r2(genes, pairs, runner)
            z, p = _nominal.p_values(pairs.r2, null, search.pvalue, runner)
            columns["zscore"], columns["pval_nominal"] = z, p
            order = _order(z, p, search.pvalue)
            if n_reported == len(genes) // 2:
                fdr = _nominal.false_discovery_rates(pairs.r2, null, runner)
                columns["fdr_nominal"], columns["fdr_nominal_90"] = fdr.median, fdr.percentile_90
                null_r2, pi0 = fdr.null_r2, fdr.pi0
    t = _in_input_order(genes, _effects.t_statistics(genes.r, labellings.df))
    ordered = {name: values[order] for name, values in columns.items()}
    return Analysis(ordered, t, _effects.t_p_values(t, labellings.df), null_r2, best_r2, pi0)


def rank_genes(
    rows: Rows, centring: Centring, labellings: Labellings, search: Search, runner: Runner
) -> np.ndarray:
    """Gene positions in the order of ``analyse``'s pairs, with no work beyond that order."""
    with _prepared(rows, centring, labellings, runner) as (genes, shared):
        window, n_reported = _resolve(search, len(genes))
        pairs = partition(genes, shared, window, n_reported, runner).head(n_reported)
        ranked = genes.correlations.position[np.stack([pairs.first, pairs.second], axis=1)]
        if len(labellings):
            null = _nominal.permuted_r2(genes, pairs, runner)
            z, p = _nominal.p_values(pairs.r2, null, search.pvalue, runner)
            ranked = ranked[_order(z, p, search.pvalue)]
    return with_unpaired(ranked.ravel(), len(genes))


def with_unpaired(ranked: np.ndarray, n_genes: int) -> np.ndarray:
    """Put last the one gene that a whole partition of an odd count leaves over."""
    if len(ranked) != n_genes - 1:
        return ranked
    return np.append(ranked, np.setdiff1d(np.arange(n_genes), ranked))


@contextmanager
def _prepared(
    rows: Rows, centring: Centring, labellings: Labellings, runner: Runner
) -> Iterator[tuple[Genes, Any]]:
    with runner:
        genes = correlate(rows, centring, labellings, runner)
        with runner.share(genes) as shared:
            yield genes, shared


def _resolve(search: Search, n_genes: int) -> tuple[int | None, int]:
    window = search.window if search.window is not None and search.window < n_genes else None
    return window, min(search.n_pairs or n_genes, n_genes // 2)


def _order(z: np.ndarray, p: np.ndarray, kind: str) -> np.ndarray:
    # The pairs come in descending m, so a stable sort settles ties. Gaussian p underflows.
    return np.argsort(p if kind == "empirical" else -z.round(10), kind="stable")


def _in_input_order(genes: Genes, values: np.ndarray) -> np.ndarray:
    return values[np.argsort(genes.correlations.position)]


def _describe(genes: Genes, pairs: Partition) -> dict[str, np.ndarray]:
    df, position = genes.labellings.df, genes.correlations.position
    t_1, t_2 = (_effects.t_statistics(genes.r[side], df) for side in (pairs.first, pairs.second))
    gain, pval_gain = _effects.gains(genes.r, pairs, df)
    return {
        "gene_1": position[pairs.first],
        "gene_2": position[pairs.second],
        "r_squared": pairs.r2,
        "t_1": t_1,
        "t_2": t_2,
        "pval_1": _effects.t_p_values(t_1, df),
        "pval_2": _effects.t_p_values(t_2, df),
        "correlation": _effects.within_correlations(genes.r, pairs),
        "gain": gain,
        "pval_gain": pval_gain,
    }
