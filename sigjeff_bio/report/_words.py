"""A result in sentences, for the report and the command line."""

from typing import Any

import pandas as pd

from .._input import matrix_name
from .._messages import counted
from .._verdicts import HIDDEN, PROVEN
from ..core import ALPHA

_PROTOCOLS = {
    "nested": "Under the nested protocol, the genes were ranked again in each training set.",
    "select_once": "Under the select-once protocol, the genes were ranked once, on all samples, so "
    "its errors are optimistic.",
}


def question(params: dict[str, Any]) -> str:
    within = f", within blocks of {params['block']}" if "block" in params else ""
    within += f", adjusted for {params['covariates']}" if "covariates" in params else ""
    if params["numeric"]:
        return f"the trait {params['groupby']} in {params['n_samples']:,} samples{within}"
    return (
        f"{params['group']} ({params['n_group']:,} samples) against {params['reference']} "
        f"({params['n_reference']:,}){within}"
    )


def finding(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    """Proven partners come first, then the search-aware count or why there is none."""
    first, *others = [*_partners(params, pairs), *_significance(params, pairs)]
    n_genes = params.get("n_genes_searched", params["n_genes"])
    among = f", among {_scope(params)}" if "n_candidates" in params else ""
    scope = f"Tested: {question(params)}, on {counted(n_genes, 'gene')}{among}."
    return [first, *cautions(params), *others, scope]


def partner_finding(params: dict[str, Any], table: pd.DataFrame) -> list[str]:
    """The same for a result of ``tl.partners``."""
    n_called = int((table["qval"] <= ALPHA).sum())
    first = (
        f"{n_called:,} of {counted(len(table), 'gene')} add{'s' * (n_called == 1)} to "
        f"{params['chosen']} at a false discovery rate of {ALPHA:.0%}."
        if params["n_perms"]
        else f"The partners of {params['chosen']} are a ranking only, as nothing was permuted."
    )
    return [first, *cautions(params), f"Tested: {question(params)}."]


def _partners(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    if pairs["qval_gain"].isna().all():  # a result in format 1
        return []
    proven = pairs[pairs["verdict"].isin(PROVEN)].sort_values("qval_gain", kind="stable")
    of_all = f" of the {len(pairs):,} strongest" if _is_cut_short(params, pairs) else ""
    if proven.empty:
        return [f"No pair{of_all} has a proven partner, at a false discovery rate of {ALPHA:.0%}."]
    hidden = proven[proven["verdict"] == HIDDEN]
    sentences = [
        f"{counted(len(proven), 'pair')}{of_all} {'has' if len(proven) == 1 else 'have'} a proven "
        f"partner: the second gene adds to the first, at a false discovery rate of {ALPHA:.0%}. "
        f"The best is {_named(proven.iloc[0])}."
    ]
    if len(hidden):
        sentences.append(
            f"In {len(hidden):,} of them the partner is hidden, as its own t test misses it"
            f"{':' if len(hidden) == 1 else '; the best is'} {_named(hidden.iloc[0])}."
        )
    return sentences


def _named(pair: pd.Series) -> str:
    first, second = (
        pair[f"gene_{k}"] if pd.isna(pair.get(f"symbol_{k}")) else pair[f"symbol_{k}"]
        for k in (1, 2)
    )
    return f"{first} with {second} (rank {pair['rank']:,}, qval_gain {pair['qval_gain']:.2g})"


def _is_cut_short(params: dict[str, Any], pairs: pd.DataFrame) -> bool:
    return len(pairs) < params.get("n_pairs_found", params["n_genes"] // 2)


def _scope(params: dict[str, Any]) -> str:
    if "n_candidates" not in params:
        return "all pairs"
    if "neighbors" in params:
        return (
            f"the {params['n_candidates']:,} pairs that join a gene to its "
            f"{counted(params['neighbors'], 'most correlated gene')}"
        )
    return counted(params["n_candidates"], "candidate pair")


def cautions(params: dict[str, Any]) -> list[str]:
    """What a reader must know before any number."""
    found = _copies(params)
    if params.get("unequal_spread") and params["n_perms"] and not params["unequal_variance"]:
        found.append(
            "Take care: the samples' spread goes with the label, which makes qval and pval_adj "
            "too small. Run again with unequal_variance=True, or --unequal-variance."
        )
    return found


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
            "The order of the pairs is a ranking only; nominal p-values and FDRs are not error rates.",
        ]
    called = pairs[pairs["qval"] <= ALPHA]
    of_all = f"the {len(pairs):,} strongest" if _is_cut_short(params, pairs) else f"{len(pairs):,}"
    if params["smallest_p"] > ALPHA:
        return [
            f"Nothing can be called significant: with these samples and permutations no p-value "
            f"is under {params['smallest_p']:.2g}.",
            "The pairs are a ranking only.",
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
        f"search-aware false discovery rate of {ALPHA:.0%}.",
        f"At a family-wise error rate of {ALPHA:.0%}: {(pairs['pval_adj'] <= ALPHA).sum():,}. "
        f"Significant although neither gene is alone: {called['ants'].sum():,}. "
        "One strong gene is enough to make a pair significant.",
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
        else f"over {_scope(params)}"
    )
    score = "joint R²" if params["numeric"] else "Mahalanobis distance between the class means"
    sentences.append(
        f"To study {question(params)}, {params.get('n_genes_searched', params['n_genes']):,} genes "
        f"were split into disjoint pairs by a greedy search {search} for the largest {score} "
        f"(SigJEff; Qiao, Liu and Marron 2014), with sigjeff-bio {params['package_version']}."
    )
    if "covariates" in params:
        sentences.append("Genes and labels were adjusted for the covariates by least squares.")
    if params["n_perms"]:
        sentences.append(
            f"Pairs were ordered by their nominal ({params['pvalue']}) p-value from "
            f"{_null(params)}."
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
    if "n_pairs_found" in params:
        unequal = params["unequal_spread"] or params["unequal_variance"]
        sentences.append(
            "Whether the second gene adds to the first was tested by its partial t statistic, "
            f"with a saddlepoint guard on the tail{' and a correction for unequal spread' * unequal}"
            ", and adjusted by weighted Benjamini-Hochberg over the ordered pairs."
        )
    return " ".join(sentences)


def _null(params: dict[str, Any]) -> str:
    count, within = params["n_perms_used"], " within blocks" if "block" in params else ""
    if params.get("unequal_variance"):
        return f"{count:,} random sign flips of the centred labels, which allow for unequal spread"
    if params["exhaustive"]:
        return f"all {count:,} distinct labellings{within}"
    if "covariates" in params:
        return f"{count:,} permutations of the labels' residuals{within} (Smith's method)"
    return f"{count:,} permutations of the labels{within}"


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
        if "neighbors" in compare or "n_candidates" in compare:
            limit = "most correlated genes" if "neighbors" in compare else "listed candidates"
            sentences.append(f"There, SigJEff paired each gene only with its {limit}.")
        sentences += [text for name, text in _PROTOCOLS.items() if name in protocols]
    return " ".join(sentences)


def cell(value: Any) -> str:
    """A table's value, to the digits that mean something."""
    if pd.isna(value):
        return "not computed"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3g}" if isinstance(value, float) else str(value)
