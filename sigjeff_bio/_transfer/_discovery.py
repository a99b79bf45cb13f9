"""The pairs to take to new samples and, if they come from a result, the data behind them."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._input import (
    PAIR,
    GeneLookup,
    Matrix,
    Samples,
    Symbols,
    _options,
    as_text,
    known_symbols,
    pair_table,
    positions_in,
    result_names,
    source_of,
    var_of,
    what_changed,
)
from .._messages import InputError, counted, listing, warn
from .._verdicts import proven_pairs
from ..core import Rule, fit_rule, measure

PROVEN = "proven"


@dataclass(frozen=True)
class Discovery:
    """The cohort in which the pairs were found, for their genes only."""

    params: dict[str, Any]
    samples: Samples
    values: pd.DataFrame  # samples x genes
    all_names: pd.Index  # in var, repeats and all
    has_symbol_column: bool  # the one that was asked for

    def rule(self, genes: Any) -> Rule:
        values, samples = self.values[list(genes)].to_numpy(), self.samples
        return fit_rule(values, samples.values, samples.design, self.params["numeric"])


@dataclass(frozen=True)
class Chosen:
    pairs: pd.DataFrame  # rank, gene_1, gene_2, verdict
    genes: (
        pd.DataFrame
    )  # by unique name: the name in var, the symbol, and any place in the discovery
    discovery: Discovery | None  # None for a plain table


def choose_pairs(
    found: Any, key: str, pairs: Any, n_pairs: int | None, usual_n: int, gene_symbols: Symbols
) -> Chosen:
    """``usual_n`` limits only a result's ranking; a list that the user made is taken whole."""
    n_pairs = None if n_pairs is None else _options.whole("n_pairs", n_pairs, 1)
    if isinstance(found, str | os.PathLike):
        found = _read(Path(found).expanduser())
    if not isinstance(found, AnnData):
        if pairs is not None:
            raise InputError("found is a table of pairs already. Leave out pairs.")
        table = _distinct(pair_table(found, "found")).iloc[:n_pairs]
        names = pd.unique(table.to_numpy().ravel())
        genes = pd.DataFrame({"name": names, "symbol": np.nan}, index=names, dtype=object)
        return Chosen(table.assign(rank=np.arange(1, len(table) + 1), verdict=None), genes, None)

    if not _store.has(found, key, "sigjeff") and key not in found.uns:
        others = [name for name in found.uns if _store.has(found, name, "sigjeff")]
        remedy = f"Set found_key to one of {listing(others)}" if others else "Run that on it first"
        raise InputError(f"found holds no result of sj.tl.sigjeff under {key!r}. {remedy}.")
    result = _store.load(found, key, "sigjeff")
    use_raw, names = result.params["use_raw"], result_names(found, key, result.params)
    var = var_of(found, use_raw)
    has_column = gene_symbols in (*var.columns, *found.var.columns)
    symbols = known_symbols(
        found, use_raw, None if gene_symbols and not has_column else gene_symbols
    )
    table = result.tables["pairs"].reindex(columns=["rank", *PAIR, "verdict", "qval_gain"])
    if pairs is None:
        table = table.head(n_pairs or usual_n)
    elif isinstance(pairs, str):
        _options.one_of("pairs", pairs, [PROVEN])
        if (table := proven_pairs(table).iloc[:n_pairs]).empty:
            raise InputError("No pair of the discovery has a proven partner. Take the top pairs.")
    else:
        lookup = GeneLookup.of(names, var.index, symbols=symbols)
        table = _listed(pair_table(pairs, "pairs").map(lookup.one), table).iloc[:n_pairs]
    wanted = pd.Index(pd.unique(table[PAIR].to_numpy().ravel()), dtype=object)
    places = positions_in(names, wanted)
    if (places < 0).any():
        raise InputError(
            f"The discovery no longer has the genes {listing(wanted[places < 0])}. Pass the "
            "AnnData as it was searched, or run sj.tl.sigjeff on it again."
        )
    genes = pd.DataFrame(
        {"name": as_text(var.index[places]), "symbol": symbols[places]}, wanted, dtype=object
    )
    table = table.drop(columns="qval_gain").reset_index(drop=True)
    data = _unchanged_data(found, key, result, wanted, places)
    discovery = Discovery(result.params, *data, as_text(var.index), has_column)
    return Chosen(table, genes.assign(place=places), discovery)


def _read(path: Path) -> AnnData:
    from ..io._stored import read_stored

    if not path.exists() or path.suffix not in (".h5ad", ".zarr"):
        raise InputError(
            f"found={str(path)!r} is no h5ad file. Give the result.h5ad of the discovery, its "
            "AnnData, or a DataFrame of pairs."
        )
    return read_stored(path)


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
            f"The discovery's data have changed since its pairs were found: {change}. Pass the "
            "AnnData as it was searched, or run sj.tl.sigjeff on it again."
        )
    matrix, samples = source_of(found, result.params)
    values = matrix.of_genes(places).dense()
    held = Matrix.of(values)
    usable = measure(held, samples.blocks).with_covariates(held, samples.design.basis).usable
    if not usable.all():
        raise InputError(
            f"{listing(genes[~usable])} is constant or has missing values in the discovery, so it "
            "has no weight. Take its pair out of pairs."
        )
    return samples, pd.DataFrame(values, columns=genes)
