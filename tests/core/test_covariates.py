"""Covariates, several blocks, and classes of unequal spread."""

import warnings

import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests import oracle
from tests.helpers import blocks_of, make_adata, make_study, permutations_of, positions, run


@pytest.mark.parametrize("design", ["covariates", "both"])
@pytest.mark.parametrize("numeric", [False, True])
def test_pairs_and_rates_equal_least_squares(design, numeric, storage):
    adata, options, terms = make_study(design, n_genes=10)
    sj.tl.sigjeff(adata, "label", n_perms=25, **options | {"numeric": numeric})
    found, x, y = sj.get.pairs(adata), adata.X, adata.obs["label"].to_numpy(float)
    expected = {(i, j): r2 for i, j, r2 in oracle.regression_partition(x, y, terms)}
    r2 = np.array([expected[pair] for pair in positions(found)])
    left, df = oracle.residuals(y, terms), len(y) - terms.shape[1] - 1
    statistic = r2 if numeric else df / (left @ left) * r2 / (1 - r2)
    np.testing.assert_allclose(found["r_squared" if numeric else "mahalanobis"], statistic)
    permuted = permutations_of(y, 25, blocks_of(adata, options), covariates=terms)
    np.testing.assert_allclose(*(np.sort(row) / np.ptp(row) for row in (permuted[0], left)))
    null = [[r2 for *_, r2 in oracle.regression_partition(x, row, terms)] for row in permuted]
    np.testing.assert_allclose(found[["pval_adj", "qval"]].T, oracle.rates(np.array(null), r2))


@pytest.mark.parametrize("design", ["plain", "both"])
def test_sign_flips_equal_their_definition(design, storage):
    adata, options, terms = make_study(design, n_genes=10)
    adata.X[adata.obs["label"] == 1] *= 1.6
    sj.tl.sigjeff(adata, "label", n_perms=25, unequal_variance=True, **options)
    found, x, y = sj.get.pairs(adata), adata.X, adata.obs["label"].to_numpy(float)
    model = np.column_stack([terms, y])
    squares, kept = oracle.residuals(x, model) ** 2, np.diag(oracle.residuals(np.eye(45), model))
    variances = (squares / squares.sum(axis=0)).sum(axis=1) / kept
    a = oracle.residuals(oracle.residuals(np.diag(variances), terms).T, terms)

    def shape(labels):
        v = oracle.residuals(labels, terms)
        v /= np.linalg.norm(v)
        drag = v @ a @ a @ v / (v @ a @ v) ** 2
        return np.trace(a) / (v @ a @ v) - drag, drag

    def odds(labels):
        return np.array([r2 / (1 - r2) for *_, r2 in oracle.regression_partition(x, labels, terms)])

    flips, null = permutations_of(y, 25, blocks_of(adata, options), 0, terms, flip_signs=True), []
    for row in flips:
        assert np.ptp(np.abs(row / oracle.residuals(y, terms))) < 1e-9
        gain, bend = shape(row)[0] / shape(y)[0], max(shape(row)[1] - shape(y)[1], 0)
        null.append(gain * odds(row) * (1 + bend * odds(row)))
    rates = found.sort_values("mahalanobis", ascending=False)[["pval_adj", "qval"]].T
    np.testing.assert_allclose(rates, oracle.rates(np.array(null), odds(y)))


def test_unequal_spread_is_noticed_and_withstood():
    rng, y, calls = np.random.default_rng(0), np.arange(60) < 15, np.zeros(3)
    for _ in range(15):
        x = rng.standard_normal((60, 300)) * np.where(y, 2, 1)[:, None]
        with pytest.warns(sj.SigJEffWarning, match="Set unequal_variance=True"):
            plain = run(x, y, n_perms=99)
        flipped = run(x, y, n_perms=99, unequal_variance=True)
        assert set(flipped["mahalanobis"]) == set(plain["mahalanobis"])
        rates = plain["pval_adj"], flipped["pval_adj"], plain["qval_gain"]
        calls += [rate.min() <= 0.05 for rate in rates]
    assert calls[0] >= 12
    assert max(calls[1:]) <= 3
    x[:, 0] += 6 * y
    assert run(x, y, n_perms=99, unequal_variance=True)["pval_adj"].min() <= 0.05


@pytest.mark.filterwarnings("ignore:'label' does not vary within")
def test_several_blocks_are_their_combinations():
    adata, *_ = make_study("plain", 90)
    adata.obs["joined"] = adata.obs["batch"].astype(str) + adata.obs["sex"]
    both, joined = (
        sj.tl.sigjeff(adata, "label", block=b, n_perms=30, copy=True)
        for b in (["batch", "sex"], "joined")
    )
    assert sj.get.pairs(both).equals(sj.get.pairs(joined))
    assert "within blocks" in sj.pl.pair(both, show=False).get_xlabel()


def test_plots_show_adjusted_values_and_notice_a_changed_covariate(tmp_path):
    adata, options, terms = make_study("both")
    sj.tl.sigjeff(adata, "label", n_perms=30, **options)
    ax = sj.pl.pair(adata[::-1].copy(), "g0", "g1", show=False)
    drawn = np.vstack([np.asarray(points.get_offsets()) for points in ax.collections[:2]])
    np.testing.assert_allclose(
        np.sort(drawn, 0), np.sort(oracle.residuals(adata.X[:, :2], terms), 0)
    )
    assert ax.get_xlabel().startswith("g0, adjusted")
    sj.report.write(adata, path := tmp_path / "report.html")
    assert "within blocks of batch, adjusted for age and sex" in path.read_text()
    adata.obs["age"] = adata.obs["age"].to_numpy()[::-1]
    with pytest.warns(sj.SigJEffWarning, match="blocks or covariates are not the same"):
        sj.pl.pair(adata)


@pytest.fixture
def awkward():
    adata, *_ = make_study("plain")
    obs = adata.obs
    obs["stage"], obs["months"] = obs["label"].map({0: "I", 1: "IV"}), 12 * obs["age"] + 1e9
    obs["id"], obs["sum"], obs["same"] = obs.index, obs["age"] + 3 * obs["label"], "x"
    obs["bmi"], obs["none"] = obs["age"].where(np.arange(45) > 1), np.nan
    obs["years"] = (obs["age"] // 2).astype(int).astype(str).where(np.arange(45) > 0, "unknown")
    obs["score"] = obs["label"] + obs["age"] / 300
    return adata


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": ["age", "stage"]}, "'stage' is collinear with 'label'"),
        ({"covariates": ["age", "sum"]}, "'sum', together with 'age', is collinear"),
        ({"covariates": "id"}, "'id' takes 44 degrees of freedom"),
        ({"covariates": "none"}, "without a value in 'none'"),
        ({"covariates": ["agee"]}, "Did you mean 'age'"),
        ({"covariates": pd.Series(np.ones(45))}, "Name a column"),
        ({"block": "age"}, "set covariates='age'"),
    ],
)
def test_a_bad_design_is_refused_by_name(awkward, options, message):
    with pytest.raises(sj.InputError, match=message):
        sj.tl.sigjeff(awkward, "label", **options)
    assert not awkward.uns


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        (["age", "months"], "'months' is collinear with 'age'"),
        (["age", "same"], "'same' does not vary"),
        (["bmi"], "2 samples (no value in 'bmi')"),
        (["years"], "set 'unknown' to missing and convert"),
        (["score"], "'score' are nearly collinear"),
    ],
)
def test_a_doubtful_covariate_is_named(awkward, covariates, message):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sj.tl.sigjeff(awkward, "label", covariates=covariates, n_perms=0)
    assert message in " ".join(str(warning.message) for warning in caught)
    if len(covariates) == 2:
        alone = sj.tl.sigjeff(awkward, "label", covariates="age", n_perms=0, copy=True)
        assert sj.get.pairs(awkward).equals(sj.get.pairs(alone))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_gene_that_is_a_covariate_is_set_aside(dtype):
    study, options, _ = make_study("covariates")
    values = np.column_stack([study.X, study.obs["age"] / 7 + 1000]).astype(dtype)
    adata = make_adata(values, study.obs["label"], age=study.obs["age"], sex=study.obs["sex"])
    with pytest.warns(sj.SigJEffWarning, match="collinear with the covariates.: 'g30'"):
        sj.tl.sigjeff(adata, "label", n_perms=0, **options)


def test_the_comparison_adjusts_its_ranking_and_sam_refuses():
    adata, options, _ = make_study("covariates")
    sj.tl.sigjeff(adata, "label", n_perms=0, **options)
    settings = {"methods": "sigjeff", "classifiers": "lda", "sizes": [10], "n_perms": 0}
    protocols = ["select_once", "nested"]
    with pytest.warns(sj.SigJEffWarning, match="Only SigJEff's ranking adjusts for 'age', 'sex'"):
        sj.tl.compare(adata, "label", covariates=["age", "sex"], protocol=protocols, **settings)
    top = sj.tl.compare(adata[:, sj.get.genes(adata, 10).index], "label", **settings, copy=True)
    assert sj.get.comparison(adata)["error"][0] == sj.get.comparison(top)["error"][0]
    with pytest.raises(sj.InputError, match="SAM cannot honour covariates"):
        sj.tl.sam(adata, "label", covariates="age")
