import anndata
import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import sparse, stats
from sklearn.metrics import roc_auc_score
from statsmodels.stats.multitest import multipletests

import sigjeff_bio as sj
from sigjeff_bio.core.pairs import auc_interval
from tests.helpers import DESIGNS, make_adata, make_cohorts

PAIR = ["gene_1", "gene_2"]


def validated(new, found, **options):
    return sj.get.validation(sj.tl.validate(new, "label", found=found, copy=True, **options))


def least_squares(y, genes, terms, **options):
    return sm.OLS(np.asarray(y, float), np.column_stack([genes, terms])).fit(**options)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("design", DESIGNS)
def test_the_statistics_equal_statsmodels_and_scikit_learn(design, robust):
    (found, found_terms), (new, terms), options = make_cohorts(design)
    table = validated(new, found, n_pairs=8, unequal_variance=robust, **options)
    assert table[PAIR].equals(sj.get.pairs(found, 8)[PAIR])
    y, errors = new.obs["label"], {"cov_type": "HC3" if robust else "nonrobust"}
    for row in table.itertuples():
        old_x, x = (one[:, [row.gene_1, row.gene_2]].X.toarray() for one in (found, new))
        weights = least_squares(found.obs["label"], old_x, found_terms).params[:2]
        assert row.weight_2 / row.weight_1 == pytest.approx(weights[1] / weights[0])
        whole = least_squares(x @ weights, y, terms, **errors)
        own = least_squares(np.sign(weights[1]) * x[:, 1], np.c_[y, x[:, 0]], terms, **errors)
        for fit, t, pval in ((whole, row.t, row.pval), (own, row.t_gain, row.pval_gain)):
            assert t == pytest.approx(fit.tvalues[0])
            assert pval == pytest.approx(stats.t.sf(fit.tvalues[0], fit.df_resid))
        assert row.diff_2 == pytest.approx(least_squares(x[:, 1], y, terms).params[0])
        scores = [sm.OLS(s, terms).fit().resid for s in (x @ weights, x[:, 0] * weights[0])]
        if design == "trait":
            expected = stats.pearsonr(scores[0], y)
            assert (row.r, row.r_low, row.r_high) == pytest.approx(
                (expected.statistic, *expected.confidence_interval())
            )
        else:
            assert [row.auc, row.auc_1] == pytest.approx([roc_auc_score(y, s) for s in scores])
    for name in ("", "_gain"):
        plain = multipletests(table[f"pval{name}"], method="fdr_bh")[1]
        assert (table[f"qval{name}"] >= plain * (1 - 1e-12)).all()
        if not table["skewed"].any():
            np.testing.assert_allclose(table[f"qval{name}"], plain)


def test_planted_partners_hold_and_lucky_ones_do_not():
    (found, _), (new, _), _ = make_cohorts("plain", n_samples=120)
    table = validated(new, found, n_pairs=10)
    assert table["verdict"][:4].tolist() == ["partner holds"] * 4
    assert set(table[PAIR][:4].to_numpy().ravel()) == {f"g{k}" for k in range(8)}
    assert not table["partner_adds"][4:].any()
    np.testing.assert_allclose(table["auc_found"], sj.get.pairs(found, 10)["auc"])
    proven = validated(new, found, pairs="proven")
    assert proven[PAIR].equals(sj.get.pairs(found, qval_gain=0.05, sort_by="qval_gain")[PAIR])
    own = validated(new, found, pairs=[("g0", "g9")]).iloc[0]
    assert pd.isna(own["rank"])
    assert own["weight_1"] > 0


def test_a_plain_table_gets_two_sided_tests():
    _, (new, terms), options = make_cohorts("both")
    table = validated(new, pd.DataFrame({"a": ["g0", "g12"], "b": ["g1", "g13"]}), **options)
    for row in table.itertuples():
        fit = least_squares(new.obs["label"], new[:, [row.gene_1, row.gene_2]].X.toarray(), terms)
        assert row.pval == pytest.approx(float(fit.f_test(np.eye(len(fit.params))[:2]).pvalue))
        assert row.pval_gain == pytest.approx(fit.pvalues[1])
    assert table["holds"].tolist() == [True, False]
    assert table[["auc_low", "weight_1"]].isna().all(axis=None)
    with pytest.raises(sj.InputError, match="no weights to predict with"):
        sj.tl.predict(new, found=table)


def test_the_interval_is_delongs_and_covers_the_truth():
    rng, classes = np.random.default_rng(0), (np.arange(12), np.arange(12, 32))
    shift = np.arange(32) < 12
    scores = (rng.normal(size=32) + shift).round(1)
    wins = (np.sign(scores[:12, None] - scores[12:]) + 1) / 2
    error = np.sqrt(wins.mean(1).var(ddof=1) / 12 + wins.mean(0).var(ddof=1) / 20)
    auc, *limits = auc_interval(scores, classes)
    odds = auc / (1 - auc) * np.exp(np.array([-1, 1]) * 1.959964 * error / (auc * (1 - auc)))
    np.testing.assert_allclose(limits, odds / (1 + odds), rtol=1e-6)
    for distance in (0, 1.5, 3.5):  # the last often separates perfectly
        draws = np.array(
            [auc_interval(s, classes) for s in rng.normal(distance * shift, 1, (600, 32))]
        )
        truth = stats.norm.cdf(distance / np.sqrt(2))
        assert np.mean((draws[:, 1] <= truth) & (truth <= draws[:, 2])) > 0.9


@pytest.mark.parametrize("frozen", [True, False])
def test_rare_genes_in_a_small_class_confirm_nothing_by_chance(frozen):
    rng = np.random.default_rng(0)
    x, y = rng.exponential(size=(600, 20)) * (rng.random((600, 20)) < 0.04), np.arange(600) < 30
    found = make_adata(x + y[:, None] * rng.random(x.shape), y)
    sj.tl.sigjeff(found, "label", n_perms=0)
    new, calls = make_adata(x[::-1] * 1.1, y), []
    for _ in range(60):
        new.obs["label"] = rng.permutation(600) < 8
        table = validated(new, found if frozen else sj.get.pairs(found))
        calls.append([table["holds"].any(), multipletests(table["pval"], method="fdr_bh")[0].any()])
    guarded, unguarded = np.sum(calls, axis=0)
    assert guarded <= 6 < unguarded


def test_genes_are_matched_by_symbol_and_the_missing_reported():
    (found, _), (new, _), _ = make_cohorts("plain")
    expected = validated(new, found, n_pairs=4)
    found.var["symbol"] = "S" + found.var_names
    new.var["hgnc"], new.var_names = "S" + new.var_names, "probe_" + new.var_names
    with pytest.raises(sj.InputError, match="named like 'probe_g0'"):
        validated(new, found)
    numbers = ["auc", "pval", "qval_gain"]
    assert validated(new, found, n_pairs=4, gene_symbols="hgnc")[numbers].equals(expected[numbers])

    new.var = new.var.rename(columns={"hgnc": "Gene Symbol"})
    lost, doubled = expected["gene_2"][1], expected["gene_1"][0]
    new.var.loc["probe_g29", "Gene Symbol"] = f"S{doubled}"
    new.X[:, 29] -= 100
    new = new[:, new.var_names != f"probe_{lost}"].copy()
    with pytest.warns(sj.SigJEffWarning) as said:
        sj.tl.validate(new, "label", found=found, n_pairs=4)
    assert f"highest mean: 'probe_{doubled}'" in str(said[0].message)
    assert "1 of the 4 pairs cannot be used" in str(said[1].message)
    table = sj.get.validation(new)
    assert table["verdict"][1] == "not tested"
    assert table["pval"].drop(1).equals(expected["pval"].drop(1))
    assert sj.get.left_out(new, key="validate").to_numpy().tolist() == [
        ["gene", lost, "not in the new data"]
    ]


@pytest.mark.filterwarnings("ignore:Duplicate gene names", "ignore:Variable names are not unique")
def test_repeated_names_on_one_platform_keep_their_places():
    (found, _), (new, _), _ = make_cohorts("plain")
    expected = validated(new, found)
    found.var_names = new.var_names = [f"g{k % 3}" for k in range(30)]
    sj.tl.sigjeff(found, "label", n_perms=0)
    assert validated(new, found)["pval"].equals(expected["pval"])
    with pytest.raises(sj.InputError, match="var has no column 'hgnc'"):
        validated(new, found, gene_symbols="hgnc")


def test_ensembl_versions_do_not_matter():
    _, (new, _), _ = make_cohorts("plain")
    new.var_names = [f"ENSG{k:011}.3" for k in range(30)]
    assert validated(new, [("ENSG00000000000.7", "ENSG00000000001")])["holds"].all()


def test_labels_must_correspond():
    (found, _), (new, _), _ = make_cohorts("plain", n_samples=120)
    expected, y = validated(new, found, n_pairs=4), new.obs["label"]
    new.obs["label"] = np.where(y, "a case", "b control")  # which sort the other way round
    with pytest.raises(sj.InputError, match="Set group to the label that means '1'"):
        validated(new, found)
    for told in ({"group": "a case"}, {"reference": "b control"}):
        assert validated(new, found, n_pairs=4, **told).equals(expected)
    new.obs["label"] = 1 - y
    with pytest.warns(sj.SigJEffWarning, match="the wrong way round"):
        assert not validated(new, found, n_pairs=4)["holds"].any()
    with pytest.warns(sj.SigJEffWarning, match="was the reference in the discovery"):
        assert validated(new, found, n_pairs=4, group=0).equals(expected)


def test_shared_samples_are_known_by_their_values():
    (found, _), (new, _), _ = make_cohorts("plain")
    assert list(new.obs_names) == list(found.obs_names)  # and that alone gets no warning
    new.X[0], new.X[1], new.X[2] = found.X[0], found.X[1] + 0.02, found.X[7]
    with pytest.warns(sj.SigJEffWarning, match="3 samples .* 's0', 's1', 's2'"):
        validated(new, found)
    new.X = found.X * np.linspace(1, 3, 30) + 0.1
    with pytest.warns(sj.SigJEffWarning, match="60 samples of the 60"):
        validated(new, found, standardize=True)


def test_another_scale_is_noticed_and_standardising_undoes_it():
    (found, _), (new, _), _ = make_cohorts("plain")
    expected = validated(new, found, standardize=True)
    new.X = new.X * np.random.default_rng(0).uniform(0.3, 3, 30) + 8
    with pytest.warns(sj.SigJEffWarning, match="another platform or scale"):
        assert not np.allclose(validated(new, found)["t"], expected["t"])
    np.testing.assert_allclose(validated(new, found, standardize=True)["t"], expected["t"])


def test_a_forgotten_adjustment_is_pointed_out():
    (found, _), (new, _), _ = make_cohorts("covariates")
    with pytest.warns(sj.SigJEffWarning, match="adjusted for 'age', 'sex'"):
        validated(new, found)
    validated(new, found, covariates=[])


def test_a_changed_discovery_is_refused_and_nothing_is_written():
    (found, _), (new, _), _ = make_cohorts("plain")
    found.X[:, 0] **= 2
    with pytest.raises(sj.InputError, match="discovery's data have changed"):
        sj.tl.validate(new, "label", found=found)
    with pytest.raises(sj.InputError, match="holds no result"):
        sj.tl.validate(new, "label", found=new)
    assert not new.uns


def test_only_the_pairs_genes_are_read(tmp_path):
    (found, _), (new, _), _ = make_cohorts("plain")
    expected = validated(new, found, n_pairs=3)
    unreadable = da.from_delayed(dask.delayed(pytest.fail)("read"), (new.n_obs, 500), float)
    wide = make_adata(
        da.concatenate([da.from_array(new.X), unreadable], axis=1), new.obs["label"].values
    )
    found.write_h5ad(path := tmp_path / "result.h5ad")
    with dask.config.set(scheduler="synchronous"):
        sj.tl.validate(wide, "label", found=path, n_pairs=3)
    make_adata(np.c_[new.X, np.ones((new.n_obs, 500))], new.obs["label"].values).write_h5ad(
        tmp_path / "a.h5ad"
    )
    backed = anndata.read_h5ad(tmp_path / "a.h5ad", backed="r")
    new.X = sparse.csc_matrix(new.X)
    for table in (sj.get.validation(wide), *(validated(a, path, n_pairs=3) for a in (backed, new))):
        pd.testing.assert_frame_equal(table, expected)


def test_montgomery_confirms_the_partners_that_its_source_gives():
    found, new = sj.datasets.pickrell(), sj.datasets.montgomery()
    sj.pp.normalize_counts(found)
    sj.tl.sigjeff(found, "gender", n_perms=0)
    with pytest.raises(sj.InputError, match="raw counts"):
        sj.tl.predict(new, found=found)
    sj.pp.normalize_counts(new)
    sj.tl.validate(new, "gender", found=found, pairs="proven")
    table = sj.get.validation(new).set_index("symbol_2")
    assert (table["t_gain"] > 0).sum() == 5
    assert table.index[table["pval_gain"] <= 0.05].tolist() == ["TMSB4Y", "PNPLA4"]
