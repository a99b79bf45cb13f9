"""The curves by which a prediction is judged, for Python's plot and R's."""

import numpy as np
import pandas as pd

from .._messages import InputError
from .._results import Judged

_EDGES = (0, 0.1, 0.3, 0.7, 0.9, 1)  # sure calls are most common, and matter most


def performance_curves(judged: Judged) -> dict[str, pd.DataFrame]:
    """The ``roc`` curve and, if there are probabilities, the ``calibration`` in bins."""
    from statsmodels.stats.proportion import proportion_confint  # slow to import

    response, y, predicted = judged
    if not response.class_names:
        raise InputError(f"The curves are for two classes, and not for {response.kind}.")
    counts = pd.crosstab(-predicted["score"], y).cumsum().to_numpy()
    rates = np.vstack([[0, 0], counts / counts[-1]])
    curves = {"roc": pd.DataFrame(rates, columns=["false", "true"])}
    known = pd.DataFrame({"said": predicted.get("probability", np.nan), "seen": y}).dropna()
    if len(known):
        bins = known.groupby(pd.cut(known["said"], _EDGES, include_lowest=True), observed=True)
        table = bins.mean().assign(n=bins.size()).reset_index(drop=True)
        table["low"], table["high"] = proportion_confint(
            table["seen"] * table["n"], table["n"], method="wilson"
        )
        curves["calibration"] = table
    return curves
