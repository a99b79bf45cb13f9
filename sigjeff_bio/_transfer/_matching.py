"""Find the pairs' genes among those of another cohort."""

import re

import numpy as np
import pandas as pd
from anndata import AnnData

from .._input import (
    PAIR,
    GeneLookup,
    Matrix,
    Symbols,
    as_text,
    known_symbols,
    label_text,
    unique_names,
    var_of,
)
from .._messages import InputError, counted, listing, warn
from ._discovery import Chosen

_VERSIONED = re.compile(r"^(ENS[A-Z]*\d{11})\.\d+$")  # Ensembl's IDs, with their release's suffix


def match_genes(
    chosen: Chosen, adata: AnnData, matrix: Matrix, use_raw: bool, gene_symbols: Symbols
) -> pd.DataFrame:
    """``chosen.genes`` with each one's ``match`` in ``adata`` and its ``place``, or NaN and -1.

    A gene is looked up by its name, and failing that by its symbol.
    """
    var = var_of(adata, use_raw)
    unique, texts = unique_names(var.index), as_text(var.index)
    found = chosen.discovery
    is_only_in_found = found and found.has_symbol_column and gene_symbols not in (*var, *adata.var)
    symbols = known_symbols(adata, use_raw, None if is_only_in_found else gene_symbols)
    if found and found.all_names.equals(texts):  # then even a repeated name is clear
        places = chosen.genes["place"].to_numpy()
    else:
        places = _most_expressed(_options(chosen.genes, texts, symbols), matrix, unique)
    genes = chosen.genes.assign(place=places, match=np.append(unique, np.nan)[places])
    own = genes["symbol"]
    genes["symbol"] = own.where(own.notna(), np.append(symbols, np.nan)[places])
    _report_missing(chosen.pairs, genes, unique)
    return genes


def _options(genes: pd.DataFrame, texts: pd.Index, symbols: np.ndarray) -> dict[str, np.ndarray]:
    """For each of ``genes``, the places of those that answer to its best name; or -1."""
    unique = unique_names(texts)
    bare = texts.str.replace(_VERSIONED, r"\1", regex=True)
    asked = {
        gene: [
            name,
            _VERSIONED.sub(r"\1", name),
            *([] if pd.isna(symbol) else [label_text(symbol)]),
        ]
        for gene, name, symbol in genes[["name", "symbol"]].itertuples()
    }
    aliases = GeneLookup.of(unique, texts, bare, symbols=symbols).aliases
    aliases = aliases[aliases["name"].isin({name for names in asked.values() for name in names})]
    answers = {name: unique.get_indexer(rows["gene"]) for name, rows in aliases.groupby("name")}
    return {
        gene: next((answers[name] for name in names if name in answers), np.array([-1]))
        for gene, names in asked.items()
    }


def _most_expressed(options: dict[str, np.ndarray], matrix: Matrix, names: pd.Index) -> np.ndarray:
    """Of several probes for a gene, the brightest is the usual choice, and needs no labels."""
    several = {gene: places for gene, places in options.items() if len(places) > 1}
    if several:
        read = np.unique(np.concatenate(list(several.values())))
        means = pd.DataFrame(matrix.of_genes(read).dense(), columns=read).mean().fillna(-np.inf)
        options = options | {g: np.array([means[p].idxmax()]) for g, p in several.items()}
        warn(
            f"{counted(len(several), 'gene')} of the pairs ({listing(several, most=5)}) match "
            f"several genes of the new data. Took the one with the highest mean: "
            f"{listing((names[options[gene][0]] for gene in several), most=5)}."
        )
    return np.array([places[0] for places in options.values()])


def _report_missing(pairs: pd.DataFrame, genes: pd.DataFrame, names: pd.Index) -> None:
    missing = genes.index[genes["place"] < 0]
    n_lost = int(pairs[PAIR].isin(list(missing)).any(axis=1).sum())
    if n_lost == len(pairs):
        raise InputError(
            f"No pair has both of its genes in the new data, which lack "
            f"{listing(missing, most=3)}. Their genes are named like {listing(names[:2])}. Set "
            "gene_symbols to a column of var that holds names that the two have in common."
        )
    if n_lost:
        warn(
            f"The new data lack {counted(len(missing), 'gene')} ({listing(missing, most=5)}), so "
            f"{n_lost:,} of the {len(pairs):,} pairs cannot be used."
        )
