"""A result in sentences, for the report and the command line."""

from typing import Any

import pandas as pd

from .._input import matrix_name
from .._messages import counted
from ..core import ALPHA

_PROTOCOLS = {
    "nested": "Under the nested protocol, the genes were ranked again in each training set.",
    "select_once": "Under the select-once protocol, the genes were ranked once, on all samples, so "
    "its errors are optimistic.",
}


def question(params: dict[str, Any]) -> str:
    within = f", within blocks of {params['block']}" if "block" in params else ""
    if params["numeric"]:
        return f"the trait {params['groupby']} in {params['n_samples']:,} samples{within}"
    return (
        f"{params['group']} ({params['n_group']:,} samples) against {params['reference']} "
        f"({params['n_reference']:,}){within}"
    )


def finding(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    """The first sentence is the search-aware count, or why there is none."""
    first, *others = _significance(params, pairs)
    scope = f"Tested: {question(params)}, on {counted(params['n_genes'], 'gene')}."
    return [first, *_copies(params), *others, scope]


def _copies(params: dict[str, Any]) -> list[str]:
    if not params.get("n_copied_pairs"):
        return []
    return [
        f"Take care: {params['n_copied_pairs']:,} of the leading pairs rest on genes that are "
        f"copies of each other, and amount to {counted(params['n_copied_findings'], 'finding')}. "
        "Genes that were never detected look like this; drop them and run again."
    ]


def _significance(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    if not params["calibrate"]:
        return [
            "Significance was not assessed, as the search was not repeated on permuted labels.",
            "The pairs are a ranking only; nominal p-values and FDRs are not error rates.",
        ]
    called = pairs[pairs["qval"] <= ALPHA]
    of_all = (
        f"the {len(pairs):,} strongest"
        if 2 * len(pairs) + 1 < params["n_genes"]
        else f"{len(pairs):,}"
    )
    if params["smallest_p"] > ALPHA:
        return [
            f"Nothing can be called significant: with these samples and permutations no p-value "
            f"is under {params['smallest_p']:.2g}.",
            "The pairs are a ranking only.",
        ]
    if called.empty:
        return [
            f"No pair is significant at a search-aware false discovery rate of {ALPHA:.0%}.",
            "Shuffled labels too often give pairs as good as those below, so read them as a "
            "ranking only.",
        ]
    return [
        f"{len(called):,} of {of_all} pairs {'is' if len(called) == 1 else 'are'} significant at a "
        f"search-aware false discovery rate of {ALPHA:.0%}.",
        f"At a family-wise error rate of {ALPHA:.0%}: {(pairs['pval_adj'] <= ALPHA).sum():,}. "
        f"Significant although neither gene is alone: {called['ants'].sum():,}. "
        f"Second gene adds significantly to the first: {(called['pval_gain'] <= ALPHA).sum():,}.",
    ]


def methods(params: dict[str, Any], prescreen: dict[str, Any] | None) -> str:
    """A paragraph for a paper."""
    sentences = []
    if prescreen:
        sentences.append(
            f"Genes with an overall standard deviation above {prescreen['min_sd']:g}"
            f"{_prescreen_source(params, prescreen)} were kept ({prescreen['n_passed']:,} of "
            f"{prescreen['n_genes']:,}), without using the labels."
        )
    search = (
        f"within a sliding window of {params['window']:,} genes"
        if "window" in params
        else "over all pairs"
    )
    score = "joint R²" if params["numeric"] else "Mahalanobis distance between the class means"
    sentences.append(
        f"To study {question(params)}, {params['n_genes']:,} genes were split into disjoint pairs "
        f"by a greedy search {search} for the largest {score} "
        f"(SigJEff; Qiao, Liu and Marron 2014), with sigjeff-bio {params['package_version']}."
    )
    if params["n_perms"]:
        draws = (
            "all {:,} distinct labellings"
            if params["exhaustive"]
            else "{:,} permutations of the labels"
        )
        within = " within blocks" if "block" in params else ""
        sentences.append(
            f"Pairs were ordered by their nominal ({params['pvalue']}) p-value from "
            f"{draws.format(params['n_perms_used'])}{within}."
        )
    if params["calibrate"]:
        sentences.append(
            "The search was repeated for each of these, giving family-wise adjusted p-values and "
            "q-values over pairs, for the null hypothesis that neither gene relates to the label."
        )
    if params.get("tail_n_pairs"):
        sentences.append(
            f"Far down the list, a q-value took no more permutations once "
            f"{params['tail_enough_pairs']:,} permuted pairs had reached it, counting at most "
            f"{params['tail_most_from_one']:,} from each; the q-values of "
            f"{counted(params['tail_n_pairs'], 'pair')} thus rest on fewer, but at least "
            f"{params['tail_fewest_perms']:,}."
        )
    return " ".join(sentences)


def _prescreen_source(params: dict[str, Any], prescreen: dict[str, Any]) -> str:
    """Where the SDs came from, if that is not what was searched."""
    searched, notes = matrix_name(params.get("layer"), params["use_raw"]), []
    if prescreen["matrix"] != searched:
        notes.append(f"in {prescreen['matrix']}, while the search used {searched}")
    if prescreen.get("n_samples", params["n_samples"]) != params["n_samples"]:
        notes.append(
            f"over {prescreen['n_samples']:,} samples, not the {params['n_samples']:,} searched"
        )
    elif prescreen.get("data_changed"):
        notes.append("in an earlier state of the data")
    return f" ({'; '.join(notes)})" if notes else ""


def baseline_methods(
    sam: dict[str, Any] | None, compare: dict[str, Any] | None, protocols: set[str]
) -> str:
    sentences = []
    if sam:
        sentences.append(
            f"Single genes were ranked with SAM (samr {sam['samr_version']}, "
            f"{sam['n_perms_used']:,} permutations, s0 = {sam['s0']:.3g})."
        )
    if compare:
        together = (
            f", keeping each {compare['fold_by']} in one fold" if "fold_by" in compare else ""
        )
        sentences.append(
            f"Classification error was estimated by {compare['n_repeats']} repeats of "
            f"{compare['n_folds']}-fold stratified cross-validation{together}."
        )
        sentences += [text for name, text in _PROTOCOLS.items() if name in protocols]
    return " ".join(sentences)


def cell(value: Any) -> str:
    """A table's value, to the digits that mean something."""
    if pd.isna(value):
        return "not computed"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3g}" if isinstance(value, float) else str(value)
