import numpy as np
from anndata import AnnData
from matplotlib.axes import Axes

from .. import _store, get
from .._verdicts import BOTH, HIDDEN, UNPROVEN
from ..core import ALPHA
from . import _style
from ._stamp import stamp_if_stale


def joint_effect(
    adata: AnnData, *, key: str = "sigjeff", ax: Axes | None = None, show: bool | None = None
) -> Axes | None:
    """Plot each pair's statistic against the t statistic of its stronger gene.

    The curve is what that gene scores alone; every pair lies above it, if only by luck. The colours
    are the verdicts, and say whether the second gene is proven to add.

    Parameters
    ----------
    adata, key, ax, show
        As in :func:`pair`.

    Examples
    --------
    >>> import sigjeff_bio as sj
    >>> adata = sj.datasets.simulate("ar1")
    >>> sj.tl.sigjeff(adata, "group")
    >>> sj.pl.joint_effect(adata)
    """
    params, table = _store.load(adata, key, "sigjeff").params, get.pairs(adata, key=key)
    statistic, target = _store.statistic(params), _style.axes(ax)
    size = table["t_1"].abs().to_numpy()
    size = np.minimum(size, 1.15 * size[np.isfinite(size)].max(initial=1.0))
    (joint,) = _style.cap_infinite(target, table[statistic].to_numpy())
    significant, ants = (table["qval"] <= ALPHA).to_numpy(), table["ants"].eq(True).to_numpy()
    both, hidden = (table["verdict"].eq(verdict).to_numpy() for verdict in (BOTH, HIDDEN))
    rest = ~(both | hidden)
    for chosen, label, colour, marker in (
        (rest & ~significant, f"q > {ALPHA}" if params["calibrate"] else "pairs", _style.GREY, "."),
        (rest & significant & ~ants, f"q ≤ {ALPHA}, {UNPROVEN}", _style.SKY, "o"),
        (rest & ants, "the same, and neither gene alone", _style.PURPLE, "v"),
        (both, BOTH, _style.BLUE, "s"),
        (hidden, HIDDEN, _style.VERMILION, "^"),
    ):
        if count := int(chosen.sum()):
            target.scatter(
                size[chosen], joint[chosen], s=20, color=colour, marker=marker, linewidths=0,
                label=f"{label} ({count:,})", rasterized=count > 2000,
            )  # fmt: skip
    t = np.linspace(0, size.max(), 100)
    alone = t**2 / (t**2 + params["df"]) if params["numeric"] else t**2 / params["label_variation"]
    target.plot(t, alone, color=_style.INK, linewidth=1, label="the stronger gene alone")
    target.set(
        xlabel="|t| of the stronger gene", ylabel=f"{_style.STATISTICS[statistic]} of the pair"
    )
    _style.legend(target, loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
    stamp_if_stale(adata, [key], target)
    return _style.finish(target, ax, show)
