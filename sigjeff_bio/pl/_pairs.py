from collections.abc import Sequence

import numpy as np
from anndata import AnnData
from matplotlib.axes import Axes

from .. import get
from .._input import _options
from . import _style
from ._scatter import colour_bar, draw_pair, pair_data, pair_title
from ._stamp import stamp_if_stale


def pairs(
    adata: AnnData,
    n: int = 6,
    *,
    n_columns: int = 3,
    key: str = "sigjeff",
    gene_symbols: str | None = None,
    ax: Sequence[Axes] | np.ndarray | None = None,
    show: bool | None = None,
) -> list[Axes] | None:
    """Plot the top pairs in a grid, each as in :func:`pair` but without the densities.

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
    rows = [row for _, row in get.pairs(adata, _options.whole("n", n, 1, 100), key=key).iterrows()]
    n_columns = min(_options.whole("n_columns", n_columns, 1), len(rows))
    data = [pair_data(adata, key, [row["gene_1"], row["gene_2"]], gene_symbols) for row in rows]
    targets = _style.panels(ax, len(rows), n_columns, (3.4, 3.2))
    for index, (target, one, row) in enumerate(zip(targets, data, rows, strict=True)):
        points = draw_pair(target, one, row)
        target.set_title(pair_title(row), fontsize=10)
        if index == n_columns - 1 and one.params["numeric"]:
            colour_bar(target, points[0], one, left=1.04)
        elif index == n_columns - 1:
            _style.legend(target, points[:2], loc="upper left", bbox_to_anchor=(1, 1))
        if one.imputed.any():
            target.set_title(f"{pair_title(row)}\nrings: {points[-1].get_label()}", fontsize=10)
    stamp_if_stale(adata, [key], *targets)
    return _style.finish(targets, ax, show)
