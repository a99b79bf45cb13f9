"""Results, and the data that they were computed on, drift apart."""

import html
import warnings

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import sigjeff_bio as sj
from tests.helpers import ROOT, make_adata, make_data

X, Y = make_data()
COMPARE = {"methods": "sigjeff", "classifiers": "lda", "n_repeats": 1, "n_perms": 0}
PLOTS = {
    "pair": sj.pl.pair,
    "pairs": lambda adata, show: sj.pl.pairs(adata, 2, show=show)[1],
    "null": sj.pl.null,
    "fdr": sj.pl.fdr,
    "joint_effect": sj.pl.joint_effect,
    "rankings": lambda adata, show: sj.pl.rankings(adata, keys=["sigjeff"] * 2, show=show),
    "comparison": sj.pl.comparison,
}


@pytest.fixture
def adata():
    adata = make_adata(X.copy(), Y, batch=np.arange(24) % 2)
    sj.tl.sigjeff(adata, "label", n_perms=50)
    sj.tl.compare(adata, "label", **COMPARE)
    return adata


def page(adata, folder, **options):
    sj.report.write(adata, folder / "report.html", overwrite=True, **options)
    return html.unescape((folder / "report.html").read_text(encoding="utf-8"))


def is_stamped(ax):
    return any("Out of date" in text.get_text() for text in ax.texts)


def replaced(adata, x=None, **obs):
    adata = adata.copy()
    adata.X = adata.X if x is None else x
    adata.obs = adata.obs.assign(**obs)
    return adata


def shuffled_within_a_class(adata):
    x, members = adata.X.copy(), np.flatnonzero(Y)
    x[members, 0] = x[members[::-1], 0]
    return replaced(adata, x)


def renamed(adata):
    adata = adata.copy()
    adata.obs_names = "new " + adata.obs_names
    return adata


CHANGES = {
    "had 24 samples, and there are now 20": lambda adata: adata[:20].copy(),
    "the labels are not": lambda adata: replaced(adata, label=np.roll(Y, 1)),
    "the values of 21 genes": lambda adata: replaced(adata, -adata.X),
    "the values of 1 gene ": shuffled_within_a_class,
    "the samples are not": lambda adata: renamed(replaced(adata, X[::-1].copy())),
}


@pytest.mark.parametrize("message", CHANGES)
def test_every_plot_and_the_report_say_so(adata, message, tmp_path):
    changed = CHANGES[message](adata)
    for name, plot in PLOTS.items():
        with pytest.warns(sj.SigJEffWarning, match=message):
            assert is_stamped(plot(changed, show=False)), name
    with pytest.warns(sj.SigJEffWarning, match=message) as caught:
        text = page(changed, tmp_path)
    assert len(caught) == 2  # one for each result
    assert text.index("Out of date:") < text.index(message.strip()) < text.index("significant")


def saved_and_opened(adata, folder):
    adata.write_h5ad(folder / "a.h5ad")
    return anndata.read_h5ad(folder / "a.h5ad", backed="r")


@pytest.mark.parametrize(
    "harmless",
    [
        lambda adata, _: adata[np.random.default_rng(0).permutation(24), ::-1],
        lambda adata, _: adata[:, sj.get.genes(adata, 12).index].copy(),
        lambda adata, _: replaced(adata, sparse.csr_matrix(X, dtype=np.float32), batch=0),
        lambda adata, _: renamed(adata[::-1]),
        lambda adata, _: anndata.concat([adata[9:], adata[:9]], uns_merge="same"),
        saved_and_opened,
    ],
)
def test_order_storage_and_dropped_genes_are_no_change(adata, harmless, tmp_path):
    same = harmless(adata, tmp_path)
    assert not any(is_stamped(plot(same, show=False)) for plot in PLOTS.values())
    assert "Out of date" not in page(same, tmp_path)


def test_blocks_count_but_samples_of_other_classes_do_not():
    adata = make_adata(X, np.where(np.arange(24) < 4, 2, Y), batch=np.arange(24) % 2)
    sj.tl.sigjeff(adata, "label", group=1, reference=0, block="batch", n_perms=0)
    assert not is_stamped(sj.pl.pair(adata[4:], show=False))
    with pytest.warns(sj.SigJEffWarning, match="the blocks are not"):
        sj.pl.pair(replaced(adata, batch=np.arange(24) // 12))


def test_a_result_in_format_1_is_checked_too():
    stored = anndata.read_h5ad(ROOT / "tests/expected/format_1.h5ad")
    assert not is_stamped(sj.pl.pair(stored[::-1, ::-1], show=False))
    labels = np.roll(stored.obs["label"], 1)
    for changed in (stored[2:], replaced(stored, label=labels), replaced(stored, -stored.X)):
        with pytest.warns(sj.SigJEffWarning, match="have changed"):
            assert is_stamped(sj.pl.pair(changed, show=False))


@pytest.mark.parametrize("other", ["labels", "genes", "values"])
def test_a_comparison_on_other_data_is_not_shown(adata, other, tmp_path):
    assert "balanced_error" in page(adata, tmp_path)
    first_ten = np.arange(21) < 10
    sj.tl.compare(adata, "label", mask_var=first_ten, **COMPARE)
    adata = replaced(
        adata, X**3 if other == "values" else X, label=np.roll(Y, int(other == "labels"))
    )
    sj.tl.sigjeff(adata, "label", n_perms=0, mask_var=np.roll(first_ten, int(other == "genes")))
    text = page(adata, tmp_path)
    assert "balanced_error" not in text
    assert "other labels, genes or values than these pairs: the cross-validated comparison." in text


def test_a_missing_value_since_the_search_is_named(adata, tmp_path):
    pair = sj.get.pairs(adata, sort_by="verdict").iloc[0]  # which opens the report
    gene = pair["gene_2"]
    adata.X[3, adata.var_names.get_loc(gene)] = np.nan
    with (
        pytest.warns(sj.SigJEffWarning),
        pytest.raises(sj.InputError, match=f"'{gene}' has missing"),
    ):
        sj.pl.pair(adata, pair["rank"])
    with pytest.warns(sj.SigJEffWarning, match="values of 1 gene"):
        assert "A plot was not drawn" in page(adata, tmp_path)


def test_what_concat_leaves_of_different_results_is_refused(tmp_path):
    halves = [make_adata(*make_data(seed=seed)) for seed in (1, 2)]
    for half in halves:
        sj.pp.prescreen(half, 1)
        sj.tl.sigjeff(half, "label", n_perms=0)
        sj.tl.compare(half, "label", **COMPARE)
    joined = anndata.concat(halves, uns_merge="same", index_unique="-")
    for use in (sj.get.pairs, sj.get.genes, sj.get.comparison, sj.pl.pair, sj.pl.prescreen):
        with pytest.raises(sj.InputError, match=r"only a part of a result.*on the joined data"):
            use(joined)
    sj.tl.sigjeff(joined, "label", n_perms=0)
    assert "Not run for this contrast" in page(joined, tmp_path)


@pytest.mark.parametrize("names", [range(100, 121), [np.nan, None, 7, "7", *"abcdefghijklmnopq"]])
def test_genes_named_by_a_number_or_not_at_all_can_be_plotted(names):
    adata = make_adata(X, Y)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # anndata's, and ours of the two sevens
        adata.var.index = pd.Index(names)
        adata.var["entrez"] = [np.nan, *range(1, 21)]
        sj.tl.sigjeff(adata, "label", n_perms=0)
    reference = sj.tl.sigjeff(make_adata(X, Y), "label", n_perms=0, copy=True)
    drawn = [sj.pl.pairs(one, 10, show=False) for one in (adata, reference)]
    for ours, theirs in zip(*drawn, strict=True):
        np.testing.assert_array_equal(*(ax.collections[0].get_offsets() for ax in (ours, theirs)))
    best = sj.get.pairs(reference)["gene_2"][0]
    label = sj.pl.pair(adata, gene_symbols="entrez", show=False).get_ylabel()
    assert label.startswith(f"{best[1:]} (p")


@pytest.mark.parametrize(
    ("change", "options", "warning", "methods"),
    [
        (None, {"layer": "b"}, "of X, and this run is on the layer 'b'", "in X, while the search"),
        (None, {"use_raw": True}, "this run is on raw.X", "in X, while the search used raw.X"),
        (lambda a: a[:20].copy(), {}, "had 24 samples", "over 24 samples, not the 20 searched"),
        (lambda a: replaced(a, 2 * X), {}, "their values", "in an earlier state of the data"),
    ],
)
def test_a_prescreen_of_other_data_is_pointed_out(change, options, warning, methods, tmp_path):
    adata = make_adata(X, Y)
    adata.layers["b"], adata.raw = X**3, adata.copy()
    sj.pp.prescreen(adata, 1)
    adata = change(adata) if change else adata
    with pytest.warns(sj.SigJEffWarning, match=f"by a prescreen .*{warning}"):
        sj.tl.sigjeff(adata, "label", n_perms=0, **options)
    sj.tl.sigjeff(adata, "label", n_perms=0, mask_var="prescreened", **options)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*since the result 'prescreen'")
        assert f"standard deviation above 1 ({methods}" in page(adata, tmp_path)


def test_the_methods_name_the_prescreen_that_was_used(tmp_path):
    adata = make_adata(X, Y)
    sj.pp.prescreen(adata, 1)
    sj.tl.sigjeff(adata[::-1, ::-1].copy(), "label", n_perms=0)  # no warning
    sj.tl.sigjeff(adata, "label", n_perms=0)
    sj.pp.prescreen(adata, 1.0001)
    assert "standard deviation above 1 were kept" in page(adata, tmp_path)
    adata.var["prescreened"] = np.arange(21) < 9
    sj.tl.sigjeff(adata, "label", n_perms=0)
    assert "standard deviation" not in page(adata, tmp_path)


@pytest.mark.parametrize("protocol", [["nested"], ["select_once"], ["nested", "select_once"]])
def test_the_methods_describe_the_protocols_that_ran(adata, protocol, tmp_path):
    sj.tl.compare(adata, "label", protocol=protocol, **COMPARE)
    text = page(adata, tmp_path)
    assert ("nested" in text) == ("nested" in protocol)
    assert ("optimistic" in text) == ("select_once" in protocol)
