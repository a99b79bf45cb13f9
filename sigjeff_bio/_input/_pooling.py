"""From cells, or repeated samples, to one mean for each unit and class."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from ._covariate import Covariate
from ._matrix import Matrix

_ROUNDING = 1e-9  # of an eigenvalue, as a share of the largest


@dataclass(frozen=True)
class Pooling:
    """Cells are the samples of ``obs`` that take part, and rows are their means.

    A column such as the cell type varies inside the rows. Its effect is estimated there, where no
    label or donor can disturb it, and every row is then taken to the same mix of its levels.
    """

    rows: np.ndarray  # each cell's
    firsts: np.ndarray  # each row's first cell
    inside: tuple[np.ndarray, ...] = ()  # each cell's level in each such column, without gaps

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.rows)

    def means(self, values: np.ndarray) -> np.ndarray:
        """Of one number for each cell. One that is the same throughout a row stays exact."""
        first = values[self.firsts]
        return first + np.bincount(self.rows, values - first[self.rows]) / self.sizes

    def varies_in(self, values: np.ndarray) -> np.ndarray:
        """For each row."""
        return np.bincount(self.rows, values != values[self.firsts][self.rows]) > 0

    def shares(self, codes: np.ndarray) -> np.ndarray:
        """Rows x levels."""
        return _crossed(self.rows, codes) / self.sizes[:, None]

    @cached_property
    def _mixes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The rows' shares of all levels, and the eigensystem of their scatter inside the rows."""
        shares = np.hstack([self.shares(codes) for codes in self.inside])
        products = np.block([[_crossed(a, b) for b in self.inside] for a in self.inside])
        spreads, axes = np.linalg.eigh(products - shares.T @ (shares * self.sizes[:, None]))
        return shares, np.where(spreads > _ROUNDING * spreads[-1], spreads, np.inf), axes

    def left_between(self) -> np.ndarray:
        """Rows x the mixes whose effect no row shows, as that of a tissue which comes alone."""
        if not self.inside:
            return np.empty((len(self.firsts), 0))
        shares, spreads, axes = self._mixes
        left = (shares - shares.mean(axis=0)) @ axes[:, np.isinf(spreads)]
        vectors, sizes, _ = np.linalg.svd(left, full_matrices=False)
        return vectors[:, sizes > _ROUNDING**0.5]

    def of_cells(self, cells: Matrix) -> np.ndarray:
        """Rows x genes."""
        (totals, *by_level), _ = cells.sums([self.rows, *self.inside])
        if not self.inside:
            return totals / self.sizes[:, None]
        shares, spreads, axes = self._mixes
        with np.errstate(invalid="ignore"):  # a gene with an infinite value is left out later
            effects = (axes / spreads) @ (axes.T @ (np.vstack(by_level) - shares.T @ totals))
            return totals / self.sizes[:, None] - (shares - shares.mean(axis=0)) @ effects

    def with_columns(self, columns: list[Covariate]) -> tuple[Self, list[Covariate]]:
        """Take in the categories that vary inside most rows. Also gives the others, for the rows.

        A quantity becomes its mean, and categories that vary in a few rows become their shares.
        """
        inside, for_rows = list(self.inside), []
        for one in columns:
            varying = self.varies_in(one.values)
            if one.levels is None or not varying.any():
                for_rows.append(replace(one, values=self.means(one.values)))
                continue
            codes = pd.factorize(one.values, sort=True)[0]
            if varying.mean() >= 0.5:
                inside.append(codes)
            else:
                for_rows += [Covariate(one.name, own, None) for own in self.shares(codes).T[1:]]
        return replace(self, inside=tuple(inside)), for_rows


def _crossed(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    shape = int(first.max()) + 1, int(second.max()) + 1
    return np.bincount(first * shape[1] + second, minlength=shape[0] * shape[1]).reshape(shape)


@dataclass(frozen=True)
class Pooled(Matrix):
    """``samples`` are rows of ``pooling``. They are computed once it is known for which genes."""

    cells: np.ndarray  # in the source
    pooling: Pooling

    @property
    def is_dense(self) -> bool:
        return True

    def by_rows(self) -> Matrix:
        values = self.pooling.of_cells(Matrix(self.source, self.cells, self.genes))
        return Matrix.of(values).of_samples(self.samples)
