"""One pair in plain sentences, for the few that open a report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from .._responses import response_of
from .._results import HIDDEN, NOT_SIGNIFICANT, PAIR_HOLDS, PARTNER_HOLDS, PROVEN, UNPROVEN
from .._summaries import expectation
from ._figures import Picture

_LINKED = 0.5  # a correlation within the classes that is plain to see in the plot


class Card(NamedTuple):
    title: str
    tags: list[str]  # the verdict first
    text: str
    picture: Picture
    notes: Sequence[str] = ()


def with_arrow(name: str, sign: int) -> str:
    return f"{name}\N{NO-BREAK SPACE}{'↑' if sign > 0 else '↓'}"


def pair_text(
    row: pd.Series, names: Sequence[str], signs: Sequence[int], params: dict[str, Any]
) -> str:
    direction = (response := response_of(params)).direction
    first, second = names
    given = f"among samples with the same {first}"
    sentences = [f"{first} {direction(signs[0])}."]
    if row["verdict"] == HIDDEN:
        sentences.append(
            f"{second} shows nothing alone (p = {row['pval_2']:.2g}), but {given} it "
            f"{direction(signs[1])}."
        )
    elif row["verdict"] in PROVEN and signs[1] * row["t_2"] < 0:
        sentences.append(f"{second} alone {direction(row['t_2'])}, but {given} it is the reverse.")
    elif row["verdict"] in PROVEN:
        sentences.append(
            f"{second} {direction(signs[1])}, and tells something that {first} does not."
        )
    elif row["outcome"] == PARTNER_HOLDS:
        sentences.append(f"{second} is not significant in this study, but adds in the second.")
    elif row["verdict"] == UNPROVEN:
        sentences.append(f"{second} is its best partner, but may be no more than a lucky one.")
    else:
        chance = "could be chance" if row["verdict"] == NOT_SIGNIFICANT else "was not tested"
        sentences = [f"The pair of {first} and {second} {chance}."]
    if row["verdict"] in PROVEN and abs(row["correlation"]) >= _LINKED:
        link = "rise and fall together" if row["correlation"] > 0 else "go against each other"
        sentences.append(
            f"{response.apart_from_it} the two {link} (r = {row['correlation']:.2f}), which a "
            "subtype or a technical cause could explain."
        )
    if pd.notna(row.get("hazard_ratio_1")):
        ratios = (
            "{:.3g} ({:.3g} to {:.3g})".format(
                *(row[f"hazard_ratio_{k}{end}"] for end in ("", "_low", "_high"))
            )
            for k in "12"
        )
        sentences.append(f"Their in-sample hazard ratios for one unit are {' and '.join(ratios)}.")
    elif row.get("diverged"):
        sentences.append("Their Cox model diverges, so they have no hazard ratios.")
    if row["fit_1"] == 1:
        sentences.append(
            f"{first} alone separates these samples, so a partner only widens the gap."
        )
    return " ".join([expectation(params, row, "such a pair", "its first gene"), *sentences]).strip()


def marker_text(row: pd.Series) -> str:
    def rates(prefix: str) -> str:
        return (
            f"catches {row[f'{prefix}recall']:.0%} of the group, and "
            f"{row[f'{prefix}precision']:.0%} of its catch is right"
        )

    outcome = "does worse" if row["best_f1"] < row["f1"] else "does at least as well"
    return (
        f"The gate {row['gate']} {rates('')}. The best single gene {outcome}, with an F1 of "
        f"{row['best_f1']:.2f}: "
        f"{row['best_single']} {rates('best_')}."
    )


def validation_text(row: pd.Series, names: Sequence[str], params: dict[str, Any]) -> str:
    fit, *_, label = response_of(params).effect
    outcome = {
        PARTNER_HOLDS: f"The pair holds, and {names[1]} still adds to {names[0]}.",
        PAIR_HOLDS: f"The pair holds, but {names[1]} is not shown to add to {names[0]}.",
    }.get(row["verdict"], "The new cohort does not confirm this pair.")
    interval = f" ({row[f'{fit}_low']:.2f} to {row[f'{fit}_high']:.2f})" if params["frozen"] else ""
    return (
        f"{outcome} Its {label} is {row[fit]:.2f}{interval}, and that of {names[0]} alone "
        f"{row[f'{fit}_1']:.2f}."
    )
