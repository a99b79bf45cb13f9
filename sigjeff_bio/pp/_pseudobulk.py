from collections.abc import Sequence

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import unique_names
from .._input import (
    EXPRESSED,
    PRESCREENED,
    Covariate,
    _options,
    column_record,
    combinations,
    read_categories,
    select,
    var_of,
)
from .._messages import InputError, counted, listing, option, spelling, warn
from .._responses import column
from .._system import require_memory

_TOOL, _N_CELLS = "pseudobulk", "n_cells"
_GLIMPSE = 100  # cells, which are checked before a large file is read to its end


def pseudobulk(
    adata: AnnData,
    unit: str | Sequence[str],
    *,
    by: str | Sequence[str] | None = None,
    min_cells: int = 10,
    layer: str | None = None,
    use_raw: bool = False,
) -> AnnData:
    """Sum the counts of each donor's cells, so that donors can be compared as bulk samples are.

    Parameters
    ----------
    adata
        Cells by genes, with raw counts. It may be sparse or backed, and is not changed.
    unit
        The column of ``obs`` with the donors.
    by
        Further columns that get sums of their own: the cell type, and the condition if a donor has
        both. A donor's sums are not independent, so search one cell type at a time, or set ``unit``
        in the search.
    min_cells
        Drop a sum of fewer cells, with a warning. Use 1 for technical replicates.
    layer, use_raw
        Take the counts from a layer, or ``raw.X``, instead of ``X``.

    Returns
    -------
    AnnData
        A new one, for :func:`normalize_counts`. Its ``obs`` has ``n_cells``, and the columns that
        are constant within every sum. ``uns["pseudobulk"]["dropped"]`` lists the dropped sums.

    Examples
    --------
    >>> import anndata, numpy as np, sigjeff_bio as sj
    >>> cells = anndata.AnnData(np.arange(8).reshape(4, 2), {"donor": ["a", "b", "a", "b"]})
    >>> sj.pp.pseudobulk(cells, "donor", min_cells=2).X.tolist()
    [[4.0, 6.0], [8.0, 10.0]]
    """
    if not isinstance(adata, AnnData):
        raise InputError(f"Expected an AnnData of cells, not {type(adata).__name__}.")
    matrix = select(adata, layer, _options.flag("use_raw", use_raw))
    min_cells = _options.whole("min_cells", min_cells, 1)
    names = [*_options.as_list(unit), *([] if by is None else _options.as_list(by))]
    columns = {str(one.name): one for one in (column(adata.obs, n, "obs") for n in names or [None])}
    keys = [read_categories(*item) for item in columns.items()]
    groups, table = _groups(adata, keys)
    is_kept = table[_N_CELLS].to_numpy() >= min_cells
    if not is_kept.any():
        raise InputError(
            f"No group has {min_cells:,} cells; the largest has {table[_N_CELLS].max():,}. Lower "
            f"{option('min_cells')}, or check that {listing(columns)} names the donors."
        )
    groups = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1)[groups]
    require_memory(8.0 * is_kept.sum() * matrix.shape[1], "The table of sums", "Use fewer groups.")
    for part in (slice(_GLIMPSE), slice(None)):
        (sums,), are_counts = matrix.of_samples(np.arange(adata.n_obs)[part]).sums([groups[part]])
        if not are_counts:
            raise InputError(f"Only raw counts can be summed. {_remedy(adata, layer, use_raw)}")
    if len(dropped := table[~is_kept]):
        warn(
            f"Dropped {counted(len(dropped), 'group')} of fewer than {min_cells:,} cells: "
            f"{listing(dropped['name'])}."
        )

    obs, varying = _constant_columns(adata.obs, groups, table["first"][is_kept].to_numpy())
    obs.index, obs[_N_CELLS] = (
        pd.Index(table["name"][is_kept].tolist()),
        table[_N_CELLS][is_kept].to_numpy(),
    )
    summed = AnnData(sums, obs, _without_results(adata, var_of(adata, use_raw)))
    params: dict[str, _store.Param] = {
        "unit": keys[0].name,
        **column_record("by", [*columns][1:]),
        "min_cells": min_cells,
    }
    tables = {
        "dropped": dropped[["name", _N_CELLS]],
        "varying": pd.DataFrame({"column": varying}, dtype=object),
    }
    _store.save(summed, _TOOL, _TOOL, params, tables)
    return summed


def _groups(adata: AnnData, keys: list[Covariate]) -> tuple[np.ndarray, pd.DataFrame]:
    """Each cell's group or -1; and each group's name, size and first cell."""
    known = np.flatnonzero(~np.isnan(sum(key.values for key in keys)))
    lacking = f"no value in {' or '.join(repr(key.name) for key in keys)}"
    if not len(known):
        raise InputError(f"Every cell has {lacking}. Choose other columns.")
    if n_lacking := adata.n_obs - len(known):
        warn(f"Left out {counted(n_lacking, 'cell')} ({lacking}).")
    groups = np.full(adata.n_obs, -1)
    groups[known], firsts = combinations([key.values[known] for key in keys], len(known))
    texts = zip(*(key.of_samples(known[firsts]).texts() for key in keys), strict=True)
    names = unique_names(pd.Index(["_".join(map(str, parts)) for parts in texts]))
    return groups, pd.DataFrame(
        {"name": names, _N_CELLS: np.bincount(groups[known]), "first": known[firsts]}
    )


def _remedy(adata: AnnData, layer: str | None, use_raw: bool) -> str:
    other = f"Use {spelling().a_layer} of raw counts"
    if layer != "counts" and "counts" in adata.layers:
        other = f"Set {option('layer', 'counts')}"
    elif adata.raw is not None and not use_raw:
        other = f"If raw holds the counts, set {option('use_raw', True)}"
    return (
        f"Some of these values are fractions, negative or missing. {other}. Round estimated counts "
        f"first. Logged values need no sums: give the search {option('unit')} instead."
    )


def _constant_columns(
    obs: pd.DataFrame, groups: np.ndarray, firsts: np.ndarray
) -> tuple[pd.DataFrame, list[str]]:
    """A row for each group, and the names of the columns that vary within one."""
    cells, is_constant = np.flatnonzero(groups >= 0), []
    for _, values in obs.items():
        own = values.cat.codes if isinstance(values.dtype, pd.CategoricalDtype) else values
        ours, theirs = (own.iloc[k].reset_index(drop=True) for k in (cells, firsts[groups[cells]]))
        is_constant.append(ours.equals(theirs))
    kept = obs.iloc[firsts, np.flatnonzero(is_constant)].copy()
    for name in kept.select_dtypes("category"):
        kept[name] = kept[name].cat.remove_unused_categories()
    return kept, [str(name) for name in obs.columns[~np.array(is_constant)]]


def _without_results(adata: AnnData, var: pd.DataFrame) -> pd.DataFrame:
    """What this package found in the cells, and above all its filters, says nothing of the sums."""
    filters = {"prescreen": PRESCREENED, "normalize_counts": EXPRESSED}
    ours = [name for tool, name in filters.items() if _store.has(adata, tool, tool)]
    ours += [f"{key}_{name}" for key in _store.keys(adata) for name in _store.VAR_NAMES]
    return var.loc[:, ~var.columns.isin(ours)].copy()
