"""The samples that a question is about, with their response, blocks and covariates."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData

from .._identity import label_text
from .._messages import InputError, listing
from .._responses import Response, column, label_codes
from ..core import Design
from ._options import as_list
from ._question import Question


@dataclass(frozen=True)
class Covariate:
    name: str
    values: np.ndarray  # numbers, or places in ``levels``; NaN if missing
    levels: list[str] | None  # None if it is numeric

    def terms(self) -> np.ndarray:
        """Its columns in a linear model: the numbers, or an indicator for each later level."""
        if self.levels is None:
            return self.values[:, None]
        return (self.values[:, None] == np.unique(self.values)[1:]).astype(float)

    def texts(self) -> list[str | None]:
        """Each sample's value as a label."""
        spell = label_text if self.levels is None else lambda code: (self.levels or [])[int(code)]
        return [None if np.isnan(value) else spell(value) for value in self.values]

    def of_samples(self, keep: np.ndarray) -> "Covariate":
        return Covariate(self.name, self.values[keep], self.levels)

    @property
    def n_terms(self) -> int:
        return 1 if self.levels is None else len(np.unique(self.values)) - 1


@dataclass(frozen=True)
class Samples:
    """``kept``, ``unlabelled`` and ``lacking`` run over all of ``obs``; the rest over the kept."""

    response: Response
    kept: np.ndarray
    unlabelled: np.ndarray
    lacking: dict[str, np.ndarray]  # labelled, but without a value in this block or covariate
    names: np.ndarray
    values: np.ndarray
    block_columns: list[str]
    blocks: np.ndarray  # numbered from 0 without gaps
    block_names: list[str]
    covariates: list[Covariate]

    @cached_property
    def design(self) -> Design:
        design = Design.of(self.blocks)
        for covariate in self.covariates:
            design = design.with_covariates(covariate.terms())
        return design


def choose_samples(adata: AnnData, question: Question) -> Samples:
    response, values, unlabelled = question.response.read(adata.obs)
    blocks = {name: label_codes(one) for name, one in _columns(adata, question.block).items()}
    covariates = [read_covariate(*item) for item in _columns(adata, question.covariates).items()]

    kept, lacking = ~np.isnan(values), {}
    missing = [(name, codes < 0) for name, (codes, _) in blocks.items()]
    for name, is_missing in (*missing, *((one.name, np.isnan(one.values)) for one in covariates)):
        if (kept & is_missing).any():
            lacking[name], kept = kept & is_missing, kept & ~is_missing
    _check_what_is_left(response, values[kept], list(lacking))
    numbers = np.zeros(kept.sum(), int)
    for codes, _ in blocks.values():  # each combination of values is a block
        numbers = np.unique(numbers * (codes.max() + 1) + codes[kept], return_inverse=True)[1]
    firsts = np.flatnonzero(kept)[np.unique(numbers, return_index=True)[1]]
    return Samples(
        response=response,
        kept=kept,
        unlabelled=unlabelled,
        lacking=lacking,
        names=np.array([str(name) for name in adata.obs_names[kept]], dtype=object),
        values=values[kept],
        block_columns=list(blocks),
        blocks=numbers,
        block_names=[
            " / ".join(names[codes[k]] for codes, names in blocks.values()) for k in firsts
        ],
        covariates=[one.of_samples(kept) for one in covariates],
    )


def _columns(adata: AnnData, names: Any) -> dict[str, pd.Series]:
    if isinstance(names, pd.Series | pd.DataFrame):  # values, where their name was meant
        column(adata.obs, names, "obs")
    found = [column(adata.obs, name, "obs") for name in ([] if names is None else as_list(names))]
    return {str(values.name): values for values in found}


def read_covariate(name: str, values: pd.Series) -> Covariate:
    if not pd.api.types.is_numeric_dtype(values) or pd.api.types.is_bool_dtype(values):
        codes, levels = label_codes(values)
        return Covariate(name, np.where(codes < 0, np.nan, codes), levels)
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    if np.isinf(numbers).any():
        raise InputError(f"The covariate {name!r} has infinite values. Set those to missing.")
    return Covariate(name, numbers, None)


def _check_what_is_left(response: Response, values: np.ndarray, incomplete: list[str]) -> None:
    try:
        response.check(values)
    except InputError as error:
        if not incomplete:
            raise
        raise InputError(
            f"{error} Samples without a value in {listing(incomplete)} do not count: fill those "
            "in, or do without that column."
        ) from None
