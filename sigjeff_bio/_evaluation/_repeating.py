"""Repeat a stored search on some of its samples or genes."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import positions_in
from .._input import PAIR, Matrix, Samples, SearchOptions, result_names
from .._messages import InputError, function, listing
from .._results import unchanged_source
from .._system import require_memory
from ..core import Runner, draw, top_pairs, working_bytes
from ._selection import searchable


@dataclass(frozen=True)
class Searched:
    """The genes that a search could use, their matrix, its samples and its options."""

    genes: pd.Index
    matrix: Matrix
    samples: Samples
    search: SearchOptions

    @classmethod
    def of(cls, adata: AnnData, key: str, result: _store.Result) -> "Searched":
        params, tables = result.params, result.tables
        (whole, samples), search = (
            unchanged_source(adata, key, result),
            SearchOptions.of_result(params),
        )
        names = pd.Index(tables.get("checksums", tables["genes"])["gene"], dtype=object)
        places = positions_in(result_names(adata, key, params), names)
        again = f"Run {function('tl.sigjeff')} again"
        if (places < 0).any():
            raise InputError(
                f"The searched genes {listing(names[places < 0], most=3)} are gone. {again}."
            )
        lacks_list = (
            "n_candidates" in params and not search.neighbors and "candidates" not in tables
        )
        if lacks_list or len(names) < params["n_genes"]:
            raise InputError(
                f"This result is from a release that did not record all that it searched. {again}."
            )
        if "candidates" in tables:
            listed = names.get_indexer(tables["candidates"][PAIR].to_numpy().ravel())
            search = replace(search, candidates=listed.reshape(-1, 2))
        matrix = whole.of_genes(places).by_rows()
        needed = working_bytes(matrix, 0, search)
        require_memory(needed, f"Searching {len(names):,} genes again", "Prescreen the genes.")
        return cls(names, matrix, samples, search)

    def of_genes(self, keep: np.ndarray) -> "Searched":
        """``keep`` are ascending positions."""
        keep, search = self.search.among(keep)
        return Searched(self.genes[keep], self.matrix.of_genes(keep), self.samples, search)

    def pairs(self, training: np.ndarray, rng: np.random.Generator, runner: Runner) -> np.ndarray:
        """The pairs that the samples ``training`` give, best first, as pairs x 2 positions."""
        matrix, values = self.matrix.of_samples(training), self.samples.values[training]
        design = self.samples.design.of_samples(training)
        usable, centring, search = searchable(matrix, values, design, self.search)
        if len(usable) < 2:
            return np.empty((0, 2), int)
        # The top pairs all tie at an empirical p-value of 0, so that kind needs no permutations.
        n_perms = search.n_perms * (search.pvalue != "empirical")
        labellings = draw(values, design, n_perms, rng, search.unequal_variance)
        search = replace(search, calibrate=False)
        return usable[top_pairs(matrix.of_genes(usable), centring, labellings, search, runner)]
