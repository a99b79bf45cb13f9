import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import _options
from .._messages import InputError
from ._symbols import symbols

_COLUMNS = (
    "rank", "gene_1", "gene_2", "mahalanobis", "t_1", "t_2", "pval_1", "pval_2", "correlation",
    "zscore", "pval_nominal", "fdr_nominal", "fdr_nominal_90",
    "pval_adj", "qval", "gain", "pval_gain", "ants",
)  # fmt: skip


def pairs(
    adata: AnnData,
    n: int | None = None,
    *,
    key: str = "sigjeff",
    qval: float | None = None,
    pval_adj: float | None = None,
    ants: bool | None = None,
    gene_symbols: str | None = None,
) -> pd.DataFrame:
    """Return the pairs of :func:`~sigjeff_bio.tl.sigjeff`, best first.

    Parameters
    ----------
    adata
        Holds the result.
    n
        Return at most this many of the pairs that pass the filters.
    key
        The tool's ``key_added``.
    qval, pval_adj
        Keep the pairs whose value is at most this.
    ants
        True keeps the pairs that are significant although neither gene is alone; False the others.
    gene_symbols
        A column of ``var`` to add as ``symbol_1`` and ``symbol_2``.

    Returns
    -------
    pandas.DataFrame
        One row a pair; :doc:`/statistics` explains the columns. What was not computed is NaN.
        For a numeric trait ``r_squared`` is added, and ``mahalanobis`` is NaN.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=10)
    >>> len(sj.get.pairs(adata, qval=0.05))
    10
    """
    result = _store.load(adata, key, "sigjeff")
    extra = ["r_squared"] if result.params["numeric"] else []
    table = result.tables["pairs"].reindex(columns=[*_COLUMNS, *extra])
    if not result.params["calibrate"] and any(x is not None for x in (qval, pval_adj, ants)):
        raise InputError(
            "This result has no search-aware values to filter by. "
            "Run sj.tl.sigjeff with calibrate=True and n_perms above 0."
        )
    for name, largest in (("qval", qval), ("pval_adj", pval_adj)):
        if largest is not None:
            table = table[table[name] <= _options.number(name, largest, 0, 1)]
    if ants is not None:
        table = table[table["ants"] == _options.flag("ants", ants)]
    table = table.iloc[: None if n is None else _options.whole("n", n, 0)].reset_index(drop=True)
    if gene_symbols is not None:
        for side in (1, 2):
            found = symbols(adata, key, result.params, gene_symbols, table[f"gene_{side}"])
            table.insert(2 + side, f"symbol_{side}", found)
    return table
