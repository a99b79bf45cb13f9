"""Donors as the unit of the tools, and the warning where they are not."""

import warnings

import anndata
import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import sparse

import sigjeff_bio as sj
from tests.helpers import make_adata, make_donors


def means_of(cells, *keys):
    table = cells.to_df().groupby([cells.obs[key] for key in keys], observed=True).mean()
    obs = cells.obs.groupby(list(keys), observed=True, as_index=False).first()
    return anndata.AnnData(table.to_numpy(), obs.set_axis(obs.index.astype(str)), cells.var[[]])


def pairs_of(adata, groupby="label", **options):
    return sj.get.pairs(sj.tl.sigjeff(adata, groupby, n_perms=200, copy=True, **options))


def assert_same(ours, theirs):
    pd.testing.assert_frame_equal(ours, theirs, rtol=1e-8)


@pytest.mark.parametrize("options", [{}, {"covariates": "age"}, {"block": "site"}])
def test_a_unit_is_its_mean(options, tmp_path):
    cells = make_donors(12)
    expected = pairs_of(means_of(cells, "donor"), **options)
    assert_same(pairs_of(cells, unit="donor", **options), expected)
    for store in (sparse.csr_matrix, sparse.csc_matrix):
        (stored := cells.copy()).X = store(cells.X)
        stored.write_h5ad(tmp_path / "cells.h5ad")
        backed = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
        assert_same(pairs_of(backed, unit="donor", **options), expected)
        backed.file.close()


def test_a_trait_is_averaged_too():
    cells = make_donors(12)
    expected = pairs_of(means_of(cells, "donor"), "age", numeric=True)
    assert_same(pairs_of(cells, "age", numeric=True, unit="donor"), expected)


@pytest.mark.parametrize("block", [None, "donor", "site"])
def test_donors_with_both_classes_are_matched(block):
    cells = make_donors(8, paired=True)
    expected = pairs_of(means_of(cells, "donor", "label"), block="donor")
    assert_same(pairs_of(cells, unit="donor", block=block), expected)


def test_of_two_designs_the_larger_is_kept():
    paired, unpaired = make_donors(7, paired=True), make_donors(10, seed=1)
    for larger, smaller, reason in ((paired, unpaired, "one class"), (unpaired, paired, "both")):
        smaller = smaller[smaller.obs["donor"].isin(["d0", "d1"])].copy()
        smaller.obs["donor"], smaller.obs_names = (
            smaller.obs["donor"] + "x",
            smaller.obs_names + "x",
        )
        with pytest.warns(sj.SigJEffWarning, match=f"their 'donor' has {reason}"):
            found = pairs_of(anndata.concat([larger, smaller]), unit="donor")
        assert_same(found, pairs_of(larger, unit="donor"))


def test_cell_types_are_adjusted_for_within_the_donors():
    cells = make_donors(10, effect=0)
    odds = np.where(cells.obs["label"], 0.8, 0.2)
    cells.obs["type"] = np.where(np.random.default_rng(0).random(cells.n_obs) < odds, "B", "T")
    cells.X += 5 * (cells.obs[["type"]] == "B").to_numpy()
    with warnings.catch_warnings(action="ignore"):
        assert (pairs_of(cells, unit="donor")["qval"] <= 0.05).all()
    found = pairs_of(cells, unit="donor", block="type")
    assert (found["qval"] > 0.05).all()
    table = cells.obs.assign(gene=cells.to_df()[found["gene_1"][0]])
    effects = smf.ols("gene ~ 0 + donor + type", table).fit().params.filter(like="donor")
    labels = table.groupby("donor")["label"].first().to_numpy()
    expected = (
        smf.ols("y ~ x", pd.DataFrame({"y": effects.to_numpy(), "x": labels})).fit().tvalues["x"]
    )
    assert found["t_1"][0] == pytest.approx(expected)


def test_a_tissue_that_comes_alone_is_adjusted_for_between_the_donors():
    cells = make_donors(14, effect=0)
    is_alone = cells.obs["donor"].isin(["d1", "d3", "d5", "d7", "d0"])
    cells.obs["tissue"] = np.where(is_alone, "brain", np.resize(["gut", "skin"], cells.n_obs))
    expected = pairs_of(cells, unit="donor", block="tissue")
    cells.X += 9 * is_alone.to_numpy()[:, None] + 3 * (cells.obs[["tissue"]] == "gut").to_numpy()
    assert_same(pairs_of(cells, unit="donor", block="tissue"), expected)


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.filterwarnings("ignore:Only SigJEff's ranking adjusts")
def test_every_tool_counts_donors(paired, tmp_path):
    cells, new = make_donors(24, paired=paired), make_donors(10, paired=paired, seed=1)
    keys, design = ["donor", *["label"] * paired], {"block": "donor"} if paired else {}
    tables = []
    for first, second, options in (
        (cells, new, {"unit": "donor"}),
        (means_of(cells, *keys), means_of(new, *keys), design),
    ):
        sj.tl.sigjeff(first, "label", n_perms=50, **options)
        sj.tl.forecast(first, 3, unit=options.get("unit"))
        sj.tl.partners(first, "label", "g0", n_perms=50, **options)
        sj.tl.compare(
            first,
            "label",
            methods="sigjeff",
            classifiers="lda",
            sizes=[2],
            n_repeats=1,
            n_perms=0,
            **options,
        )
        sj.tl.validate(second, "label", found=first, **options)
        getters = (sj.get.forecast, sj.get.power, sj.get.partners, sj.get.comparison)
        tables.append([*(get(first) for get in getters), sj.get.validation(second)])
    for ours, theirs in zip(*tables, strict=True):
        assert_same(ours, theirs)
    n_each = 24 if paired else 12
    assert sj.pl.pair(cells, show=False).get_legend().get_texts()[0].get_text() == f"0 ({n_each})"
    sj.report.write(cells[::-1].copy(), tmp_path / "report.html", validation=new)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"({n_each} donors) against" in page
    assert f"24 of them stand for {cells.n_obs:,} cells" in page
    with pytest.warns(sj.SigJEffWarning) as said:
        sj.tl.predict(new, found=sj.tl.classifier(cells, 2))
    assert any("scored one by one" in str(warning.message) for warning in said)


@pytest.mark.parametrize(("n_donors", "paired"), [(6, False), (5, True)])
def test_too_few_donors(n_donors, paired):
    with pytest.warns(sj.SigJEffWarning, match="at least 4 donors against 3, or 6 matched pairs"):
        pairs_of(make_donors(n_donors, paired=paired), unit="donor")
    assert (
        pairs_of(make_donors(n_donors + 1, paired=paired, effect=9), unit="donor")["qval"].min()
        <= 0.05
    )


@pytest.mark.parametrize("name", ["donor", "x7"])
def test_the_warning_names_the_column_and_leads_the_report(name, tmp_path):
    cells = make_donors(8, effect=0)
    cells.obs = cells.obs.rename(columns={"donor": name})
    with pytest.warns(sj.SigJEffWarning, match=f"8 groups by '{name}'.*unit='{name}'"):
        sj.tl.sigjeff(cells, "label", n_perms=20)
    sj.report.write(cells, tmp_path / "report.html")
    first = (
        (tmp_path / "report.html").read_text(encoding="utf-8").split("</h1>")[1].split("</p>")[0]
    )
    assert f"groups by &#39;{name}&#39;" in first
    with pytest.raises(sj.InputError, match="did not have unit"):
        sj.tl.forecast(cells, unit=name)


def test_replicates_and_the_sums_of_one_donor_get_the_warning():
    rng, donor = np.random.default_rng(0), np.arange(20) // 2
    x = rng.standard_normal((10, 200))[donor] + rng.standard_normal((20, 200))
    adata = make_adata(
        x, donor % 2, mouse=donor * 1.0, tissue=np.arange(20) % 2, well=np.arange(20)
    )
    for options in ({}, {"block": "tissue"}, {"unit": "well"}):
        with pytest.warns(sj.SigJEffWarning, match="10 groups by 'mouse'"):
            pairs_of(adata, **options)


@pytest.mark.parametrize("block", [None, "donor"])
def test_donors_with_both_classes_get_the_warning_if_they_respond_unequally(block):
    cells = make_donors(8, paired=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.filterwarnings("error", ".* groups by")
        pairs_of(cells, block=block)
    own = cells.obs.groupby(["donor", "label"]).ngroup()
    cells.X += np.random.default_rng(0).normal(0, 0.7, (16, 20))[own]
    with pytest.warns(sj.SigJEffWarning, match="16 groups by 'donor'"):
        pairs_of(cells, block=block)


def test_what_is_no_donor_gets_no_warning():
    cells = make_donors(8, effect=0)
    rng, alike = np.random.default_rng(0), cells.obs.pop("donor")
    cells.obs = cells.obs[["label"]].assign(
        tube=cells.obs["label"] * 4 + rng.integers(4, size=cells.n_obs), leiden=alike, mine=alike
    )
    cells.uns["mine"] = {"params": {"resolution": 1}}
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        pairs_of(cells)
        cells.obs["donor"] = alike
        sj.tl.markers(cells, "label", n_perms=0)
    assert not [warning for warning in said if "groups by" in str(warning.message)]


def test_counts_are_noticed_in_spite_of_the_means():
    cells = make_donors(8)
    cells.X = np.random.default_rng(0).poisson(np.exp(cells.X + 3)) * 1.0
    with pytest.warns(sj.SigJEffWarning, match="raw counts"):
        pairs_of(cells, unit="donor")


@pytest.mark.studies
def test_an_arbitrary_split_of_real_patients():
    cells = sj.datasets.glioblastoma_cells()
    cells = cells[cells.obs["condition"] == "ctrl"].copy()
    cells.obs["label"] = cells.obs["patient_id"].isin(["PW030", "PW034"])
    with pytest.warns(sj.SigJEffWarning) as said:
        assert (pairs_of(cells)["qval"] <= 0.05).sum() > 100
    assert "5 groups by 'patient_id'" in str(said[0].message)
    with pytest.warns(sj.SigJEffWarning, match="at least 4 patients against 3"):
        assert pairs_of(cells, unit="patient_id")["qval"].min() > 0.05


@pytest.mark.studies
def test_a_real_treatment_within_patients():
    with pytest.warns(sj.SigJEffWarning) as said:
        sj.tl.sigjeff(sj.datasets.glioblastoma_cells(), "condition", block="patient_id", n_perms=0)
    assert "10 groups by 'patient_id'" in str(said[0].message)
