"""The method, written straight from its definitions. It shares no code with the package."""

import functools
import hashlib
import itertools
import pickle

import numpy as np
from scipy import optimize, special, stats

TIE = 1e-9


def remembered(function):
    """Tests ask the same of it for each way of storing the data."""
    answers = {}

    @functools.wraps(function)
    def answer(*arguments, **options):
        key = hashlib.sha256(pickle.dumps((arguments, options))).digest()
        if key not in answers:
            answers[key] = pickle.dumps(function(*arguments, **options))
        return pickle.loads(answers[key])

    return answer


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


@remembered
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


@remembered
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


def residuals(values, covariates):
    return values - covariates @ np.linalg.lstsq(covariates, values, rcond=None)[0]


def greedy(scores, allowed):
    """(i, j) in the order taken, of the pairs i < j that are ``allowed``."""
    left, pairs = np.triu(allowed | allowed.T, 1), []
    while left.any():
        i, j = np.argwhere(left & reaches(scores, scores[left].max()))[0]
        pairs.append((i, j))
        left[[i, j]] = left[:, [i, j]] = False
    return pairs


def nearest(x, k):
    """Whether gene j is among the k most correlated of gene i; ties go to the lower position."""
    size = np.abs(np.corrcoef(x.T)).round(10) - 2 * np.eye(x.shape[1])
    return np.argsort(np.argsort(-size, axis=1, kind="stable"), axis=1) < k


def saddlepoint(e, draws, x):
    """The chance that |sum(e * y)| reaches x, with each y one of ``draws``."""
    total = 0
    for terms in (np.outer(e, draws), np.outer(-e, draws)):
        if terms.max(axis=1).sum() <= x * (1 + 1e-9):
            total += np.isclose(terms, terms.max(axis=1, keepdims=True)).mean(axis=1).prod()
            continue

        def slope(t, terms=terms):
            return (special.softmax(t * terms, axis=1) * terms).sum(axis=1)

        t = optimize.brentq(lambda t: slope(t).sum() - x, 0, 1e5)
        curvature = (special.softmax(t * terms, axis=1) * terms**2).sum() - slope(t) @ slope(t)
        w = np.sqrt(2 * (t * x - (special.logsumexp(t * terms, axis=1) - np.log(len(draws))).sum()))
        tail = stats.norm.sf(w) + stats.norm.pdf(w) * (1 / (t * np.sqrt(curvature)) - 1 / w)
        total += min(tail, np.exp(-w * w / 2))
    return min(total, 1)


def qval_gain(x, y, covariates, pairs, blocks, allowed=None):
    """For the (gene 1, gene 2) of a whole partition. ``covariates`` include the blocks."""
    n, d = x.shape
    allowed = ~np.eye(d, dtype=bool) if allowed is None else allowed | allowed.T
    rank = np.linalg.matrix_rank(covariates)
    x, y = residuals(x, covariates), residuals(y, covariates)
    correlations = np.abs(np.corrcoef(y, x.T))
    r, c = correlations[0, 1:], correlations[1:, 1:]
    sd = np.array([np.sqrt(np.mean(y[blocks == block] ** 2)) for block in blocks])
    sizes = allowed.sum(axis=1)[np.argsort(-r, kind="stable")] + 1
    harmonic, places = np.array([sum(1 / np.arange(1, s + 1)) for s in sizes]), np.arange(1, d + 1)
    ratios = []
    for i, j in pairs:
        e, left = residuals(x[:, j], x[:, [i]]), residuals(y, x[:, [i]])
        rho, df = abs(e @ left) / np.linalg.norm(e) / np.linalg.norm(left), n - rank - 2
        p = 2 * stats.t.sf(rho * np.sqrt(df / (1 - rho**2)), df)
        scaled = e / np.linalg.norm(e) * sd / y.std()
        p = max(p, saddlepoint(scaled, y / sd, rho * np.sqrt(n - rank + 1)))
        k, m = reaches(r, r[i]).sum(), reaches(c[i, allowed[i]], c[i, j]).sum()
        terms = k * m * sum(harmonic / places), k * sum(sizes / places), m * sum(harmonic)
        ratios.append(p / np.mean([1 / term for term in terms]))
    ratios = np.array(ratios)
    estimates = ratios / [(ratios <= own).sum() for own in ratios]
    return np.array([min(estimates[ratios >= own].min(), 1) for own in ratios])
