"""What each column of the reports' tables means."""

from typing import Any


def of_pairs(params: dict[str, Any]) -> dict[str, str]:
    if params.get("numeric"):
        higher, diff = "higher with the trait", "The slope of gene 1 for each unit of the trait"
    else:
        group, reference = params.get("group", "the group"), params.get("reference", "the rest")
        higher = f"higher in {group}"
        diff = f"The mean of gene 1 in {group} less that in {reference}, after any adjustment"
    return {
        "rank": "The pair's place in the search's own order.",
        "gene 1": f"The stronger gene of the two. An upward arrow means {higher}.",
        "gene 2": "Its partner. The arrow is its direction among samples with the same gene 1.",
        "verdict": "Both genes count: gene 2 is proven to add to gene 1. Hidden partner: it does, "
        "although its own t test misses it. Partner unproven: the pair is significant, but gene 1 "
        "may be all there is to it.",
        "qval_gain": "The false discovery rate of the claim that gene 2 adds to gene 1, allowing "
        "for the search.",
        "qval": "The false discovery rate of calling this pair and all stronger ones, allowing for "
        "the search. Values above 0.25 are shown as 1.",
        "auc": "The area under the ROC curve of the pair; auc_1 is that of gene 1 alone. Both are "
        "from the samples that chose the genes, and so flatter them.",
        "diff_1": f"{diff}; diff_2 likewise.",
        "mahalanobis": "How far apart the two classes are on both genes together.",
        "r_squared": "The share of the trait's variance that the two genes explain.",
        "pval_adj": "The chance that a search on shuffled labels finds any pair this good.",
        "gain": "The share of the statistic owed to gene 2. It is no test: the search picks the "
        "luckiest partner, so even noise gains 0.2 to 0.5.",
        "pval_gain": "A far more conservative test than qval_gain of the same claim.",
        "ants": "Significant together, although neither gene is alone.",
        "t_1": f"The t statistic of gene 1 alone; t_2 likewise. Positive means {higher}.",
        "correlation": "Between the two genes, once the label's effect is taken out.",
        "pval_nominal": "Orders the pairs. It ignores the search, so it is no evidence of "
        "significance, and neither are zscore and the nominal FDRs.",
    }


def of_markers() -> dict[str, str]:
    return of_pairs({}) | {
        "signs": "Plus means higher in the group, and minus lower. The second gene's sign is that "
        "among cells with the same level of the first.",
        "gate": "The thresholds that pick out the group best. A gene that did not help is left "
        "out.",
        "precision": "The share of the cells in the gate that are of the group.",
        "recall": "The share of the group's cells that are in the gate.",
        "f1": "The harmonic mean of those two. All three are of cells held out from fitting the "
        "thresholds, though not from choosing the genes.",
        "best_f1": "The same for the best gate on a single gene.",
    }


def of_validation(params: dict[str, Any]) -> dict[str, str]:
    fit, name = ("r", "correlation with the trait") if params["numeric"] else ("auc", "AUC")
    return {
        "rank": "The pair's rank in the discovery.",
        "verdict": "Partner holds: the pair holds, and gene 2 still adds to gene 1. Holds, partner "
        "unproven: gene 1 may be all there is to it. Not confirmed is no proof that a pair is "
        "false.",
        fit: f"The pair's {name} in the new cohort, "
        + (
            f"with the discovery's weights. {fit}_low and {fit}_high are its 95% interval."
            if params["frozen"]
            else "with weights fitted to that cohort, which flatters it."
        ),
        f"{fit}_1": "The same for gene 1 alone.",
        f"{fit}_found": "The same for the pair in the discovery, which flatters it.",
        "qval": "The false discovery rate of the claim that the pair holds, over the pairs tried.",
        "qval_gain": "The same for the claim that gene 2 adds to gene 1.",
    }
