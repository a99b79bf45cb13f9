"""Genes that are constant up to rounding, copies of each other, or tied in masses."""

import numpy as np
import pytest
from scipy import sparse

import sigjeff_bio as sj
from tests import oracle
from tests.helpers import make_adata, make_data, permutations_of, positions, run

MANY_COPIES = "ignore:.*led by copies:sigjeff_bio.SigJEffWarning"


def log_cpm_of_unseen(depths, dtype):
    """As edgeR has it: the prior count grows with the depth, so the result is one number."""
    depths = depths.astype(dtype)
    prior = 2 * depths / depths.mean()
    return (np.log(prior) - np.log(depths + 2 * prior) + np.log(dtype(1e6))) / np.log(dtype(2))


@pytest.mark.parametrize("widen", [False, True])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_gene_that_is_constant_up_to_rounding_is_set_aside(dtype, widen):
    x, y = make_data(n_genes=12)
    x, rng = (x + 8).astype(dtype), np.random.default_rng(1)
    x[:, 10] = log_cpm_of_unseen(rng.uniform(1e6, 4e6, len(y)), dtype)
    x[:, 11] = np.where(y, dtype(7.3), np.nextafter(dtype(7.3), dtype(8)))  # follows the label
    assert np.ptp(x[:, 10:], axis=0).all()
    adata = make_adata(x.astype(np.float64) if widen else x, y)
    with pytest.warns(sj.SigJEffWarning, match=r"2 genes \(constant\): 'g10', 'g11'"):
        sj.tl.sigjeff(adata, "label", n_perms=30)
    assert sj.get.pairs(adata).equals(run(x[:, :10], y, n_perms=30))
    sj.pp.prescreen(adata, 0)
    assert adata.var["prescreened"].tolist() == [True] * 10 + [False] * 2


@pytest.mark.parametrize(
    ("dtype", "scale", "shift"),
    [(np.float32, 1, 1e5), (np.float32, 1e-30, 0), (np.float64, 1, 1e12), (np.float64, 1e-200, 0)],
)
def test_one_gene_on_a_large_mean_or_a_tiny_scale_still_counts(dtype, scale, shift):
    x, y = make_data(n_genes=12)
    x = np.round(x * 64) / 64  # so that the shifted values are exact
    moved = x.copy()
    moved[:, 0] = x[:, 0] * scale + shift
    found, expected = run(moved.astype(dtype), y, n_perms=0), run(x, y, n_perms=0)
    assert positions(found) == positions(expected)
    np.testing.assert_allclose(found["mahalanobis"], expected["mahalanobis"], rtol=1e-5)


def tied_data(kind, seed):
    rng = np.random.default_rng(seed)
    x, y = make_data("signal", 36, 150, seed)
    if kind == "few sets":
        x = x[:, rng.integers(0, 150, 4)][:, rng.integers(4, size=150)]
        return x * rng.choice([1, -2, 0.3], 150) + rng.integers(5, size=150), y
    if kind == "one large set":
        x[:, rng.permutation(150)[:90]] = x[:, :1]
        return x, y
    seen = np.argsort(rng.random(x.shape), axis=0) < rng.integers(1, 4, 150)  # rare genes
    return seen * 1.0, y


@pytest.mark.filterwarnings(MANY_COPIES)
@pytest.mark.usefixtures("storage")
@pytest.mark.parametrize("window", [None, 40])
@pytest.mark.parametrize("kind", ["few sets", "one large set", "rare genes"])
def test_mass_ties_equal_brute_force(kind, window):
    x, y = tied_data(kind, seed=len(kind))
    found = run(x, y, n_perms=24, window=window)
    assert set(positions(found)) == {(i, j) for i, j, _ in oracle.partition(x, y, window)[0]}
    m = found["mahalanobis"].to_numpy()
    expected = oracle.search_aware(x, permutations_of(y, 24) > 0, m, window)
    np.testing.assert_allclose(found[["pval_adj", "qval"]].T, expected, rtol=1e-12)


@pytest.mark.filterwarnings(MANY_COPIES)
@pytest.mark.usefixtures("storage")
@pytest.mark.parametrize("shift", [0, 1000])
def test_float32_rounding_neither_picks_a_copy_nor_acts_as_a_partner(shift):
    x, y = tied_data("few sets", seed=2)
    rounded = (x + shift).astype(np.float32)
    adata = sj.tl.sigjeff(make_adata(rounded, y), "label", n_perms=50, copy=True)
    found, exact = sj.get.pairs(adata), run(x, y, n_perms=50)
    assert sj.get.copies(adata)["first"].nunique() == 4
    assert positions(found) == positions(exact)
    assert found[["pval_adj", "qval"]].equals(exact[["pval_adj", "qval"]])
    # Each pair's statistic is still that of its own two columns.
    m = oracle.mahalanobis_matrix(rounded.astype(float), y)[0][
        tuple(np.transpose(positions(found)))
    ]
    distinct = (found["gain"] > 0).to_numpy()
    np.testing.assert_allclose(found["mahalanobis"][distinct], m[distinct], rtol=1e-9)


def test_genes_that_are_only_very_alike_are_no_copies():
    x, y = make_data("noise", n_genes=6)
    x[:, 1] = x[:, 0] + 1e-4 * (y + 0.1 * x[:, 1])
    adata = sj.tl.sigjeff(make_adata(x, y), "label", n_perms=0, copy=True)
    assert sj.get.copies(adata).empty
    assert positions(sj.get.pairs(adata))[0] == (0, 1)


@pytest.mark.parametrize("options", [{}, {"calibrate": False}])
@pytest.mark.parametrize("storage_type", [np.asarray, sparse.csr_matrix])
def test_copies_that_carry_a_signal_are_pointed_out(options, storage_type, tmp_path):
    x, y = make_data("noise", 40, 100)
    x[:, 20:] = (x[:, 20] + 3 * y)[:, None]  # depth goes with the label
    x[:, 1] = x[:, 0]
    adata = make_adata(storage_type(x), y)
    with pytest.warns(sj.SigJEffWarning, match="led by copies of 'g20', so they are one finding"):
        sj.tl.sigjeff(adata, "label", n_perms=100, **options)
    copies, n_led = sj.get.copies(adata), sum(j >= 20 for _, j in positions(sj.get.pairs(adata)))
    assert copies["gene"].tolist() == [f"g{k}" for k in [*range(20, 100), 0, 1]]
    assert copies.iloc[0].tolist() == ["g20", "g20", 80, n_led]
    sj.report.write(adata, tmp_path / "report.html")
    assert f"{n_led} of the leading pairs rest on" in (tmp_path / "report.html").read_text()


def test_copies_without_a_signal_get_no_warning():
    x, y = make_data("signal", 40, 100)
    x[:, 60:] = x[:, [60]]
    adata = sj.tl.sigjeff(make_adata(x, y), "label", n_perms=100, copy=True)
    assert sj.get.copies(adata)[["n_genes", "n_pairs"]].drop_duplicates().values.tolist() == [
        [40, 0]
    ]
