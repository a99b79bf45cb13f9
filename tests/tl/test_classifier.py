import json
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, sparse, special, stats
from sklearn import metrics

import sigjeff_bio as sj
from benchmarks.studies import OVARIAN
from sigjeff_bio.core import stratified_folds
from sigjeff_bio.datasets._files import fetch
from tests.helpers import ROOT, make_adata, make_cohorts, make_study


def predicted(new, found, **options):
    obs = sj.tl.predict(new, found=found, copy=True, **options).obs
    return obs.filter(like="sigjeff_").rename(columns=lambda name: name.removeprefix("sigjeff_"))


def shifted_cohorts(n_genes=80):
    """Genes at many levels, of which the first ten differ between the classes."""
    rng = np.random.default_rng(3)
    y = (np.arange(180) % 3 == 0).astype(int)
    x = rng.uniform(4, 12, n_genes) + rng.standard_normal((180, n_genes))
    x[:, :10] += 1.5 * y[:, None] * rng.choice([-1, 1], 10)
    both = make_adata(x, y)
    found, new = both[:60].copy(), both[60:].copy()
    sj.tl.sigjeff(found, "label", n_perms=0)
    return found, new


@pytest.fixture(scope="module")
def study():
    found, new = shifted_cohorts()
    return found, new, sj.tl.classifier(found)


def test_the_scores_are_those_of_the_search(study, tmp_path):
    found, new, model = study
    model.save(tmp_path / "model.json")
    table = predicted(new, model)
    np.testing.assert_allclose(table["score"], predicted(new, found)["score"])
    pd.testing.assert_frame_equal(predicted(new, tmp_path / "model.json"), table, check_exact=True)
    weights = model.weights.set_index("gene")["weight"]
    by_hand = new[:, weights.index[:-1]].X @ weights[:-1] + weights["(intercept)"]
    np.testing.assert_allclose(table["score"], by_hand)
    assert (table["label"] == "1").equals(table["probability"] > 0.5)


@pytest.mark.filterwarnings("ignore:.* unlike any")
def test_the_slope_and_the_error_are_those_of_folds_done_by_hand():
    (found, _), (new, _), _ = make_cohorts("plain", n_samples=100)
    y, model = found.obs["label"].to_numpy(), sj.tl.classifier(found, 3, rng=4)
    folds, evidence = stratified_folds(y * 1.0, 10, np.random.default_rng(4)), np.empty(100)
    for held in (folds == k for k in range(10)):
        sj.tl.sigjeff(training := found[~held].copy(), "label", n_perms=0)
        scores = predicted(found[held], training, n_pairs=3)["score"]
        evidence[held] = np.arcsinh(scores - special.logit(y[~held].mean()))
    prior = special.logit(y.mean())
    targets = np.where(y, (y.sum() + 1) / (y.sum() + 2), 1 / ((1 - y).sum() + 2))

    def loss(slope):
        return (np.logaddexp(0, odds := slope * evidence + prior) - targets * odds).sum()

    slope = optimize.minimize_scalar(loss, bounds=(0, 1), options={"xatol": 1e-10}).x
    calls = slope * evidence + prior > 0
    assert model.performance == pytest.approx(
        {
            "error": 1 - metrics.accuracy_score(y, calls),
            "balanced_error": 1 - metrics.balanced_accuracy_score(y, calls),
            "auc": metrics.roc_auc_score(y, evidence),
            "log_loss": metrics.log_loss(y, special.expit(slope * evidence + prior)),
        }
    )
    for prevalence, offset in ((None, prior), (0.02, special.logit(0.02))):
        table = predicted(new, model, prevalence=prevalence).query("not unusual")
        expected = special.expit(slope * np.arcsinh(table["score"] - prior) + offset)
        np.testing.assert_allclose(table["probability"], expected, rtol=1e-5)


def test_noise_gives_no_sure_calls():
    rng = np.random.default_rng(0)
    both = make_adata(rng.standard_normal((200, 300)), np.arange(200) % 2)
    sj.tl.sigjeff(found := both[:60].copy(), "label", n_perms=0)
    table = predicted(both[60:], sj.tl.classifier(found))
    assert table["score"].abs().median() > 2
    assert table["probability"].between(0.25, 0.75).all()


@pytest.mark.parametrize("align", [None, "ranks"])
def test_the_file_gives_no_sample_away(align, tmp_path):
    adata, options, _ = make_study("both", 60)
    adata.obs_names = [f"patient-{k}" for k in range(60)]
    adata.obs["batch"] = [f"family-{k}" for k in adata.obs["batch"]]
    adata.obs.loc[adata.obs_names[:2], "sex"] = "rare-level"
    sj.tl.sigjeff(adata, "label", n_perms=0, **options)
    sj.tl.classifier(adata, align=align).save(path := tmp_path / "model.json")
    numbers, text = [], path.read_text()
    json.loads(text, parse_float=lambda number: numbers.append(float(number)))
    assert len(numbers) > 100
    assert not np.isin(numbers, np.append(adata.X, adata.obs["age"])).any()
    assert not any(word in text for word in ("patient-", "family-", "rare-level"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "is damaged, or is no classifier"),
        (lambda text: "", "is damaged"),
        (lambda text: "[1, 2]", "is not a classifier"),
        (
            lambda text: text.replace('"n_pairs": 10', '"n_pairs": 11'),
            "does not match its checksum",
        ),
        (lambda text: text.replace('"format_version": 1', '"format_version": 2'), "Upgrade"),
    ],
)
def test_a_bad_file(study, tmp_path, change, message):
    study[2].save(path := tmp_path / "model.json")
    path.write_text(change(path.read_text()))
    with pytest.raises(sj.InputError, match=message):
        sj.tl.predict(new := study[1].copy(), found=path)
    assert list(new.obs) == ["label"]
    with pytest.raises(sj.InputError, match="overwrite=True"):
        study[2].save(path)


def test_a_file_may_be_indented(study, tmp_path):
    study[2].save(path := tmp_path / "model.json")
    path.write_text(
        json.dumps(json.loads(path.read_text()), indent=2, sort_keys=True), newline="\r\n"
    )
    assert predicted(study[1], path).equals(predicted(study[1], study[2]))


def test_a_model_in_format_1_scores_as_it_did():
    expected = pd.read_csv(ROOT / "tests/expected/model_1_predictions.csv")
    new = make_adata(
        expected.filter(regex=r"^g\d").to_numpy(),
        [0] * len(expected),
        **expected[["age", "sex"]].to_dict("list"),
    )
    table = predicted(new, ROOT / "tests/expected/model_1.json")
    np.testing.assert_allclose(table[["score", "probability"]], expected[["score", "probability"]])


def test_spares_stand_in_for_absent_genes(study):
    found, new, model = study
    pairs = sj.get.pairs(found, 12)
    expected = predicted(new, found, pairs=pairs.drop([0, 3]))["score"]
    lost = new.var_names.isin([pairs["gene_1"][0], pairs["gene_2"][3]])
    with pytest.warns(sj.SigJEffWarning, match="2 of the 10 pairs cannot be used. Used 2 spare"):
        np.testing.assert_allclose(predicted(new[:, ~lost], model)["score"], expected)
    (gappy := new.copy()).X[0, lost] = np.nan
    with pytest.warns(sj.SigJEffWarning, match="1 sample had missing values"):
        scores = predicted(gappy, model)["score"]
    np.testing.assert_allclose(scores, [expected.iloc[0], *predicted(new, model)["score"][1:]])


def test_a_short_result_has_spares_too(study):
    sj.tl.sigjeff(short := study[0].copy(), "label", n_perms=0, n_pairs=3)
    assert sj.tl.classifier(short).weights.equals(study[2].weights)


def test_ranks_are_the_discoverys_mean_profile_and_no_scale_matters():
    found, new = shifted_cohorts()
    model, profile = sj.tl.classifier(found, align="ranks"), np.sort(found.X).mean(axis=0)
    table, by_hand = predicted(new, model), [found.copy(), new.copy()]
    for one in by_hand:
        one.X = profile[stats.rankdata(one.X, axis=1).astype(int) - 1]
    sj.tl.sigjeff(by_hand[0], "label", n_perms=0)
    expected = predicted(by_hand[1], by_hand[0], pairs=sj.get.pairs(found, 10))["score"]
    np.testing.assert_allclose(table["score"], expected)
    own_factors = np.random.default_rng(0).uniform(1, 9, (new.n_obs, 1))
    for values in (1.3 * new.X + 2, sparse.csr_matrix(2**new.X), new.X**3 * own_factors):
        (distorted := new.copy()).X = values
        assert predicted(distorted, model).equals(table)
        assert pd.concat([predicted(distorted[k, ::-1], model) for k in range(3)]).equals(table[:3])
    with (
        pytest.raises(sj.InputError, match="ranks each value among 80 genes"),
        warnings.catch_warnings(action="ignore"),
    ):
        predicted(new[:, sj.get.genes(found, 6).index], model)


def test_the_search_keeps_to_shared_genes(study):
    found, new = study[0].copy(), study[1][:, ::2].copy()
    new.var_names = new.var_names.str.upper()
    with pytest.warns(sj.SigJEffWarning, match=r"sj.pp.shared_genes\(adata, new\)"):
        sj.tl.validate(new, "label", found=found)
    with pytest.warns(sj.SigJEffWarning, match="genes=new.var_names"):
        predicted(new, study[2])
    model = sj.tl.classifier(found, genes=new.var_names)
    sj.tl.sigjeff(subset := found[:, ::2].copy(), "label", n_perms=0)
    np.testing.assert_allclose(predicted(new, model)["score"], predicted(new, subset)["score"])
    assert model.performance == pytest.approx(sj.tl.classifier(subset).performance)
    sj.pp.shared_genes(found, new)
    sj.tl.sigjeff(found, "label", n_perms=0)
    pd.testing.assert_frame_equal(sj.get.pairs(found), sj.get.pairs(subset))
    with pytest.raises(sj.InputError, match="no two genes in common"):
        sj.pp.shared_genes(found, ["a", "b"])


@pytest.mark.filterwarnings("ignore:.*names are not unique")
def test_repeated_names_are_not_mixed_up(study):
    found, new = study[0].copy(), study[1].copy()
    with warnings.catch_warnings(action="ignore"):
        found.var_names = new.var_names = [f"n{k % 70}" for k in range(80)]
        sj.tl.sigjeff(found, "label", n_perms=0)
        model = sj.tl.classifier(found)
        np.testing.assert_allclose(
            predicted(new, model)["score"], predicted(study[1], study[2])["score"]
        )
        turned = new[:, ::-1].copy()
    with pytest.warns(sj.SigJEffWarning, match="ambiguous"):
        sj.tl.predict(turned, found=model)


def test_unlike_samples_are_flagged_one_by_one(study):
    _, new, model = study
    (new := new.copy()).X[4] = new.X[4, ::-1]
    with pytest.warns(sj.SigJEffWarning, match="1 sample is unlike .* no probability: 's64'"):
        table = predicted(new, model)
    assert table.index[table["unusual"]].tolist() == ["s64"]
    assert table["probability"].isna().equals(table["unusual"])


@pytest.mark.filterwarnings("ignore:.* unlike any")
def test_standardising_one_class_gets_a_warning(study):
    found, new, model = study
    (other := new.copy()).X = new.X / 3 + np.arange(80) / 8
    for rule in (found, model):
        for cohort in (new, other):
            predicted(cohort, rule, standardize=True)
            with pytest.warns(sj.SigJEffWarning, match="look like one class"):
                predicted(cohort[cohort.obs["label"] == 0], rule, standardize=True)


def test_recalibration_undoes_another_platform(study, tmp_path):
    _, new, model = study
    (other := new.copy()).X = new.X / 3 + np.random.default_rng(0).normal(size=80)
    other.obs["known"] = np.where(new.obs["label"], "ill", "well")
    other.obs.loc[other.obs_names[24:], "known"] = None
    fitted = sj.tl.recalibrate(other, "known", found=model, group="ill")
    fitted.save(tmp_path / "ours.json")
    table = predicted(other[24:], tmp_path / "ours.json")
    assert (table["label"].astype(int) == new.obs["label"][24:]).mean() > 0.9
    known = predicted(other[:24], fitted)["score"].groupby(other.obs["known"][:24]).mean()
    assert known.mean() == pytest.approx(special.logit(1 / 3))  # midway, but for the prior
    with pytest.raises(sj.InputError, match="wrong way round"):
        sj.tl.recalibrate(other, "known", found=model, group="well")
    with pytest.raises(sj.InputError, match="at least 3 of each class"):
        sj.tl.recalibrate(other[:6], "known", found=model, group="ill")


@pytest.mark.filterwarnings("ignore:.* unlike any")
def test_new_samples_are_adjusted_as_a_linear_model_would():
    (found, terms), (new, new_terms), _ = make_cohorts("covariates")
    model = sj.tl.classifier(found, 3)
    slopes = np.linalg.lstsq(np.c_[found.obs["label"], terms], found.X, None)[0][1:]
    (by_hand := new.copy()).X = new.X - (new_terms - terms.mean(axis=0)) @ slopes
    del by_hand.obs["age"], by_hand.obs["sex"]
    with pytest.warns(
        sj.SigJEffWarning, match="adjusts for 'age', 'sex', which the new samples lack"
    ):
        expected = predicted(by_hand, model)["score"]
    np.testing.assert_allclose(predicted(new, model)["score"], expected)
    new.obs.loc["s0", "sex"] = "x"
    with pytest.warns(sj.SigJEffWarning, match="no value of 'sex' that it knows"):
        np.testing.assert_allclose(predicted(new, model)["score"][1:], expected[1:])


@pytest.mark.filterwarnings("ignore:.* unlike any")
def test_a_model_prepares_raw_counts(tmp_path):
    found, new = sj.datasets.pickrell(), sj.datasets.montgomery()
    sj.pp.normalize_counts(found, min_count=200)
    sj.tl.sigjeff(found, "gender", n_perms=0)
    sj.tl.classifier(found).save(path := tmp_path / "model.json")
    prepared, counts = sj.pp.prepare_like(new, path, copy=True), new.X.copy()
    sj.tl.predict(new, found=path)
    assert (counts != new.X).sum() == 0
    np.testing.assert_array_equal(new.obs["sigjeff_score"], predicted(prepared, path)["score"])
    assert sj.get.performance(new)["accuracy"].item() > 0.95
    with pytest.raises(sj.InputError, match="raw counts"):
        predicted(new, path, prepare=False)


def test_the_performance_and_its_curves(study):
    found, new, model = study
    (new := new.copy()).obs["truth"] = np.where(new.obs["label"] ^ (np.arange(120) < 9), "b", "a")
    sj.tl.predict(new, found=model)
    y, obs = new.obs["truth"] == "b", new.obs
    row, calls = sj.get.performance(new, "truth", group="b").iloc[0], obs["sigjeff_label"] == "1"
    assert row[["accuracy", "balanced_accuracy", "auc", "log_loss"]].tolist() == pytest.approx(
        [
            metrics.accuracy_score(y, calls),
            metrics.balanced_accuracy_score(y, calls),
            metrics.roc_auc_score(y, obs["sigjeff_score"]),
            metrics.log_loss(y, obs["sigjeff_probability"]),
        ]
    )
    assert row["auc_low"] < row["auc"] < row["auc_high"] < 1
    roc, bins = sj.pl.performance(new, "truth", group="b", show=False)
    expected = metrics.roc_curve(y, obs["sigjeff_score"], drop_intermediate=False)[:2]
    np.testing.assert_allclose(roc.lines[1].get_data(), expected)
    assert sum(int(text.get_text()) for text in bins.texts) == 120
    sj.tl.predict(new, found=found)
    assert "sigjeff_probability" not in new.obs


def test_a_trait_and_a_small_study_have_no_probabilities(study):
    (found, _), (new, _), _ = make_cohorts("trait")
    model = sj.tl.classifier(found, 3)
    with warnings.catch_warnings(action="ignore"):
        sj.tl.predict(new, found=model)
    r = np.corrcoef(new.obs["sigjeff_score"], new.obs["label"])[0, 1]
    assert sj.get.performance(new)["r"].item() == pytest.approx(r)
    assert model.performance["r"] == pytest.approx(r, abs=0.15)
    sj.tl.sigjeff(small := study[0][:15].copy(), "label", n_perms=0)
    with pytest.warns(sj.SigJEffWarning, match="no known error"):
        assert sj.tl.classifier(small).performance == {}
    with pytest.raises(sj.InputError, match="prevalence is for probabilities"):
        sj.tl.predict(new, found=model, prevalence=0.1)


@pytest.mark.r
@pytest.mark.studies
def test_from_one_ovarian_platform_to_another():
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        found, new = map(sj.read, fetch(OVARIAN))
        sj.pp.shared_genes(found, new)
        sj.tl.sigjeff(found, "sample_type", n_perms=0, n_pairs=30)
        model, kinds = sj.tl.classifier(found), new.obs["sample_type"]
        assert predicted(new, model)["probability"].isna().all()
        predicted(new[kinds == "healthy"], model, standardize=True)
        is_known = kinds.groupby(kinds, observed=True).cumcount() < 5
        fitted = sj.tl.recalibrate(new[is_known], "sample_type", found=model)
        others = sj.tl.predict(new[~is_known], found=fitted, copy=True)
    assert any("look like one class" in str(warning.message) for warning in said)
    assert sj.get.performance(others)["balanced_accuracy"].item() > 0.8
