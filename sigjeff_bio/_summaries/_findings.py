"""A result in sentences, for the report and every front end."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from anndata import AnnData

from .._input import Symbols, recorded_columns
from .._messages import counted, listing
from .._responses import response_of, sample_noun
from .._results import PROVEN, display_names, pair_names, significant_first
from .._store import GROUP_FLAGS, Result, load
from ..core import ALPHA
from ._answers import answers
from ._cautions import by_flag, cautions, foremost, uninformative, validation_cautions
from ._outlook import Outlook


class Summary(NamedTuple):
    cautions: list[str]
    findings: list[str]
    answers: Sequence[tuple[str, list[str]]] = ()  # questions that come before the findings

    @property
    def warnings(self) -> list[str]:
        return [f"Take care: {text}" for text in self.cautions]

    @property
    def sentences(self) -> list[str]:
        answered = (
            text for asked, (first, *more) in self.answers for text in (f"{asked} {first}", *more)
        )
        return [*self.warnings, *answered, *self.findings]


def adjusted(params: dict[str, Any]) -> str:
    within = f", within blocks of {params['block']}" if "block" in params else ""
    return within + (f", adjusted for {params['covariates']}" if "covariates" in params else "")


def question(params: dict[str, Any]) -> str:
    return response_of(params).describe(params) + adjusted(params)


def _summary(
    params: dict[str, Any], cautioned: list[str], found: list[str], tested: str
) -> Summary:
    findings = [*found, *uninformative(params), f"Tested: {tested}", *pooled(params)]
    return Summary([*foremost(params), *cautioned], findings)


def pooled(params: dict[str, Any]) -> list[str]:
    if "unit" not in params:
        return []
    each = " in each class" * (params["n_units"] < params["n_samples"])
    return [
        f"Each {params['unit']} counts once{each}, by its mean: {params['n_units']:,} of them "
        f"stand for {params['n_cells']:,} cells or samples."
    ]


def finding(outlook: Outlook) -> Summary:
    """The three questions of a search, answered."""
    params = outlook.params
    n_genes = params.get("n_genes_searched", params["n_genes"])
    among = f", among {scope(params)}" if "n_candidates" in params else ""
    tested = f"{question(params)}, on {counted(n_genes, 'gene')}{among}."
    notes = [
        "The in-sample concordances include the covariates. Those to expect are of the adjusted "
        "genes alone."
    ] * ("event" in params and "covariates" in params)
    return _summary(params, cautions(params), notes, tested)._replace(answers=answers(outlook))


def partner_finding(adata: AnnData, table: pd.DataFrame, gene_symbols: Symbols) -> Summary:
    """The same for a result of ``tl.partners``."""
    params = load(adata, "partners", "partners").params
    genes = recorded_columns(params, "chosen")
    chosen = " and ".join(display_names(adata, "partners", params, gene_symbols, genes))
    n_called = int((table["qval"] <= ALPHA).sum())
    first = (
        f"{n_called:,} of {counted(len(table), 'gene')} add{'s' * (n_called == 1)} to "
        f"{chosen} at a false discovery rate of {ALPHA:.0%}."
        if params["n_perms"]
        else f"The partners of {chosen} are a ranking only, as nothing was permuted."
    )
    return _summary(params, cautions(params), [first], f"{question(params)}.")


def marker_finding(result: Result, table: pd.DataFrame) -> Summary:
    """The same for a result of ``tl.markers``."""
    params, groups = result.params, result.tables["groups"]
    n_called, n_proven = (
        table["group"][kept].nunique()
        for kept in (table["qval"] <= ALPHA, table["verdict"].isin(PROVEN))
    )
    first = (
        f"Of {counted(len(groups), 'group')}, {n_called:,} {'has' if n_called == 1 else 'have'} a "
        f"significant pair, and {n_proven:,} a pair with a significant partner."
        if params["n_perms"]
        else "The pairs are a ranking only, as nothing was permuted."
    )
    best = significant_first(table).drop_duplicates("group")
    n_better = (best["f1"] > best["best_f1"]).sum()
    beats = (
        "By the held-out F1, the leading pair's gate beats the best single gene's in "
        f"{n_better:,}. "
        f"In {len(best) - n_better:,}, one gene does as well."
    )
    cautioned = [
        f"for {listing(groups['group'][groups[flag]])}, {text}" if flag in GROUP_FLAGS else text
        for flag, text in by_flag(params).items()
    ]
    tested = (
        f"each {params['groupby']} against the rest of {params['n_samples']:,} cells or "
        f"samples{adjusted(params)}, on {counted(params['n_genes'], 'gene')}. The false discovery "
        f"rate of {ALPHA:.0%} holds for each group apart."
    )
    return _summary(params, cautioned, [first, beats], tested)


def validation_finding(params: dict[str, Any], table: pd.DataFrame) -> Summary:
    """The same for a result of ``tl.validate``."""
    names = pd.Series([" with ".join(pair) for pair in pair_names(table)])
    n_held, adds = int(table["holds"].sum()), table["partner_adds"]
    sentences = [
        f"{n_held:,} of {counted(params['n_tested'], 'pair')} {'holds' if n_held == 1 else 'hold'} "
        f"in the new cohort, at a false discovery rate of {ALPHA:.0%}. In {adds.sum():,} the "
        f"partner still adds{': ' + _some(names[adds]) if adds.any() else ''}."
    ]
    lapsed = table["verdict_found"].isin(PROVEN) & table["qval"].notna() & ~adds
    if lapsed.any():
        sentences.append(
            "Significant partners in the discovery, but not confirmed here: "
            f"{_some(names[lapsed])}."
        )
    if n_untested := params["n_pairs"] - params["n_tested"]:
        sentences.append(f"{n_untested:,} more could not be tested, for lack of a usable gene.")
    n_found = counted(
        params.get("found_n_samples", 0), sample_noun({"unit": params.get("found_unit")})
    )
    how = (
        f"with the weights and directions from {n_found}"
        if params["frozen"]
        else "two-sided, as a table of pairs has no directions"
    )
    tested = f"Tested: {question(params)}, {how}."
    return Summary(
        [*validation_cautions(params), *cautions(params)], [*sentences, tested, *pooled(params)]
    )


def _some(names: pd.Series, most: int = 5) -> str:
    return "; ".join(names[:most]) + (
        f"; and {len(names) - most:,} more" if len(names) > most else ""
    )


def scope(params: dict[str, Any]) -> str:
    if "n_candidates" not in params:
        return "all pairs"
    if "neighbors" in params:
        return (
            f"the {params['n_candidates']:,} pairs that join a gene to its "
            f"{counted(params['neighbors'], 'most correlated gene')}"
        )
    return counted(params["n_candidates"], "candidate pair")


def cell(value: Any) -> str:
    """A table's value, to the digits that mean something."""
    if pd.isna(value):
        return "\N{EN DASH}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def overview_sentences(table: pd.DataFrame) -> list[str]:
    n_searched, n_called = table["report"].count(), (table["n_significant"].fillna(0) > 0).sum()
    across = f" For {(table['pval_across'] <= ALPHA).sum():,}, that holds across all types too."
    return [
        f"Of {counted(n_searched, 'cell type')} searched, {n_called or 'none'} "
        f"{'have' if n_called > 1 else 'has'} a significant pair.{across if n_called else ''}",
        "A type with more donors or cells shows an effect more easily, so the numbers of pairs do "
        "not say which type changes most.",
    ]
