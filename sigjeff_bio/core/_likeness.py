"""Whether the samples of one group resemble each other more than other samples do."""

import numpy as np

_BATCH, _N_BATCHES = 50, 10  # of permutations


def likeness(residuals: np.ndarray, groups: np.ndarray, strata: np.ndarray, level: float) -> float:
    """The intraclass correlation over all genes, or 0 unless it is significant at ``level``.

    ``residuals`` are samples x genes. The groups are permuted within the ``strata``, which makes
    the test exact however the genes correlate. It stops as soon as ``level`` is out of reach.
    """
    lengths = np.linalg.norm(residuals, axis=0)
    scaled = residuals[:, lengths > 0] / lengths[lengths > 0]
    gram, rng = scaled @ scaled.T, np.random.default_rng(0)
    first, second = np.nonzero(np.triu(groups[:, None] == groups, 1))
    if not len(first) or not gram.any():
        return 0.0
    observed, null = gram[first, second].mean(), np.empty(0)
    by_stratum = np.argsort(strata, kind="stable")
    for _ in range(_N_BATCHES):
        orders = np.empty((_BATCH, len(groups)), np.intp)
        orders[:, by_stratum] = np.argsort(strata + rng.random(orders.shape), axis=1)
        means = [gram.take(len(gram) * one.take(first) + one.take(second)).mean() for one in orders]
        null = np.append(null, means)
        n_reached = np.count_nonzero(null >= observed - 1e-9 * abs(observed))  # or tied
        if (1 + n_reached) / (1 + _BATCH * _N_BATCHES) > level:
            return 0.0
    return float((observed - null.mean()) / gram.diagonal().mean())
