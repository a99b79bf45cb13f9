from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .. import _store, get
from .._input import GeneLookup, Matrix, Symbols, _options, result_names
from .._messages import InputError
from .._staleness import checking_once
from ..core import draw, fit_pair, mahalanobis, measure
from . import _style
from ._pair_data import GeneValues, Points, gene_values
from ._scatter import draw_boundary, draw_key, draw_pair, own_p_values, pair_title
from ._stamp import stamp_if_stale


def pair(
    adata: AnnData,
    rank: int | str | Sequence[str] = 1,
    partner: str | None = None,
    *,
    key: str = "sigjeff",
    gene_symbols: Symbols = None,
    ax: Axes | None = None,
    show: bool | None = None,
) -> Axes | None:
    """Plot one pair: its samples, each gene's densities and own p-value, and the LDA boundary.

    For a numeric trait the samples are coloured by it, and the lines mark the quartiles of the
    fitted trait. With blocks or covariates, the values are adjusted for them, as in the statistic.
    A ring marks a sample in which either value was imputed. Where many samples share a gene's
    lowest value, as cells without a count do, they are strewn over a grey band. The colours are
    those of ``uns["<groupby>_colors"]``, if it is there.

    Parameters
    ----------
    adata
        Holds the data and the result of :func:`~sigjeff_bio.tl.sigjeff` or
        :func:`~sigjeff_bio.tl.partners`, which says what is compared.
    rank, partner
        The pair's ``rank``, of which 1 is the best. Or any two genes by name, as two arguments or
        as a list.
    key
        The tool's ``key_added``.
    gene_symbols
        A column of ``var`` with the names to show. By default one is found by its name, such as
        ``symbol`` or ``gene_name``; False shows the IDs. The two genes are looked up there too.
    ax
        Matplotlib axes to draw on. By default a new figure is made.
    show
        True shows the figure, and False returns the axes. By default only a new figure is shown.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=3)
    >>> sj.pl.pair(adata, 2)
    >>> sj.pl.pair(adata, "M27891_at", "X00437_s_at")
    """
    by_name = partner is not None or np.iterable(rank)
    if by_name and key == "sigjeff" and key not in adata.uns and "partners" in adata.uns:
        key = "partners"
    with checking_once():
        points, row, params = chosen_pair(adata, key, rank, partner, gene_symbols)
        draw_whole(target := _style.axes(ax, 5.4, 4.8), points, row, params)
        stamp_if_stale(adata, [key], target)
    return _style.finish(target, ax, show)


def chosen_pair(
    adata: AnnData, key: str, rank: Any, partner: str | None, gene_symbols: Symbols
) -> tuple[Points, pd.Series, dict[str, Any]]:
    """The pair that :func:`pair` is asked for: its samples, its statistics and the parameters."""
    row: pd.Series | None
    if partner is None and not np.iterable(rank):
        table = get.pairs(adata, key=key)
        row = table.iloc[_options.whole("rank", rank, 1, len(table)) - 1]
        genes = [row["gene_1"], row["gene_2"]]
    else:
        names = [*_options.as_list(rank), *([] if partner is None else [partner])]
        genes, row = _by_name(adata, key, names, gene_symbols)
    values = gene_values(adata, key, genes, gene_symbols)
    return values.points(genes), _fitted(values) if row is None else row, values.params


def draw_whole(
    ax: Axes, points: Points, row: pd.Series, params: dict[str, Any], titled: bool = True
) -> None:
    panel = draw_pair(ax, points, own_p_values(row))
    draw_boundary(ax, points)
    panel.top.set_title(pair_title(row) if titled else "", fontsize=11, pad=2)
    draw_key(ax, panel, points, params["groupby"])


def _by_name(
    adata: AnnData, key: str, names: list[Any], gene_symbols: Symbols
) -> tuple[list[str], pd.Series | None]:
    """The genes' unique names, and their row if the search paired them."""
    params = _store.load(adata, key, "sigjeff", "partners").params
    unique = result_names(adata, key, params)
    lookup = GeneLookup.in_adata(adata, params["use_raw"], gene_symbols, unique)
    genes = [lookup.one(name) for name in names] if len(names) == 2 else []
    if len(set(genes)) != 2:
        raise InputError(f"Give a pair's rank, or the names of two different genes, not {names}.")
    if params["tool"] != "sigjeff":
        return genes, None
    table = get.pairs(adata, key=key)
    for _, row in table[table["gene_1"].isin(genes) & table["gene_2"].isin(genes)].iterrows():
        swap = {"pval_1": "pval_2", "pval_2": "pval_1"}
        return genes, row if row["gene_1"] == genes[0] else row.rename(swap)
    return genes, None


def _fitted(values: GeneValues) -> pd.Series:
    """The statistic and the p-values of any two genes, from the values that are plotted."""
    samples, both = values.samples, Matrix.of(values.raw)
    varies = measure(both, samples.blocks).with_covariates(both, samples.design.basis).usable
    if not varies.all():
        name = values.names[varies.argmin()]
        raise InputError(f"{name!r} does not vary in these samples. Choose another gene.")
    labellings = draw(samples.values, samples.design, 0, np.random.default_rng(0))
    r2, pval = fit_pair(values.raw, labellings)
    numeric = values.params["numeric"]
    score = {"r_squared": r2} if numeric else {"mahalanobis": mahalanobis(r2, labellings)}
    return pd.Series({**score, "pval_1": pval[0], "pval_2": pval[1]}, dtype=float)
