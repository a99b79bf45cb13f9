import pandas as pd
from anndata import AnnData

from ._files import shipped


def pickrell() -> AnnData:
    """Return the RNA-seq counts of Pickrell et al. (2010): 69 samples by 52,580 genes.

    These are lymphoblastoid cell lines of Yoruba donors, as ReCount counted them. They ship with
    the package, from Bioconductor's tweeDEseqCountData (MIT).

    Returns
    -------
    AnnData
        Raw counts. ``obs["gender"]`` is female (40) or male (29). Genes have Ensembl IDs, and
        ``var`` has their ``symbol`` and ``chromosome`` where Ensembl 63 gives them.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.pickrell().shape
    (69, 52580)
    """
    return _cohort("pickrell")


def montgomery() -> AnnData:
    """Return the RNA-seq counts of Montgomery et al. (2010): 60 samples by 52,580 genes.

    These are the same kind of cells and the same genes as in :func:`pickrell`, from European donors
    and another laboratory.

    Returns
    -------
    AnnData
        As :func:`pickrell`; ``obs["gender"]`` is female (33) or male (27).

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> sj.datasets.montgomery().shape
    (60, 52580)
    """
    return _cohort("montgomery")


def _cohort(name: str) -> AnnData:
    annotation = {"symbol": object, "chromosome": object}
    table = pd.read_csv(
        shipped(f"{name}_counts.csv.gz"),
        index_col=0,
        dtype=annotation,
        keep_default_na=False,
        na_values="",
    ).rename_axis(None)
    samples = pd.read_csv(shipped(f"{name}_samples.csv"), index_col=0).rename_axis(None)
    return AnnData(
        table[samples.index].to_numpy("int32").T.copy(),
        obs=samples.astype("category"),
        var=table[list(annotation)].astype("category"),
    )
