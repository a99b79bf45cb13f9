import numpy as np
from anndata import AnnData

from .. import _store
from .._input import PRESCREENED, _options, select
from .._messages import InputError, warn
from ..core import standard_deviations


def prescreen(
    adata: AnnData,
    min_sd: float = 0.5,
    *,
    layer: str | None = None,
    subset: bool = False,
    copy: bool = False,
) -> AnnData | None:
    """Mark the genes that vary enough to analyse. The labels play no part.

    Parameters
    ----------
    adata
        Samples by genes.
    min_sd
        A gene passes if its SD over all samples (n - 1 divisor) is strictly above this.
        The default is the paper's, for log2 expression.
    layer
        Use this layer instead of ``X``.
    subset
        Also drop the genes that do not pass.
    copy
        Return a copy instead of writing to ``adata``.

    Returns
    -------
    AnnData or None
        The copy, if asked for. Sets ``var["sd"]`` (NaN for a gene with missing or infinite
        values), ``var["prescreened"]``, which the tools then use as their mask, and
        ``uns["prescreen"]``.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.pp.prescreen(adata, min_sd=1.0)
    >>> bool(adata.var["sd"][adata.var["prescreened"]].min() > 1)
    True
    """
    _store.check_target(adata, "prescreen", "prescreen", copy)
    matrix = select(adata, layer, use_raw=False)
    min_sd = _options.number("min_sd", min_sd, 0)
    if adata.n_obs < 2:
        raise InputError(f"An SD needs at least two samples, and there are {adata.n_obs}.")
    if subset and adata.isbacked and not copy:
        raise InputError("A backed AnnData cannot be subset in place. Leave out subset.")
    sd = standard_deviations(matrix)
    passed = sd > min_sd * (1 + 1e-14)  # an SD that equals the threshold may round upwards
    if not passed.any():
        largest = sd[~np.isnan(sd)].max(initial=0)
        message = f"No gene has an SD above {min_sd:g}; the largest is {largest:.3g}. Lower min_sd."
        if subset:
            raise InputError(message)
        warn(message)

    adata = _store.writable(adata, copy)
    adata.var["sd"], adata.var[PRESCREENED] = sd, passed
    params: dict[str, _store.Param] = {
        "min_sd": min_sd,
        "layer": layer,
        "n_genes": len(sd),
        "n_passed": int(passed.sum()),
        "n_missing": int(np.isnan(sd).sum()),
    }
    _store.save(adata, "prescreen", "prescreen", params, {})
    if subset:
        adata._inplace_subset_var(passed)
    return adata if copy else None
