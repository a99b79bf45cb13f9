import os

from anndata import AnnData

from .. import _store
from .._messages import InputError
from .._model import Classifier, open_found


def prepare_like(
    adata: AnnData,
    found: AnnData | Classifier | str | os.PathLike[str],
    *,
    found_key: str = "sigjeff",
    layer: str | None = None,
    copy: bool = False,
) -> AnnData | None:
    """Prepare new samples as those of a discovery were, as far as they still need it.

    It repeats :func:`normalize_counts`, :func:`log_transform` and :func:`impute` with the
    discovery's settings. Values that are logged already are not logged again.

    Parameters
    ----------
    adata
        The new samples.
    found, found_key
        The AnnData on which :func:`~sigjeff_bio.tl.sigjeff` ran, or the path of its h5ad file; and
        that tool's ``key_added``. Or a classifier, or its file.
    layer
        Take the values from this layer instead of ``X``.
    copy
        Return a copy instead of writing to ``adata``.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets what those steps set.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> found, new = sj.datasets.pickrell(), sj.datasets.montgomery()
    >>> sj.pp.normalize_counts(found, min_count=50)
    >>> sj.tl.sigjeff(found, "gender", n_perms=0)
    >>> sj.pp.prepare_like(new, found)
    >>> new.uns["normalize_counts"]["params"]["min_count"]
    50.0
    """
    from .._preparation import Preparation, found_params  # which are built from the other steps

    _store.check_target(adata, "impute", "impute", copy)
    if adata.isbacked and not copy:
        raise InputError("A backed AnnData cannot be rewritten in place. Set copy=True.")
    if not isinstance(opened := open_found(found), AnnData | Classifier):
        raise InputError("found must be the AnnData of a discovery, a classifier, or its file.")
    steps = Preparation().like(found_params(opened, found_key), adata, layer)
    prepared = _store.writable(adata, copy=True)  # so that a later step's error loses nothing
    steps.apply(prepared, layer)
    if not copy:
        adata._init_as_actual(prepared)
    return prepared if copy else None
