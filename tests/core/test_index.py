"""The index against the true correlations, and a search of many clusters against brute force."""

import numpy as np
import pytest

import sigjeff_bio as sj
from sigjeff_bio.core import _analysis
from sigjeff_bio.core.search import _clusters, _index
from tests.helpers import make_adata, permutations_of, positions, run


def tight_modules(n_samples, n_genes):
    """As on unlogged arrays: a few outlying samples make many genes nearly collinear."""
    rng = np.random.default_rng(0)
    factors = rng.standard_t(1.5, (n_samples, 6))[:, rng.integers(6, size=n_genes)]
    loadings = rng.choice([-1, 1], n_genes) * rng.lognormal(-1, 1.5, n_genes)
    return rng.standard_normal((n_samples, n_genes)) + factors * loadings, np.arange(n_samples) % 2


@pytest.mark.usefixtures("storage")
@pytest.mark.filterwarnings("ignore::sigjeff_bio.SigJEffWarning")
def test_the_index_holds_every_correlation_within_its_stated_errors(monkeypatch):
    (x, y), built = tight_modules(37, 333), []

    def build(*arguments):
        built.append(_index.build_index(*arguments))
        return built[0]

    monkeypatch.setattr(_analysis, "build_index", build)
    sj.tl.sigjeff(make_adata(x, y), "label", n_perms=20)
    (index,) = built
    assert sorted(index.copies.leaders) == list(range(333))
    c = np.corrcoef(x.T[index.copies.leaders] * index.signs[:, None]) - np.eye(333)
    cluster = np.arange(333) // index.cluster_size
    low, high = (bound[:, cluster] / 127 for bound in index.ranges)
    assert (low - index.byte_error <= c).all()
    assert (c <= high + index.byte_error).all()
    np.testing.assert_allclose(
        index.largest_c - index.byte_error, np.abs(c).max(axis=1), atol=0.004
    )
    if len(index.rows):
        assert np.abs(index.rows[:, :333] / 127 - c).max() <= index.byte_error < 0.004
    if index.vectors.size:
        vectors = index.vectors / 32767
        assert np.abs(vectors @ vectors.T - np.eye(333) - c).max() <= index.dot_error < 0.001


@pytest.mark.filterwarnings("ignore::sigjeff_bio.SigJEffWarning")
def test_a_search_of_more_than_64_clusters_equals_brute_force(monkeypatch):
    x, y = tight_modules(40, 4300)
    x[:, :300] += 2 * y[:, None]
    found = run(x, y, n_perms=24)
    monkeypatch.setattr(_index, "MOST_ROW_BYTES", 0)
    assert run(x, y, n_perms=24).equals(found)
    monkeypatch.setattr(_clusters, "MOST_CLUSTERS", 23)  # of 192 genes, so panels cut through them
    assert run(x, y, n_perms=24).equals(found)

    c, best = np.corrcoef(x.T), []
    np.fill_diagonal(c, np.nan)
    for labels in [*permutations_of(y, 24), y]:
        r = (x - x.mean(axis=0)).T @ (labels - labels.mean()) / (x.std(axis=0) * labels.std() * 40)
        r2 = r[:, None] ** 2 + (r - c * r[:, None]) ** 2 / (1 - c * c)
        best.append(np.nanmax(r2))
    first, second = np.transpose(positions(found))
    own = np.empty(4300)
    own[first] = own[second] = r2[first, second]
    # A partition is the greedy one just if no two genes would both do better with each other.
    assert not (r2 > np.maximum(own[:, None], own) + 1e-9).any()
    beaten = (np.array(best[:-1])[:, None] >= r2[first, second]).sum(axis=0)
    np.testing.assert_allclose(found["pval_adj"], (beaten + 1) / 25)
