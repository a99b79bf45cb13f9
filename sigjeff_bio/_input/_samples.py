"""The samples that a question is about, with their response, blocks and covariates."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import as_text
from .._messages import InputError, listing, option
from .._responses import Response, column
from ..core import Design
from ._covariate import Covariate, check_room, combinations, read_categories, read_covariate
from ._matrix import Matrix
from ._options import as_list
from ._pooling import Pooled, Pooling
from ._question import Question


@dataclass(frozen=True)
class Samples:
    """``kept`` and the masks of ``left_out`` run over all of ``obs``; the rest over the samples.

    With a unit, a sample is the mean of those in ``obs`` that share their unit and class.
    """

    response: Response
    kept: np.ndarray
    left_out: dict[str, np.ndarray]  # by the reason
    asked: dict[str, list[str]]  # the columns under "block" and "covariates", to be recorded
    names: np.ndarray
    values: np.ndarray
    block_terms: list[Covariate]
    covariates: list[Covariate]
    unit: Covariate | None = None
    pooling: Pooling | None = None

    @property
    def block_columns(self) -> list[str]:
        return [one.name for one in self.block_terms]

    @cached_property
    def _combined(self) -> tuple[np.ndarray, np.ndarray]:
        return combinations([one.values for one in self.block_terms], len(self.values))

    @property
    def blocks(self) -> np.ndarray:
        """Each combination of the block columns' values, numbered from 0 without gaps."""
        return self._combined[0]

    @cached_property
    def block_names(self) -> list[str]:
        texts = [one.of_samples(self._combined[1]).texts() for one in self.block_terms]
        return [" / ".join(map(str, parts)) for parts in zip(*texts, strict=True)] or [""]

    @cached_property
    def design(self) -> Design:
        design = Design.of(self.blocks)
        for covariate in self.covariates:
            check_room(covariate, design)
            design = design.with_covariates(covariate.terms())
        return design

    def of(self, matrix: Matrix) -> Matrix:
        """These samples, from a matrix with a row for each of ``obs``."""
        cells = matrix.of_samples(self.kept)
        if self.pooling is None:
            return cells
        rows = np.arange(len(self.values))
        return Pooled(cells.source, rows, cells.genes, cells.samples, self.pooling)

    def numbers(self, values: np.ndarray) -> np.ndarray:
        """The same for a column of numbers."""
        return self.pooling.means(values[self.kept]) if self.pooling else values[self.kept]

    def codes(self, codes: np.ndarray) -> np.ndarray:
        """The same for a column of codes; -1 where a unit has several."""
        if (pooling := self.pooling) is None:
            return codes[self.kept]
        return np.where(pooling.varies_in(codes[self.kept]), -1, codes[self.kept][pooling.firsts])

    def record(self) -> dict[str, Any]:
        if self.unit is None:
            return {}
        counts = {"n_units": len(np.unique(self.unit.values)), "n_cells": int(self.kept.sum())}
        return {"unit": self.unit.name, **counts}


def choose_samples(adata: AnnData, question: Question) -> Samples:
    response, values, unlabelled = question.response.read(adata.obs)
    blocks = [read_categories(*item) for item in _columns(adata, question.block).items()]
    covariates = [read_covariate(*item) for item in _columns(adata, question.covariates).items()]
    units = [] if question.unit is None else [column(adata.obs, question.unit, "obs")]
    named = [read_categories(str(one.name), one) for one in units]

    kept, lacking = ~np.isnan(values), {}
    for one in (*named, *blocks, *covariates):
        if (is_missing := kept & np.isnan(one.values)).any():
            lacking[one.name], kept = is_missing, kept & ~is_missing
    why_few = (
        f"Samples without a value in {listing(lacking)} do not count: fill those in, or do without "
        "that column."
    )
    _check(response, values[kept], why_few if lacking else "")
    left_out = {f"no value in {response.columns}": unlabelled}
    left_out |= {f"no value in {name!r}": mask for name, mask in lacking.items()}
    for unit in named:
        reason, others = _of_the_other_design(unit.of_samples(kept), response.strata(values[kept]))
        left_out[reason] = np.isin(np.arange(len(kept)), np.flatnonzero(kept)[others])
        kept = kept & ~left_out[reason]
    samples = Samples(
        response=response,
        kept=kept,
        left_out=left_out,
        asked={
            "block": [one.name for one in blocks],
            "covariates": [one.name for one in covariates],
        },
        names=np.empty(0, object) if named else as_text(adata.obs_names[kept]).to_numpy(),
        values=values[kept],
        block_terms=[one.of_samples(kept) for one in blocks],
        covariates=[one.of_samples(kept) for one in covariates],
    )
    samples = _pooled(samples, named[0].of_samples(kept)) if named else samples
    response, values = response.settled(samples.values, lambda: samples.design)
    return replace(samples, response=response, values=values)


def _of_the_other_design(unit: Covariate, classes: np.ndarray) -> tuple[str, np.ndarray]:
    """The samples to leave out if only some units have both classes, and why.

    Labels are permuted within such units and between the others, and no one test does both. The
    kind that has more to tell is kept.
    """
    by_unit = pd.Series(classes).groupby(unit.values)
    has_both = (by_unit.transform("min") != by_unit.transform("max")).to_numpy()
    n_paired = len(np.unique(unit.values[has_both]))
    n_unpaired = min(
        len(np.unique(unit.values[~has_both & (classes == k)])) for k in np.unique(classes)
    )
    if n_paired and n_paired >= n_unpaired:
        return f"their {unit.name!r} has one class, where others have both", ~has_both
    return f"their {unit.name!r} has both classes, where most have one", has_both


def _pooled(cells: Samples, unit: Covariate) -> Samples:
    """Units with both classes become the blocks, which leaves other blocks to be covariates."""
    response, n_cells = cells.response, len(cells.values)
    # By name, as saving an AnnData reorders categories, which must not change the permutations.
    places = np.argsort(np.argsort(np.array(unit.levels, dtype=object)))[unit.values.astype(int)]
    pooling = Pooling(*combinations([places, response.strata(cells.values)], n_cells))
    if not response.has_a_mean and (mixed := pooling.varies_in(cells.values)).any():
        raise InputError(
            f"The samples of {listing(unit.of_samples(pooling.firsts[mixed]).texts(), most=5)} "
            f"differ in {response.columns}. Give each {unit.name!r} one value."
        )
    values, units = pooling.means(cells.values), unit.of_samples(pooling.firsts)
    _check(response, values, f"With {option('unit', unit.name)}, each {unit.name!r} counts once.")
    names, asked, terms = units.texts(), cells.asked, (cells.block_terms, cells.covariates)
    if is_paired := len(set(names)) < len(names):
        classes = np.array(response.class_names)[values.astype(int)]
        names = [f"{name} / {label}" for name, label in zip(names, classes, strict=True)]
        asked = asked | {"block": list(dict.fromkeys([unit.name, *asked["block"]]))}
        within = Pooling(*combinations([unit.values], n_cells))
        terms = [], [one for kind in terms for one in kind if within.varies_in(one.values).any()]
    pooling, of_blocks = pooling.with_columns(terms[0])
    pooling, covariates = pooling.with_columns(terms[1])
    mixes = [Covariate("the mix of cells", one, None) for one in pooling.left_between().T]
    return replace(
        cells,
        asked=asked,
        names=np.array(names, dtype=object),
        values=values,
        block_terms=[read_categories(unit.name, pd.Series(units.texts()))]
        if is_paired
        else [one for one in of_blocks if one.levels],
        covariates=[*(one for one in of_blocks if not one.levels), *covariates, *mixes],
        unit=units,
        pooling=pooling,
    )


def _columns(adata: AnnData, names: Any) -> dict[str, pd.Series]:
    if isinstance(names, pd.Series | pd.DataFrame):  # values, where their name was meant
        column(adata.obs, names, "obs")
    found = [column(adata.obs, name, "obs") for name in ([] if names is None else as_list(names))]
    return {str(values.name): values for values in found}


def _check(response: Response, values: np.ndarray, explanation: str) -> None:
    try:
        response.check(values)
    except InputError as error:
        raise InputError(f"{error} {explanation}".strip()) from None
