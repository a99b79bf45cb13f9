"""The partition and its error rates against brute force, on every storage path."""

import numpy as np
import pytest
from scipy import stats

from sigjeff_bio.core.search import _index
from tests import oracle
from tests.helpers import KINDS, make_data, permutations_of, positions, run


@pytest.mark.usefixtures("storage")
@pytest.mark.parametrize("window", [None, 2, 7])
@pytest.mark.parametrize("kind", KINDS)
def test_pairs_equal_brute_force(kind, window):
    for seed, n_genes in enumerate([2, 3, 8, 15, 33, 64, 65, 151]):
        x, y = make_data(kind, 9 + 3 * seed, n_genes, seed)
        found = run(x, y, n_perms=0, window=window)
        expected = {(i, j): m for i, j, m in oracle.partition(x, y, window)[0]}
        assert set(positions(found)) == set(expected), seed
        wanted = [expected[pair] for pair in positions(found)]
        np.testing.assert_allclose(found["mahalanobis"], wanted, rtol=1e-8, atol=1e-12)
        assert oracle.reaches(np.array(wanted[:-1]), np.array(wanted[1:])).all()


@pytest.mark.usefixtures("storage")
@pytest.mark.parametrize(("window", "n_genes"), [(None, 13), (None, 90), (6, 24)])
@pytest.mark.parametrize("kind", KINDS)
def test_search_aware_rates_equal_a_whole_search_per_permutation(kind, window, n_genes):
    x, y = make_data(kind, 22, n_genes, seed=n_genes)
    found = run(x, y, n_perms=70, window=window)
    labellings = permutations_of(y, 70) > 0
    pval_adj, qval = oracle.search_aware(x, labellings, found["mahalanobis"].to_numpy(), window)
    np.testing.assert_allclose(found["pval_adj"], pval_adj, rtol=1e-12)
    np.testing.assert_allclose(found["qval"], qval, rtol=1e-12)


def test_q_values_take_their_minimum_from_far_down_the_list():
    # A weak shift in every gene: the best pairs are unremarkable, but their number is not.
    rng = np.random.default_rng(6)
    y = np.arange(60) % 2
    x = rng.standard_normal((60, 120))
    for label in (0, 1):
        x[y == label] += 0.36 * label - x[y == label].mean(axis=0)
    found = run(x, y, n_perms=40).sort_values("mahalanobis", ascending=False)
    _, qval = oracle.search_aware(x, permutations_of(y, 40) > 0, found["mahalanobis"].to_numpy())
    assert found["pval_adj"].iloc[0] > 0.9
    assert found["qval"].iloc[0] <= 0.25
    np.testing.assert_allclose(found["qval"], qval)


@pytest.mark.filterwarnings("ignore:The samples' (spread|overall level)")
@pytest.mark.parametrize("kind", ["noise", "factor", "sparse"])
def test_pruning_changes_nothing_at_a_size_where_it_matters(kind, monkeypatch):
    x, y = make_data(kind, 30, 700, seed=3)
    pruned = run(x, y, n_perms=64)
    monkeypatch.setattr(_index, "MOST_ROW_BYTES", 0)
    assert run(x, y, n_perms=64).equals(pruned)
    whole = [run(x, labels, n_perms=0)["mahalanobis"] for labels in permutations_of(y, 64) > 0]
    pval_adj, qval = oracle.rates(np.array(whole), pruned["mahalanobis"].to_numpy())
    np.testing.assert_allclose(pruned[["pval_adj", "qval"]].T, [pval_adj, qval])


@pytest.mark.parametrize("pvalue", ["empirical", "gaussian", "robust"])
@pytest.mark.parametrize(("kind", "n_perms"), [("signal", 101), ("noise", 60), ("duplicates", 50)])
def test_nominal_values_equal_a_naive_loop(kind, n_perms, pvalue):
    x, y = make_data(kind, 14, 30)
    found = run(x, y, n_perms=n_perms, pvalue=pvalue, calibrate=False)
    m, where = found["mahalanobis"].to_numpy(), tuple(np.transpose(positions(found)))
    labellings = permutations_of(y, n_perms) > 0
    null = np.array([oracle.mahalanobis_matrix(x, labels)[0][where] for labels in labellings])
    z = (m - null.mean(axis=0)) / null.std(axis=0, ddof=1)
    if pvalue == "robust":
        z = (m - np.median(null, axis=0)) / (1.4826 * stats.median_abs_deviation(null))
    p = (null > m * (1 + oracle.TIE)).mean(axis=0) if pvalue == "empirical" else stats.norm.sf(z)
    np.testing.assert_allclose(found["zscore"], z, rtol=1e-8)
    np.testing.assert_allclose(found["pval_nominal"], p, rtol=1e-6)
    np.testing.assert_allclose(found.filter(like="fdr").T, oracle.appendix_fdr(m, null))
    order = np.lexsort((-m.round(9), p if pvalue == "empirical" else -z.round(7)))
    assert order.tolist() == list(range(len(m)))


def test_the_oracle_counts_the_papers_toy_example():
    assert oracle.partition(*make_data("signal", 20, 10), window=4)[1] == 21


def test_a_window_over_all_genes_is_the_exact_search():
    x, y = make_data("factor")
    assert run(x, y, n_perms=40, window=x.shape[1]).equals(run(x, y, n_perms=40))


def test_pairs_with_no_effect_at_all_are_still_disjoint():
    half = np.random.default_rng(0).standard_normal((6, 9))
    found = run(np.vstack([half, half]), np.repeat([0, 1], 6), n_perms=40)
    assert positions(found) == [(0, 1), (2, 3), (4, 5), (6, 7)]
    assert (found["pval_adj"] == 1).all()
    assert not found.isna().any(axis=None)


@pytest.mark.usefixtures("storage")
@pytest.mark.parametrize("n_pairs", [1, 4, 25])
@pytest.mark.parametrize("kind", ["noise", "signal", "factor", "discrete"])
def test_top_pairs_keep_their_values(kind, n_pairs):
    x, y = make_data(kind, 30, 120)
    whole, top = run(x, y, n_perms=200), run(x, y, n_perms=200, n_pairs=n_pairs)
    strongest = run(x, y, n_perms=0)["gene_1"].head(n_pairs)
    same = whole[whole["gene_1"].isin(strongest)].reset_index(drop=True)
    columns = whole.columns.drop(["rank", "fdr_nominal", "fdr_nominal_90"])
    assert top[columns].equals(same[columns])
    assert top["fdr_nominal"].isna().all()


@pytest.mark.usefixtures("storage")
def test_the_thread_count_changes_no_bit():
    x, y = make_data("factor", 30, 200)
    one = run(x, y, n_perms=300, n_jobs=1)
    assert run(x, y, n_perms=300, n_jobs=5).equals(one)
    assert not run(x, y, n_perms=300, rng=1).equals(one)


def hard_data(kind, n_samples, n_genes, seed):
    """Data on which the bounds are loose, or the bytes coarse."""
    rng = np.random.default_rng(seed)
    x, y = make_data("signal", n_samples, n_genes, seed)
    if kind == "one factor":
        x += np.outer(rng.standard_normal(n_samples) + y, rng.lognormal(1, 1, n_genes))
    if kind == "tight clusters":
        x = x[:, rng.integers(5, size=n_genes)] + x * 10 ** rng.uniform(-3, 0, n_genes)
    if kind == "spikes":
        x = np.exp(2 * x)
    if kind == "nearly perfect":
        x[:, :9] += y[:, None] * 10 ** rng.uniform(1, 3, 9)
    return x, y


@pytest.mark.usefixtures("storage")
@pytest.mark.filterwarnings("ignore:.*(log-transformed|overall level|spread goes with)")
@pytest.mark.parametrize("n_samples", [7, 40, 131])
@pytest.mark.parametrize("kind", ["one factor", "tight clusters", "spikes", "nearly perfect"])
def test_no_bound_loses_a_pair_on_hard_data(kind, n_samples):
    x, y = hard_data(kind, n_samples, 601, seed=n_samples)
    expected = oracle.partition_without_ties(x, y)
    for options in ({"n_perms": 0}, {"n_perms": 20}):  # only the second keeps whole rows
        found = run(x, y, **options)
        assert set(positions(found)) == set(expected)
        wanted = [expected[pair] for pair in positions(found)]
        np.testing.assert_allclose(found["mahalanobis"], wanted, rtol=1e-4)
