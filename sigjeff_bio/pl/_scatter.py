"""One pair's samples, and the line that separates them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib.axes import Axes

from .. import _store
from .._evaluation import fit_lda
from .._input import (
    IMPUTED,
    Matrix,
    Samples,
    label_text,
    positions_in,
    result_names,
    select,
    source_of,
)
from .._messages import InputError, listing
from ..core import draw, fit_pair, mahalanobis, measure
from ..get._symbols import symbols
from . import _style

CLASS_STYLES = ((_style.BLUE, "o"), (_style.VERMILION, "^"))  # reference, group


@dataclass(frozen=True)
class PairData:
    x: np.ndarray  # samples x 2, adjusted for any blocks and covariates
    y: np.ndarray
    imputed: np.ndarray  # the samples in which either value was filled in
    varies: np.ndarray  # for each gene, by more than rounding
    samples: Samples
    names: list[str]
    params: dict[str, Any]


def pair_data(adata: AnnData, key: str, genes: Sequence[str], gene_symbols: str | None) -> PairData:
    """``genes`` are two of the unique names that the result ``key`` uses."""
    params, index = _store.load(adata, key, "sigjeff", "partners").params, pd.Index(genes)
    places = positions_in(result_names(adata, key, params), index)
    if (places < 0).any():
        raise InputError(
            f"{listing(index[places < 0])} is no longer among the genes. Plot before you drop or "
            f"rename genes, or run {_store.step(params['tool'])} again."
        )
    matrix, samples = source_of(adata, params)
    x = matrix.of_genes(places).dense()
    if not (finite := np.isfinite(x).all(axis=0)).all():
        raise InputError(
            f"{listing(index[~finite])} has missing or infinite values, and cannot be plotted. If "
            f"the data have changed since, run {_store.step(params['tool'])} again."
        )
    imputed = (
        _imputed(adata, samples, places) if "impute_method" in params else np.zeros(len(x), bool)
    )
    both = Matrix.of(x)
    varies = measure(both, samples.blocks).with_covariates(both, samples.design.basis).usable
    if adjustment(params):
        x = samples.design.residuals(x)
    names = shown_names(adata, key, index, gene_symbols)
    return PairData(x, samples.values, imputed, varies, samples, names, params)


def _imputed(adata: AnnData, samples: Samples, genes: np.ndarray) -> np.ndarray:
    if IMPUTED not in adata.layers:
        return np.zeros(len(samples.values), bool)
    marks = select(adata, IMPUTED, use_raw=False).of_samples(samples.kept).of_genes(genes)
    return marks.dense().sum(axis=1) > 0


def shown_names(adata: AnnData, key: str, genes: Any, gene_symbols: str | None) -> list[str]:
    """Each gene's symbol if it has one, short enough for a label."""
    params = _store.load(adata, key, "sigjeff", "partners").params
    shown = genes if gene_symbols is None else symbols(adata, key, params, gene_symbols, genes)
    return [
        _style.short(g if pd.isna(s) else label_text(s)) for g, s in zip(genes, shown, strict=True)
    ]


def adjustment(params: dict[str, Any]) -> str:
    """What an axis label says about it, if anything."""
    return (
        ", adjusted" if "covariates" in params else ", within blocks" if "block" in params else ""
    )


def fitted_pair(data: PairData) -> pd.Series:
    """The statistic and the p-values of any two genes, from the values that are plotted."""
    design = data.samples.design
    if not data.varies.all():
        name = data.names[data.varies.argmin()]
        raise InputError(f"{name!r} does not vary in these samples. Choose another gene.")
    labellings = draw(data.y, design, 0, np.random.default_rng(0))
    r2, pval = fit_pair(data.x, labellings)
    score = (
        {"r_squared": r2}
        if data.params["numeric"]
        else {"mahalanobis": mahalanobis(r2, labellings)}
    )
    return pd.Series({**score, "pval_1": pval[0], "pval_2": pval[1]}, dtype=float)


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
        trait = data.samples.design.residuals(y)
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
    if data.imputed.any():
        ring: dict[str, Any] = {"facecolors": "none", "edgecolors": _style.INK, "linewidths": 0.8}
        ring |= {"s": 2.6 * look["s"], "label": f"imputed ({data.imputed.sum():,})"}
        points.append(ax.scatter(*x[data.imputed].T, **ring))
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

    within = adjustment(params)
    labels = [f"{data.names[k]}{within} (p = {pair[f'pval_{k + 1}']:.2g})" for k in (0, 1)]
    ax.set_xlabel(labels[0], **_style.LITERAL)
    ax.set_ylabel(labels[1], **_style.LITERAL)
    return points


def pair_title(pair: pd.Series) -> str:
    score = (
        f"R² = {pair['r_squared']:.2f}" if "r_squared" in pair else f"m = {pair['mahalanobis']:.3g}"
    )
    if "rank" not in pair:
        return f"{score}, for a pair of your choice"
    qval = pair["qval"]
    rate = "" if np.isnan(qval) else ", q > 0.25" if qval == 1 else f", q = {qval:.2g}"
    return f"Pair {pair['rank']}: {score}{rate}"


def colour_bar(ax: Axes, points: Any, data: PairData, left: float) -> None:
    bar = ax.figure.colorbar(points, cax=ax.inset_axes((left, 0, 0.04, 1)))
    bar.set_label(_style.short(data.params["groupby"]), **_style.LITERAL)
