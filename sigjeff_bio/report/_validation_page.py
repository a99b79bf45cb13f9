"""The report of ``tl.validate``, which is also a section of the discovery's."""

from functools import partial
from typing import Any

from .. import _store, get, pl
from .._responses import response_of
from .._results import NOT_TESTED, PARTNER_HOLDS, PROVEN, change_since, pair_names, validation_table
from .._summaries import question, validation_finding
from . import _methods
from ._cards import Card, validation_text
from ._explorer import MOST_ROWS, explorer
from ._figures import picture
from ._left_out import left_out
from ._page import Subject, render

_MOST_CARDS, _FEWEST_CARDS, _MOST_IN_OVERVIEW = 8, 2, 30


def validation_page(subject: Subject) -> str:
    result = _store.load(subject.adata, subject.key, "validate")
    return render(
        "validation",
        title=f"Gene pairs in a second cohort: {question(result.params)}",
        validation=validation_section(subject),
        change=None,  # the section says so itself
        left_out=left_out(subject.adata, result),
        methods=_methods.validation_methods(result.params),
        parameters={"validate": result.params},
    )


def validation_section(subject: Subject) -> dict[str, Any]:
    adata, key = subject.adata, subject.key
    params, table = _store.load(adata, key, "validate").params, get.validation(adata, key=key)
    rows = table.head(subject.n or MOST_ROWS)
    names, tested = pair_names(rows), rows["verdict"] != NOT_TESTED
    genes = rows[["match_1", "match_2"]].where(tested).to_numpy()
    columns = validation_table(response := response_of(params))
    shown = rows.filter(columns.reported.split())
    for side in (0, 1):
        shown.insert(1 + side, f"gene {side + 1}", names[:, side])

    # The partners that hold, and beside them those that were significant in the discovery.
    notable = tested & ((rows["verdict"] == PARTNER_HOLDS) | rows["verdict_found"].isin(PROVEN))
    cards, n_panels = [], 1 + params["frozen"]
    for k in (
        rows.index[notable][:_MOST_CARDS] if notable.any() else rows.index[tested][:_FEWEST_CARDS]
    ):
        row, title = rows.loc[k], " with ".join(names[k])
        plot = partial(pl.validated_pair, adata, k + 1, key=key)
        drawn = picture(f"{title}, in each cohort.", plot, (8.2, 4.5), n_panels)
        if "event" in params:
            plot = partial(pl.survival, adata, k + 1, key=key)
            drawn = picture(f"{title}: survival in the new cohort.", plot, (8.6, 4.6), 2)
        tags = [row["verdict"], f"qval {row['qval']:.2g}", f"qval_gain {row['qval_gain']:.2g}"]
        cards.append(Card(title, tags, validation_text(row, names[k], params), drawn))

    finding, n_drawn = validation_finding(params, table), min(len(table), _MOST_IN_OVERVIEW)
    if change := change_since(adata, key):
        finding.cautions.insert(
            0, f"this is out of date, as the data have changed since: {change}."
        )
    if len(rows) < len(table):
        finding.findings.append(f"The table below holds the first {len(rows):,}.")
    overview = picture(
        "How well "
        f"{'each pair' if n_drawn == len(table) else f'each of the first {n_drawn} pairs'} does in "
        f"the new cohort{', with 95% intervals' * params['frozen']}.",
        partial(pl.validation, adata, n_drawn, key=key),
        (6.4, 1.7 + 0.22 * n_drawn),
    )
    meanings = columns.meanings(response)
    return {
        "finding": finding,
        "overview": overview,
        "cards": cards,
        "explorer": explorer(subject, rows, shown, genes, meanings, "validation.csv"),
    }
