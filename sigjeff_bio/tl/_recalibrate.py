from dataclasses import replace
from typing import Any

from anndata import AnnData

from .._input import Symbols, _options
from .._messages import InputError, function, option
from .._model import Classifier, open_found, recalibrated
from .._responses import response_like
from ._model_input import values_for


def recalibrate(
    adata: AnnData,
    groupby: str,
    *,
    found: Any,
    group: Any = None,
    reference: Any = None,
    layer: str | None = None,
    use_raw: bool = False,
    gene_symbols: Symbols = None,
    prepare: bool = True,
) -> Classifier:
    """Fit a classifier's cut-off and slope to another platform, on a few samples of known class.

    The pairs and their weights stay, and each gene gets a level and a scale for that platform. Do
    not count these samples when you judge the result.

    Parameters
    ----------
    adata
        Samples of the new platform: at least three of each class, and better five or more. Those
        without a label play no part. It is not changed.
    groupby, group, reference
        As in :func:`validate`.
    found
        A model from :func:`classifier`, or its file.
    layer, use_raw, gene_symbols, prepare
        As in :func:`predict`.

    Returns
    -------
    Classifier
        A new model, for that platform alone. Its probabilities take the classes to be as common as
        among the known samples, unless :func:`predict` is given a ``prevalence``.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> sj.tl.sigjeff(golub, "leukemia", n_perms=0)
    >>> other = golub[22:32].copy()
    >>> other.X = other.X / 4 + 7
    >>> model = sj.tl.recalibrate(other, "leukemia", found=sj.tl.classifier(golub))
    >>> "refitted on 10 samples" in str(model)
    True
    """
    if not isinstance(adata, AnnData):
        raise InputError(f"Expected the AnnData of the known samples, not {type(adata).__name__}.")
    if not isinstance(model := open_found(found), Classifier):
        raise InputError(f"{option('found')} must be a model from {function('tl.classifier')}.")
    if not model._response.class_names:
        raise InputError(f"A model of {model._response.kind} has no cut-off to refit.")
    response, y, _ = response_like(model._params, locals(), adata.obs).read(adata.obs)
    model, use_raw = replace(model, _platform=None), _options.flag("use_raw", use_raw)
    new = values_for(model, adata, layer, use_raw, gene_symbols, prepare)
    return recalibrated(model, new, response, y)
