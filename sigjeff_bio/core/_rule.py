"""A linear rule that is fitted on one cohort, and then applied unchanged to other samples."""

from dataclasses import dataclass, replace

import numpy as np

from ._design import Design

# From this many genes on, their correlations are too noisy to take at face value.
_SHRUNK_FROM, _SHRINKAGE = 10, 0.5
_SINGULAR = 1e-8  # the floor of a variance, as a share of what it would usually be


@dataclass(frozen=True)
class Rule:
    """The score is the log odds of the group, or the expected trait."""

    weights: np.ndarray
    intercept: float

    def score(self, values: np.ndarray) -> np.ndarray:
        # Unlike BLAS, this gives a sample the same bits alone as in any company.
        return (np.ascontiguousarray(values) * self.weights).sum(axis=1) + self.intercept


@dataclass(frozen=True)
class Moments:
    """All that a rule takes from the samples, so that any subset of the genes gives its own.

    Each gene is regressed on the response and the design. The slopes, weighted by the inverse
    covariance of what is left, give the best direction; unshrunk, it is that of least squares.
    """

    means: np.ndarray
    sds: np.ndarray  # of what the regression leaves
    effects: np.ndarray  # the slopes, in those SDs
    correlations: np.ndarray  # of what it leaves
    response_mean: float
    response_variance: float

    @classmethod
    def of(cls, values: np.ndarray, response: np.ndarray, design: Design) -> "Moments":
        """``values`` are samples x genes."""
        x, y = design.residuals(values - values[0]), design.residuals(response - response[0])
        unit = np.abs(x).max(axis=0)  # so that no square overflows
        unit[unit == 0] = 1
        x, df = x / unit, design.df - 1
        slopes = y @ x / (y @ y)
        left = x - np.outer(y, slopes)
        # The floors give a gene that separates perfectly a huge weight, not a division by zero.
        sd = np.maximum(np.sqrt((left**2).sum(axis=0) / df), _SINGULAR)
        correlations = (left / sd).T @ (left / sd) / df
        np.fill_diagonal(correlations, 1)
        of_response = float(response.mean()), float(y @ y / df)
        return cls(values.mean(axis=0), sd * unit, slopes / sd, correlations, *of_response)

    def of_genes(self, keep: np.ndarray) -> "Moments":
        return replace(
            self,
            means=self.means[keep],
            sds=self.sds[keep],
            effects=self.effects[keep],
            correlations=self.correlations[np.ix_(keep, keep)],
        )

    def discriminant(self) -> Rule:
        """Linear discriminant analysis of a response of 0 and 1."""
        weights, separation = self._direction()
        share = self.response_mean
        return self._through(weights, np.log(share / (1 - share)) + (share - 0.5) * separation)

    def regression(self) -> Rule:
        weights, separation = self._direction()
        shrunk = weights / (separation + 1 / self.response_variance)
        return self._through(shrunk, self.response_mean)

    def _direction(self) -> tuple[np.ndarray, float]:
        """The weights, and how far their score moves for one unit of the response."""
        correlations = self.correlations * (_SHRINKAGE if len(self.sds) >= _SHRUNK_FROM else 1)
        np.fill_diagonal(correlations, 1)
        variances, axes = np.linalg.eigh(correlations)
        weights = axes @ (axes.T @ self.effects / np.maximum(variances, _SINGULAR))
        return weights / self.sds, float(weights @ self.effects)

    def _through(self, weights: np.ndarray, at_centre: float) -> Rule:
        return Rule(weights, float(at_centre - weights @ self.means))
