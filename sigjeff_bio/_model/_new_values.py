"""Find a classifier's genes in new samples, and bring their values to its scale."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import GeneLookup, match_cohorts
from .._input import LARGE_LOSS, PAIR, Matrix, read_covariate, recorded_columns
from .._messages import InputError, counted, function, listing, spelling, warn
from .._responses import column
from .._transfer import Chosen, match_genes, usable_pairs
from ._classifier import Classifier
from ._covariates import adjusted
from ._fitting import digest_of_genes


@dataclass(frozen=True)
class NewValues:
    values: np.ndarray  # samples x the genes of all pairs; NaN where there is none
    genes: pd.DataFrame  # as ``match_genes`` gives them
    usable: np.ndarray  # for each pair, whether the new data have its genes


def chosen_of(model: Classifier, new: GeneLookup) -> tuple[Chosen, np.ndarray]:
    """Its pairs as the matcher takes them, and the place of each of its genes in their lookup.

    A cohort with the discovery's very list of genes stands in for that list, which the model lacks.
    """
    genes, n_genes = model._genes, len(model._levels.means)
    if digest_of_genes(new) == model._params["digest_of_genes"]:
        lookup, places = new, genes["place"].to_numpy(int)
    else:
        lookup, places = model._lookup, np.arange(len(genes))
    names = genes["name"].to_numpy()
    pairs = pd.DataFrame(names[model._pairs], columns=PAIR, dtype=object)
    own = pd.Series(places[:n_genes], pd.Index(names[:n_genes], dtype=object))
    return Chosen(pairs, lookup, own, model._levels, n_spares=model._params["n_spares"]), places


def matched_values(chosen: Chosen, new: GeneLookup, matrix: Matrix) -> NewValues:
    genes = match_genes(chosen, new, matrix)
    usable = usable_pairs(chosen.pairs, genes, jointly=True)[0]
    needed = genes.index.isin(chosen.pairs[PAIR][usable].to_numpy().ravel())
    values = np.full((matrix.shape[0], len(genes)), np.nan)
    values[:, needed] = matrix.of_genes(genes["place"].to_numpy()[needed]).dense()
    return NewValues(np.where(np.isfinite(values), values, np.nan), genes, usable)


def model_values(model: Classifier, adata: AnnData, new: GeneLookup, matrix: Matrix) -> NewValues:
    """Aligned by ranks and adjusted for covariates, as the model has it."""
    chosen, places = chosen_of(model, new)
    found = matched_values(chosen, new, matrix)
    values = found.values
    if anchors := model._anchors:
        matches = match_cohorts(chosen.lookup, new, places[anchors.genes])
        present = np.flatnonzero([len(match.places) == 1 for match in matches])
        _check_anchors(len(present), len(matches))
        columns = np.array([matches[k].places[0] for k in present])
        values = anchors.aligned(values, matrix.of_genes(columns), present)
    return NewValues(_adjusted(model, values, adata), found.genes, found.usable)


def _check_anchors(n_present: int, n_all: int) -> None:
    cause = (
        f"The classifier ranks each value among {counted(n_all, 'gene')}, of which the new data "
        f"have {n_present:,}"
    )
    remedy = f"Give it all measured genes, or {spelling().sharing(False)}."
    if n_present < max(2, LARGE_LOSS * n_all):
        raise InputError(f"{cause}. {remedy}")
    if n_present < (1 - LARGE_LOSS) * n_all:
        warn(f"{cause}, so the ranks are less sure than in its cross-validation. {remedy}")


def _adjusted(model: Classifier, values: np.ndarray, adata: AnnData) -> np.ndarray:
    effects = [effect for effect in model._effects if effect.name in adata.obs]
    covariates = [read_covariate(one.name, column(adata.obs, one.name, "obs")) for one in effects]
    as_average = "scored as if they were like the discovery's average in that"
    if absent := [effect.name for effect in model._effects if effect.name not in adata.obs]:
        warn(
            f"The classifier adjusts for {listing(absent)}, which the new samples lack. They are "
            f"{as_average}, so the probabilities may be too sure."
        )
    for effect, covariate in zip(effects, covariates, strict=True):
        if len(unknown := adata.obs_names[np.isnan(effect.on(covariate)[:, 0])]):
            known = f" that it knows ({listing(effect.levels)})" if effect.levels else ""
            warn(
                f"The classifier found no value of {effect.name!r}{known} for "
                f"{counted(len(unknown), 'sample')}: {listing(unknown, most=5)}. Such samples are "
                f"{as_average}."
            )
    return adjusted(values, effects, covariates)


def warn_of_lost_adjustment(params: dict[str, Any], is_plain: bool) -> None:
    """A plain rule adjusts for nothing, and none for blocks, which new samples do not share."""
    if "unit" in params:
        warn(
            f"The rule was fitted to the mean of each {params['unit']!r}, and these samples are "
            "scored one by one. For single cells, sum both cohorts with "
            f"{function('pp.pseudobulk')} instead."
        )
    covariates = recorded_columns(params, "covariates") if is_plain or "unit" in params else []
    if names := [*recorded_columns(params, "block"), *covariates]:
        remedy = f" A model from {function('tl.classifier')} adjusts them for covariates."
        remedy *= bool(covariates) and "unit" not in params
        warn(
            f"The weights are adjusted for {listing(names)}, but new samples cannot be. They are "
            f"scored as if they were like the discovery's average in that.{remedy}"
        )
