import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .. import get
from .._input import PAIR, Symbols, _options
from .._staleness import checking_once
from . import _style
from ._pair_data import Points, gene_values
from ._scatter import draw_key, draw_pair
from ._stamp import stamp_if_stale


def gate(
    adata: AnnData,
    group: object,
    rank: int = 1,
    *,
    key: str = "markers",
    gene_symbols: Symbols = None,
    ax: Axes | None = None,
    show: bool | None = None,
) -> Axes | None:
    """Plot one marker pair of a group, with its gate shaded.

    Parameters
    ----------
    adata
        Holds the data and the result of :func:`~sigjeff_bio.tl.markers`.
    group, rank
        The group, and the pair's ``rank`` in it.
    key, gene_symbols, ax, show
        As in :func:`pair`.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.golub()
    >>> sj.tl.markers(adata, "leukemia", n_pairs=3)
    >>> sj.pl.gate(adata, "AML")
    """
    table = get.markers(adata, groups=[group], key=key, gene_symbols=False)
    row = table.iloc[_options.whole("rank", rank, 1, len(table)) - 1]
    with checking_once():
        pair = list(row[PAIR])
        points = gene_values(adata, key, pair, gene_symbols).points_of_group(pair, row["group"])
        draw_gate(target := _style.axes(ax, 5.0, 5.0), points, row)
        stamp_if_stale(adata, [key], target)
    return _style.finish(target, ax, show)


def draw_gate(ax: Axes, points: Points, row: pd.Series) -> None:
    notes = ["high" if row[f"sign_{side}"] > 0 else "low" for side in (1, 2)]
    panel = draw_pair(ax, points, (notes[0], notes[1]))
    edges, passes = [], []
    for side, (low, high) in enumerate((ax.get_xlim(), ax.get_ylim()), 1):
        threshold, sign = row[f"threshold_{side}"], row[f"sign_{side}"]
        edges.append([low, low if np.isnan(threshold) else threshold, high])
        passes.append(np.array([sign < 0, sign > 0]) | np.isnan(threshold))
        if not np.isnan(threshold):
            line = (ax.axvline, ax.axhline)[side - 1]
            line(threshold, color=_style.INK, linewidth=1, linestyle="--")
    inside = (np.logical_or if row["either"] else np.logical_and).outer(*passes)
    for i, j in zip(*inside.nonzero(), strict=True):
        ax.fill_between(
            edges[0][i : i + 2], edges[1][j], edges[1][j + 1], color="#ffd9664d", lw=0, zorder=0.6
        )
    title = f"On held-out cells: precision {row['precision']:.0%}, recall {row['recall']:.0%}"
    panel.top.set_title(title, fontsize=10, pad=2)
    draw_key(ax, panel, points, "")
