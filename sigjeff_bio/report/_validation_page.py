"""The report of ``tl.validate``, which is also a section of the discovery's."""

from functools import partial
from typing import Any

from .. import _store, get, pl
from .._staleness import change_since
from .._verdicts import NOT_TESTED, PARTNER_HOLDS, PROVEN
from ..get._symbols import pair_names
from . import _meanings, _methods, _words
from ._cards import Card, validation_text
from ._explorer import MOST_ROWS, explorer
from ._figures import picture
from ._left_out import left_out
from ._page import Request, render

_MOST_CARDS, _FEWEST_CARDS, _MOST_IN_OVERVIEW = 8, 2, 30
_SHOWN = "^(rank|verdict|(auc|r)(_low|_high|_1|_found)?|qval|qval_gain)$"


def validation_page(request: Request) -> str:
    result = _store.load(request.adata, request.key, "validate")
    return render(
        "validation",
        title=f"Gene pairs in a second cohort: {_words.question(result.params)}",
        validation=validation_section(request),
        change=None,  # the section says so itself
        left_out=left_out(request.adata, result),
        methods=_methods.validation_methods(result.params),
        parameters={"validate": result.params},
    )


def validation_section(request: Request) -> dict[str, Any]:
    adata, key = request.adata, request.key
    params, table = _store.load(adata, key, "validate").params, get.validation(adata, key=key)
    rows = table.head(request.n or MOST_ROWS)
    names, tested = pair_names(rows), rows["verdict"] != NOT_TESTED
    genes = rows[["match_1", "match_2"]].where(tested).to_numpy()
    shown = rows.filter(regex=_SHOWN)
    for side in (0, 1):
        shown.insert(1 + side, f"gene {side + 1}", names[:, side])

    # The partners that hold, and beside them those that the discovery had proven.
    notable = tested & ((rows["verdict"] == PARTNER_HOLDS) | rows["verdict_found"].isin(PROVEN))
    cards, n_panels = [], 1 + params["frozen"]
    for k in (
        rows.index[notable][:_MOST_CARDS] if notable.any() else rows.index[tested][:_FEWEST_CARDS]
    ):
        row, title = rows.loc[k], " with ".join(names[k])
        plot = partial(pl.validated_pair, adata, k + 1, key=key)
        drawn = picture(f"{title}, in each cohort.", plot, (8.2, 4.5), n_panels)
        tags = [row["verdict"], f"qval {row['qval']:.2g}", f"qval_gain {row['qval_gain']:.2g}"]
        cards.append(Card(title, tags, validation_text(row, names[k], params), drawn))

    finding, n_drawn = _words.validation_finding(params, table), min(len(table), _MOST_IN_OVERVIEW)
    if change := change_since(adata, key):
        finding.insert(
            0, f"Take care: this is out of date, as the data have changed since: {change}."
        )
    if len(rows) < len(table):
        finding.append(f"The table below holds the first {len(rows):,}.")
    overview = picture(
        "How well "
        f"{'each pair' if n_drawn == len(table) else f'each of the first {n_drawn} pairs'} does in "
        f"the new cohort{', with 95% intervals' * params['frozen']}.",
        partial(pl.validation, adata, n_drawn, key=key),
        (6.4, 1.7 + 0.22 * n_drawn),
    )
    meanings = _meanings.of_validation(params)
    return {
        "finding": finding,
        "overview": overview,
        "cards": cards,
        "explorer": explorer(request, rows, shown, genes, meanings, "validation.csv"),
    }
