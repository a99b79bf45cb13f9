import pandas as pd
from anndata import AnnData

from ._files import shipped


def golub() -> AnnData:
    """Return the leukaemia microarrays of Golub et al. (1999): 38 samples by 3,051 probes.

    The data ship with the package, as Bioconductor's multtest prepared them (LGPL).

    Returns
    -------
    AnnData
        ``obs["leukemia"]`` is ALL (27) or AML (11); ``var["description"]`` describes each probe,
        and ``var["symbol"]`` has the gene of about three probes in four, from org.Hs.eg.db.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.golub().shape
    (38, 3051)
    """
    table = pd.read_csv(shipped("golub_expression.csv.gz"), index_col=0).rename_axis(None)
    samples = pd.read_csv(shipped("golub_samples.csv"), index_col=0).rename_axis(None)
    symbols = pd.read_csv(shipped("golub_symbols.csv"), index_col=0, dtype=object)
    return AnnData(
        table[samples.index].to_numpy().T.copy(),
        obs=samples.astype("category"),
        var=table[["description"]].join(symbols.astype("category")),
    )
