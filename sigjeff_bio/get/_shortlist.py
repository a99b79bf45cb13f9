import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import _options
from .._results import N_LISTED, shortlist_ranks
from ._pairs import pairs


def shortlist(
    adata: AnnData,
    n: int | None = N_LISTED,
    *,
    key: str = "sigjeff",
    gene_symbols: str | None = None,
) -> pd.DataFrame:
    """Return the significant pairs in which the partner matters most.

    They are those of the top 100 whose partner adds most to the AUC, and still adds without the
    three samples that speak most for it; see :doc:`/forecast`.

    Parameters
    ----------
    adata, key, gene_symbols
        As in :func:`pairs`.
    n
        Return at most this many; None for all.

    Returns
    -------
    pandas.DataFrame
        Rows of :func:`pairs`, best first. It is empty if no pair is significant.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_perms=100)
    >>> listed = sj.get.shortlist(adata)
    >>> bool((listed["auc"] > listed["auc_1"]).all())
    True
    """
    ranks = shortlist_ranks(adata, key, _store.load(adata, key, "sigjeff"))
    ranks = ranks[: None if n is None else _options.whole("n", n, 0)]
    return pairs(adata, key=key, gene_symbols=gene_symbols).iloc[ranks - 1].reset_index(drop=True)
