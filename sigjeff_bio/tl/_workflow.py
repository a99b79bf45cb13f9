from collections.abc import Sequence
from typing import Any

from anndata import AnnData

from .. import _store
from .._evaluation import require_r
from .._input import Seed
from .._messages import each_warning_once
from ..pp import prescreen
from ._compare import compare
from ._sam import sam
from ._sigjeff import sigjeff


def workflow(
    adata: AnnData,
    groupby: str,
    *,
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    min_sd: float = 0.5,
    n_perms: int = 1000,
    pvalue: str = "empirical",
    window: int | None = None,
    sizes: Sequence[int] | None = None,
    protocol: str | Sequence[str] = "nested",
    n_folds: int = 10,
    n_repeats: int = 5,
    rng: Seed = 0,
    n_jobs: int | None = None,
    progress: bool = True,
    copy: bool = False,
) -> AnnData | None:
    """Run the paper's real-data analysis: prescreen, SigJEff, SAM and their comparison. Needs R.

    The paper's own settings are ``window=200, pvalue="robust", protocol="select_once"``. For
    covariates, or any other option, call the four steps yourself. If a step fails, none is stored.

    Parameters
    ----------
    adata, groupby, group, reference, layer, n_perms, pvalue, window, rng, n_jobs, progress, copy
        As in :func:`sigjeff`. SAM keeps its 100 permutations.
    min_sd
        As in :func:`~sigjeff_bio.pp.prescreen`.
    sizes, protocol, n_folds, n_repeats
        As in :func:`compare`.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets what the four steps set, under their default keys.
        :func:`~sigjeff_bio.get.fdr` then gives either method's FDR by list size.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.simulate("ar1")
    >>> sj.tl.workflow(adata, "group", n_repeats=1)
    >>> sorted(adata.uns)
    ['compare', 'prescreen', 'sam', 'sigjeff']
    """
    for tool in ("prescreen", "sigjeff", "sam", "compare"):
        _store.check_target(adata, tool, tool, copy)
    require_r(["sam"], ["svm"])
    labels: dict[str, Any] = {"group": group, "reference": reference, "layer": layer, "rng": rng}
    search: dict[str, Any] = {"n_perms": n_perms, "pvalue": pvalue, "window": window}
    search |= {"n_jobs": n_jobs, "progress": progress}
    folds: dict[str, Any] = {"protocol": protocol, "n_folds": n_folds, "n_repeats": n_repeats}
    adata = _store.writable(adata, copy)
    with _store.all_or_nothing(adata), each_warning_once():
        prescreen(adata, min_sd, layer=layer)
        sigjeff(adata, groupby, **labels, **search)
        sam(adata, groupby, **labels)
        compare(adata, groupby, sizes=sizes, **folds, **labels, **search)
    return adata if copy else None
