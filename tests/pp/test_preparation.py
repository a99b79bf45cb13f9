"""From counts and intensities to values that can be searched."""

import anndata
import numpy as np
import pytest
from scipy import sparse

import sigjeff_bio as sj
from tests.helpers import make_adata, make_data, rscript

X, Y = make_data(n_genes=40)
EDGER = """
counts <- t(as.matrix(read.table("counts.txt")))
logs <- edgeR::cpm(edgeR::calcNormFactors(edgeR::DGEList(counts)), log = TRUE)
writeBin(as.vector(logs), "logs")
"""


def counts(seed=0, depths=1.0, level=3):
    rng = np.random.default_rng(seed)
    means = rng.lognormal(level, 2, 400) * rng.uniform(0.7, 1.4, (24, 1)) * np.c_[depths]
    return rng.poisson(means * rng.gamma(8, 1 / 8, means.shape)).astype(float)


def page(adata, folder):
    sj.report.write(adata, folder / "report.html", overwrite=True)
    return (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.r
@pytest.mark.parametrize("kind", ["pickrell", "montgomery", "fractions", "mostly zeros"])
def test_log_cpm_equals_edgers(kind, tmp_path):
    options = {}
    if kind == "fractions":
        adata = make_adata(counts() * np.random.default_rng(1).uniform(0.5, 1, (24, 400)), Y)
    elif kind == "mostly zeros":
        adata, options = make_adata(sparse.csr_matrix(counts(level=-3)), Y), {"min_count": 0}
    else:
        adata = getattr(sj.datasets, kind)()
    before = adata.to_df()
    sj.pp.normalize_counts(adata, **options)
    assert adata.to_df("counts").equals(before)
    kept = adata.var["expressed"].to_numpy()
    np.savetxt(tmp_path / "counts.txt", before.loc[:, kept], "%.17g")
    rscript(EDGER, folder=tmp_path)
    np.testing.assert_allclose(adata.X[:, kept].ravel(), np.fromfile(tmp_path / "logs"), 0, 1e-9)


def test_pickrell_leads_with_the_sex_chromosomes(tmp_path):
    adata = sj.datasets.pickrell()
    sj.pp.normalize_counts(adata)
    sj.tl.sigjeff(adata, "gender")
    pairs = sj.get.pairs(adata, qval=0.05, gene_symbols="symbol")
    assert (len(pairs), (pairs["qval_gain"] <= 0.05).sum()) == (10, 5)
    assert pairs.loc[0, ["symbol_1", "symbol_2"]].tolist() == ["RPS4Y1", "RPL19"]
    assert set(adata.var["chromosome"][pairs["gene_1"][:5]]) <= {"X", "Y"}
    assert "in 7 samples were kept (6,925 of 52,580)" in page(adata, tmp_path)


def test_the_filter_holds_beside_a_mask_but_not_for_all_genes():
    adata = make_adata(counts() + 1, Y)
    sj.pp.normalize_counts(adata)
    sj.pp.prescreen(adata, 0.5)
    both = adata.var["expressed"] & adata.var["prescreened"]
    sj.tl.sigjeff(adata, "label", n_perms=0)
    assert set(sj.get.genes(adata).index) == set(adata.var_names[both])
    sj.tl.sigjeff(adata, "label", n_perms=0, mask_var=None)
    assert len(sj.get.genes(adata)) == 400 > both.sum()


def test_normalising_again_starts_from_the_counts():
    adata, fresh = make_adata(counts(), Y), make_adata(counts(), Y)
    sj.pp.normalize_counts(adata, min_count=50)
    with pytest.raises(sj.InputError, match="Set layer='counts'"):
        sj.pp.normalize_counts(adata)
    sj.pp.normalize_counts(adata, layer="counts")
    np.testing.assert_array_equal(adata.X, sj.pp.normalize_counts(fresh, copy=True).X)


@pytest.mark.parametrize(
    ("step", "values", "message"),
    [
        ("normalize_counts", np.log2(counts() + 1), "already logged"),
        ("normalize_counts", counts() - 1, "cannot be negative"),
        ("normalize_counts", np.where(counts() == 3, np.nan, counts()), "cannot be missing"),
        ("normalize_counts", counts() * np.c_[np.arange(24) != 2], "no reads in 's2'"),
        ("normalize_counts", np.ones((24, 5)), "Lower min_count"),
        ("log_transform", X, "Negative values"),
        ("log_transform", counts(), "Set zeros='measured'"),
        ("impute", X * np.nan, "Raise max_missing"),
    ],
)
def test_refusals_change_nothing(step, values, message):
    adata = make_adata(values.copy(), Y)
    with pytest.raises(sj.InputError, match=message):
        getattr(sj.pp, step)(adata)
    np.testing.assert_array_equal(adata.X, values)
    assert (dict(adata.uns), list(adata.var), list(adata.obs)) == ({}, [], ["label"])


def test_a_users_own_layer_and_columns_are_not_replaced():
    adata = make_adata(counts(), Y)
    adata.layers["counts"] = counts(1)
    with pytest.raises(sj.InputError, match="would be lost"):
        sj.pp.normalize_counts(adata)
    adata.var["expressed"] = True
    with pytest.raises(sj.InputError, match="'expressed' of yours"):
        sj.pp.normalize_counts(adata, layer="counts")


def test_a_zero_is_what_the_user_says():
    values = counts()
    measured, missing = (
        sj.pp.log_transform(make_adata(values, Y), zeros=z, copy=True)
        for z in ("measured", "missing")
    )
    np.testing.assert_allclose(2**measured.X - 1, values, atol=1e-6)
    np.testing.assert_allclose(2**missing.X, np.where(values, values, np.nan))
    np.testing.assert_array_equal(missing.layers["unlogged"], values)


@pytest.mark.parametrize(("method", "fill"), [("median", np.median), ("minimum", min)])
def test_imputed_values_are_recorded_and_marked(method, fill, tmp_path):
    x = X.copy()
    x[:7, 0], x[8, 1], x[:8, 25:] = np.nan, -np.inf, np.nan
    adata = make_adata(x, Y)
    sj.pp.impute(adata, method=method)
    expected = X[:, :25].copy()
    expected[:7, 0], expected[8, 1] = fill(X[7:, 0]), fill(np.delete(X[:, 1], 8))
    np.testing.assert_array_equal(adata.X, expected)
    np.testing.assert_array_equal(adata.layers["imputed"], ~np.isfinite(x[:, :25]))
    sj.tl.sigjeff(adata, "label", n_perms=30)
    adata.write_h5ad(tmp_path / "result.h5ad")
    adata = anndata.read_h5ad(tmp_path / "result.h5ad")
    assert adata.uns["impute"]["dropped"]["gene"].tolist() == [f"g{k}" for k in range(25, 40)]
    rings = sj.pl.pair(adata, "g0", "g1", show=False).collections[2]
    np.testing.assert_array_equal(rings.get_offsets(), expected[[*range(7), 8], :2])
    text = page(adata, tmp_path)
    assert f"with each feature&#39;s {method}" in text
    assert text.split("<p>")[1].startswith("Take care: 15 of 40 genes (38%) were left out")


def test_lost_genes_and_samples_lead_the_report(tmp_path):
    x = X.copy()
    x[-1, 4:] = np.nan
    adata = make_adata(x, np.where(np.arange(24) < 6, np.nan, Y))
    with pytest.warns(sj.SigJEffWarning, match="Left out|90% of the genes.*sj.pp.impute"):
        sj.tl.sigjeff(adata, "label", n_perms=30)
    first, second = page(adata, tmp_path).split("<p>")[1:3]
    assert first.startswith("Take care: 36 of 40 genes")
    assert second.startswith("Take care: 6 of 24 samples")


@pytest.mark.parametrize("kind", ["fractions", "intensities", "background", "shares"])
def test_values_that_are_not_logged_are_noticed(kind):
    values = counts(level=4) + np.random.default_rng(0).random((24, 400))
    values = {
        "fractions": values,
        "intensities": 2 ** (25 + X),
        "background": values - 30,
        "shares": values / values.sum(axis=1, keepdims=True),
    }[kind]
    with pytest.warns(sj.SigJEffWarning, match="do not look log-transformed.*sj.pp.log_transform"):
        sj.tl.sigjeff(make_adata(values, Y), "label", n_perms=0)


def test_depth_and_level_are_noticed_if_they_go_with_the_label():
    adata = make_adata(counts(depths=1 + 0.6 * Y), Y)
    sj.pp.normalize_counts(adata)
    with pytest.warns(sj.SigJEffWarning, match="depth goes with the label.*stricter filter"):
        sj.tl.sigjeff(adata, "label", n_perms=0)
    adata.obs["other"] = np.arange(24) % 2
    sj.tl.sigjeff(adata, "other", n_perms=0)
    unnormalised = make_adata(np.log2(adata.layers["counts"] + 1.5)[:, adata.var["expressed"]], Y)
    with pytest.warns(sj.SigJEffWarning, match="overall level goes with the label"):
        sj.tl.sigjeff(unnormalised, "label", n_perms=0)


def test_depth_that_shows_only_in_weak_genes_is_noticed_in_log_cpm():
    values = counts(depths=1 + 2 * Y, level=0)
    logs = np.log2((values + 0.5) / (values.sum(axis=1, keepdims=True) + 1) * 1e6)
    with pytest.warns(sj.SigJEffWarning, match="overall level|copies") as caught:
        sj.tl.sigjeff(make_adata(logs, Y), "label", n_perms=0)
    assert any("overall level" in str(warning.message) for warning in caught)
