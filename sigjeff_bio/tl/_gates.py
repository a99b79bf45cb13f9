"""What makes a pair a marker: its signs, who expresses its genes, and how well it gates."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from .._input import PAIR, Dataset
from .._results import weight_signs
from ..core import N_FOLDS, Runner, ThresholdGrid, fit_gate, slices

N_SINGLES = 30  # of the genes with the largest |t|, among which the best single gate is sought
_GENES_PER_READ = 512


class GroupPairs(NamedTuple):
    """Of one group."""

    pairs: pd.DataFrame
    t: np.ndarray  # of every gene
    inside: np.ndarray  # for each cell, whether it is in the group


class _Gene(NamedTuple):
    grid: ThresholdGrid
    expressed: np.ndarray | None  # None if it has negative values, so that zero is nothing special


def gate_tables(
    data: Dataset, found: dict[str, GroupPairs], rng: np.random.Generator, runner: Runner
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """All groups' pairs with their gates; and, by group, the gate of the best single gene."""
    places = {name: _places(data, one) for name, one in found.items()}
    singles = {
        name: np.union1d(np.argsort(-np.abs(one.t), kind="stable")[:N_SINGLES], places[name])
        for name, one in found.items()
    }
    folds = data.response.folds(data.values, N_FOLDS, rng)

    def of_group(name: str) -> tuple[pd.DataFrame, dict[str, object]]:
        pairs, t, inside = found[name]
        signs = weight_signs(pairs)
        rows = [
            _pair_row([genes[k] for k in pair], list(both), inside, folds)
            for pair, both in zip(places[name], signs, strict=True)
        ]
        table = pairs.assign(sign_1=signs[:, 0], sign_2=signs[:, 1]).join(pd.DataFrame(rows))
        alone = {k: fit_gate([genes[k].grid], [t[k]], inside, folds) for k in singles[name]}
        best = max(alone, key=lambda k: (alone[k].fitted_f1, abs(t[k])))
        single = {
            "best_gene": data.genes[best],
            "best_sign": 1 if t[best] > 0 else -1,
            "best_threshold": alone[best].thresholds[0],
            **{f"best_{k}": getattr(alone[best], k) for k in ("precision", "recall", "f1")},
        }
        return table.assign(group=name), single

    with runner:
        genes = _read(data, np.unique(np.concatenate(list(singles.values()))), runner)
        tables, bests = zip(*runner.map(of_group, list(found), "Fitting gates"), strict=True)
    return pd.concat(tables), pd.DataFrame(list(bests), index=list(found))


def _places(data: Dataset, one: GroupPairs) -> np.ndarray:
    return data.genes.get_indexer(one.pairs[PAIR].to_numpy().ravel()).reshape(-1, 2)


def _read(data: Dataset, wanted: np.ndarray, runner: Runner) -> dict[int, _Gene]:
    genes: dict[int, _Gene] = {}
    for run in slices(len(wanted), _GENES_PER_READ):
        some = wanted[run]
        parts = [part for _, part in data.matrix.columns(some, runner)]
        rows = sparse.hstack(parts, "csr") if sparse.issparse(parts[0]) else np.hstack(parts)
        del parts

        def summarise(row: int, rows: sparse.csr_matrix = rows) -> _Gene:
            values = rows[row].toarray()[0] if sparse.issparse(rows) else rows[row]
            return _Gene(
                ThresholdGrid.of(values.astype(float)), values > 0 if values.min() >= 0 else None
            )

        genes |= zip(some, runner.map(summarise, range(len(some))), strict=True)
    return genes


def _pair_row(
    genes: list[_Gene], signs: list[float], inside: np.ndarray, folds: np.ndarray
) -> dict[str, float]:
    gate = fit_gate([gene.grid for gene in genes], signs, inside, folds)
    row = {"precision": gate.precision, "recall": gate.recall, "f1": gate.f1, "either": gate.either}
    for side, (gene, threshold) in enumerate(zip(genes, gate.thresholds, strict=True), 1):
        row[f"threshold_{side}"] = threshold
        for name, cells in ((f"share_{side}", inside), (f"share_{side}_rest", ~inside)):
            row[name] = np.nan if gene.expressed is None else gene.expressed[cells].mean()
    return row
