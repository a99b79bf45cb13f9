"""What a reader must know before relying on any number, for the top of a summary or report.

Each text goes on from "Take care:".
"""

from collections.abc import Mapping
from typing import Any

from .._input import LARGE_LOSS, nesting_remedy
from .._messages import counted, function, option


def by_flag(params: Mapping[str, Any]) -> dict[str, str]:
    """The caution for each flag of a result that calls for one."""
    counts, log = function("pp.normalize_counts"), function("pp.log_transform")
    texts = {
        "looks_like_counts": "the data look like raw counts, which give false pairs. Run again "
        f"with {counts}.",
        "looks_unlogged": "the data do not look log-transformed, which can give false pairs. Run "
        f"again with {counts} or {log}.",
        "looks_like_survival": "the trait looks like a survival time, and censoring was ignored. "
        f"Run again with {option('event')}.",
        "normalize_counts_n_failed": "some samples have hardly any reads, and distort the search. "
        "Drop them and run again.",
        "depth_link": "sequencing depth goes with the label, which can give false pairs among "
        "weakly expressed genes. See which remain with a stricter filter of the counts.",
        "level_link": "the samples' overall level goes with the label, as under unequal depth or "
        "loading, and that gives false pairs. Normalise the samples.",
        "unequal_spread": "the samples' spread goes with the label, which makes qval and pval_adj "
        f"too small. Run again with {option('unequal_variance', True)}.",
    }
    if params["looks_like_counts"]:
        del texts["looks_unlogged"]
    if not params.get("n_perms") or params.get("unequal_variance"):
        del texts["unequal_spread"]
    return {flag: text for flag, text in texts.items() if params.get(flag)}


def nesting(params: dict[str, Any]) -> list[str]:
    return [nesting_remedy(params["nested_in"])] if "nested_in" in params else []


def foremost(params: dict[str, Any]) -> list[str]:
    """Dependent samples, and much that was lost. They change what the finding means."""
    found = nesting(params)
    n_lost = params.get("n_incomplete_genes", 0) + params.get("impute_n_dropped", 0)
    if n_lost >= LARGE_LOSS * (n_all := n_lost + params["n_genes"]):
        remedy = "" if "impute_method" in params else f" {function('pp.impute')} can fill those."
        found.append(
            f"{n_lost:,} of {n_all:,} genes ({n_lost / n_all:.0%}) were left out for "
            f"missing values, so this result is about the other {params['n_genes']:,}.{remedy}"
        )
    n_lost = params.get("n_incomplete_samples", 0) + params.get("n_unmatched", 0)
    if n_lost >= LARGE_LOSS * (n_all := n_lost + params.get("n_cells", params["n_samples"])):
        found.append(
            f"{n_lost:,} of {n_all:,} samples ({n_lost / n_all:.0%}) were left out, as "
            "they lack a label, a block or a covariate, or are in only one of the files"
            f"{', or as only some units have both classes' * ('unit' in params)}."
        )
    return found


def cautions(params: dict[str, Any]) -> list[str]:
    return [*by_flag(params).values(), *_copies(params)]


def validation_cautions(params: dict[str, Any]) -> list[str]:
    found = nesting(params)
    if n_shared := params.get("n_shared_samples"):
        found.append(
            f"{n_shared:,} of these {params['n_samples']:,} samples are in the "
            "discovery too, so this is no independent test. Drop them and run again."
        )
    if params.get("other_scale") and not params["standardize"]:
        found.append(
            "the new data seem to be on another scale, to which the weights may not "
            "carry over. Prepare both cohorts alike, or standardise them."
        )
    if params.get("reversed"):
        found.append("most pairs separate these samples the wrong way round. Check the labels.")
    return found


def uninformative(params: dict[str, Any]) -> list[str]:
    n_genes = params.get("n_unexpressed", 0) + params.get("n_constant_genes", 0)
    if n_genes < LARGE_LOSS * (n_all := n_genes + params["n_masked"] + params["n_genes"]):
        return []
    return [f"{n_genes:,} of {n_all:,} genes were left out as barely expressed or constant."]


def _copies(params: dict[str, Any]) -> list[str]:
    if not params.get("n_copied_pairs"):
        return []
    return [
        f"{params['n_copied_pairs']:,} of the leading pairs rest on genes that are "
        f"copies of each other, and amount to {counted(params['n_copied_findings'], 'finding')}. "
        "Genes that were never detected look like this; drop them and run again."
    ]
