"""Which pairs a tool searches: all, each gene's neighbours, or the user's candidates."""

from dataclasses import replace
from typing import Any

import pandas as pd
from anndata import AnnData

from .._input import Dataset, GeneLookup, _options, candidate_pairs
from ..core import Search


def with_candidates(
    adata: AnnData, data: Dataset, search: Search, candidates: Any, gene_symbols: str | None
) -> tuple[Dataset, Search]:
    """Put the candidates into the search, and their unusable names among what was left out."""
    _options.warn_if_idle(
        candidates is None, "there are no candidates to look up", gene_symbols=bool(gene_symbols)
    )
    if candidates is None:
        return data, search
    lookup = GeneLookup.in_adata(adata, bool(data.params["use_raw"]), gene_symbols or False)
    listed = candidate_pairs(candidates, lookup, data.genes)
    left_out = pd.concat([data.left_out, listed.left_out])
    return replace(data, left_out=left_out), replace(search, candidates=listed.pairs)
