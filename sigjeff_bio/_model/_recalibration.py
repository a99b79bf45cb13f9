"""Fit a classifier's cut-off and slope to another platform, from a few samples of known class."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._messages import InputError, counted
from .._responses import Response
from ..core import calibration_slope, evidence_of
from ._classifier import Classifier, Platform
from ._fitting import unusual_from
from ._new_values import NewValues
from ._scoring import on_its_scale, pairs_of_each, scores_of

_FEWEST_KNOWN = 3  # of each class
_FLAT = 0.01  # a gene that varies this much less than the usual one must not be stretched


def recalibrated(
    model: Classifier, new: NewValues, response: Response, y: np.ndarray
) -> Classifier:
    """``y`` is NaN for the samples of ``new`` that have no label.

    Each gene's midpoint between the classes is moved to where it lay in the discovery. That puts
    the cut-off of any subset of the pairs midway between the classes' mean scores. Platforms also
    compress genes unequally. So few samples measure that badly, so each gene's factor is taken
    halfway to the median one.
    """
    values, y, moments = new.values[~np.isnan(y)], y[~np.isnan(y)], model._moments
    for code, name in enumerate(response.class_names or ()):
        if (size := int((y == code).sum())) < _FEWEST_KNOWN:
            raise InputError(
                f"The class {name!r} has {counted(size, 'known sample')}. It takes at least "
                f"{_FEWEST_KNOWN} of each class, and five or more are better."
            )
    by_class = pd.DataFrame(values).groupby(y)
    means = by_class.mean().where(by_class.count() > 1).to_numpy()
    spread = np.sqrt(by_class.var().mean().to_numpy() + (np.diff(means, axis=0)[0] / 2) ** 2)
    ratios = pd.Series(spread / (moments.sds * np.hypot(1, moments.effects / 2)))
    if not (usual := ratios.median()) > 0:
        raise InputError("The known samples do not vary. Check the values.")
    ratio = np.sqrt(usual * ratios.where(ratios > _FLAT * usual, usual)).to_numpy()
    midpoints = (0.5 - moments.response_mean) * moments.effects * moments.sds
    model = replace(model, _platform=Platform(means.mean(axis=0) - midpoints * ratio, 1 / ratio))

    values = on_its_scale(model, values)
    scores, distances = scores_of(model, values, pairs_of_each(model, values, new.usable))
    known = ~np.isnan(scores)
    slope = calibration_slope(
        evidence_of(scores[known], moments.response_mean), y[known], 1, most=1.0
    )
    if not slope:
        raise InputError(
            "The pairs do not separate the known samples, or do so the wrong way round. Check the "
            "labels. If they are right, this classifier does not work on this platform."
        )
    facts = {
        "slope": slope,
        "prevalence": float(y[known].mean()),
        "n_known": int(known.sum()),
        "unusual_from": max(model._params["unusual_from"], unusual_from(distances[known])),
    }
    return replace(model, _params=model._params | facts)
