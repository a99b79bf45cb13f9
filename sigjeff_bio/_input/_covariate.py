"""A column of ``obs`` that an analysis adjusts for, or groups by."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._identity import label_text
from .._messages import InputError
from .._responses import label_codes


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
