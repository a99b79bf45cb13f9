from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .._drawing import performance_curves, style
from .._results import beside_the_truth


def performance(
    adata: AnnData,
    groupby: str | None = None,
    *,
    group: Any = None,
    reference: Any = None,
    key: str = "sigjeff",
    ax: Sequence[Axes] | np.ndarray | None = None,
    show: bool | None = None,
) -> list[Axes] | None:
    """Plot the ROC curve of a prediction, and how often its probabilities came true.

    The bars are 95% intervals. Without probabilities, the second panel says so.

    Parameters
    ----------
    adata, groupby, group, reference, key
        As in :func:`~sigjeff_bio.get.performance`.
    ax
        Two axes to draw on. By default a new figure is made.
    show
        As in :func:`pair`.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> golub = sj.datasets.golub()
    >>> first, second = golub[::2].copy(), golub[1::2].copy()
    >>> sj.tl.sigjeff(first, "leukemia", n_perms=0)
    >>> sj.tl.predict(second, found=first)
    >>> sj.pl.performance(second)
    """
    judged = beside_the_truth(adata, key, locals())
    curves, figures = (
        performance_curves(judged),
        judged.response.judged(judged.predicted, judged.values),
    )
    reference, group = (style.short(name, 20) for name in judged.response.class_names or ())
    left, right = panels = style.panels(ax, 2, 2, (4.2, 4.2))
    for panel in panels:
        panel.plot([0, 1], [0, 1], ":", color=style.GREY, linewidth=0.8)
        panel.set(xlim=(-0.04, 1.04), ylim=(-0.04, 1.04))
    left.plot(*curves["roc"].to_numpy().T, color=style.BLUE)
    point = 1 - figures["specificity"], figures["sensitivity"]
    left.scatter(*point, color=style.VERMILION, zorder=3, label="the cut-off")
    style.legend(left, loc="lower right")
    left.set_title("AUC {auc:.2f} ({auc_low:.2f} to {auc_high:.2f})".format(**figures), size=10)
    left.set_xlabel(f"Share of {reference} called {group}", **style.LITERAL)
    left.set_ylabel(f"Share of {group} called {group}", **style.LITERAL)
    right.set_xlabel(f"Probability of {group}", **style.LITERAL)
    right.set_ylabel(f"Share that is {group}", **style.LITERAL)
    if "calibration" in curves:
        _draw_bins(right, curves["calibration"], figures["log_loss"])
    else:
        right.set_title("No sample has a probability", size=10)
    return style.finish(panels, ax, show)


def _draw_bins(ax: Axes, bins: pd.DataFrame, log_loss: float) -> None:
    ax.vlines(bins["said"], bins["low"], bins["high"], style.BLUE, linewidth=1.2)
    ax.scatter(bins["said"], bins["seen"], color=style.BLUE)
    for said, seen, count in bins[["said", "seen", "n"]].itertuples(index=False):
        side, anchor = (6, "left") if said < 0.5 else (-6, "right")
        ax.annotate(
            f"{count:,}", (said, seen), (side, -3), textcoords="offset points", ha=anchor, size=8
        )
    ax.set_title(f"Log loss {log_loss:.2f}; numbers count the samples", size=10)
