"""The report of ``tl.markers``."""

from functools import partial
from typing import Any

import pandas as pd

from .. import _store, get, pl
from .._input import PAIR
from .._staleness import change_since
from ..pl._gate import draw_gate
from ..pl._markers import size_for
from ..pl._pair_data import GeneValues
from . import _meanings, _methods, _words
from ._cards import Card, marker_text
from ._explorer import MOST_ROWS, explorer
from ._figures import picture
from ._left_out import left_out
from ._page import Plotted, Request, render

_MOST_CARDS = 40
_SHOWN = (
    "group",
    "rank",
    "signs",
    "verdict",
    "precision",
    "recall",
    "f1",
    "best_f1",
    "gate",
    "qval",
)


def markers_page(request: Request) -> str:
    adata = request.adata
    named: dict[str, Any] = {"key": request.key, "gene_symbols": request.gene_symbols}
    result = _store.load(adata, request.key, "markers")
    params, groups = result.params, result.tables["groups"].set_index("group")["n_group"]
    n_each = min(request.n or max(MOST_ROWS // len(groups), 1), params["n_pairs"])
    rows = get.markers(adata, n_each, **named)
    best = rows.drop_duplicates("group").head(_MOST_CARDS)
    plotted, cards = Plotted(request, best[PAIR].to_numpy()), []
    for _, row in best.iterrows():
        verdict = "not tested" if pd.isna(row["verdict"]) else row["verdict"]
        drawn = plotted.picture(f"The gate {row['gate']}.", partial(_draw, row))
        tags = [verdict, f"{groups[row['group']]:,} cells"]
        cards.append(Card(f"{row['group']}: {row['signs']}", tags, marker_text(row), drawn))
    first = f"These are the first {len(cards)} groups. " if len(cards) < len(groups) else ""
    return render(
        "markers",
        title=f"Marker pairs for each {params['groupby']}",
        change=change_since(adata, request.key),
        finding=_words.marker_finding(result, get.markers(adata, **named)),
        overview=picture(
            "Each group's best pair, across all groups. A minus marks a gene that is low in its "
            "group.",
            partial(pl.markers, adata, **named),
            size_for(list(groups.index), 2 * len(groups)),
        ),
        introduction=f"{first}A gate's figures are of cells that were held out from fitting its "
        "thresholds. Its genes were chosen on all cells, which flatters a small group's.",
        cards=cards,
        table_scope=f"The top {n_each:,} of each group.",
        explorer=explorer(
            request,
            rows,
            rows.filter(_SHOWN),
            rows[PAIR].to_numpy(),
            _meanings.of_markers(),
            "markers.csv",
        ),
        left_out=left_out(adata, result),
        methods=_methods.marker_methods(params),
        parameters={"markers": params},
    )


def _draw(row: pd.Series, ax: Any, values: GeneValues) -> None:
    draw_gate(ax, values.points_of_group(list(row[PAIR]), row["group"]), row)
