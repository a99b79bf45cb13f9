"""Tell whether a stored result still belongs to the data that the AnnData holds now."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import positions_in
from .._messages import InputError, counted
from .._store import Result
from . import _fingerprint
from ._matrix import Matrix, select
from ._names import result_names
from ._question import Question
from ._samples import Samples, choose_samples

_CHECKED_T = 50  # leading genes by which a result in format 1 is checked


@dataclass
class WantedValues:
    """Asks a check for the values of some genes, which it fills in if it has to read them."""

    genes: np.ndarray  # positions in the matrix
    values: np.ndarray | None = None


def source_of(adata: AnnData, params: dict[str, Any]) -> tuple[Matrix, Samples]:
    """Today's samples for the question of a result, and the matrix of all genes for them."""
    question = Question.of_result(params)
    samples = choose_samples(adata, question)
    return samples.of(select(adata, question.layer, question.use_raw)), samples


def what_changed(
    adata: AnnData, key: str, result: Result, wanted: WantedValues | None = None
) -> str | None:
    """In a few words, or None. Genes that were dropped or added since are no change."""
    params = result.params
    try:
        matrix, samples = source_of(adata, params)
        names = result_names(adata, key, params)
    except InputError:
        return "its labels or its matrix can no longer be found"
    if len(samples.values) != params["n_samples"]:
        return f"it had {params['n_samples']:,} samples, and there are now {len(samples.values):,}"
    if "checksums" not in result.tables:
        return _change_from_format_1(result, matrix, samples, names)

    differs = {k for k, value in _fingerprint.sample_digests(samples).items() if params[k] != value}
    renamed = "digest_of_samples" in differs
    if renamed and "digest_of_design" in differs:
        return "the samples are not the same"
    if not renamed and differs:
        design = "blocks or covariates" if "covariates" in params else "blocks"
        return f"the {'labels' if 'digest_of_labels' in differs else design} are not the same"
    stored = result.tables["checksums"]
    places = positions_in(names, pd.Index(stored["gene"]))
    stored, column = stored[places >= 0], "by_label" if renamed else "by_name"
    if stored.empty:
        return None
    rows = _fingerprint.checksummed(matrix.of_genes(places[places >= 0]), samples)
    columns = pd.Index(places[places >= 0]).get_indexer_for(wanted.genes if wanted else [])
    kept = np.concatenate([values[:, columns] for _, values in rows.chunks()])
    if wanted and len(columns) == len(wanted.genes) and (columns >= 0).all():
        wanted.values = kept
    now = _fingerprint.checksum_table(pd.Index(stored["gene"]), rows.sums)[column].to_numpy()
    same = now == stored[column].to_numpy()
    if params["tool"] == "compare":  # it leaves no IDs in var, so a repeated name may be another's
        same = np.isin(now, result.tables["checksums"][column])
    if same.all():
        return None
    if renamed:
        return "the samples are not the same"
    return f"the values of {counted(int((~same).sum()), 'gene')} are not the same"


def _change_from_format_1(
    result: Result, matrix: Matrix, samples: Samples, names: pd.Index
) -> str | None:
    """Such a result has no checksums, but its class sizes and t statistics can be checked."""
    params = result.params
    if any(params.get(k) != v for k, v in samples.response.record(samples.values).items()):
        return "the labels are not the same"
    if params["tool"] != "sigjeff":
        return None
    leading = result.tables["genes"].head(_CHECKED_T)
    places = positions_in(names, pd.Index(leading["gene"]))
    values = matrix.of_genes(places[places >= 0]).dense()
    t = leading["t"].to_numpy()[places >= 0]
    with np.errstate(all="ignore"):
        centred = samples.design.residuals(np.column_stack([samples.values, values]))
        r = np.atleast_2d(np.corrcoef((centred / np.abs(centred).max(axis=0)).T))[0, 1:]
        stored_r = np.sign(t) / np.sqrt(1 + params["df"] / t**2)
    same = np.allclose(r, stored_r, atol=1e-4)  # loose enough for a cast to float32
    return None if same else "the labels or the values are not the same"
