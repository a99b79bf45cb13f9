import pandas as pd
from anndata import AnnData
from scipy import sparse

from ._files import Remote, r_object

_REMOTE = Remote(
    "cells",
    "glioblastoma_example_data.rda",
    "https://raw.githubusercontent.com/const-ae/lemur/"
    "0e62bc1287b17deec678f7db435ec09098a475f2/data/glioblastoma_example_data.rda",
    "4e56d9cff16fb6750dd0054a0f7f05a7429c612906dc610c8dd44cb3e60de37e",
)


def glioblastoma_cells() -> AnnData:
    """Return 5,000 cells by 300 genes from slices of five patients' glioblastomas.

    Each patient gave 500 untreated cells, and 500 that were treated with panobinostat. The study is
    Zhao et al. (2021), Genome Medicine 13:82, and this extract is that of the R package lemur (MIT
    licence). The file (2.7 MB) is found or downloaded as for :func:`gbm_idh1`.

    Returns
    -------
    AnnData
        Sparse, logged values in ``X``, and the counts in ``layers["counts"]``. ``obs`` has
        ``patient_id``, and ``condition``, which is ctrl or panobinostat.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.glioblastoma_cells().shape  # doctest: +SKIP
    (5000, 300)
    """
    cells = r_object(_REMOTE)
    counts, logs = (
        sparse.csr_matrix((one.x, one.i, one.p), shape=tuple(one.Dim[::-1]))
        for one in map(cells.assays.data.listData.get, ("counts", "logcounts"))
    )
    samples, genes = cells.colData.listData, cells.rowRanges.elementMetadata.listData
    obs = pd.DataFrame(
        {name: pd.Categorical([*map(str, samples[name])]) for name in ("patient_id", "condition")},
        index=[*map(str, samples["id"])],
    )
    var = pd.DataFrame({"symbol": [*map(str, genes["symbol"])]}, [*map(str, genes["gene_id"])])
    return AnnData(logs, obs, var, layers={"counts": counts})
