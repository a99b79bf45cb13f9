"""A result in sentences, for the report and the command line."""

from typing import Any

import pandas as pd

from .._messages import counted
from .._verdicts import HIDDEN, PROVEN, proven_pairs
from ..core import ALPHA
from ._cautions import cautions, losses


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
    among = f", among {scope(params)}" if "n_candidates" in params else ""
    tested = f"Tested: {question(params)}, on {counted(n_genes, 'gene')}{among}."
    return [*losses(params), first, *cautions(params), *others, tested]


def partner_finding(params: dict[str, Any], table: pd.DataFrame) -> list[str]:
    """The same for a result of ``tl.partners``."""
    n_called = int((table["qval"] <= ALPHA).sum())
    first = (
        f"{n_called:,} of {counted(len(table), 'gene')} add{'s' * (n_called == 1)} to "
        f"{params['chosen']} at a false discovery rate of {ALPHA:.0%}."
        if params["n_perms"]
        else f"The partners of {params['chosen']} are a ranking only, as nothing was permuted."
    )
    return [*losses(params), first, *cautions(params), f"Tested: {question(params)}."]


def _partners(params: dict[str, Any], pairs: pd.DataFrame) -> list[str]:
    if pairs["qval_gain"].isna().all():  # a result in format 1
        return []
    proven = proven_pairs(pairs)
    of_all = f" of the {len(pairs):,} strongest" if _is_cut_short(params, pairs) else ""
    if proven.empty:
        return [f"No pair{of_all} has a proven partner, at a false discovery rate of {ALPHA:.0%}."]
    hidden = proven[proven["verdict"] == HIDDEN]
    text = (
        f"{counted(len(proven), 'pair')}{of_all} {'has' if len(proven) == 1 else 'have'} a proven "
        f"partner: the second gene adds to the first, at a false discovery rate of {ALPHA:.0%}. "
        f"The best is {_named(proven.iloc[0])}."
    )
    if len(hidden):
        is_the_best = hidden.index[0] == proven.index[0]
        example = "that one" if is_the_best else _named(hidden.iloc[0])
        text += f" The partner is hidden from its own t test in {len(hidden):,}, such as {example}."
    return [text]


def _named(pair: pd.Series) -> str:
    first, second = (
        pair[f"gene_{k}"] if pd.isna(pair.get(f"symbol_{k}")) else pair[f"symbol_{k}"]
        for k in (1, 2)
    )
    return f"{first} with {second} (rank {pair['rank']:,}, qval_gain {pair['qval_gain']:.2g})"


def _is_cut_short(params: dict[str, Any], pairs: pd.DataFrame) -> bool:
    return len(pairs) < params.get("n_pairs_found", params["n_genes"] // 2)


def scope(params: dict[str, Any]) -> str:
    if "n_candidates" not in params:
        return "all pairs"
    if "neighbors" in params:
        return (
            f"the {params['n_candidates']:,} pairs that join a gene to its "
            f"{counted(params['neighbors'], 'most correlated gene')}"
        )
    return counted(params["n_candidates"], "candidate pair")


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


def cell(value: Any) -> str:
    """A table's value, to the digits that mean something."""
    if pd.isna(value):
        return "not computed"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3g}" if isinstance(value, float) else str(value)
