"""The pairs to take to new samples and, if they come from a result, the data behind them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import GeneLookup, label_text, positions_in
from .._input import (
    PAIR,
    Matrix,
    Samples,
    Symbols,
    _options,
    gene_lookup,
    pair_table,
    result_names,
    source_of,
    var_of,
    what_changed,
)
from .._messages import InputError, counted, function, listing, option, warn
from .._results import N_LISTED, SHORTLIST, proven_pairs, shortlist_ranks
from ..core import Moments, Rule, measure
from ._levels import Levels

PROVEN = "proven"


@dataclass(frozen=True)
class Discovery:
    """The cohort in which the pairs were found, for their genes only."""

    params: dict[str, Any]
    samples: Samples
    values: pd.DataFrame  # samples x genes

    def rule(self, genes: Any) -> Rule:
        values, samples = self.values[list(genes)].to_numpy(), self.samples
        return samples.response.rule(Moments.of(values, samples.values, samples.design))


@dataclass(frozen=True)
class Chosen:
    pairs: pd.DataFrame  # rank, gene_1, gene_2, verdict
    lookup: GeneLookup  # of all the genes among which they were found
    places: pd.Series  # of the pairs' genes among those, by unique name
    levels: Levels | None = None  # of those genes; a plain table has none
    discovery: Discovery | None = None  # nor has a classifier this
    has_symbol_column: bool = False  # the one that was asked for
    n_spares: int = 0  # the last pairs, which only stand by


def choose_pairs(
    found: Any, key: str, pairs: Any, n_pairs: int | None, usual_n: int, gene_symbols: Symbols
) -> Chosen:
    """``usual_n`` limits only a result's ranking; a list that the user made is taken whole."""
    n_pairs = None if n_pairs is None else _options.whole("n_pairs", n_pairs, 1)
    if not isinstance(found, AnnData):
        if pairs is not None:
            raise InputError(
                f"{option('found')} is a table of pairs already. Leave out {option('pairs')}."
            )
        return _from_table(found, n_pairs, gene_symbols)

    result = load_search(found, key)
    use_raw, names = result.params["use_raw"], result_names(found, key, result.params)
    has_column = gene_symbols in (*var_of(found, use_raw).columns, *found.var.columns)
    lookup = gene_lookup(
        found, use_raw, None if gene_symbols and not has_column else gene_symbols, names
    )
    table = result.tables["pairs"].reindex(columns=["rank", *PAIR, "verdict", "qval_gain"])
    if pairs is None:
        table = table.head(n_pairs or usual_n)
    elif isinstance(pairs, str):
        if _options.one_of("pairs", pairs, [PROVEN, SHORTLIST]) == SHORTLIST:
            table = table.iloc[shortlist_ranks(found, key, result)[: n_pairs or N_LISTED] - 1]
        else:
            table = proven_pairs(table).iloc[:n_pairs]
        if table.empty:
            lack = "is on the shortlist" if pairs == SHORTLIST else "has a significant partner"
            raise InputError(f"No pair of the discovery {lack}. Take the top pairs.")
    else:
        table = _listed(pair_table(pairs, "pairs").map(lookup.one), table).iloc[:n_pairs]
    wanted = pd.Index(pd.unique(table[PAIR].to_numpy().ravel()), dtype=object)
    places = positions_in(names, wanted)
    if (places < 0).any():
        raise InputError(
            f"The discovery no longer has the genes {listing(wanted[places < 0])}. {_as_searched()}"
        )
    table = table.drop(columns="qval_gain").reset_index(drop=True)
    samples, values = _unchanged_data(found, key, result, wanted, places)
    levels = Levels.of(values.to_numpy(), samples.response, samples.values)
    discovery = Discovery(result.params, samples, values)
    return Chosen(table, lookup, pd.Series(places, wanted), levels, discovery, has_column)


def load_search(found: AnnData, key: str) -> _store.Result:
    if key not in found.uns:
        others = [name for name in found.uns if _store.has(found, name, "sigjeff")]
        remedy = (
            f"Set {option('found_key')} to one of {listing(others)}"
            if others
            else "Run that on it first"
        )
        raise InputError(
            f"{option('found')} holds no result of {function('tl.sigjeff')} under {key!r}. "
            f"{remedy}."
        )
    return _store.load(found, key, "sigjeff")


def _as_searched() -> str:
    return f"Pass the AnnData as it was searched, or run {function('tl.sigjeff')} on it again."


def _from_table(found: Any, n_pairs: int | None, gene_symbols: Symbols) -> Chosen:
    """A table such as our own ``pairs.csv`` may bring the genes' symbols along."""
    table = _distinct(pair_table(found, "found")).iloc[:n_pairs]
    names = pd.Index(pd.unique(table.to_numpy().ravel()), dtype=object)
    symbols: dict[str, Any] = {}
    for side in "12" if isinstance(found, pd.DataFrame) and gene_symbols is not False else "":
        if {f"gene_{side}", f"symbol_{side}"} <= set(found.columns):
            symbols |= dict(
                zip(map(label_text, found[f"gene_{side}"]), found[f"symbol_{side}"], strict=True)
            )
    lookup = GeneLookup.of(names, [symbols.get(name, np.nan) for name in names])
    table = table.assign(rank=np.arange(1, len(table) + 1), verdict=None)
    return Chosen(table, lookup, pd.Series(range(len(names)), names))


def _distinct(table: pd.DataFrame) -> pd.DataFrame:
    if len(alone := table["gene_1"][table["gene_1"] == table["gene_2"]]):
        raise InputError(f"{listing(alone)} is paired with itself. Take that row out.")
    if n_repeats := int(table.duplicated().sum()):
        warn(f"Skipped {counted(n_repeats, 'repeated pair')}.")
    return table.drop_duplicates(ignore_index=True)


def _listed(listed: pd.DataFrame, searched: pd.DataFrame) -> pd.DataFrame:
    """Pairs that the search made keep their rank and verdict; the others have none."""
    return _distinct(listed).astype(object).merge(searched, "left", on=PAIR)


def _unchanged_data(
    found: AnnData, key: str, result: _store.Result, genes: pd.Index, places: np.ndarray
) -> tuple[Samples, pd.DataFrame]:
    """Weights are fitted from the data, so those must still be the ones that were searched."""
    if (sums := result.tables.get("checksums")) is not None:
        result = replace(result, tables={"checksums": sums[sums["gene"].isin(genes)]})
    if change := what_changed(found, key, result):
        raise InputError(
            f"The discovery's data have changed since its pairs were found: {change}. "
            f"{_as_searched()}"
        )
    matrix, samples = source_of(found, result.params)
    values = matrix.of_genes(places).dense()
    held = Matrix.of(values)
    usable = measure(held, samples.blocks).with_covariates(held, samples.design.basis).usable
    if not usable.all():
        raise InputError(
            f"{listing(genes[~usable])} is constant or has missing values in the discovery, so it "
            f"has no weight. Take its pair out of {option('pairs')}."
        )
    return samples, pd.DataFrame(values, columns=genes)
