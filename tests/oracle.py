"""The method, written straight from its definitions. It shares no code with the package."""

import itertools

import numpy as np

TIE = 1e-9


def mahalanobis_matrix(x, y):
    """d' S^-1 d for every pair, with S the pooled covariance."""
    first, second = x[y == 1], x[y == 0]
    difference = first.mean(axis=0) - second.mean(axis=0)
    residuals = np.vstack([first - first.mean(axis=0), second - second.mean(axis=0)])
    pooled = residuals.T @ residuals / (len(x) - 2)
    variance, total = np.diag(pooled), x.var(axis=0)
    d_i, d_j, v_i, v_j = difference[:, None], difference, variance[:, None], variance
    determinant = v_i * v_j - pooled**2
    with np.errstate(divide="ignore", invalid="ignore"):
        m = (d_i**2 * v_j - 2 * d_i * d_j * pooled + d_j**2 * v_i) / determinant
        alone = np.where(variance < 1e-13 * total, np.inf, difference**2 / variance)
    m[determinant < 1e-13 * np.outer(total, total)] = np.inf
    collinear = 1 - np.corrcoef(x.T) ** 2 < 1e-11
    return np.where(collinear, np.maximum.outer(alone, alone), m), alone


def reaches(values, cutoff):
    return values >= cutoff * (1 - TIE) - 1e-13


def by_strength(alone):
    left, order = list(range(len(alone))), []
    while left:
        order.append(next(g for g in left if reaches(alone[g], alone[left].max())))
        left.remove(order[-1])
    return order


def partition(x, y, window=None):
    """(i, j, m) with i < j, in the order taken, and how many pairs were looked at."""
    m, alone = mahalanobis_matrix(x, y)
    waiting = by_strength(alone) if window else list(range(len(m)))
    active, pairs, seen = [], [], np.zeros(m.shape, bool)
    while len(active) + len(waiting) > 1:
        room = (window or len(m)) - len(active)
        active, waiting = sorted(active + waiting[:room]), waiting[room:]
        upper = np.triu(np.ones((len(active),) * 2, bool), 1)
        seen[np.ix_(active, active)] |= upper
        scores = np.where(upper, m[np.ix_(active, active)], -1)
        row, column = np.argwhere(reaches(scores, scores.max()))[0]
        i, j = active[row], active[column]
        pairs.append((i, j, m[i, j]))
        active = [gene for gene in active if gene not in (i, j)]
    return pairs, int(seen.sum())


def partition_without_ties(x, y):
    """{(i, j): m}, quickly enough for a few thousand genes."""
    m = mahalanobis_matrix(x, y)[0]
    first, second = np.triu_indices(len(m), 1)
    order = np.argsort(-m[first, second], kind="stable")
    pairs, taken = {}, set()
    for i, j in zip(first[order].tolist(), second[order].tolist(), strict=True):
        if i not in taken and j not in taken:
            taken |= {i, j}
            pairs[i, j] = m[i, j]
    return pairs


def search_aware(x, labellings, observed, window=None, exhaustive=False):
    """pval_adj and qval for the values ``observed``, from a whole partition per labelling."""
    null = np.array([[m for *_, m in partition(x, y, window)[0]] for y in labellings])
    return rates(null, observed, exhaustive)


def rates(null, observed, exhaustive=False):
    extra = 0 if exhaustive else 1
    pval_adj, estimate = np.empty((2, len(observed)))
    for k, m in enumerate(observed):
        pval_adj[k] = (extra + reaches(null.max(axis=1), m).sum()) / (len(null) + extra)
        called = reaches(observed, m).sum()
        estimate[k] = (extra + reaches(null, m).sum()) / (len(null) + extra) / called
    qval = np.array([estimate[reaches(m, observed)].min() for m in observed])
    return pval_adj, np.where(qval > 0.25, 1.0, qval)


def appendix_fdr(observed, null):
    pi0 = min(1, np.sum(observed < np.median(null) * (1 - TIE)) / (0.5 * len(observed)))
    rows = []
    for m in observed:
        false_calls = reaches(null, m).sum(axis=1)
        rows.append(pi0 * np.percentile(false_calls, [50, 90]) / reaches(observed, m).sum())
    return np.minimum(rows, 1).T


def all_labellings(n_samples, n_group):
    places = itertools.combinations(range(n_samples), n_group)
    return np.array([np.isin(np.arange(n_samples), chosen) for chosen in places], dtype=int)


def regression_partition(x, y, covariates):
    """The greedy pairs by the partial R^2 of a least-squares fit of y on covariates and a pair."""

    def unexplained(genes):
        design = np.column_stack([covariates, x[:, genes]])
        return np.sum((y - design @ np.linalg.lstsq(design, y, rcond=None)[0]) ** 2)

    total, pairs, taken = unexplained([]), [], set()
    candidates = itertools.combinations(range(x.shape[1]), 2)
    for left, i, j in sorted((unexplained([i, j]), i, j) for i, j in candidates):
        if not taken & {i, j}:
            taken |= {i, j}
            pairs.append((i, j, 1 - left / total))
    return pairs
