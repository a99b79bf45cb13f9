import anndata
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
from scipy import sparse

import sigjeff_bio as sj
from tests.helpers import make_atlas


@pytest.mark.parametrize("backed", [False, True])
@pytest.mark.parametrize("store", [sparse.csr_matrix, sparse.csc_matrix, lambda x: x.toarray()])
@pytest.mark.parametrize("dtype", [np.float32, np.uint8])
def test_the_sums_are_scanpys(store, dtype, backed, tmp_path, monkeypatch):
    monkeypatch.setattr("sigjeff_bio._input._matrix.CHUNK_VALUES", 5000)
    cells = anndata.concat([make_atlas()] * 2, axis=1, merge="first", index_unique="-")
    cells.X = cells.X.minimum(255).astype(float)
    expected = sc.get.aggregate(cells, ["donor", "type"], "sum")
    cells.X = store(cells.X.astype(dtype))
    if backed:
        cells.write_h5ad(tmp_path / "cells.h5ad")
        cells = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
    sums = sj.pp.pseudobulk(cells, "donor", by="type", min_cells=1)
    assert sorted(sums.obs_names) == sorted(expected.obs_names)
    np.testing.assert_array_equal(sums.X, expected[sums.obs_names].layers["sum"])
    assert list(sums.obs) == ["label", "donor", "type", "age", "n_cells"]
    assert (
        sums.obs["n_cells"].tolist()
        == cells.obs.groupby(["donor", "type"], observed=True).size().tolist()
    )
    cells.file.close()


def test_small_groups_and_unknown_cells_are_named():
    cells = make_atlas()
    cells.obs.loc[cells.obs_names[:3], "donor"] = None
    with pytest.warns(sj.SigJEffWarning) as said:
        sums = sj.pp.pseudobulk(cells, "donor", by="type")
    assert "Left out 3 cells" in str(said[0].message)
    assert "_NK'" in str(said[1].message)
    assert sums.n_obs == 20
    assert sums.obs["n_cells"].sum() + sums.uns["pseudobulk"]["dropped"]["n_cells"].sum() == 1497
    with pytest.raises(sj.InputError, match="Lower min_cells"):
        sj.pp.pseudobulk(cells[3:], "donor", min_cells=1000)


@pytest.mark.parametrize("fault", [0.5, -1, np.nan, np.inf])
@pytest.mark.parametrize("dense", [False, True])
def test_only_counts_are_summed(fault, dense):
    cells = make_atlas()
    cells.layers["counts"], values = cells.X, cells.X.toarray() * 1.0
    values[-1, -1] = fault
    cells.X = values if dense else sparse.csr_matrix(values)
    with pytest.raises(sj.InputError, match=r"Only raw counts.*layer='counts'"):
        sj.pp.pseudobulk(cells, "donor")


@pytest.mark.filterwarnings("ignore:Sequencing depth")
def test_the_sums_go_straight_on_and_leave_the_cells_filter_behind():
    sj.pp.prescreen(cells := make_atlas(), 3)
    sj.pp.normalize_counts(sums := sj.pp.pseudobulk(cells, "donor"))
    sj.tl.sigjeff(sums, "label", n_perms=0)
    assert len(sj.get.genes(sums)) == 40 > cells.var["prescreened"].sum()
    with pytest.raises(sj.InputError, match=r"'type' varies .* with it in by"):
        sj.tl.sigjeff(sums, "type")


@pytest.mark.filterwarnings("ignore::sigjeff_bio.SigJEffWarning")
def test_an_atlas_is_each_types_own_analysis(tmp_path):
    cells = make_atlas()
    table = sj.report.atlas(cells, "label", tmp_path, unit="donor", by="type").set_index(
        "cell_type"
    )
    sj.pp.normalize_counts(sums := sj.pp.pseudobulk(cells[cells.obs["type"] == "B"], "donor"))
    sj.tl.sigjeff(sums, "label")
    expected, written = sj.get.pairs(sums), anndata.read_h5ad(tmp_path / "1_B.h5ad")
    pd.testing.assert_frame_equal(sj.get.pairs(written), expected)
    assert table.loc["B", "pval_across"] == 2 * expected["pval_adj"].min() <= 0.05
    assert table.loc["B", "leading_pair"].startswith("g0 with")
    assert table.loc["T/<i>", "n_significant"] == 0
    assert "Not searched" in table.loc["NK", "note"]
    assert '<a href="3_T_i_.html">T/&lt;i&gt;</a>' in (tmp_path / "index.html").read_text()
    with pytest.raises(sj.InputError, match="'depth' varies among the cells of one 'donor'"):
        sj.report.atlas(cells, "label", tmp_path, unit="donor", covariates="depth", overwrite=True)
    with pytest.raises(sj.InputError, match="overwrite=True"):
        sj.report.atlas(cells, "label", tmp_path, unit="donor")
    sj.report.atlas(cells, "label", tmp_path, unit="donor", n_perms=0, overwrite=True)
    assert {path.stem for path in tmp_path.iterdir()} == {"index", "overview", "1_all_cells"}
