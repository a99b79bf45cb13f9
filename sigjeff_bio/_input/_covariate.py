"""A column of ``obs`` that an analysis adjusts for, or groups by."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._identity import label_text
from .._messages import InputError, counted, listing, option
from .._responses import label_codes
from .._system import require_memory
from ..core import Design

FEWEST_SAMPLES = 4
_MANY_LEVELS = 8
_COPIES_OF_TERMS = 3  # the indicators, their orthonormal basis, and that while it grows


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


def read_covariate(name: str, values: pd.Series) -> Covariate:
    if not pd.api.types.is_numeric_dtype(values) or pd.api.types.is_bool_dtype(values):
        return read_categories(name, values)
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    if np.isinf(numbers).any():
        raise InputError(f"The covariate {name!r} has infinite values. Set those to missing.")
    return Covariate(name, numbers, None)


def read_categories(name: str, values: pd.Series) -> Covariate:
    codes, levels = label_codes(values)
    return Covariate(name, np.where(codes < 0, np.nan, codes), levels)


def combinations(columns: list[np.ndarray], n_samples: int) -> tuple[np.ndarray, np.ndarray]:
    """A number for each combination of the ``columns``' codes, and the first sample of each."""
    numbers = np.zeros(n_samples, np.intp)
    for codes in columns:
        numbers = pd.factorize(numbers * (int(codes.max()) + 1) + codes.astype(np.intp), sort=True)[
            0
        ]
    firsts = np.empty(numbers.max() + 1, np.intp)
    firsts[numbers[::-1]] = np.arange(n_samples)[::-1]
    return numbers, firsts


def check_room(covariate: Covariate, design: Design) -> None:
    """A level for nearly every sample is refused before its indicators are made."""
    n_samples = len(covariate.values)
    if covariate.n_terms > n_samples - FEWEST_SAMPLES:
        raise too_many_terms(covariate, design)
    require_memory(
        _COPIES_OF_TERMS * 8.0 * n_samples * covariate.n_terms,
        f"Adjusting for the {covariate.n_terms + 1:,} levels of {covariate.name!r}",
        f"Set {option('block', covariate.name)} instead, or merge levels.",
    )


def too_many_terms(covariate: Covariate, design: Design) -> InputError:
    return InputError(
        f"The covariate {covariate.name!r} takes {counted(covariate.n_terms, 'degree')} of "
        f"freedom, and the {len(covariate.values):,} samples have "
        f"{design.df - FEWEST_SAMPLES + 1:,} to spare. Use fewer covariates, or merge "
        f"levels.{numbers_as_text(covariate)}"
    )


def numbers_as_text(covariate: Covariate) -> str:
    """A hint, if a column of numbers seems to have become text."""
    levels = pd.Series(covariate.levels or [], dtype=object)
    words = levels[pd.to_numeric(levels, errors="coerce").isna()]
    if covariate.n_terms < _MANY_LEVELS or len(words) > len(levels) / 2:
        return ""
    first = f"set {listing(words, most=3)} to missing and " if len(words) else ""
    return f" If it is a quantity, {first}convert it to numbers."
