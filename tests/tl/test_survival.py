import json

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy import special

import sigjeff_bio as sj
from sigjeff_bio._input import source_of
from sigjeff_bio.core import Lifetimes
from tests.helpers import make_patients, rscript

DESIGNS = {
    "1": {},
    "strata(site)": {"block": "site"},
    "age + stage": {"covariates": ["age", "stage"]},
    "age + stage + strata(site)": {"covariates": ["age", "stage"], "block": "site"},
}


def searched(adata=None, **options):
    adata = make_patients() if adata is None else adata
    sj.tl.sigjeff(adata, "months", **{"event": "died", "n_perms": 100, **options})
    return adata


def in_r(adata, expression, folder):
    """The numbers of an expression on the data frame d."""
    adata.to_df().join(adata.obs).to_csv(folder / "d.csv")
    code = 'library(survival); d <- read.csv("d.csv"); d$died <- d$died == "True"\n'
    code += "tight <- coxph.control(eps = 1e-11)\n"
    printed = rscript(f'{code}cat(sprintf("%.17g", {expression}))', folder=folder)
    return np.array(printed.split(), float)


@pytest.mark.r
@pytest.mark.parametrize("terms", DESIGNS)
def test_residuals_ratios_and_concordance_are_rs(terms, tmp_path):
    adata = searched(**DESIGNS[terms])
    assert adata.obs["months"].min() == 0
    assert adata.obs["months"][adata.obs["died"]].duplicated().sum() > 20
    pairs = sj.get.pairs(adata, 3)
    cox = "coxph(Surv(months, died) ~ {}, d, control = tight)".format
    parts = [f"residuals({cox(terms)})"]
    for first, second in pairs[["gene_1", "gene_2"]].to_numpy():
        both, alone = (cox(f"{genes} + {terms}") for genes in (f"{first} + {second}", first))
        parts += [f"t(summary({both})$conf.int[1:2, -2])"]
        parts += [f"{one}$concordance[['concordance']]" for one in (both, alone)]
    expected = in_r(adata, f"c({', '.join(parts)})", tmp_path)
    residuals = source_of(adata, adata.uns["sigjeff"]["params"])[1].values
    np.testing.assert_allclose(residuals, expected[:90], atol=1e-7)
    ratios = [f"hazard_ratio_{k}{end}" for k in "12" for end in ("", "_low", "_high")]
    ours = pairs[[*ratios, "concordance", "concordance_1"]].to_numpy().ravel()
    np.testing.assert_allclose(ours, expected[90:], rtol=2e-5)

    adata.obs["residual"] = expected[:90]
    sj.tl.sigjeff(adata, "residual", numeric=True, n_perms=0, key_added="t", **DESIGNS[terms])
    np.testing.assert_allclose(
        pairs["t_1"],
        sj.get.pairs(adata, key="t").set_index("gene_1")["t_1"][pairs["gene_1"]],
        rtol=1e-6,
    )


@pytest.mark.r
def test_the_interval_of_a_tied_score_is_rs(tmp_path):
    obs = (adata := make_patients()).obs
    obs["score"] = (adata.X[:, 1] - adata.X[:, 0]).round(1)
    fit = "concordance(Surv(months, died) ~ score + strata(site), d, reverse = TRUE)"
    value, variance = in_r(adata, f"c(coef({fit}), vcov({fit}))", tmp_path)
    lifetimes = Lifetimes(
        obs["months"].to_numpy(), obs["died"].to_numpy(), pd.factorize(obs["site"])[0]
    )
    reach = 1.959964 * variance**0.5 / (value * (1 - value))
    expected = special.expit(special.logit(value) + np.array([0, -reach, reach]))
    np.testing.assert_allclose(lifetimes.interval(obs["score"].to_numpy()), expected, rtol=1e-6)


@pytest.mark.parametrize(
    "coding",
    [(0, 1), (1, 2), (0.0, 1.0), ("living", "deceased"), ("0:LIVING", "1:DECEASED"), ("No", "Yes"),
     ("Alive", "Dead"), ("norecurrence", "recurrence"), ("0:DiseaseFree", "1:Recurred/Progressed")],
)  # fmt: skip
def test_events_as_people_code_them(coding, capsys):
    adata = make_patients()
    expected = sj.get.pairs(searched(adata.copy(), n_perms=0))
    adata.obs["died"] = np.array(coding)[adata.obs["died"].astype(int)]
    pd.testing.assert_frame_equal(sj.get.pairs(searched(adata, n_perms=0)), expected)
    assert f"had the event (died = {str(coding[1]).removesuffix('.0')})" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "coding"), [("died", ("A", "B")), ("censored", (1, 0)), ("died", ("alive", "?"))]
)
def test_an_unclear_event_is_asked_for(name, coding):
    adata = make_patients()
    expected = sj.get.pairs(searched(adata.copy(), n_perms=0))
    adata.obs[name] = np.array(coding)[adata.obs["died"].astype(int)]
    with pytest.raises(sj.InputError, match=r"not clear which value .* Set group"):
        searched(adata, event=name)
    assert sj.get.pairs(searched(adata, event=name, group=coding[1], n_perms=0)).equals(expected)


@pytest.mark.parametrize(
    ("column", "values", "message"),
    [
        ("months", np.arange(90) - 1.0, "negative times, for 's0'"),
        ("months", ["NX", *"1" * 89], "is not a survival time: it holds 'NX'"),
        ("died", 0, "No sample had the event"),
        ("died", np.arange(90) < 4, "only 4 events"),
        ("died", np.arange(90) % 3, "not clear"),
    ],
)
def test_bad_input(column, values, message):
    (adata := make_patients()).obs[column] = values
    with pytest.raises(sj.InputError, match=message):
        searched(adata)
    assert not adata.uns


def test_missing_times_and_events_are_left_out():
    adata = make_patients()
    adata.obs["died"] = adata.obs["died"].astype("boolean")
    adata.obs.loc["s0", "died"] = adata.obs.loc["s1", "months"] = None
    with pytest.warns(sj.SigJEffWarning, match=r"2 samples \(no value in 'months' or 'died'"):
        searched(adata)
    assert sj.get.pairs(adata).equals(sj.get.pairs(searched(adata[2:].copy())))


def test_a_survival_time_as_a_trait_gets_a_warning():
    adata = make_patients()
    with pytest.warns(sj.SigJEffWarning, match="looks like a survival time.*'died'"):
        sj.tl.sigjeff(adata, "months", numeric=True, n_perms=0)
    del adata.obs["died"]
    sj.tl.sigjeff(adata, "months", numeric=True, n_perms=0)  # as in a time course


def test_a_fit_that_diverges_is_flagged():
    adata = make_patients(30)
    adata.obs["months"] = np.argsort(np.argsort(adata.X[:, 0] - adata.X[:, 1])) * 1.0
    with pytest.warns(sj.SigJEffWarning, match="diverges for 1 pair"):
        first, second = (row for _, row in sj.get.pairs(searched(adata), 2).iterrows())
    assert (first["diverged"], second["diverged"], first["concordance"]) == (True, False, 1)
    assert np.isnan(first["hazard_ratio_1"])
    assert second["hazard_ratio_1"] > 0


@pytest.mark.r
def test_a_level_without_events_leaves_the_genes_their_ratios(tmp_path):
    obs = (adata := make_patients()).obs
    obs["stage"] = np.where(obs["died"] | (np.arange(90) % 2 == 0), "late", "early")
    with pytest.warns(sj.SigJEffWarning, match="model of the covariates diverges"):
        first = sj.get.pairs(searched(adata, covariates="stage")).iloc[0]
    fit = f"coxph(Surv(months, died) ~ {first['gene_1']} + {first['gene_2']} + stage, d)"
    expected = in_r(adata, f"suppressWarnings(summary({fit}))$conf.int[1, -2]", tmp_path)
    np.testing.assert_allclose(first.filter(like="ratio_1").astype(float), expected, rtol=1e-4)


def test_a_difference_of_dates_is_a_time():
    (adata := make_patients()).obs["months"] *= pd.Timedelta(days=30)
    assert sj.get.pairs(searched(adata)).equals(sj.get.pairs(searched()))


def test_a_donor_has_one_survival_time():
    adata = make_patients()
    adata.obs["patient"] = adata.obs_names.str[1:].astype(int) + 100
    twice = anndata.concat([adata, adata], index_unique="-")
    pd.testing.assert_frame_equal(
        sj.get.pairs(searched(twice, unit="patient")), sj.get.pairs(searched(adata))
    )
    twice.obs.loc["s3-1", "months"] += 1
    with pytest.raises(sj.InputError, match="'103' differ in 'months' or 'died'"):
        searched(twice, unit="patient")


def brute_concordance(score, obs):
    t, died = obs["months"].to_numpy(), obs["died"].to_numpy()
    comparable = died[:, None] & ((t > t[:, None]) | ((t == t[:, None]) & ~died))
    return (np.asarray(score)[:, None] > np.asarray(score))[comparable].mean()


@pytest.mark.filterwarnings("ignore:.* unlike any")
def test_every_tool_finds_the_planted_pair(tmp_path):
    both = make_patients(300)
    found, new = searched(both[:150].copy()), both[150:].copy()
    first = sj.get.shortlist(found).iloc[0]
    assert {first["gene_1"], first["gene_2"]} == {"g0", "g1"}
    assert first["qval_gain"] < 0.001
    sj.tl.partners(found, "months", "g0", event="died", n_perms=100)
    assert sj.get.partners(found, 1)[["gene", "qval"]].to_numpy().tolist() == [
        ["g1", pytest.approx(1 / 101)]
    ]

    sj.tl.forecast(found, 1)
    sj.tl.validate(new, "months", found=found, n_pairs=3)
    row = sj.get.validation(new).iloc[0]
    score = new[:, [row["gene_1"], row["gene_2"]]].X @ row[["weight_1", "weight_2"]].to_numpy(float)
    assert row["verdict"] == "partner holds"
    assert row["concordance"] == pytest.approx(brute_concordance(score, new.obs))
    assert sj.get.forecast(found)["concordance_expected"][0] == pytest.approx(
        row["concordance"], abs=0.06
    )

    sj.tl.classifier(found, 1).save(tmp_path / "model.json")
    assert json.loads((tmp_path / "model.json").read_text())["params"]["cv_concordance"] > 0.7
    for rule, options in ((found, {"n_pairs": 1}), (tmp_path / "model.json", {})):
        sj.tl.predict(new, found=rule, **options)
        assert sj.get.performance(new)["concordance"].item() == pytest.approx(row["concordance"])

    found.write_h5ad(tmp_path / "found.h5ad")
    stored = anndata.read_h5ad(tmp_path / "found.h5ad")[::-1].copy()
    sj.report.write(stored, tmp_path / "report.html", validation=new)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in ("died = True", "in-sample hazard ratios", "survival curves", "martingale"):
        assert text in page
    assert "not drawn" not in page
    assert "log-rank" not in page


@pytest.mark.r
def test_the_curves_are_rs(tmp_path):
    adata = searched()
    gene, t = sj.get.pairs(adata).loc[0, ["gene_1", "t_1"]]
    values = np.sign(t) * adata.to_df()[gene]
    high = adata[values > values.median()]
    alone = sj.pl.survival(adata, show=False)[1]
    (curve,) = (line for line in alone.lines if line.get_label() == "higher risk")
    fit = "survfit(Surv(months, died) ~ 1, d)"
    np.testing.assert_allclose(
        curve.get_ydata()[1:], in_r(high, f"{fit}$surv", tmp_path), atol=1e-12
    )
    ticks = ", ".join(map(str, alone.get_xticks()))
    at_risk = in_r(high, f"summary({fit}, c({ticks}), extend = TRUE)$n.risk", tmp_path)
    assert [int(text.get_text()) for text in alone.texts[len(at_risk) : -1]] == at_risk.tolist()


@pytest.mark.r
def test_sam_is_samrs_survival_test(tmp_path):
    sj.tl.sam(adata := make_patients(), "months", event="died", n_perms=10)
    data = "list(x = t(d[2:25]), y = d$months, censoring.status = d$died * 1, logged2 = TRUE)"
    call = f'{{capture.output(fit <- samr::samr({data}, "Survival", nperms = 10)); fit$tt}}'
    np.testing.assert_allclose(adata.var["sam_score"], in_r(adata, call, tmp_path))
