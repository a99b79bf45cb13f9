"""The search over neighbours, and over a user's list of pairs."""

import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from sigjeff_bio.feature_selection import SigJEffSelector
from tests import oracle
from tests.helpers import (
    KINDS,
    columns_of,
    make_adata,
    make_data,
    make_study,
    permutations_of,
    positions,
    run,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*(led by copies|spread goes with)")
X, Y = make_data()


def named(allowed):
    return [(f"g{i}", f"g{j}") for i, j in np.argwhere(allowed)]


def brute_force(x, y, allowed):
    m = oracle.mahalanobis_matrix(x, y)[0]
    return {pair: m[pair] for pair in oracle.greedy(m, allowed)}


def assert_equals_brute_force(x, y, allowed, **options):
    found = run(x, y, n_perms=20, full_tail=True, **options)
    expected = brute_force(x, y, allowed)
    assert dict(zip(positions(found), found["mahalanobis"], strict=True)) == pytest.approx(expected)
    null = np.full((20, x.shape[1]), -1.0)
    for row, labels in zip(null, permutations_of(y, 20) > 0, strict=True):
        values = list(brute_force(x, labels, allowed).values())
        row[: len(values)] = values
    rates = oracle.rates(null, found["mahalanobis"].to_numpy())
    np.testing.assert_allclose(found[["pval_adj", "qval"]].T, rates)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [1, 4])
def test_neighbors_equal_brute_force(kind, k, storage):
    x, y = make_data(kind, 20, 40, seed=k)
    assert_equals_brute_force(x, y, oracle.nearest(x, k), neighbors=k)


@pytest.mark.parametrize(("kind", "k"), [("factor", 3), ("sparse", 3), ("noise", 90)])
def test_neighbors_where_the_index_holds_only_some(kind, k):
    x, y = make_data(kind, 20, 600)
    found = run(x, y, n_perms=0, neighbors=k)
    assert set(positions(found)) == set(brute_force(x, y, oracle.nearest(x, k)))


@pytest.mark.parametrize("kind", KINDS)
def test_candidates_equal_brute_force(kind, storage):
    x, y = make_data(kind, 20, 40)
    allowed = np.random.default_rng(0).random((40, 40)) < 0.04
    assert_equals_brute_force(x, y, allowed, candidates=named(allowed))


def test_the_partner_test_corrects_for_the_candidates_only():
    adata, _, terms = make_study("plain", seed=1)
    x, y = adata.X, adata.obs["label"].to_numpy(float)
    everything = run(x, y, n_perms=0)
    for options in ({"neighbors": 2}, {"candidates": named(oracle.nearest(x, 2))}):
        found = run(x, y, n_perms=0, **options)
        expected = oracle.qval_gain(x, y, terms, columns_of(found), 0 * y, oracle.nearest(x, 2))
        np.testing.assert_allclose(found["qval_gain"], expected, rtol=1e-4)
        assert found["qval_gain"].min() < everything["qval_gain"].min()
    for options in ({"neighbors": 29}, {"candidates": named(np.ones((30, 30)))}):
        pd.testing.assert_frame_equal(run(x, y, n_perms=0, **options), everything)


def test_names_symbols_and_what_is_reported(tmp_path):
    adata = make_adata(X, Y)
    adata.var["symbol"] = ["A", "B", "B", *[None] * 18]
    adata.var["keep"] = adata.var_names != "g9"
    table = pd.DataFrame({"from": ["A", "g3", "g4", "B"], "to": ["B", "typo", "g9", "B"], "w": 1.0})
    with pytest.warns(sj.SigJEffWarning, match="typo|g9") as caught:
        sj.tl.sigjeff(adata, "label", candidates=table, gene_symbols="symbol", mask_var="keep")
    assert len(caught) == 2
    assert sj.get.left_out(adata).to_numpy().tolist() == [
        ["candidate", "typo", "not in the data"],
        ["candidate", "g9", "masked or left out"],
    ]
    assert adata.uns["sigjeff"]["params"]["n_candidates"] == 2
    genes = sj.get.genes(adata)
    assert set(genes.index) == {"g0", "g1", "g2"}
    assert genes["partner"].isna().tolist() == [False, False, True]
    sj.report.write(adata, tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text()
    assert "among 2 candidate pairs" in text
    assert "17 genes in no candidate pair" in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"neighbors": 0}, "at least 1"),
        ({"neighbors": 2, "window": 5}, "each choose the pairs"),
        ({"candidates": "pairs.csv"}, "not a list of pairs"),
        ({"candidates": ["g1", "g2"]}, "not a list of pairs"),
        ({"candidates": []}, "is empty"),
        ({"candidates": [("TP53", "MDM2")]}, "set gene_symbols"),
        ({"candidates": pd.DataFrame({"a": ["g1"], "b": ["g2"], "c": ["g3"]})}, "which two"),
    ],
)
def test_bad_options_change_nothing(options, message):
    adata = make_adata(X, Y)
    with pytest.raises(sj.InputError, match=message):
        sj.tl.sigjeff(adata, "label", **options)
    assert not adata.uns


@pytest.mark.parametrize(
    "options", [{"neighbors": 2}, {"candidates": [("g0", "g9"), ("g1", "g5"), ("g5", "g7")]}]
)
def test_the_selector_and_the_comparison_rank_as_the_search_does(options):
    adata = make_adata(X, Y)
    sj.tl.sigjeff(adata, "label", n_perms=50, **options)
    ranked = sj.get.genes(adata).index.tolist()
    selector = SigJEffSelector(n_perms=50, **options).fit(adata.to_df(), Y)
    assert adata.var_names[selector.order_].tolist() == ranked
    settings = {
        "methods": "sigjeff",
        "classifiers": "lda",
        "protocol": "select_once",
        "n_perms": 50,
    }
    sj.tl.compare(adata, "label", sizes=[4], **settings, **options)
    alone = sj.tl.compare(adata[:, ranked[:4]], "label", sizes=[4], **settings, copy=True)
    assert sj.get.comparison(adata).equals(sj.get.comparison(alone))
