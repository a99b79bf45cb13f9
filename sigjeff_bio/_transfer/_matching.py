"""Find the pairs' genes among those of another cohort, and say which pairs that costs."""

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import Doubt, GeneLookup, Match, match_cohorts
from .._input import PAIR, Matrix, Symbols, gene_lookup, var_of
from .._messages import InputError, counted, listing, option, spelling, warn
from ._discovery import Chosen
from ._levels import Levels

_ABSENT, _AMBIGUOUS = "not in the new data", "its name is ambiguous"
_MANY_LOST = 0.25  # of the pairs
# Rows that are only numbered must show by their levels that they are the same genes. That takes
# this many genes, whose levels differ by this many times the noise, and correlate this well.
_ENOUGH_GENES, _CLEAR_LEVELS, _SAME_LEVELS = 8, 1.5, 0.6


def new_lookup(adata: AnnData, use_raw: bool, gene_symbols: Symbols, may_lack: bool) -> GeneLookup:
    """Of a new cohort, which ``may_lack`` a column of symbols that the discovery has."""
    is_absent = gene_symbols not in (False, *var_of(adata, use_raw), *adata.var)
    return gene_lookup(adata, use_raw, None if may_lack and is_absent else gene_symbols)


def match_genes(chosen: Chosen, new: GeneLookup, matrix: Matrix) -> pd.DataFrame:
    """A row for each of the pairs' genes, by its name in the first cohort.

    It has the gene's ``symbol``, and its ``match`` and ``place`` in ``new``; or NaN, -1 and
    the ``reason``.
    """
    matches = dict(
        zip(chosen.places.index, match_cohorts(chosen.lookup, new, chosen.places), strict=True)
    )
    if chosen.levels is None:  # a user's list may name a repeat as these very data do
        listed = [
            gene for gene, match in matches.items() if not match.places and gene in new.unique
        ]
        repeats = [gene for gene in listed if not new.by_name.exactly(gene)]
        matches |= {gene: Match(new.find(gene), Doubt.BY_PLACE) for gene in repeats}

    def with_doubt(doubt: Doubt) -> list[str]:
        return [gene for gene, match in matches.items() if match.doubt is doubt]

    places = _most_expressed(
        {gene: one.places or [-1] for gene, one in matches.items()}, matrix, new.unique
    )
    own = chosen.lookup.symbols[chosen.places]
    genes = pd.DataFrame(
        {
            "symbol": np.where(
                pd.notna(own), own, np.where(places < 0, np.nan, new.symbols[places])
            ),
            "match": np.where(places < 0, np.nan, new.unique.to_numpy()[places]),
            "reason": np.where(places < 0, _ABSENT, np.array(None)),
        },
        chosen.places.index,
        dtype=object,
    ).assign(place=places)
    genes.loc[with_doubt(Doubt.AMBIGUOUS), "reason"] = _AMBIGUOUS
    _report_missing(chosen, genes, new.unique)
    if chosen.levels and (numbered := with_doubt(Doubt.BY_ROW)):
        levels = chosen.levels.of_genes(genes.index.get_indexer(numbered))
        _check_levels(levels, matrix.of_genes(genes["place"][numbered].to_numpy()))
    for doubt, taken in (
        (Doubt.BY_PLACE, "in the order of the rows, which may not be the same"),
        (Doubt.REPEATED, "for probes of one gene"),
    ):
        if repeated := with_doubt(doubt):
            warn(
                f"The names of {counted(len(repeated), 'gene')} of the pairs repeat "
                f"({listing(repeated, most=5)}). Took the repeats {taken}. {_own_ids()}"
            )
    return genes


def usable_pairs(
    pairs: pd.DataFrame, genes: pd.DataFrame, jointly: bool
) -> tuple[np.ndarray, pd.DataFrame]:
    """Which pairs have a gene of the new data for each of theirs, and the genes that are lost.

    Two probes of the first cohort may be one gene in the second. A pair cannot use that gene
    twice. Nor can pairs that are used ``jointly``, of which the earlier one keeps it.
    """
    lost, usable = genes["reason"].dropna().to_dict(), []
    doubles: dict[str, str] = {}
    owners: dict[int, str] = {}
    place_of = genes["place"].to_dict()
    for pair in pairs[PAIR].to_numpy():
        claims, places = dict(owners), [place_of[gene] for gene in pair]
        is_whole = min(places) >= 0
        for gene, place in zip(pair, places, strict=True) if is_whole else ():
            if claims.setdefault(place, gene) != gene:
                doubles[gene], is_whole = claims[place], False
        usable.append(is_whole)
        owners = claims if jointly and is_whole else owners
    if doubles:
        text = (
            "Different genes of the pairs are one gene in the new data "
            f"({listing((f'{a} = {b}' for a, b in doubles.items()), most=5)})"
        )
        if not any(usable):
            raise InputError(f"{text}, so no pair can be used. Take more pairs.")
        warn(f"{text}, so only {sum(usable):,} of the {len(pairs):,} pairs can be used.")
    lost |= {gene: f"the same gene as {other!r} in the new data" for gene, other in doubles.items()}
    table = pd.DataFrame(
        {"kind": "gene", "name": list(lost), "reason": list(lost.values())}, dtype=object
    )
    return np.array(usable), table


def _own_ids() -> str:
    return "Give each gene an ID of its own, the same in both cohorts."


def _most_expressed(options: dict[str, list[int]], matrix: Matrix, names: pd.Index) -> np.ndarray:
    """Of several probes for a gene, the brightest is the usual choice, and needs no labels."""
    several = {gene: places for gene, places in options.items() if len(places) > 1}
    if several:
        read = np.unique(np.concatenate(list(several.values())))
        means = pd.DataFrame(matrix.of_genes(read).dense(), columns=read).mean().fillna(-np.inf)
        options = options | {g: [int(means[p].idxmax())] for g, p in several.items()}
        warn(
            f"{counted(len(several), 'gene')} of the pairs ({listing(several, most=5)}) match "
            f"several genes of the new data. Took the one with the highest mean: "
            f"{listing((names[options[gene][0]] for gene in several), most=5)}."
        )
    return np.array([places[0] for places in options.values()])


def _report_missing(chosen: Chosen, genes: pd.DataFrame, names: pd.Index) -> None:
    pairs = chosen.pairs.head(len(chosen.pairs) - chosen.n_spares)
    reasons = genes["reason"][genes.index.isin(pairs[PAIR].to_numpy().ravel())]
    absent, ambiguous = (reasons.index[reasons == reason] for reason in (_ABSENT, _AMBIGUOUS))
    unclear = (
        f"The names of {counted(len(ambiguous), 'gene')} ({listing(ambiguous, most=5)}) are "
        "ambiguous: they repeat in both cohorts, and nothing tells which is which"
    )
    is_lost = chosen.pairs[PAIR].isin(list(genes.index[genes["place"] < 0])).any(axis=1)
    sharing = ""
    if chosen.levels and is_lost[: len(pairs)].mean() >= _MANY_LOST:
        sharing = (
            f" To lose none, find the pairs again among the genes that both cohorts have: "
            f"{spelling().sharing(bool(chosen.discovery))}."
        )
    if is_lost.all():
        if len(ambiguous):
            raise InputError(f"{unclear}. No pair is left to use. {_own_ids()}")
        raise InputError(
            f"No pair has both of its genes in the new data, which lack "
            f"{listing(absent, most=3)}. Their genes are named like {listing(names[:2])}. Set "
            f"{option('gene_symbols')} to a column of {spelling().var} that holds names that the "
            f"two have in common.{sharing}"
        )
    lacking = f"The new data lack {counted(len(absent), 'gene')} ({listing(absent, most=5)})"
    n_spares = min(int(is_lost[: len(pairs)].sum()), int((~is_lost[len(pairs) :]).sum()))
    spared = f" Used {counted(n_spares, 'spare pair')} instead." if n_spares else ""
    for lost, cause, remedy in ((absent, lacking, sharing), (ambiguous, unclear, f" {_own_ids()}")):
        if n_lost := int(pairs[PAIR].isin(list(lost)).any(axis=1).sum()):
            warn(
                f"{cause}, so {n_lost:,} of the {len(pairs):,} pairs cannot be used."
                f"{spared}{remedy}"
            )


def _check_levels(old: Levels, matrix: Matrix) -> None:
    new = pd.DataFrame(matrix.dense()).replace([np.inf, -np.inf], np.nan)
    levels = pd.concat([pd.Series(old.means), new.mean()], axis=1).dropna()
    # A cohort of one class moves a gene's level by about half an SD.
    noise = np.sqrt((old.sds**2).mean() * (1 / len(new) + 0.25))
    cause = "The genes of both cohorts have only row numbers for names"
    remedy = f"Name the genes in both, or set {option('gene_symbols')}."
    if len(levels) < _ENOUGH_GENES or not levels.std().min() > _CLEAR_LEVELS * noise:
        warn(
            f"{cause}, so they were matched by their rows, which may not be in one order. {remedy}"
        )
        return
    # The new samples may be of one class, and on any scale that keeps their order.
    possible = (pd.Series(old.means + end * old.slopes * old.sds) for end in (0, *old.ends))
    agreement = (levels[1].corr(one, kind) for one in possible for kind in ("pearson", "spearman"))
    if max(agreement) < _SAME_LEVELS:
        raise InputError(f"{cause}, and their levels show that the rows are not the same. {remedy}")
