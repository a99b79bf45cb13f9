"""The report's plots, as pictures inside the page."""

import base64
import io
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import matplotlib.style
from anndata import AnnData
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from .. import pl
from .._input import Symbols
from .._messages import InputError


class Picture(NamedTuple):
    caption: str
    png: str | None  # base64; None if the caption says why there is no picture


def for_specialists(
    adata: AnnData,
    key: str,
    sam_key: str | None,
    compare_key: str | None,
    prescreened: bool,
    gene_symbols: Symbols,
) -> list[Picture]:
    named: dict[str, Any] = {"gene_symbols": gene_symbols}
    drawn = [
        picture(
            "Observed statistics against two nulls. Pairs above the band beat the best that a "
            "search finds under 95% of shuffled labels.",
            partial(pl.null, adata, key=key),
        ),
        picture(
            "Joint against single effect. Any second gene adds some height by luck; the colours "
            "say where it is significant.",
            partial(pl.joint_effect, adata, key=key, **named),
        ),
        picture(
            "Estimated false discovery rate by list size, up to 0.25.",
            partial(pl.fdr, adata, keys=[key, *([sam_key] if sam_key else [])]),
        ),
    ]
    if compare_key:
        plot = partial(pl.comparison, adata, key=compare_key)
        drawn.append(picture("Cross-validated error by list size, with 95% intervals.", plot))
    if sam_key:
        plot = partial(pl.rankings, adata, 24, keys=(sam_key, key), **named)
        drawn.append(picture("The top genes of SAM and of SigJEff.", plot))
    if prescreened:
        drawn.append(picture("The prescreen.", partial(pl.prescreen, adata)))
    return drawn


def picture(
    caption: str,
    plot: Callable[..., object],
    size: tuple[float, float] = (6.6, 4.4),
    n_panels: int | None = None,
) -> Picture:
    """``plot`` takes ``ax``: one axes, or a list of ``n_panels``."""
    with matplotlib.style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables have the names in full
        figure = Figure(size, dpi=130, layout=ConstrainedLayoutEngine(wspace=0.07, w_pad=0.1))
        ax: Any = (
            figure.subplots()
            if n_panels is None
            else figure.subplots(1, n_panels, squeeze=False)[0]
        )
        try:
            plot(ax=ax)
        except InputError as error:
            return Picture(f"A plot was not drawn. {error}", None)
        FigureCanvasAgg(figure).print_png(buffer := io.BytesIO())  # savefig would draw it twice
    return Picture(caption, base64.b64encode(buffer.getvalue()).decode())
