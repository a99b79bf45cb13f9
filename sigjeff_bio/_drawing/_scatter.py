"""One pair's samples, each gene's distribution, and the line that separates the classes."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator

from .._responses import Response
from . import style
from ._colouring import dot_size
from ._pair_data import Points

# A gene's lowest value is spread over a band if this many samples, and this share, have it.
MANY_TIED, TIED_SHARE, BAND = 20, 0.1, 0.16  # the band's width is a share of the gene's range
_ROUNDING = 1e-9
_SHARES_INSIDE = 0.88, 0.76  # of the axes' width and height, for the samples
_ONE_LINE = 30  # characters of an axis label that fit beside a small panel


class Panel(NamedTuple):
    handles: list[Any]  # for a legend; for a trait, the first is for a colour bar
    top: Axes  # which holds the title
    limits: tuple[tuple[float, float], ...]  # of the part that shows the samples, in x and in y


def draw_pair(
    ax: Axes, points: Points, notes: tuple[str, str] = ("", ""), inside: bool = False
) -> Panel:
    """``notes`` follow the genes' names on the axes.

    With ``inside``, the densities stay within the axes, under a strip that is left for a legend.
    """
    x, y, (shown, floors) = points.x, points.y, _spread_floors(points.x)
    look: dict[str, Any] = {"alpha": 0.85, "linewidths": 0, "rasterized": len(y) > 2000}
    handles = points.colouring.scatter(ax, shown, y, look)
    if points.imputed is not None and points.imputed.any():
        ring: dict[str, Any] = {"facecolors": "none", "edgecolors": style.INK, "linewidths": 0.8}
        ring |= {"s": 2.6 * dot_size(len(y)), "label": f"imputed ({points.imputed.sum():,})"}
        handles.append(ax.scatter(*shown[points.imputed].T, **ring))
    ax.autoscale_view()
    limits = ax.get_xlim(), ax.get_ylim()
    ax.set(xlim=limits[0], ylim=limits[1])
    for gene, floor in floors.items():
        _mark_band(ax, gene, floor, np.ptp(x[:, gene]))
    for name, note, axis in zip(points.names, notes, (ax.xaxis, ax.yaxis), strict=True):
        first, rest = style.short(name, 26), f"{points.adjustment}{note and f' ({note})'}"
        fits = len(first + rest) <= _ONE_LINE or not rest
        axis.set_label_text(
            first + rest if fits else f"{first}\n{rest.lstrip(', ')}", **style.LITERAL
        )
    return Panel(handles, _draw_margins(ax, shown, points, inside), limits)


def _spread_floors(x: np.ndarray) -> tuple[np.ndarray, dict[int, float]]:
    """Cells without a count would hide each other, so they are strewn just under that value."""
    shown, floors, rng = x.copy(), {}, np.random.default_rng(0)
    for gene, values in enumerate(x.T):
        tied = values - values.min() <= _ROUNDING * np.ptp(values)
        if tied.sum() >= max(MANY_TIED, TIED_SHARE * len(values)):
            shown[tied, gene] -= BAND * np.ptp(values) * rng.uniform(0.1, 0.9, tied.sum())
            floors[gene] = float(values.min())
    return shown, floors


def _mark_band(ax: Axes, gene: int, floor: float, span: float) -> None:
    """The band stands for one value, which is its only tick."""
    axis, shade = ((ax.xaxis, ax.axvspan), (ax.yaxis, ax.axhspan))[gene]
    shade(floor - BAND * span, floor, color="#eeeeee", linewidth=0, zorder=0.5)
    high = axis.get_view_interval()[1]
    ticks = [tick for tick in axis.get_majorticklocs() if floor + 0.06 * span < tick <= high]
    labels = [f"{floor:.3g}", *(f"{tick:g}" for tick in ticks)]
    axis.set_ticks([floor - BAND * span / 2, *ticks], labels)


def _draw_margins(ax: Axes, shown: np.ndarray, points: Points, inside: bool) -> Axes:
    """Each class's density along each gene, at the same height, to show what it does alone."""
    limits, (width, height) = (ax.get_xlim(), ax.get_ylim()), _SHARES_INSIDE if inside else (1, 1)
    for axis, (low, high), share in zip((ax.xaxis, ax.yaxis), limits, (width, height), strict=True):
        if inside:
            axis.set_major_locator(
                FixedLocator([t for t in axis.get_majorticklocs() if low <= t <= high])
            )
            axis.set_view_interval(low, low + (high - low) / share)
    top = ax.inset_axes((0, height + 0.01, 1, 0.1 if inside else 0.17), sharex=ax)
    side = ax.inset_axes((width + 0.01, 0, 0.11 if inside else 0.17, 1), sharey=ax)
    fills: list[Any] = [top.fill_between, side.fill_betweenx]
    grid = np.linspace(0, 1, 200)
    for gene, (low, high) in enumerate(limits):
        for members, colour in points.colouring.parts(points.y):
            unit = (shown[members, gene] - low) / (high - low)
            # Wide enough for a class without spread, and narrow enough to show two subtypes.
            blur = np.clip(unit.std() * len(unit) ** -0.2, 0.03, 0.06)
            counts, edges = np.histogram(unit, 400, (0, 1))
            density = np.exp(-(((grid[:, None] - edges[:-1] - 1 / 800) / blur) ** 2) / 2) @ counts
            fills[gene](
                low + grid * (high - low), density / density.max(), color=colour, alpha=0.45
            )
    top.set_axis_off()
    side.set_axis_off()
    return top


def draw_boundary(ax: Axes, points: Points, weights: np.ndarray | None = None) -> None:
    for ends in boundary_lines(points, weights):
        # Under any grey band, in which a sample's place means nothing.
        ax.plot(*ends.T, color=style.INK, lw=1, linestyle="--", zorder=0.4)


def boundary_lines(points: Points, weights: np.ndarray | None = None) -> Iterator[np.ndarray]:
    """Two far points of LDA's line, or for a trait of each line at a quartile of the fit.

    ``weights`` fix the slope.
    """
    centre, spread = points.x.mean(axis=0), np.ptp(points.x, axis=0)
    # In units of each gene's range, so that any scale gives two distinct, finite points.
    x = (points.x - centre) / np.where(spread > 0, spread, 1)
    normal, levels = points.colouring.lines(
        x, points.y, None if weights is None else weights * spread
    )
    for level in levels if normal.any() else ():
        along = np.array([-normal[1], normal[0]]) / np.hypot(*normal)
        ends = normal * level / (normal @ normal) + np.outer([-100, 100], along)
        yield centre + spread * ends


def own_p_values(pair: pd.Series) -> tuple[str, str]:
    return f"p = {pair['pval_1']:.2g}", f"p = {pair['pval_2']:.2g}"


def pair_title(pair: pd.Series, response: Response) -> str:
    statistic = response.statistic
    score = f"{statistic.symbol} = {pair[statistic.name]:{response.statistic_format}}"
    if "rank" not in pair:
        return f"{score}, for a pair of your choice"
    qval = pair["qval"]
    rate = "" if np.isnan(qval) else ", q > 0.25" if qval == 1 else f", q = {qval:.2g}"
    return f"Pair {pair['rank']}: {score}{rate}"


def draw_key(ax: Axes, panel: Panel, points: Points, beside: bool = False) -> None:
    """A colour bar for a trait, and a legend under the plot or ``beside`` it."""
    handles = points.colouring.draw_bar(ax, panel.handles)
    if not handles:
        return
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.2, 1)}
    if not beside or len(handles) < len(panel.handles):  # the bar is in the way
        fit = sum(len(handle.get_label()) for handle in handles) <= _ONE_LINE + 14
        n_lines = 1 + ax.get_xlabel().count("\n")
        # The padding is in font sizes, and so clears the label on a panel of any height.
        place = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "ncols": len(handles) if fit else 1,
        }
        place["borderaxespad"] = 2.6 + 1.35 * n_lines
    style.legend(ax, handles, **place)
    style.even_markers(ax)
