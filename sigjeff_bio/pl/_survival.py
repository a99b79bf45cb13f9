from collections.abc import Sequence

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .._drawing import HALVES, stamp_if_stale, style, survival_curves
from .._input import Symbols
from .._results import checking_once

_LOOKS = ((style.BLUE, "-"), (style.VERMILION, "--"))
_TABLE_TOP, _ROW = -0.09, 0.08  # under the curves, in their units


def survival(
    adata: AnnData,
    rank: int | str | Sequence[str] = 1,
    partner: str | None = None,
    *,
    key: str = "sigjeff",
    gene_symbols: Symbols = None,
    ax: Sequence[Axes] | np.ndarray | None = None,
    show: bool | None = None,
) -> list[Axes] | None:
    """Plot Kaplan-Meier curves with the numbers at risk, for a pair beside its first gene alone.

    The samples are split at the median score. A tick marks a censored time. There is no log-rank
    p-value, as in the samples that chose the pair it would be far too small.

    Parameters
    ----------
    adata
        Holds a result that was made with ``event``: a search, partners, or a validation.
    rank, partner, gene_symbols, show
        As in :func:`pair`. For a validation, ``rank`` is the pair's place in its table, and the
        score has the discovery's weights.
    key
        The tool's ``key_added``. If ``adata`` has no search, ``"validate"`` is tried.
    ax
        Two axes to draw on. By default a new figure is made.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> cohort = sj.datasets.ovarian()  # doctest: +SKIP
    >>> sj.tl.sigjeff(cohort, "days_to_death", event="vital_status")  # doctest: +SKIP
    >>> sj.pl.survival(cohort)  # doctest: +SKIP
    """
    if key == "sigjeff" and key not in adata.uns:
        key = next((tool for tool in ("validate", "partners") if tool in adata.uns), key)
    with checking_once():
        panels, labels = survival_curves(adata, key, rank, partner, gene_symbols)
        targets = style.panels(ax, 2, 2, (4.3, 4.6))
        for target, (title, steps, at_risk) in zip(targets, panels, strict=True):
            _draw(target, steps, at_risk)
            lines = (style.short(line, 44) for line in title.rsplit("\n", 1))
            target.set_title("\n".join(lines), size=10, **style.LITERAL)
            target.set_xlabel(style.short(labels[0]), **style.LITERAL)
            target.set_ylabel(style.short(labels[1], 44), **style.LITERAL)
        stamp_if_stale(adata, [key], targets[-1])
    return style.finish(targets, ax, show)


def _draw(ax: Axes, steps: pd.DataFrame, at_risk: pd.DataFrame) -> None:
    for row, (half, (colour, line)) in enumerate(zip(HALVES, _LOOKS, strict=True), 1):
        own = steps[steps["half"] == half]
        ax.step(own["time"], own["share"], line, where="post", color=colour, label=half)
        ax.plot(*own[own["censored"]][["time", "share"]].to_numpy().T, "|", color=colour, ms=6)
        for time, count in zip(at_risk["time"], at_risk[half], strict=True):
            ax.text(time, _TABLE_TOP - _ROW * row, f"{count:,}", color=colour, ha="center", size=9)
    end = steps["time"].max()
    ax.text(-0.05 * end, _TABLE_TOP, "Number at risk", size=8)
    ax.axhline(-0.02, color=style.PALE, linewidth=0.8)
    ax.set(xlim=(-0.07 * end, 1.05 * end), ylim=(_TABLE_TOP - 2.5 * _ROW, 1.03))
    ax.set(xticks=at_risk["time"], yticks=np.linspace(0, 1, 6))
    style.legend(ax, loc="best")
