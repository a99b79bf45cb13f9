from typing import Any

import numpy as np
from anndata import AnnData
from matplotlib.axes import Axes
from scipy import stats

from .. import get
from .._input import _options
from . import _style
from ._scatter import CLASS_STYLES, PairData, colour_bar, draw_pair, pair_data, pair_title
from ._stamp import stamp_if_stale


def pair(
    adata: AnnData,
    rank: int = 1,
    *,
    key: str = "sigjeff",
    gene_symbols: str | None = None,
    ax: Axes | None = None,
    show: bool | None = None,
) -> Axes | None:
    """Plot one pair: its samples, each gene's densities and own p-value, and the LDA boundary.

    For a numeric trait the samples are coloured by it, and the lines mark the quartiles of the
    fitted trait. With blocks, the values are centred within them, as in the statistic.

    Parameters
    ----------
    adata
        Holds the data and the result of :func:`~sigjeff_bio.tl.sigjeff`.
    rank
        The pair's ``rank``; 1 is the best.
    key
        The tool's ``key_added``.
    gene_symbols
        A column of ``var`` with the names to show.
    ax, show
        As in every plot.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.sigjeff(adata, "leukemia", n_pairs=3)
    >>> sj.pl.pair(adata, 2)
    """
    table = get.pairs(adata, key=key)
    row = table.iloc[_options.whole("rank", rank, 1, len(table)) - 1]
    data = pair_data(adata, key, row, gene_symbols)
    target = _style.axes(ax, 5.4, 4.8)
    points = draw_pair(target, data, row)
    top = target.inset_axes((0, 1.01, 1, 0.17), sharex=target)
    side = target.inset_axes((1.01, 0, 0.17, 1), sharey=target)
    _draw_densities(target, top, side, data)
    top.set_title(pair_title(row), fontsize=11)
    if data.params["numeric"]:
        colour_bar(target, points[0], data, left=1.22)
    else:
        scale = (34 / points[0].get_sizes()[0]) ** 0.5
        _style.legend(
            target,
            points,
            loc="upper center",
            bbox_to_anchor=(0.5, -0.14),
            ncols=2,
            markerscale=scale,
        )
    stamp_if_stale(adata, [key], target)
    return _style.finish(target, ax, show)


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
