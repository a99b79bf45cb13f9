from collections.abc import Sequence

import numpy as np
from anndata import AnnData
from matplotlib.axes import Axes

from .. import get
from .._input import PAIR, Symbols, _options
from .._staleness import checking_once
from . import _style
from ._pair_data import gene_values
from ._scatter import draw_boundary, draw_key, draw_pair, own_p_values, pair_title
from ._stamp import stamp_if_stale


def pairs(
    adata: AnnData,
    n: int = 6,
    *,
    n_columns: int = 3,
    key: str = "sigjeff",
    gene_symbols: Symbols = None,
    ax: Sequence[Axes] | np.ndarray | None = None,
    show: bool | None = None,
) -> list[Axes] | None:
    """Plot the top pairs in a grid, each as in :func:`pair`.

    Parameters
    ----------
    adata, key, gene_symbols, show
        As in :func:`pair`.
    n, n_columns
        The number of pairs, and of columns.
    ax
        Axes to draw on, one for each pair.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=3)
    >>> len(sj.pl.pairs(adata, show=False))
    3
    """
    table = get.pairs(adata, _options.whole("n", n, 1, 100), key=key)
    n_columns = min(_options.whole("n_columns", n_columns, 1), len(table))
    with checking_once():
        values = gene_values(adata, key, table[PAIR].to_numpy(), gene_symbols)
        targets = _style.panels(ax, len(table), n_columns, (4.1, 3.7))
        for target, (index, row) in zip(targets, table.iterrows(), strict=True):
            points, title = values.points(list(row[PAIR])), pair_title(row)
            panel = draw_pair(target, points, own_p_values(row))
            draw_boundary(target, points)
            if points.imputed is not None and points.imputed.any():
                title += f"\nrings: {panel.handles.pop().get_label()}"
            panel.top.set_title(title, fontsize=10, pad=2)
            if index == n_columns - 1:
                draw_key(target, panel, points, values.params["groupby"], beside=True)
        stamp_if_stale(adata, [key], *targets)
    return _style.finish(targets, ax, show)
