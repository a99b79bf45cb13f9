"""Score new samples one by one, and say which of them the rule does not know."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .._evaluation import varies
from .._messages import InputError, counted, function, listing, option, warn
from .._transfer import check_scale
from ..core import evidence_of
from ._classifier import Classifier
from ._mixture import warn_if_one_class
from ._new_values import NewValues


@dataclass(frozen=True)
class Scored:
    columns: dict[str, Any]  # a value for each sample
    genes: np.ndarray  # those that a sample without gaps is scored from
    params: dict[str, Any]


def score(
    model: Classifier,
    new: NewValues,
    names: np.ndarray,
    standardize: bool,
    prevalence: float | None,
) -> Scored:
    values, usable, params = on_its_scale(model, new.values), new.usable, model._params
    if model._platform:
        usable = usable & ~np.isnan(model._platform.centres[model._pairs]).any(axis=1)
    if standardize and len(values) > 1:
        usable = _without_constant_genes(model, usable, values)
    wanted = usable & (np.cumsum(usable) <= params["n_pairs"])
    used, genes = pairs_of_each(model, values, usable), np.unique(model._pairs[wanted])
    _report_gaps(used, wanted, names)
    read = np.unique(model._pairs[wanted | used.any(axis=0)])
    scale = check_scale(model._levels.of_genes(read), values[:, read], standardize, _remedy(model))
    if standardize:
        warn_if_one_class(model, genes, values[:, genes], scale.other_scale)
    values = values.copy()
    values[:, read] = scale.values

    scores, distances = scores_of(model, values, used)
    is_unusual, log_odds = distances > params["unusual_from"], None
    if "slope" in params:
        prevalence = prevalence or params["prevalence"]
        evidence = evidence_of(scores, model._moments.response_mean)
        log_odds = params["slope"] * evidence + special.logit(prevalence)
    columns = model._response.predicted(scores, log_odds) | {"unusual": is_unusual}
    if "probability" in columns:
        columns["probability"][is_unusual] = np.nan
    if is_unusual.any() and ("slope" in params or standardize or not scale.other_scale):
        _warn_of_unusual(names[is_unusual], "probability" in columns)
    facts = {
        "n_pairs": int(wanted.sum()),
        "other_scale": scale.other_scale,
        "prevalence": prevalence,
    }
    return Scored(columns, genes, facts | {"n_unusual": int(is_unusual.sum())})


def on_its_scale(model: Classifier, values: np.ndarray) -> np.ndarray:
    if (platform := model._platform) is None:
        return values
    return (values - platform.centres) * platform.factors + model._moments.means


def pairs_of_each(model: Classifier, values: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """Samples x pairs: the first that have both values, as many as the rule takes."""
    whole = usable & ~np.isnan(values)[:, model._pairs].any(axis=2)
    return whole & (np.cumsum(whole, axis=1) <= model._params["n_pairs"])


def scores_of(model: Classifier, values: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Each sample's score from the pairs that it ``used``, and its distance from the discovery."""
    found = np.full((2, len(values)), np.nan)
    patterns, pattern_of = np.unique(used, axis=0, return_inverse=True)
    for number in np.flatnonzero(patterns.any(axis=1)):
        genes, samples = np.unique(model._pairs[patterns[number]]), pattern_of.ravel() == number
        own = values[samples][:, genes]
        found[:, samples] = (
            model._rule(genes).score(own),
            model._levels.of_genes(genes).distances(own),
        )
    return found


def _remedy(model: Classifier) -> str:
    if not model._response.class_names:
        return ""
    return (
        f" With a few samples of known class, use {function('tl.recalibrate')} on a model from "
        f"{function('tl.classifier')}."
    )


def _warn_of_unusual(names: np.ndarray, has_probability: bool) -> None:
    warn(
        f"{counted(len(names), 'sample')} {'is' if len(names) == 1 else 'are'} unlike any that the "
        f"rule was fitted to{', and got no probability' * has_probability}: "
        f"{listing(names, most=5)}. Do not rely on such a score or label. Check the tissue, the "
        "quality and the scale."
    )


def _without_constant_genes(
    model: Classifier, usable: np.ndarray, values: np.ndarray
) -> np.ndarray:
    """Standardising would stretch the rounding error of such a gene to a full SD."""
    whole = pd.DataFrame(values).dropna(axis=1, how="all").ffill().bfill()
    constant = whole.columns[~varies(whole.to_numpy())].to_numpy()
    kept = usable & ~np.isin(model._pairs, constant).any(axis=1)
    cause = (
        f"{counted(len(constant), 'gene')} ({listing(model._genes['name'][constant], most=5)}) "
        "cannot be standardised, being constant in the new data"
    )
    if not kept.any():
        raise InputError(f"{cause}. Take more pairs, or leave out {option('standardize')}.")
    if len(constant):
        warn(
            f"{cause}, so {(usable & ~kept).sum():,} of the {usable.sum():,} pairs cannot be used."
        )
    return kept


def _report_gaps(used: np.ndarray, wanted: np.ndarray, names: np.ndarray) -> None:
    if not used.any():
        raise InputError(
            "No sample has values for both genes of any pair. Use more pairs, or check the data."
        )
    has_any = used.any(axis=1)
    for samples, outcome in (
        (has_any & (used != wanted).any(axis=1), "some pairs, and got a score from the others"),
        (~has_any, "every pair, and got no score"),
    ):
        if samples.any():
            warn(
                f"{counted(int(samples.sum()), 'sample')} had missing values in {outcome}: "
                f"{listing(names[samples], most=5)}."
            )
