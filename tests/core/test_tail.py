"""The rule by which q-values far down the list take fewer permutations."""

import numpy as np
import pytest

import sigjeff_bio as sj
from sigjeff_bio.core.permutations import _calibration, _tally
from tests import oracle
from tests.helpers import make_adata, make_data, permutations_of, run

N_PERMS = 200


@pytest.fixture
def short_head(monkeypatch):
    """So that small data have a tail: 400 pairs are enough, and 12 count from each permutation."""
    monkeypatch.setattr(_tally, "_HEAD_COUNT", 2)
    monkeypatch.setattr(_tally, "_USUAL_PERMUTATIONS", N_PERMS)


def q_by_the_rule(null, observed, enough, most_from_one):
    """Each cut-off on its own, from whole searches. Returns the q-values and their permutations."""
    estimates, used = [], []
    for k, m in enumerate(observed, start=1):
        counts = oracle.reaches(null, m).sum(axis=1)
        for n in (batch.stop for batch in _calibration._growing(len(null), *_calibration._BATCHES)):
            excess = np.minimum(counts[:n] / k, 1) / 0.25 - 1
            futile = np.prod(1 + 0.9 * excess) + np.prod(1 + 0.3 * excess) >= 2 * 12_000
            if futile or np.minimum(counts[:n], most_from_one).sum() >= enough:
                break
        estimates.append((1 + counts[:n].mean() * len(null)) / (len(null) + 1) / k)
        used.append(n)
    lowest = [k + np.argmin(estimates[k:]) for k in range(len(observed))]
    qval = np.array(estimates)[lowest]
    return np.where(qval > 0.25, 1, qval), np.array(used)[lowest][qval <= 0.25]


@pytest.mark.usefixtures("short_head")
@pytest.mark.parametrize("kind", ["signal", "factor"])
def test_the_tail_follows_its_rule_and_the_option_restores_all_permutations(kind, tmp_path):
    x, y = make_data(kind, 40, 200, seed=1)
    whole = [oracle.partition_without_ties(x, labels) for labels in permutations_of(y, N_PERMS) > 0]
    null = np.array([list(pairs.values()) for pairs in whole])
    adata = sj.tl.sigjeff(make_adata(x, y), "label", n_perms=N_PERMS, copy=True)
    found = sj.get.pairs(adata).sort_values("mahalanobis", ascending=False)
    m, params = found["mahalanobis"].to_numpy(), adata.uns["sigjeff"]["params"]

    qval, used = q_by_the_rule(null, m, params["tail_enough_pairs"], params["tail_most_from_one"])
    np.testing.assert_allclose(found["qval"], qval, rtol=1e-12)
    assert params["tail_n_pairs"] == (used < N_PERMS).sum() > 0
    assert params["tail_fewest_perms"] == used.min()
    sj.report.write(adata, tmp_path / "report.html")
    assert f"but at least {used.min()}." in (tmp_path / "report.html").read_text()

    full = run(x, y, n_perms=N_PERMS, full_tail=True).loc[found.index]
    np.testing.assert_allclose(full[["pval_adj", "qval"]].T, oracle.rates(null, m), rtol=1e-12)
    assert full.drop(columns="qval").equals(found.drop(columns="qval"))
    assert full["qval"].head(10).equals(found["qval"].head(10))
    assert not full["qval"].equals(found["qval"])


@pytest.mark.usefixtures("short_head")
def test_the_tail_does_not_depend_on_threads_or_on_n_pairs():
    x, y = make_data("signal", 40, 200)
    one = run(x, y, n_perms=N_PERMS, n_jobs=1)
    assert run(x, y, n_perms=N_PERMS, n_jobs=7).equals(one)
    top = run(x, y, n_perms=N_PERMS, n_pairs=60).set_index("gene_1")["qval"]
    assert top.equals(one.set_index("gene_1")["qval"][top.index])


@pytest.mark.usefixtures("short_head")
def test_a_window_uses_all_permutations():
    x, y = make_data("signal", 40, 200)
    options = {"n_perms": N_PERMS, "window": 20}
    assert run(x, y, **options).equals(run(x, y, full_tail=True, **options))


@pytest.mark.usefixtures("short_head")
@pytest.mark.filterwarnings("ignore:The samples' overall level")
def test_the_tail_of_listed_labellings_is_a_fair_sample_that_no_seed_changes():
    x, y = make_data("noise", 12, 200)[0], np.arange(12) // 6
    x[:, :120] += 3 * y[:, None]
    found, full = run(x, y), run(x, y, full_tail=True)
    assert found.equals(run(x, y, rng=1))
    assert not found.equals(full)
    reported = full["qval"] < 0.2
    np.testing.assert_allclose(found["qval"][reported], full["qval"][reported], rtol=0.3)
