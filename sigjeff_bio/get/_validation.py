import pandas as pd
from anndata import AnnData

from .. import _store

_TESTS = ("pval", "qval", "pval_gain", "qval_gain", "holds", "partner_adds", "t", "t_gain")
_GENES = ("diff_1", "diff_2", "diff_1_found", "diff_2_found", "weight_1", "weight_2")


def validation(adata: AnnData, *, key: str = "validate") -> pd.DataFrame:
    """Return the pairs that :func:`~sigjeff_bio.tl.validate` tested, in the order of their choice.

    Parameters
    ----------
    adata
        The new cohort, which holds the result.
    key
        The tool's ``key_added``.

    Returns
    -------
    pandas.DataFrame
        One row a pair; :doc:`/validation` explains the columns. A pair that could not be tested has
        NaN. For a numeric trait, the correlations ``r``, ``r_low`` and so on replace the AUCs.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.validate(adata, "leukemia", found=[("M27891_at", "L05148_at")])
    >>> sj.get.validation(adata)["verdict"].tolist()
    ['partner holds']
    """
    result = _store.load(adata, key, "validate")
    fit = "r" if result.params["numeric"] else "auc"
    columns = [
        *("rank", "gene_1", "gene_2", "symbol_1", "symbol_2", "verdict"),
        *(fit + suffix for suffix in ("", "_low", "_high", "_1", "_found")),
        *(*_TESTS, "skewed", "verdict_found", *_GENES, "match_1", "match_2"),
    ]
    table = result.tables["pairs"].reindex(columns=columns)
    text = [name for name in columns if name.startswith(("symbol", "verdict", "match"))]
    return table.astype(dict.fromkeys(text, object) | {"rank": "Int64"})
