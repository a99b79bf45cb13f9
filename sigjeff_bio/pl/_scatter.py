"""One pair's samples, and the line that separates them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .. import _store
from .._evaluation import fit_lda
from .._input import Samples, label_text, positions_in, result_names, source_of
from .._messages import InputError, listing
from ..get._symbols import symbols
from . import _style

CLASS_STYLES = ((_style.BLUE, "o"), (_style.VERMILION, "^"))  # reference, group


@dataclass(frozen=True)
class PairData:
    x: np.ndarray  # samples x 2, centred within blocks if there are any
    y: np.ndarray
    samples: Samples
    names: list[str]
    params: dict[str, Any]


def pair_data(adata: AnnData, key: str, pair: pd.Series, gene_symbols: str | None) -> PairData:
    params, genes = _store.load(adata, key, "sigjeff").params, pd.Index(pair[["gene_1", "gene_2"]])
    places = positions_in(result_names(adata, key, params), genes)
    if (places < 0).any():
        raise InputError(
            f"{listing(genes[places < 0])} is no longer among the genes. Plot before you drop or "
            "rename genes, or run sj.tl.sigjeff again."
        )
    matrix, samples = source_of(adata, params)
    x = matrix.of_genes(places).dense()
    if not (finite := np.isfinite(x).all(axis=0)).all():
        raise InputError(
            f"{listing(genes[~finite])} now has missing or infinite values, so the data have "
            "changed since this result was computed. Run sj.tl.sigjeff again."
        )
    if "block" in params:
        x = samples.centred(x)
    shown = genes if gene_symbols is None else symbols(adata, key, params, gene_symbols, genes)
    names = [
        _style.short(g if pd.isna(s) else label_text(s)) for g, s in zip(genes, shown, strict=True)
    ]
    return PairData(x, samples.values, samples, names, params)


def draw_pair(ax: Axes, data: PairData, pair: pd.Series) -> list[Any]:
    """Return the points' artists, for a legend or a colour bar."""
    x, y, params = data.x, data.y, data.params
    look: dict[str, Any] = {
        "s": float(np.clip(9000 / len(y), 3, 34)),
        "alpha": 0.85,
        "linewidths": 0,
    }
    look["rasterized"] = len(y) > 2000
    if params["numeric"]:
        points = [ax.scatter(x[:, 0], x[:, 1], c=y, cmap="viridis", **look)]
        trait = data.samples.centred(y[:, None])[:, 0]
        weights = np.linalg.lstsq(x - x.mean(axis=0), trait, None)[0]
        levels = np.quantile(x @ weights, [0.25, 0.5, 0.75])
    else:
        points = []
        for label, name in enumerate((params["reference"], params["group"])):
            (colour, marker), members = CLASS_STYLES[label], x[y == label]
            text = f"{_style.short(name)} ({len(members):,})"
            points.append(ax.scatter(*members.T, color=colour, marker=marker, label=text, **look))
        weights, intercept = fit_lda(x, y)
        levels = np.array([-intercept])
    ax.autoscale_view()
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    for level in levels if weights.any() else ():
        # Found in units of each gene's spread, so that any scale gives two distinct points.
        centre, spread = x.mean(axis=0), x.std(axis=0)
        normal = weights * spread
        foot = centre + spread * normal * (level - weights @ centre) / (normal @ normal)
        along = spread * np.array([-normal[1], normal[0]]) / np.hypot(*normal)
        ends = foot + np.outer([-100, 100], along)
        ax.plot(*ends.T, color=_style.INK, linewidth=1, linestyle="--")

    within = ", within blocks" if "block" in params else ""
    labels = [f"{data.names[k]}{within} (p = {pair[f'pval_{k + 1}']:.2g})" for k in (0, 1)]
    ax.set_xlabel(labels[0], **_style.LITERAL)
    ax.set_ylabel(labels[1], **_style.LITERAL)
    return points


def pair_title(pair: pd.Series) -> str:
    score = (
        f"R² = {pair['r_squared']:.2f}" if "r_squared" in pair else f"m = {pair['mahalanobis']:.3g}"
    )
    qval = pair["qval"]
    rate = "" if np.isnan(qval) else ", q > 0.25" if qval == 1 else f", q = {qval:.2g}"
    return f"Pair {pair['rank']}: {score}{rate}"


def colour_bar(ax: Axes, points: Any, data: PairData, left: float) -> None:
    bar = ax.figure.colorbar(points, cax=ax.inset_axes((left, 0, 0.04, 1)))
    bar.set_label(_style.short(data.params["groupby"]), **_style.LITERAL)
