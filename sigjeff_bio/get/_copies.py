import pandas as pd
from anndata import AnnData

from .. import _store
from .._messages import InputError


def copies(adata: AnnData, *, key: str = "sigjeff") -> pd.DataFrame:
    """Return the genes that are copies of each other: equal but for a shift, a scale and rounding.

    Probes that never leave an array's floor are copies, and so are genes without any reads in
    some kinds of log-CPM. All the pairs that one set of copies leads are a single finding.

    Parameters
    ----------
    adata
        Holds the result of :func:`~sigjeff_bio.tl.sigjeff`.
    key
        The tool's ``key_added``.

    Returns
    -------
    pandas.DataFrame
        A row for each ``gene`` that has a copy. ``first`` names its set by the set's first gene,
        ``n_genes`` is the size of the set, and ``n_pairs`` counts the significant pairs whose
        ``gene_1`` is in it. The sets with most such pairs come first. Significant means
        ``qval <= 0.05`` or, without calibration, that ``gene_1`` passes a Bonferroni test alone.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> adata.X[:, 1] = 2 * adata.X[:, 0]
    >>> sj.tl.sigjeff(adata, "leukemia", n_perms=0)
    >>> sj.get.copies(adata)["gene"].tolist() == adata.var_names[:2].tolist()
    True
    """
    tables = _store.load(adata, key, "sigjeff").tables
    if "copies" not in tables:
        raise InputError(
            f"adata.uns[{key!r}] is from a version that did not look for copies. "
            "Run sj.tl.sigjeff again."
        )
    return tables["copies"]
