import numpy as np
import pytest
from scipy import sparse

import sigjeff_bio as sj
from tests.helpers import make_adata, make_data, run


@pytest.mark.parametrize("storage", [np.asarray, sparse.csr_matrix])
def test_sd_has_the_n_minus_1_divisor(storage):
    x, y = make_data()
    adata = make_adata(storage(x + 1e6), y)
    sj.pp.prescreen(adata, 1.0)
    np.testing.assert_allclose(adata.var["sd"], x.std(axis=0, ddof=1), rtol=1e-9)
    assert adata.var["prescreened"].tolist() == (x.std(axis=0, ddof=1) > 1).tolist()


def test_the_threshold_is_strict_and_missing_values_fail():
    x = np.array([[0, 0, 0, 1], [0.5, 0.51, np.nan, 1], [1, 1.02, 9, 1]])
    adata = make_adata(x, [0, 1, 0])
    subset = sj.pp.prescreen(adata, 0.5, subset=True, copy=True)
    assert subset.var_names.tolist() == ["g1"]
    assert adata.var.columns.empty


def test_tools_use_the_mask_unless_told_not_to():
    x, y = make_data()
    adata = make_adata(x, y)
    sj.pp.prescreen(adata, 1.0)
    sj.tl.sigjeff(adata, "label", n_perms=0)
    assert set(sj.get.genes(adata).index) == set(adata.var_names[adata.var["prescreened"]])
    sj.tl.sigjeff(adata, "label", n_perms=0, mask_var=None)
    assert sj.get.pairs(adata).equals(run(x, y, n_perms=0))


def test_subsetting_to_nothing_is_refused():
    adata = make_adata(*make_data())
    with pytest.raises(sj.InputError, match="Lower min_sd"):
        sj.pp.prescreen(adata, 99, subset=True)
    assert adata.var.shape == (21, 0)


@pytest.mark.parametrize("screened_before", [False, True])
def test_a_users_own_sd_stays(screened_before):
    x, y = make_data()
    adata = make_adata(x, y)
    if screened_before:
        sj.pp.prescreen(adata, 1.0)
    adata.var["sd"] = "mine"
    with pytest.warns(sj.SigJEffWarning, match=r"The SDs are in var\['prescreen_sd'\]"):
        sj.pp.prescreen(adata, 1.0)
    sj.pp.prescreen(adata, 0.9)
    assert set(adata.var["sd"]) == {"mine"}
    np.testing.assert_allclose(adata.var["prescreen_sd"], x.std(axis=0, ddof=1))
    assert sum(bar.get_height() for bar in sj.pl.prescreen(adata, show=False).patches) == 21


def test_a_users_own_mask_is_kept_under_another_name():
    adata = make_adata(*make_data())
    adata.var["prescreened"] = mine = np.arange(21) < 5
    with pytest.warns(sj.SigJEffWarning, match="is now var.'prescreened_before'"):
        sj.pp.prescreen(adata, 1.0)
    assert adata.var["prescreened_before"].tolist() == mine.tolist()
