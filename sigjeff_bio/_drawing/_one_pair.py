"""One pair, chosen by its rank or by name, and its whole plot."""

from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .. import _store, get
from .._input import Matrix, Symbols, _options, gene_lookup, result_names
from .._messages import InputError
from .._responses import Response
from ..core import draw, fit_pair, measure
from ._pair_data import GeneValues, Points, gene_values
from ._scatter import draw_boundary, draw_key, draw_pair, own_p_values, pair_title


def chosen_pair(
    adata: AnnData, key: str, rank: Any, partner: str | None, gene_symbols: Symbols
) -> tuple[Points, pd.Series, Response]:
    """The pair that ``pl.pair`` is asked for: its samples, its statistics and the response."""
    genes, row = pair_of(adata, key, rank, partner, gene_symbols)
    values = gene_values(adata, key, genes, gene_symbols)
    return values.points(genes), _fitted(values) if row is None else row, values.samples.response


def pair_of(
    adata: AnnData, key: str, rank: Any, partner: str | None, gene_symbols: Symbols
) -> tuple[list[str], pd.Series | None]:
    """The genes' unique names, and their row if the search paired them."""
    if partner is None and not np.iterable(rank):
        table = get.pairs(adata, key=key)
        row = table.iloc[_options.whole("rank", rank, 1, len(table)) - 1]
        return [row["gene_1"], row["gene_2"]], row
    names = [*_options.as_list(rank), *([] if partner is None else [partner])]
    return _by_name(adata, key, names, gene_symbols)


def draw_whole(
    ax: Axes, points: Points, row: pd.Series, response: Response, titled: bool = True
) -> None:
    panel = draw_pair(ax, points, own_p_values(row))
    draw_boundary(ax, points)
    panel.top.set_title(pair_title(row, response) if titled else "", fontsize=11, pad=2)
    draw_key(ax, panel, points)


def _by_name(
    adata: AnnData, key: str, names: list[Any], gene_symbols: Symbols
) -> tuple[list[str], pd.Series | None]:
    params = _store.load(adata, key, "sigjeff", "partners").params
    unique = result_names(adata, key, params)
    lookup = gene_lookup(adata, params["use_raw"], gene_symbols, unique)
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
    score = samples.response.scores(r2, labellings)
    return pd.Series({**score, "pval_1": pval[0], "pval_2": pval[1]}, dtype=float)
