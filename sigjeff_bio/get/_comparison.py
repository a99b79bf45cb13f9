import pandas as pd
from anndata import AnnData

from .. import _store


def comparison(adata: AnnData, *, key: str = "compare") -> pd.DataFrame:
    """Return the cross-validated errors of :func:`~sigjeff_bio.tl.compare`.

    Parameters
    ----------
    adata
        Holds the result.
    key
        The tool's ``key_added``.

    Returns
    -------
    pandas.DataFrame
        One row for each ``method``, ``classifier``, ``protocol`` and ``n_genes``, with the
        ``error``, its 95% Wilson interval (``error_low``, ``error_high``), the mean of the two
        classes' errors (``balanced_error``), and the error of always guessing the larger class
        (``majority_error``). ``genes_used`` is the mean list length, which for the LASSO can
        fall short of ``n_genes``. ``optimistic`` marks the rows of ``select_once``.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.simulate("ar1")
    >>> sj.tl.compare(adata, "group", methods="sigjeff", classifiers="lda", n_repeats=1)
    >>> sj.get.comparison(adata)["n_genes"].tolist()
    [2, 10, 20, 50]
    """
    return _store.load(adata, key, "compare").tables["errors"]
