import numpy as np
import pandas as pd
from anndata import AnnData

from ._files import Remote, r_object

_REMOTE = Remote(
    "ovarian",
    "GSE51088_eset.rda",
    "https://raw.githubusercontent.com/waldronlab/curatedOvarianData/"
    "1ef83184773948a02a5f5da214229e281f174f8c/data/GSE51088_eset.rda",
    "20f44d510f06819ebd0fa409cfcfc6a89244f38db5ad00169edea570bc5171de",
)


def ovarian() -> AnnData:
    """Return 152 patients with ovarian tumours, of whom 112 died, by 8,211 genes.

    The study is GSE51088 (Karlan et al. 2014), as curated by Ganzfried et al. (2013) under the
    Artistic License 2.0. The file (3.9 MB) is found or downloaded as for :func:`gbm_idh1`.

    Returns
    -------
    AnnData
        Log ratios of two-colour arrays, with a few gaps. ``obs`` has ``days_to_death``, which for
        the living is the time of follow-up; ``vital_status``; ``age``; and ``stage``, which is
        early or late.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.ovarian().shape  # doctest: +SKIP
    (152, 8211)
    """
    study = r_object(_REMOTE)
    values, samples = study.assayData["exprs"], study.phenoData.data
    obs = pd.DataFrame(
        {
            "days_to_death": samples["days_to_death"].to_numpy(float, na_value=np.nan),
            "vital_status": pd.Categorical(samples["vital_status"].to_numpy(object, na_value=None)),
            "age": samples["age_at_initial_pathologic_diagnosis"].to_numpy(float, na_value=np.nan),
            "stage": pd.Categorical(samples["summarystage"].to_numpy(object, na_value=None)),
        },
        [*map(str, samples.index)],
    )
    kept = obs[["days_to_death", "vital_status"]].notna().all(axis=1).to_numpy()
    var = pd.DataFrame(index=[*map(str, study.featureData.data.index)])
    return AnnData(np.asarray(values, float).T[kept], obs[kept].copy(), var)
