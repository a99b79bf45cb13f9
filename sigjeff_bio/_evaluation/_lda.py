"""Fisher's linear discriminant, with the class proportions as priors."""

import numpy as np

_SINGULAR = 1e-4  # as in MASS::lda


def fit_lda(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    """Weights and an intercept: the score is positive for class 1."""
    means = np.array([x[y == label].mean(axis=0) for label in (0, 1)])
    residuals, df = x - means[y.astype(int)], len(x) - 2
    # The floor gives a gene that separates perfectly a huge weight, not a division by zero.
    scale = np.maximum(np.sqrt((residuals**2).sum(axis=0) / df), 1e-8 * x.std(axis=0))
    scale[np.ptp(x, axis=0) == 0] = np.inf
    _, spreads, axes = np.linalg.svd(residuals / scale / np.sqrt(df), full_matrices=False)
    if x.shape[1] > df:  # directions without spread are then an accident of having few samples
        spreads, axes = spreads[spreads > _SINGULAR], axes[spreads > _SINGULAR]
    difference = (means[1] - means[0]) / scale
    weights = axes.T @ (axes @ difference / np.maximum(spreads, _SINGULAR) ** 2) / scale
    return weights, float(np.log(y.sum() / (1 - y).sum()) - weights @ means.mean(axis=0))
