"""The values, names and classes of the pairs to be plotted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .. import _store
from .._identity import positions_in
from .._input import IMPUTED, Samples, Symbols, WantedValues, result_names, select, source_of
from .._messages import InputError, listing
from .._responses import Groups, label_codes, sample_noun
from .._results import change_since, display_names
from . import style
from ._colouring import ByClass, ByValue, colouring_of

TOOLS = ("sigjeff", "partners", "markers", "validate")


@dataclass(frozen=True)
class Points:
    """What a scatter plot shows."""

    x: np.ndarray  # samples x 2
    y: np.ndarray  # the response's values
    names: list[str]
    colouring: ByClass | ByValue
    adjustment: str  # what an axis label says of blocks and covariates
    imputed: np.ndarray | None = None  # the samples in which either value was filled in


@dataclass(frozen=True)
class GeneValues:
    """Some genes of a result, for today's samples."""

    adata: AnnData
    params: dict[str, Any]
    samples: Samples
    genes: pd.Index
    raw: np.ndarray  # samples x genes
    imputed: np.ndarray | None
    names: list[str]

    @property
    def adjusted(self) -> np.ndarray:
        return self.samples.design.residuals(self.raw) if adjustment(self.params) else self.raw

    def points(self, pair: Sequence[str]) -> Points:
        """The values are adjusted for any blocks and covariates, as in the statistic."""
        places, params = self.genes.get_indexer(pd.Index(pair)), self.params
        both = replace(self, raw=self.raw[:, places])
        return Points(
            both.adjusted,
            self.samples.values,
            [self.names[k] for k in places],
            colouring_of(self.adata, self.samples.response),
            f", mean of each {sample_noun(params)}" * ("unit" in params) + adjustment(params),
            None if self.imputed is None else self.imputed[:, places].sum(axis=1) > 0,
        )

    def inside(self, group: str) -> np.ndarray:
        """The samples of one group of a result of ``tl.markers``."""
        codes, names = label_codes(self.adata.obs[self.params["groupby"]])
        if group not in names:
            raise InputError(f"No sample is labelled {group!r} any more. Run sj.tl.markers again.")
        return codes[self.samples.kept] == names.index(group)

    def points_of_group(self, pair: Sequence[str], group: str) -> Points:
        """The values are not adjusted, as a gate's are not."""
        points = replace(self, params={}).points(pair)
        return replace(points, y=self.inside(group) * 1.0, colouring=self.colouring_of_group(group))

    def colouring_of_group(self, group: str) -> ByClass | ByValue:
        return colouring_of(
            self.adata, Groups(self.params["groupby"]).against_rest(group), style.PALE
        )


def gene_values(adata: AnnData, key: str, genes: Any, gene_symbols: Symbols) -> GeneValues:
    """``genes`` are unique names of the result ``key``. Call it within ``checking_once``.

    The check that the data have not changed reads the matrix, so the values are taken from that.
    """
    params = _store.load(adata, key, *TOOLS).params
    index = pd.Index(pd.unique(np.ravel(genes)), dtype=object)
    places = positions_in(result_names(adata, key, params), index)
    if (places < 0).any():
        raise InputError(
            f"{listing(index[places < 0])} is no longer among the genes. Plot before you drop or "
            f"rename genes, or run {_store.step(params['tool'])} again."
        )
    (matrix, samples), wanted = source_of(adata, params), WantedValues(places)
    change_since(adata, key, wanted)
    raw = matrix.of_genes(places).dense() if wanted.values is None else wanted.values
    if not (finite := np.isfinite(raw).all(axis=0)).all():
        raise InputError(
            f"{listing(index[~finite])} has missing or infinite values, and cannot be plotted. If "
            f"the data have changed since, run {_store.step(params['tool'])} again."
        )
    imputed = None
    if "impute_method" in params and not samples.unit and IMPUTED in adata.layers:
        marks = select(adata, IMPUTED, use_raw=False).of_samples(samples.kept)
        imputed = marks.of_genes(places).dense() > 0
    names = display_names(adata, key, params, gene_symbols, index)
    return GeneValues(adata, params, samples, index, raw, imputed, names)


def adjustment(params: dict[str, Any], prefix: str = "") -> str:
    if f"{prefix}covariates" in params:
        return ", adjusted"
    return ", within blocks" if f"{prefix}block" in params else ""
