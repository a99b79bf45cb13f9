import pandas as pd
from anndata import AnnData

from ._files import Remote, fetch, shipped

_REMOTES = (
    Remote(
        "gbm",
        "mydata.rda",
        "https://raw.githubusercontent.com/crj32/M3C/"
        "7cfb8dda7d96fdda7bd39bf612c7003c8db3d566/data/mydata.rda",
        "55b214ab8d26e448df3bcaad32ef7b6b34a1fe568c14b46e19173a53669f37a5",
    ),
    Remote(
        "gbm",
        "GBM.csv",
        "https://raw.githubusercontent.com/waldronlab/MultiAssayExperiment.TCGA/"
        "c4216164ece5544d890834860606f089fe2b7519/data/GBM.csv",
        "ee87f055954257e4abe5096d59fbfdd466308b89376c9088ff0b8ab9c917a984",
    ),
)
_PATIENT_LENGTH = len("TCGA-02-0003")


def gbm_idh1() -> AnnData:
    """Return TCGA's Proneural glioblastomas with their IDH status: 37 samples by 1,740 genes.

    These are the core Proneural samples of Verhaak et al. (2010) with an IDH call by Ceccarelli
    et al. (2016), which does not tell IDH1 from IDH2. The class sizes are those of the SigJEff
    paper, but the genes are a filtered release of its 11,338.

    Two files (1.1 MB) are read from the folder named in ``SIGJEFF_DATA_DIR``, or from its
    subfolder ``gbm``, if they are there. Otherwise they are downloaded once to your cache folder.
    Their hashes are checked.

    Returns
    -------
    AnnData
        ``obs["idh1"]`` is wildtype (26) or mutant (11); ``obs["patient"]`` is the TCGA patient.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.gbm_idh1().shape  # doctest: +SKIP
    (37, 1740)
    """
    import rdata  # slow to import

    expression_path, subtypes_path = fetch(_REMOTES)
    expression = rdata.read_rda(expression_path, default_encoding="ascii")["mydata"]
    barcodes = pd.Index([str(name).replace(".", "-") for name in expression.columns])
    patients = barcodes.str[:_PATIENT_LENGTH]
    subtypes = pd.read_csv(subtypes_path, index_col=0).reindex(patients)
    status = pd.read_csv(shipped("gbm_idh_status.csv"), index_col=0)["idh_status"].reindex(patients)
    labels = status.map({"WT": "wildtype", "Mutant": "mutant"})
    is_core = (subtypes["Subtype"] == "Proneural") & (subtypes["CORE_sample"] == "CORE")
    keep = is_core.to_numpy() & labels.notna().to_numpy()
    obs = pd.DataFrame(
        {
            "idh1": pd.Categorical(labels[keep].tolist(), ["wildtype", "mutant"]),
            "patient": patients[keep],
        },
        index=barcodes[keep],
    )
    var = pd.DataFrame(index=[str(name) for name in expression.index])
    return AnnData(expression.to_numpy(dtype=float).T[keep], obs=obs, var=var)
