from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes
from scipy import stats

from .. import _store, get
from .._input import GeneLookup, _options, result_names, symbol_column, var_of
from .._messages import InputError
from . import _style
from ._scatter import (
    CLASS_STYLES,
    PairData,
    colour_bar,
    draw_pair,
    fitted_pair,
    pair_data,
    pair_title,
)
from ._stamp import stamp_if_stale


def pair(
    adata: AnnData,
    rank: int | str | Sequence[str] = 1,
    partner: str | None = None,
    *,
    key: str = "sigjeff",
    gene_symbols: str | None = None,
    ax: Axes | None = None,
    show: bool | None = None,
) -> Axes | None:
    """Plot one pair: its samples, each gene's densities and own p-value, and the LDA boundary.

    For a numeric trait the samples are coloured by it, and the lines mark the quartiles of the
    fitted trait. With blocks or covariates, the values are adjusted for them, as in the statistic.
    A ring marks a sample in which either value was imputed.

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
        A column of ``var`` with the names to show. The two genes are looked up there too.
    ax, show
        As in every plot.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=3)
    >>> sj.pl.pair(adata, 2)
    >>> sj.pl.pair(adata, "M27891_at", "X00437_s_at")
    """
    row: pd.Series | None
    if partner is None and not np.iterable(rank):
        table = get.pairs(adata, key=key)
        row = table.iloc[_options.whole("rank", rank, 1, len(table)) - 1]
        genes = [row["gene_1"], row["gene_2"]]
    else:
        key = (
            "partners"
            if key == "sigjeff" and key not in adata.uns and "partners" in adata.uns
            else key
        )
        names = [*_options.as_list(rank), *([] if partner is None else [partner])]
        genes, row = _by_name(adata, key, names, gene_symbols)
    data = pair_data(adata, key, genes, gene_symbols)
    row = fitted_pair(data) if row is None else row
    target = _style.axes(ax, 5.4, 4.8)
    points = draw_pair(target, data, row)
    top = target.inset_axes((0, 1.01, 1, 0.17), sharex=target)
    side = target.inset_axes((1.01, 0, 0.17, 1), sharey=target)
    _draw_densities(target, top, side, data)
    top.set_title(pair_title(row), fontsize=11, pad=2)
    if data.params["numeric"]:
        colour_bar(target, points.pop(0), data, left=1.22)
    if points:
        scale = max(34 / points[0].get_sizes()[0], 1.0) ** 0.5
        _style.legend(
            target,
            points,
            loc="upper center",
            bbox_to_anchor=(0.5, -0.14),
            ncols=len(points),
            markerscale=scale,
        )
    stamp_if_stale(adata, [key], target)
    return _style.finish(target, ax, show)


def _by_name(
    adata: AnnData, key: str, names: list[Any], gene_symbols: str | None
) -> tuple[list[str], pd.Series | None]:
    """The genes' unique names, and their row if the search paired them."""
    params = _store.load(adata, key, "sigjeff", "partners").params
    others = [var_of(adata, params["use_raw"]).index]
    others += (
        [] if gene_symbols is None else [symbol_column(adata, params["use_raw"], gene_symbols)]
    )
    lookup = GeneLookup.of(result_names(adata, key, params), *others)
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


def _draw_densities(main: Axes, top: Axes, side: Axes, data: PairData) -> None:
    classes = [(data.x[data.y == label], CLASS_STYLES[label][0]) for label in (0, 1)]
    fills: list[Any] = [top.fill_between, side.fill_betweenx]
    for gene, (fill, limits) in enumerate(
        zip(fills, (main.get_xlim(), main.get_ylim()), strict=True)
    ):
        grid = np.linspace(*limits, 200)
        for members, colour in [(data.x, _style.GREY)] if data.params["numeric"] else classes:
            unit = (members[:, gene] - limits[0]) / (limits[1] - limits[0])
            # A class without spread would be a spike that flattens the other.
            width = max(unit.std() * len(unit) ** -0.2, 0.02)
            counts, edges = np.histogram(unit, 400, (0, 1))
            density = stats.norm.pdf(np.linspace(0, 1, 200)[:, None], edges[:-1] + 1 / 800, width)
            fill(grid, density @ counts / len(unit), color=colour, alpha=0.4, linewidth=1)
    top.set_axis_off()
    side.set_axis_off()
