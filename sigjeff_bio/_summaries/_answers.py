"""The three questions that a search is asked, and their answers in sentences."""

from typing import Any

import numpy as np
import pandas as pd

from .._messages import counted, function
from .._responses import response_of, sample_noun
from .._results import (
    ENOUGH,
    HIDDEN,
    NOT_CONFIRMED,
    NOT_SIGNIFICANT,
    PAIR_HOLDS,
    PARTNER_HOLDS,
    PROVEN,
    SHORTLIST,
    TOP,
    pair_names,
    proven_pairs,
)
from ..core import ALPHA
from ._outlook import Outlook

_NEXT_TO_NOTHING = 0.01  # of an AUC or a correlation
_OUTCOMES = {
    PARTNER_HOLDS: ", whose partner the second cohort confirms",
    PAIR_HOLDS: ", which holds in the second cohort, though its partner is not confirmed",
    NOT_CONFIRMED: ", which the second cohort does not confirm",
}


def answers(outlook: Outlook) -> list[tuple[str, list[str]]]:
    params, pairs = outlook.params, outlook.pairs
    return [
        ("What separates best?", [*_best(outlook), *_significance(params, pairs)]),
        ("Where does a partner matter?", [*_shortlist(outlook), *_partners(params, pairs)]),
        ("What would it take to confirm that?", _follow_up(outlook)),
    ]


def expectation(params: dict[str, Any], fits: pd.Series, of: str, alone: str) -> str:
    """What to expect ``of`` some pairs, where that is known, and then the flattered figure."""
    name = response_of(params).effect.words
    if pd.isna(fits["fit"]):  # a result in format 1
        return ""
    if pd.isna(fits["expected"]):
        return (
            f"The in-sample {name} of {of} is {fits['fit']:.2f}, and that of {alone} alone "
            f"{fits['fit_1']:.2f}. New samples will give less."
        )
    return (
        f"In new samples, the {name} to expect of {of} is {fits['expected']:.2f}, and of {alone} "
        f"alone {fits['expected_1']:.2f} (in-sample: {fits['fit']:.2f} and {fits['fit_1']:.2f})."
    )


def _of_list(outlook: Outlook, name: str, many: str, one: str) -> str:
    rows = outlook.lists[name]
    means = rows[["fit", "fit_1", "expected", "expected_1"]].astype(float).mean()
    words = (
        (one, "its first gene") if len(rows) == 1 else (many.format(len(rows)), "their first genes")
    )
    return expectation(outlook.params, means, *words)


def _best(outlook: Outlook) -> list[str]:
    sentences = [_of_list(outlook, TOP, "the top {} pairs", "the top pair")]
    first = outlook.leading(TOP).iloc[0]
    if first["verdict"] != NOT_SIGNIFICANT or first["outcome"] in (PARTNER_HOLDS, PAIR_HOLDS):
        sentences.append(
            f"The leading pair is {_named(first)}{_OUTCOMES.get(first['outcome'], '')}."
        )
        if first["fit"] - first["fit_1"] < _NEXT_TO_NOTHING and first["outcome"] != PARTNER_HOLDS:
            sentences[-1] += (
                f" In these samples, {pair_names(first.to_frame().T)[0, 0]} does about as well "
                "alone."
            )
    return [*filter(None, sentences)]


def _shortlist(outlook: Outlook) -> list[str]:
    rows, listed = outlook.leading(SHORTLIST), outlook.lists[SHORTLIST]
    if rows.empty:
        return ["The shortlist is empty: no significant pair at the top owes much to its partner."]
    first = rows.iloc[0]
    named = f"{_named(first)}{_OUTCOMES.get(first['outcome'], '')}"
    adds = (listed["expected"] - listed["expected_1"]).mean()
    if first["outcome"] in (PAIR_HOLDS, NOT_CONFIRMED):
        lead = "The second cohort confirms no partner of the shortlist."
    elif adds < _NEXT_TO_NOTHING and first["outcome"] != PARTNER_HOLDS:
        lead = (
            "Perhaps nowhere: in held-out samples, partners add next to nothing. The shortlist "
            f"starts with {named}."
        )
    else:
        is_checked = first["outcome"] == PARTNER_HOLDS or pd.notna(adds)
        lead = f"{'Most' if is_checked else 'In these samples, most'} in {named}."
    return [
        *filter(
            None,
            [
                lead,
                _of_list(
                    outlook,
                    SHORTLIST,
                    "the shortlist's first {} pairs",
                    "the shortlist's only pair",
                ),
            ],
        )
    ]


def _follow_up(outlook: Outlook) -> list[str]:
    if outlook.sizes is None:
        cause = (
            "The study is too small for a forecast"
            if outlook.is_too_small
            else f"That takes a forecast, from {function('tl.forecast')}"
        )
        return [f"{cause}. Only another cohort can confirm a pair or its partner."]
    sentences = []
    for name, row in outlook.sizes.iterrows():
        which = "the top pairs" if name == TOP else "the shortlist's pairs"
        if np.isinf(row["n_for_pairs"]):
            sentences.append(f"No size of follow-up can be expected to confirm {which}.")
            continue
        partners = (
            "No size can be expected to confirm their partners."
            if np.isinf(row["n_for_partners"])
            else f"Their partners take about {row['n_for_partners']:,.0f}."
        )
        sentences.append(
            f"About {row['n_for_pairs']:,.0f} new {sample_noun(outlook.params)}s would confirm "
            f"{ENOUGH:.0%} of {which}. {partners}"
        )
    if outlook.params.get("n_units", np.inf) < outlook.params["n_samples"]:
        sentences.append("One who has both classes counts as two there.")
    return [*sentences, "All this is for samples like these. Another laboratory will give less."]


def _partners(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    if pairs["qval_gain"].isna().all():  # a result in format 1
        return []
    called = proven_pairs(pairs)
    of_all = f" of the {len(pairs):,} strongest" if _is_cut_short(params, pairs) else ""
    if called.empty:
        return [
            f"No pair{of_all} has a significant partner, at a false discovery rate of {ALPHA:.0%}."
        ]
    sentence = (
        f"{counted(len(called), 'pair')}{of_all} {'has' if len(called) == 1 else 'have'} a "
        "significant partner in this study: the second gene adds to the first, at a false "
        f"discovery rate of {ALPHA:.0%}."
    )
    n_hidden = (called["verdict"] == HIDDEN).sum()
    return [sentence + f" A t test alone misses {n_hidden:,} of those partners." * bool(n_hidden)]


def _named(pair: pd.Series) -> str:
    return f"{' with '.join(pair_names(pair.to_frame().T)[0])} (rank {pair['rank']:,})"


def _is_cut_short(params: dict[str, Any], pairs: pd.DataFrame) -> bool:
    return len(pairs) < params.get("n_pairs_found", params["n_genes"] // 2)


def _significance(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    if not params["calibrate"]:
        return [
            "Significance was not assessed, as the search was not repeated on permuted labels.",
            "The pairs are a ranking only; nominal p-values and FDRs are not error rates.",
        ]
    called = pairs[pairs["qval"] <= ALPHA]
    of_all = f"the {len(pairs):,} strongest" if _is_cut_short(params, pairs) else f"{len(pairs):,}"
    if params["smallest_p"] > ALPHA:
        return [
            f"Nothing can be called significant: with these samples and permutations no p-value "
            f"is under {params['smallest_p']:.2g}.",
            f"It takes at least {response_of(params).least_design(sample_noun(params))}. Among so "
            "few, the best pairs are mostly chance. Test single genes with limma or edgeR instead."
            if params["exhaustive"]
            else "The pairs are a ranking only.",
        ]
    if called.empty and pairs["verdict"].isin(PROVEN).any():
        return [
            "The search-aware qval, which favours no pair over another and so has less power "
            "for correlated genes, calls none."
        ]
    if called.empty:
        return [
            f"No pair is significant at a search-aware false discovery rate of {ALPHA:.0%}.",
            "Shuffled labels too often give pairs as good as those below, so read them as a "
            "ranking only.",
        ]
    return [
        f"{len(called):,} of {of_all} pairs {'is' if len(called) == 1 else 'are'} significant at a "
        f"search-aware false discovery rate of {ALPHA:.0%}, and "
        f"{(pairs['pval_adj'] <= ALPHA).sum():,} at that family-wise error rate. One strong gene "
        "is enough for that.",
        *_neither_alone(called[called["ants"].eq(True)]),
    ]


def _neither_alone(pairs: pd.DataFrame) -> list[str]:
    if pairs.empty:
        return []
    first = "" if len(pairs) == 1 else "the first is "
    return [
        f"{counted(len(pairs), 'pair')} {'is' if len(pairs) == 1 else 'are'} significant although "
        f"neither gene is alone: {first}{_named(pairs.iloc[0])}."
    ]
