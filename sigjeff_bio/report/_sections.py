"""The sections on a search's three questions, with their cards and pictures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import _store, pl
from .._drawing import GeneValues, draw_whole
from .._input import PAIR
from .._results import (
    NOT_CONFIRMED,
    PAIR_HOLDS,
    PARTNER_HOLDS,
    SHORTLIST,
    TOP,
    display_names,
    pair_names,
    symbols,
    weight_signs,
)
from .._summaries import Outlook
from ._cards import Card, pair_text, with_arrow
from ._figures import Picture, picture
from ._page import Plotted, Subject

_N_CARDS = {TOP: 3, SHORTLIST: 6}
_N_STAND_INS = 5  # that a card names
_INTRODUCTIONS = {
    TOP: "These pairs lead the search. An arrow gives a gene's direction in the pair. The dashed "
    "lines are fitted to these same samples, so a pair is a lead until it holds in others.",
    SHORTLIST: "The shortlist has the significant pairs whose partner adds most, also without the "
    "three samples that speak most for it. A partner often stands for many genes that track the "
    "same thing, so look its stand-ins up too.",
}
_IN_THE_COHORT = {
    PARTNER_HOLDS: "partner confirmed",
    PAIR_HOLDS: "pair confirmed, partner not",
    NOT_CONFIRMED: "not confirmed",
}


class Section(NamedTuple):
    introduction: str
    cards: list[Card]
    pictures: list[Picture]


def sections(subject: Subject, outlook: Outlook) -> list[Section]:
    """In the order of the summary's answers."""
    lists = {name: outlook.leading(name).head(most) for name, most in _N_CARDS.items()}
    plotted = Plotted(subject, np.vstack([rows[PAIR].to_numpy() for rows in lists.values()]))
    found = []
    for name, rows in lists.items():
        cards = [*_cards(subject, outlook, rows, plotted)]
        ordered = " They are ordered by what the second cohort shows." * bool(
            rows["outcome"].notna().any()
        )
        found.append(
            Section(
                _INTRODUCTIONS[name] + ordered if cards else "",
                cards,
                _curves(subject, outlook, rows),
            )
        )
    if not outlook.forecast_key:
        return [*found, Section("", [], [])]
    caption = (
        "The share of each list that a follow-up is expected to confirm, if it tests that "
        "list alone."
    )
    return [
        *found,
        Section(
            "", [], [picture(caption, partial(pl.power, subject.adata, key=outlook.forecast_key))]
        ),
    ]


def _curves(subject: Subject, outlook: Outlook, rows: pd.DataFrame) -> list[Picture]:
    """For survival, those of a list's first pair."""
    if "event" not in outlook.params or rows.empty:
        return []
    named: dict[str, Any] = {"key": subject.key, "gene_symbols": subject.gene_symbols}
    plot = partial(pl.survival, subject.adata, int(rows["rank"].iloc[0]), **named)
    caption = "The first pair's survival curves. These samples chose it, so new ones part less."
    return [picture(caption, plot, (8.6, 4.6), 2)]


def _cards(
    subject: Subject, outlook: Outlook, rows: pd.DataFrame, plotted: Plotted
) -> Iterator[Card]:
    params = outlook.params
    for (_, row), names, signs in zip(
        rows.iterrows(), pair_names(rows), weight_signs(rows), strict=True
    ):
        tags = [
            _IN_THE_COHORT.get(row["outcome"]),
            "not tested" if pd.isna(row["verdict"]) else row["verdict"],
            f"rank {row['rank']:,}",
        ]
        tags += [f"qval_gain {row['qval_gain']:.2g}"] if pd.notna(row["qval_gain"]) else []
        yield Card(
            " with ".join(map(with_arrow, names, signs)),
            [*filter(None, tags)],
            pair_text(row, names, signs, params),
            plotted.picture(
                f"The samples by {names[0]} and {names[1]}.", partial(_draw, row, list(names))
            ),
            [
                *_stand_ins(subject, outlook, row, names[1]),
                *_identities(subject, params, list(row[PAIR]), names),
            ],
        )


def _stand_ins(subject: Subject, outlook: Outlook, row: pd.Series, partner: str) -> list[str]:
    if not outlook.forecast_key or pd.isna(row["n_stand_ins"]):
        return []
    if not (count := int(row["n_stand_ins"])):
        return [f"No other gene would serve as well as {partner}."]
    table = _store.load(subject.adata, outlook.forecast_key, "forecast").tables["stand_ins"]
    genes = table["gene"][table["gene_1"] == row["gene_1"]].head(_N_STAND_INS)
    names = display_names(subject.adata, subject.key, outlook.params, subject.gene_symbols, genes)
    more = f", and {count - len(names):,} more" * (count > len(names))
    return [f"Stand-ins for {partner}: {', '.join(names)}{more}."]


def _draw(row: pd.Series, names: list[str], ax: Any, values: GeneValues) -> None:
    points = replace(values.points(list(row[PAIR])), names=names)
    draw_whole(ax, points, row, values.samples.response, titled=False)


def _identities(
    subject: Subject, params: dict[str, Any], genes: list[str], names: Any
) -> list[str]:
    """Each gene's stored name where a symbol stands for it, and its description if there is one."""
    described = [name for name in subject.adata.var if str(name).casefold() == "description"]
    texts = (
        symbols(subject.adata, subject.key, params, described[0], genes)
        if described
        else [None] * 2
    )
    facts = [
        [fact for fact in (gene if gene not in name else None, text) if pd.notna(fact)]
        for gene, name, text in zip(genes, names, texts, strict=True)
    ]
    return [
        f"{name}: {', '.join(map(str, own))}" for name, own in zip(names, facts, strict=True) if own
    ]
