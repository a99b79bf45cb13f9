from typing import Any

import pandas as pd
from anndata import AnnData

from .._results import beside_the_truth


def performance(
    adata: AnnData,
    groupby: str | None = None,
    *,
    group: Any = None,
    reference: Any = None,
    event: str | None = None,
    key: str = "sigjeff",
) -> pd.DataFrame:
    """Return how well :func:`~sigjeff_bio.tl.predict` did on new samples that have labels.

    Parameters
    ----------
    adata
        The new samples, with their prediction.
    groupby, group, reference, event
        As in :func:`~sigjeff_bio.tl.validate`. By default the column has the discovery's name.
    key
        The tool's ``key_added``.

    Returns
    -------
    pandas.DataFrame
        One row; :doc:`/classifier` explains the columns. A numeric trait has the correlation ``r``
        with its interval, and ``rmse``. A survival time has the ``concordance`` with its interval.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> first, second = golub[::2].copy(), golub[1::2].copy()
    >>> sj.tl.sigjeff(first, "leukemia", n_perms=0)
    >>> sj.tl.predict(second, found=first)
    >>> sj.get.performance(second)["auc"].item() > 0.9
    True
    """
    response, values, predicted = beside_the_truth(adata, key, locals())
    unusual = {"n_unusual": int(predicted["unusual"].sum())} if "unusual" in predicted else {}
    return pd.DataFrame(
        [{"n_samples": len(values), **response.judged(predicted, values), **unusual}]
    )
