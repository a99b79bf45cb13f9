"""Which of a search's pairs are on the shortlist."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import positions_in
from .._input import PAIR, Matrix, Samples, gene_batches, result_names
from .._messages import InputError, function
from .._responses import Response
from ..core import ALPHA, N_SHORTLISTED, Design, partner_support, shortlist_order
from ._staleness import unchanged_source

N_LISTED = 10  # the usual length of a list of pairs


def eligible(pairs: pd.DataFrame) -> pd.DataFrame:
    """The significant pairs among the top ones. Without ``qval``, by ``qval_gain``."""
    top = pairs.head(N_SHORTLISTED).reindex(columns=["rank", *PAIR, "qval", "qval_gain"])
    return top[top["qval"].fillna(top["qval_gain"]) <= ALPHA]


def in_batches(matrix: Matrix, pairs: np.ndarray) -> Iterator[np.ndarray]:
    """The values of some of ``pairs`` after another, as samples x genes, in bounded memory."""
    for batch in gene_batches(pairs, matrix.shape[0]):
        yield matrix.of_genes(batch.ravel()).dense()


def shortlisted(
    matrix: Matrix, pairs: np.ndarray, response: Response, values: np.ndarray, design: Design
) -> np.ndarray:
    """Rows of ``pairs``, which are columns of ``matrix``, in the order of the shortlist."""
    ranking = response.ranking(values)
    support = [
        partner_support(genes, values, design, ranking) for genes in in_batches(matrix, pairs)
    ]
    return shortlist_order(np.concatenate(support)) if support else np.empty(0, int)


def shortlist_table(
    pairs: pd.DataFrame, matrix: Matrix, names: pd.Index, samples: Samples
) -> pd.DataFrame:
    """As a search stores it: the ``rank`` of each pair. ``names`` are the matrix's genes."""
    chosen = eligible(pairs)
    places = positions_in(names, pd.Index(chosen[PAIR].to_numpy().ravel(), dtype=object))
    if (places < 0).any():
        raise InputError(f"Some of the pairs' genes are gone. Run {function('tl.sigjeff')} again.")
    order = shortlisted(
        matrix, places.reshape(-1, 2), samples.response, samples.values, samples.design
    )
    return chosen[["rank"]].iloc[order]


def shortlist_ranks(adata: AnnData, key: str, result: _store.Result) -> np.ndarray:
    """A result from before format 3 has no shortlist, which is then made from its data."""
    if "shortlist" in result.tables:
        return result.tables["shortlist"]["rank"].to_numpy()
    matrix, samples = unchanged_source(adata, key, result)
    names = result_names(adata, key, result.params)
    return shortlist_table(result.tables["pairs"], matrix, names, samples)["rank"].to_numpy()
