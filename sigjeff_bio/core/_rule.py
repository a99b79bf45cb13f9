"""A linear rule that is fitted on one cohort, and then applied unchanged to other samples."""

from dataclasses import dataclass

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


def fit_rule(values: np.ndarray, response: np.ndarray, design: Design, numeric: bool) -> Rule:
    """Linear discriminant analysis of samples x genes, or its counterpart for a trait.

    Each gene is regressed on the response and the design. The slopes, weighted by the inverse
    covariance of what is left, give the best direction; unshrunk, it is that of least squares.
    """
    x, y = design.residuals(values - values[0]), design.residuals(response - response[0])
    unit = np.abs(x).max(axis=0)  # so that no square overflows
    unit[unit == 0] = np.inf
    x, df = x / unit, design.df - 1
    slopes = y @ x / (y @ y)
    left = x - np.outer(y, slopes)
    # The floors give a gene that separates perfectly a huge weight, not a division by zero.
    sd = np.maximum(np.sqrt((left**2).sum(axis=0) / df), _SINGULAR)
    correlations = (left / sd).T @ (left / sd) / df
    correlations *= _SHRINKAGE if len(slopes) >= _SHRUNK_FROM else 1
    np.fill_diagonal(correlations, 1)
    variances, axes = np.linalg.eigh(correlations)
    weights = axes @ (axes.T @ (slopes / sd) / np.maximum(variances, _SINGULAR)) / sd
    separation, mean = float(weights @ slopes), float(response.mean())
    if numeric:
        weights, at_centre = weights / (separation + df / (y @ y)), mean
    else:
        at_centre = np.log(mean / (1 - mean)) + (mean - 0.5) * separation
    weights = weights / unit
    return Rule(weights, float(at_centre - weights @ values.mean(axis=0)))
