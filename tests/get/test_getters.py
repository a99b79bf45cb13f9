import anndata
import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import ROOT, make_adata, make_data, make_study


@pytest.fixture
def adata():
    x, y = make_data()
    adata = make_adata(x, np.where(y, "BCR/ABL", "négatif"))
    adata.var["symbol"] = adata.var_names.str.upper()
    sj.tl.sigjeff(adata, "label", n_perms=200)
    return adata


def test_columns_are_the_public_ones_even_when_not_computed(adata):
    sj.tl.sigjeff(adata, "label", n_perms=0, key_added="scores")
    scores = sj.get.pairs(adata, key="scores")
    assert (
        " ".join(scores)
        == " ".join(sj.get.pairs(adata))
        == (
            "rank gene_1 gene_2 mahalanobis t_1 t_2 pval_1 pval_2 correlation zscore pval_nominal "
            "fdr_nominal fdr_nominal_90 pval_adj qval gain pval_gain ants "
            "qval_gain verdict auc auc_1 diff_1 diff_2"
        )
    )
    assert " ".join(scores.columns[scores.isna().all()]) == (
        "zscore pval_nominal fdr_nominal fdr_nominal_90 pval_adj qval ants"
    )
    with pytest.raises(sj.InputError, match="calibrate=True"):
        sj.get.pairs(adata, key="scores", qval=0.05)


def test_filters(adata):
    whole = sj.get.pairs(adata)
    for name in ("qval", "pval_adj"):
        kept = sj.get.pairs(adata, **{name: 0.05})
        assert kept["rank"].tolist() == whole["rank"][whole[name] <= 0.05].tolist()
        assert 0 < len(kept) < len(whole)
    assert len(sj.get.pairs(adata, 2, qval=0.05)) == 2


def test_genes_follow_the_pairs_and_agree_with_var(adata):
    pairs, genes = sj.get.pairs(adata), sj.get.genes(adata, gene_symbols="symbol")
    assert genes.index[:20].tolist() == pairs[["gene_1", "gene_2"]].to_numpy().ravel().tolist()
    assert genes["pair_qval"].iloc[1:20:2].tolist() == pairs["qval"].tolist()
    assert genes["t"].iloc[1:20:2].tolist() == pairs["t_2"].tolist()
    assert genes["symbol"].tolist() == genes.index.str.upper().tolist()
    assert genes["partner"].isna().tolist() == [False] * 20 + [True]
    var = adata.var.loc[genes.index]
    assert var["sigjeff_rank"].tolist() == [*range(1, 22)]
    assert var["sigjeff_partner"].iloc[:20].tolist() == genes["partner"].iloc[:20].tolist()


def test_tables_are_copies(adata):
    table = sj.get.pairs(adata)
    table.loc[0, "mahalanobis"] = -1
    assert sj.get.pairs(adata).loc[0, "mahalanobis"] > 0


def test_a_skipped_step_is_named(adata):
    with pytest.raises(sj.InputError, match=r"sj\.tl\.compare\. Run that first"):
        sj.get.comparison(adata)
    with pytest.raises(sj.InputError, match="one of 'sigjeff'"):
        sj.get.pairs(adata, key="other")


@pytest.mark.parametrize("kind", ["h5ad", "zarr"])
@pytest.mark.parametrize("options", [{}, {"n_perms": 0}, {"n_pairs": 2, "window": 4, "rng": None}])
def test_results_survive_a_round_trip(adata, tmp_path, kind, options):
    sj.pp.prescreen(adata, 0)
    sj.tl.sigjeff(adata, "label", **options)
    sj.tl.compare(adata, "label", methods="sigjeff", classifiers="lda", n_repeats=1, n_perms=0)
    getattr(adata.copy(), f"write_{kind}")(tmp_path / "result")
    again = getattr(anndata, f"read_{kind}")(tmp_path / "result")
    for getter in (sj.get.pairs, sj.get.genes, sj.get.fdr, sj.get.left_out, sj.get.comparison):
        pd.testing.assert_frame_equal(getter(again), getter(adata), check_exact=True)
    assert again.uns["sigjeff"]["params"] == adata.uns["sigjeff"]["params"]


@pytest.mark.parametrize("version", [1, 2])
def test_a_file_in_each_format_opens_whole(tmp_path, version):
    stored = anndata.read_h5ad(ROOT / f"tests/expected/format_{version}.h5ad")
    assert stored.uns["sigjeff"]["params"]["format_version"] == version
    fresh = sj.tl.sigjeff(stored, "label", n_perms=0, copy=True)
    pairs = sj.get.pairs(stored)
    lacking = " ".join(pairs.columns[pairs.isna().any()])
    assert lacking == {1: "qval_gain verdict auc auc_1 diff_1 diff_2", 2: ""}[version]
    if version == 1:
        with pytest.raises(sj.InputError, match=r"run sj.tl.sigjeff again"):
            sj.get.pairs(stored, qval_gain=0.05)
    else:
        assert sj.get.partners(stored, 1)["gene"].tolist() == pairs["gene_2"][:1].tolist()
    np.testing.assert_allclose(
        sorted(pairs["mahalanobis"]), sorted(sj.get.pairs(fresh)["mahalanobis"])
    )
    assert set(sj.get.genes(stored, key="sam").index) == set(sj.get.genes(stored).index)
    assert len(sj.get.comparison(stored)) == 8
    sj.report.write(stored, tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text().count("<img") == 12


def test_a_newer_format_asks_for_an_upgrade(adata):
    adata.uns["sigjeff"]["params"]["format_version"] += 1
    with pytest.raises(sj.InputError, match="Upgrade"):
        sj.get.pairs(adata)


def test_filtering_and_sorting_by_verdict_and_effect():
    adata, *_ = make_study("plain", seed=1)
    sj.tl.sigjeff(adata, "label")
    whole = sj.get.pairs(adata)
    for options, kept in (
        ({"qval_gain": 0.05}, whole["verdict"].isin(["hidden partner", "both genes count"])),
        ({"verdict": "not significant"}, (whole["qval"] > 0.05) & (whole["qval_gain"] > 0.05)),
        ({"min_auc": 0.8}, whole["auc"] >= 0.8),
        ({"min_diff": 1}, (whole["diff_1"].abs() >= 1) | (whole["diff_2"].abs() >= 1)),
    ):
        assert sj.get.pairs(adata, **options)["rank"].tolist() == whole["rank"][kept].tolist()
        assert 0 < kept.sum() < len(whole)
    assert sj.get.pairs(adata, sort_by="diff_2")["diff_2"].abs().is_monotonic_decreasing
    assert sj.get.pairs(adata, 1, sort_by="qval_gain")["qval_gain"][0] == whole["qval_gain"].min()
    order = sj.get.pairs(adata, sort_by="verdict")["verdict"]
    assert (order.iloc[0], order.iloc[-1]) == ("hidden partner", "not significant")
    with pytest.raises(sj.InputError, match="Did you mean 'hidden partner'"):
        sj.get.pairs(adata, verdict="hidden partners")


def test_a_file_in_format_4_opens_whole(tmp_path):
    stored = anndata.read_h5ad(ROOT / "tests/expected/format_4.h5ad")
    assert stored.uns["sigjeff"]["params"]["format_version"] == 4
    again = sj.tl.sigjeff(stored, "months", event="died", covariates="age", n_perms=50, copy=True)
    sj.tl.sigjeff(again, "arm", unit="family", n_perms=50, key_added="arms")
    for key in ("sigjeff", "arms"):
        pd.testing.assert_frame_equal(sj.get.pairs(stored, key=key), sj.get.pairs(again, key=key))
    assert sj.get.forecast(stored)["concordance_expected"].notna().all()
    assert sj.get.performance(stored)["concordance"].item() > 0.6
    sj.report.write(stored, tmp_path / "report.html")
