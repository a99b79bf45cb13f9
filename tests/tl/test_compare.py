import numpy as np
import pandas as pd
import pytest
from scipy import stats

import sigjeff_bio as sj
from r_bridge import _models
from sigjeff_bio._evaluation._lda import fit_lda
from sigjeff_bio.core import stratified_folds
from tests.helpers import make_adata, make_data, rscript

pytestmark = pytest.mark.r

PLAIN_FOLDS = """
x <- as.matrix(read.csv("x.csv")); y <- scan("y.txt"); fold <- scan("folds.txt")
chosen <- read.csv("chosen.csv"); guess <- matrix(NA, length(y), 4)
for (k in unique(fold)) {
  out <- fold == k; genes <- chosen[[k]]; labels <- factor(y[!out])
  for (j in 1:2) {
    fit <- e1071::svm(x[!out, genes], labels, kernel = c("radial", "linear")[j])
    guess[out, j] <- predict(fit, x[out, genes]) == "1"
  }
  guess[out, 3] <- predict(MASS::lda(x[!out, genes], labels), x[out, genes])$class == "1"
  coded <- ifelse(y[!out] == 1, sum(!out) / sum(y[!out]), -sum(!out) / sum(1 - y[!out]))
  path <- glmnet::glmnet(x[!out, ], coded, nlambda = 300, lambda.min.ratio = 1e-3)
  guess[out, 4] <- predict(path, x[out, ])[, which(path$df > 5)[1] - 1] > 0
}
write.table(guess * 1, "guess.txt", row.names = FALSE, col.names = FALSE)
"""


def compared(x, y, obs=None, **options):
    adata = make_adata(x, y, **obs or {})
    sj.tl.compare(adata, "label", **{"n_folds": 4, "n_repeats": 1, "n_perms": 50, **options})
    return sj.get.comparison(adata), adata.uns["compare"]["folds"]


@pytest.mark.parametrize("settings", [{}, {"window": 6, "pvalue": "robust"}])
def test_equals_plain_rscript_on_the_same_folds(tmp_path, settings):
    x, y = make_data("noise", 60, 40)
    x[:, :6] += 0.7 * y[:, None]
    table, folds = compared(x, y, methods=["sigjeff", "lasso"], sizes=[5], **settings)
    linear = compared(
        x, y, methods="sigjeff", classifiers="svm", kernel="linear", sizes=[5], **settings
    )
    fold, chosen, adata = folds["repeat_1"].to_numpy(), {}, make_adata(x, y)
    for k in range(1, 5):
        training = sj.tl.sigjeff(adata[fold != k], "label", n_perms=50, copy=True, **settings)
        chosen[k] = sj.get.genes(training, 5).index
    adata.to_df().to_csv(tmp_path / "x.csv", index=False)
    pd.DataFrame(chosen).to_csv(tmp_path / "chosen.csv", index=False)
    np.savetxt(tmp_path / "y.txt", y)
    np.savetxt(tmp_path / "folds.txt", fold)
    rscript(PLAIN_FOLDS, folder=tmp_path)
    guess = np.loadtxt(tmp_path / "guess.txt")

    for k, names in chosen.items():
        values, out = adata[:, names].X.toarray(), fold == k
        assert _models.svm_predict(values[~out], y[~out], values[out]).tolist() == [*guess[out, 0]]
    wrong = guess != y[:, None]
    assert table["classifier"].tolist() == ["svm", "lda", "lasso"]
    np.testing.assert_allclose(table["error"], wrong.mean(axis=0)[[0, 2, 3]])
    assert linear[0]["error"].item() == pytest.approx(wrong[:, 1].mean())
    svm = table.iloc[0]
    assert svm["balanced_error"] == pytest.approx(
        (wrong[y == 0, 0].mean() + wrong[y == 1, 0].mean()) / 2
    )
    interval = stats.binomtest(wrong[:, 0].sum(), 60).proportion_ci(method="wilson")
    assert [svm["error_low"], svm["error_high"]] == pytest.approx(interval)
    assert svm["majority_error"] == pytest.approx(27 / 60)


def test_lda_equals_mass_with_more_genes_than_samples(tmp_path):
    x, y = make_data("factor", 20, 35)
    np.savetxt(tmp_path / "data.txt", np.column_stack([y, x]))
    code = """d <- as.matrix(read.table("data.txt")); fit <- MASS::lda(d[, -1], d[, 1])
    cat(predict(fit, d[, -1] * 0.3)$posterior[, 2])"""
    weights, intercept = fit_lda(x, y)
    expected = np.array(rscript(code, folder=tmp_path).split(), dtype=float)
    np.testing.assert_allclose(
        stats.logistic.cdf(0.3 * x @ weights + intercept), expected, rtol=1e-5
    )


def test_on_noise_only_nested_is_honest():
    options = {"protocol": ["nested", "select_once"], "methods": ["sigjeff", "sam", "lasso"]}
    tables = [
        compared(*make_data("noise", 40, 1000, s), sizes=[20], **options)[0] for s in range(4)
    ]
    error = pd.concat(tables).groupby(["optimistic", "protocol", "method"])["error"].mean()
    assert error[False, "nested"].between(0.38, 0.62).all()
    assert (error[True, "select_once"] < 0.15).all()


def test_tuning_finds_what_the_defaults_miss():
    x = np.random.default_rng(0).uniform(0, 4, (160, 2))
    chessboard = x.astype(int).sum(axis=1) % 2
    options = {"methods": "sam", "classifiers": "svm"}
    plain, tuned = (
        compared(x, chessboard, tune=t, **options)[0]["error"].item() for t in (False, True)
    )
    assert tuned < plain - 0.1


@pytest.mark.parametrize("protocol", ["nested", "select_once"])
def test_genes_that_are_constant_in_a_fold(protocol):
    x, y = make_data("signal", 24, 6)
    x[:, 4:] = np.eye(24)[:, :2]
    table, _ = compared(
        x * 1000.5, y, methods=["sigjeff", "sam", "lasso"], sizes=[6], protocol=protocol
    )
    assert table["error"].max() < 0.25
    assert table["genes_used"].iloc[0] == (5.5 if protocol == "nested" else 6)


@pytest.mark.parametrize("seed", range(5))
def test_folds_are_stratified(seed):
    y = np.random.default_rng(seed).random(47) < 0.3
    counts = pd.crosstab(stratified_folds(y, 10, np.random.default_rng(seed)), y)
    assert np.ptp(counts, axis=0).max() <= 1
    assert np.ptp(counts.sum(axis=1)) <= 1


def test_a_patient_stays_in_one_fold():
    patients, (x, y) = np.arange(60) // 3, make_data("noise", 20, 300)
    repeated = x[patients] + 0.05 * np.random.default_rng(1).standard_normal((60, 300))
    options = {"obs": {"patient": patients}, "sizes": [20], "methods": "sam", "n_repeats": 3}
    with pytest.warns(sj.SigJEffWarning, match="20 groups by 'patient'"):
        leaky, _ = compared(repeated, y[patients], **options)
    honest, folds = compared(repeated, y[patients], fold_by="patient", **options)
    options["obs"]["plate"] = np.arange(60) % 10
    with pytest.warns(sj.SigJEffWarning, match="20 groups by 'patient'"):
        compared(repeated, y[patients], fold_by="plate", **options)
    assert (folds.filter(like="repeat").groupby(patients).nunique() == 1).all(axis=None)
    assert leaky["error"].max() < 0.15 < 0.3 < honest["error"].min()


def test_block_says_who_honours_it_and_keeps_pairs_together():
    with pytest.warns(sj.SigJEffWarning, match="Only SigJEff's ranking adjusts"):
        _, folds = compared(make_data()[0], [0, 1] * 12, {"pair": np.arange(24) // 2}, block="pair")
    assert folds["repeat_1"][::2].tolist() == folds["repeat_1"][1::2].tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_folds": 12}, "Set n_folds=11 or lower"),
        ({"sizes": [22]}, "only 21 are usable"),
        ({"methods": ["laso"]}, "Did you mean 'lasso'"),
        ({"kernel": "radial'); q('no"}, "kernel cannot be"),
    ],
)
def test_errors(options, message):
    with pytest.raises(sj.InputError, match=message):
        compared(*make_data(), **options)


def test_the_workflow_is_its_four_steps_or_nothing():
    adata = make_adata(*make_data())
    with pytest.raises(sj.InputError, match="n_folds"):
        sj.tl.workflow(adata, "label", n_folds=20)
    assert not adata.uns
    assert adata.var.columns.empty
    whole = sj.tl.workflow(adata, "label", min_sd=1, window=4, n_repeats=1, copy=True)
    sj.pp.prescreen(adata, 1)
    sj.tl.sigjeff(adata, "label", window=4)
    sj.tl.sam(adata, "label")
    sj.tl.compare(adata, "label", window=4, n_repeats=1)
    assert whole.var.equals(adata.var)
    assert sj.get.comparison(whole).equals(sj.get.comparison(adata))


@pytest.mark.parametrize("option", [{"kernel": "linear"}, {"tune": True}, {"pvalue": "robust"}])
def test_an_option_without_effect_gets_a_warning(option):
    plain = {"methods": "sigjeff", "classifiers": "lda", "n_repeats": 1, "n_perms": 0}
    with pytest.warns(sj.SigJEffWarning, match=f"Leave out {next(iter(option))}: it has no effect"):
        sj.tl.compare(make_adata(*make_data()), "label", **plain, **option)
