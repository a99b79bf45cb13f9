"""The report's plots, as pictures inside the page."""

import base64
import io
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import matplotlib.style
from anndata import AnnData
from matplotlib.figure import Figure

from .. import pl
from .._messages import InputError


class Picture(NamedTuple):
    caption: str
    png: str | None  # base64; None if the caption says why there is no picture
    wide: bool = False


def pictures(
    adata: AnnData,
    key: str,
    n_pairs: int,
    sam_key: str | None,
    compare_key: str | None,
    prescreened: bool,
    gene_symbols: str | None,
) -> list[Picture]:
    named: dict[str, Any] = {"gene_symbols": gene_symbols}
    shown = min(n_pairs, 6)
    drawn = [
        _picture(
            "The top pairs. Each p-value is that gene's own t test. Dashed lines are fitted to "
            "these same samples, so they flatter the pairs.",
            partial(pl.pairs, adata, shown, key=key, **named),
            shown,
        ),
        _picture(
            "Observed statistics against two nulls. Pairs above the band beat the best that a "
            "search finds under 95% of shuffled labels.",
            partial(pl.null, adata, key=key),
        ),
        _picture(
            "Joint against single effect. Any second gene adds some height by luck; the colours "
            "say where it is proven.",
            partial(pl.joint_effect, adata, key=key),
        ),
        _picture(
            "Estimated false discovery rate by list size, up to 0.25.",
            partial(pl.fdr, adata, keys=[key, *([sam_key] if sam_key else [])]),
        ),
    ]
    if compare_key:
        plot = partial(pl.comparison, adata, key=compare_key)
        drawn.append(_picture("Cross-validated error by list size, with 95% intervals.", plot))
    if sam_key:
        plot = partial(pl.rankings, adata, 24, keys=(sam_key, key), **named)
        drawn.append(_picture("The top genes of SAM and of SigJEff.", plot))
    if prescreened:
        drawn.append(_picture("The prescreen.", partial(pl.prescreen, adata)))
    return drawn


def _picture(caption: str, plot: Callable[..., object], n_panels: int | None = None) -> Picture:
    with matplotlib.style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables have the names in full
        if n_panels is None:
            figure = Figure((5.6, 4.4), layout="constrained")
            ax: Any = figure.subplots()
        else:
            n_rows = -(-n_panels // 3)
            figure = Figure((11.2, 3.2 * n_rows), layout="constrained")
            ax = [figure.add_subplot(n_rows, 3, k + 1) for k in range(n_panels)]
        try:
            plot(ax=ax)
        except InputError as error:
            return Picture(f"A plot was not drawn. {error}", None)
        figure.savefig(buffer := io.BytesIO(), format="png", dpi=130)
    return Picture(caption, base64.b64encode(buffer.getvalue()).decode(), n_panels is not None)
