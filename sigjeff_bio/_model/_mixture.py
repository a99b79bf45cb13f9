"""Notice a batch that holds one class only, which standardising would split in two."""

import numpy as np
import pandas as pd

from .._messages import function, option, warn
from .._transfer import ENOUGH_SAMPLES
from ._classifier import Classifier

# Mixed halves of real studies keep over the first share of the classes' correlation. Under the
# second, it is enough that they also lie this far along the way to one class.
_LITTLE, _LESS, _FAR_ALONG = 0.2, 0.7, 0.55


def warn_if_one_class(
    model: Classifier, genes: np.ndarray, values: np.ndarray, other_scale: bool
) -> None:
    """``values`` are the new samples x ``genes``, before they are standardised."""
    if not model._response.class_names or len(values) < ENOUGH_SAMPLES:
        return
    levels, new = model._levels.of_genes(genes), pd.DataFrame(values)
    along = levels.along(new.mean().to_numpy()[None])[0]
    leans = not other_scale and (along / levels.ends).max() > _FAR_ALONG
    if _share_of_mixture(model, genes, new) < (_LESS if leans else _LITTLE):
        warn(
            "The new samples look like one class, as the pairs' genes do not go together as they "
            "do in a mixture. Standardising then moves some of them to the other class. Leave out "
            f"{option('standardize')}. For another platform, use {function('tl.recalibrate')}."
        )


def _share_of_mixture(model: Classifier, genes: np.ndarray, new: pd.DataFrame) -> float:
    """1 if the genes correlate as in the whole discovery, and 0 if as within its classes.

    Two classes make their markers correlate, which no gene's own offset or scale can hide.
    """
    moments = model._moments.of_genes(genes)
    effects = moments.effects * moments.response_variance**0.5
    rest = 1 / np.hypot(1, effects)
    r, within = effects * rest, moments.correlations
    whole = np.outer(r, r) + np.outer(rest, rest) * within
    seen, least, most = (r @ one @ r for one in (new.corr().fillna(0).to_numpy(), within, whole))
    return float((seen - least) / (most - least)) if most > least else 1.0
