"""The methods paragraph, for a paper."""

from typing import Any

from .._input import matrix_name
from .._messages import counted
from .._preparation import preparation_methods
from .._responses import response_of
from .._summaries import adjusted, pooled, question, scope
from ..core import N_FOLDS

_PROTOCOLS = {
    "nested": "Under the nested protocol, the genes were ranked again in each training set.",
    "select_once": "Under the select-once protocol, the genes were ranked once, on all samples, so "
    "its errors are optimistic.",
}


def methods(params: dict[str, Any], prescreen: dict[str, Any] | None) -> str:
    sentences = preparation_methods(params)
    sentences += pooled(params)
    if prescreen:
        sentences.append(
            f"Genes with an overall standard deviation above {prescreen['min_sd']:g}"
            f"{_prescreen_source(params, prescreen)} were kept ({prescreen['n_passed']:,} of "
            f"{prescreen['n_genes']:,}), without using the labels."
        )
    if params.get("n_unshared"):
        sentences.append("Only genes that a second cohort also has were searched.")
    search = (
        f"within a sliding window of {params['window']:,} genes"
        if "window" in params
        else f"over {scope(params)}"
    )
    n_genes = params.get("n_genes_searched", params["n_genes"])
    score = response_of(params).statistic.words
    sentences.append(
        f"To study {question(params)}, {n_genes:,} genes "
        f"were split into disjoint pairs by a greedy search {search} for the largest {score} "
        f"(SigJEff; Qiao, Liu and Marron 2014), with sigjeff-bio {params['package_version']}."
    )
    if "event" in params:
        sentences.append(
            "The label was the martingale residual of the Cox model without genes (Efron's rule "
            "for ties), with any blocks as strata and any covariates as terms. Hazard ratios and "
            "concordances are from that model with a pair's genes, in the samples that chose them."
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
            f"with a saddlepoint guard{' and a correction for unequal spread' * unequal}, "
            "and adjusted by weighted Benjamini-Hochberg over the ordered pairs."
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


def forecast_methods(params: dict[str, Any]) -> str:
    together = ", which kept each block together" * params["keeps_blocks"]
    return (
        f"The {response_of(params).effect.words} to expect in new samples was estimated by "
        "repeating "
        f"the search and the choice of pairs in {params['n_training_sets']} training sets of "
        f"{params['n_folds']}-fold "
        f"cross-validation{together}, and smoothing the held-out values over the place in the "
        "list. "
        "The power of a follow-up was computed from the held-out effects, for one-sided t tests "
        "adjusted by Benjamini-Hochberg."
    )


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


def validation_methods(params: dict[str, Any]) -> str:
    scaled = ", after each gene was given the discovery's mean and standard deviation"
    errors = " with HC3 standard errors" if params["unequal_variance"] else ""
    tests = (
        "Each pair's score, with its weights fixed by the discovery"
        f"{scaled if params['standardize'] else ''}, was tested by a one-sided t test{errors}, and "
        "the second gene's contribution by a one-sided partial t test."
        if params["frozen"]
        else "Each pair was tested by the F test of both genes, and the second gene's contribution "
        f"by a two-sided partial t test{errors}."
    )
    return " ".join(
        [
            f"{counted(params['n_tested'], 'pair')} were tested in a second cohort, for "
            f"{question(params)}, with sigjeff-bio {params['package_version']}.",
            *preparation_methods(params),
            *pooled(params),
            tests,
            "Where a score was too skewed for normal theory, a saddlepoint approximation guarded "
            "its p-value. Each kind of p-value was adjusted over the pairs by Benjamini-Hochberg.",
            *([f"Intervals are {response_of(params).interval}."] if params["frozen"] else []),
        ]
    )


def marker_methods(params: dict[str, Any]) -> str:
    among = (
        f", among each gene's {params['neighbors']} most correlated"
        if "neighbors" in params
        else ""
    )
    null = "sign flips" if params["unequal_variance"] else "permutations"
    rates = (
        f"The search was repeated for up to {params['n_perms']:,} {null} of the labels, giving "
        "q-values over each group's pairs, which were not adjusted across the groups."
    )
    return " ".join(
        [
            *preparation_methods(params),
            f"Each of {counted(params['n_groups'], 'group')} of {params['groupby']} was compared "
            f"with the rest{adjusted(params)}. For each, {params['n_genes']:,} genes were split "
            f"into disjoint pairs by a greedy search{among} for the largest Mahalanobis distance "
            f"(SigJEff; Qiao, Liu and Marron 2014), with sigjeff-bio {params['package_version']}.",
            *([rates] if params["n_perms"] else []),
            "A gate's thresholds maximise F1, and its precision and recall come from "
            f"{N_FOLDS}-fold cross-validation of the thresholds, with the genes fixed.",
        ]
    )
