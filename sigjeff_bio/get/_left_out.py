import pandas as pd
from anndata import AnnData

from .. import _store


def left_out(adata: AnnData, *, key: str = "sigjeff") -> pd.DataFrame:
    """Return the genes and samples that a tool could not use.

    Parameters
    ----------
    adata
        Holds the result.
    key
        The tool's ``key_added``.

    Returns
    -------
    pandas.DataFrame
        ``kind`` (gene, sample, or candidate: a name in ``candidates``), ``name`` and ``reason``.
        What you chose to leave out, through a mask or the classes compared, is not listed.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_perms=0)
    >>> sj.get.left_out(adata).empty
    True
    """
    tools = ("sigjeff", "partners", "markers", "validate", "sam", "compare")
    return _store.load(adata, key, *tools).tables["left_out"]
