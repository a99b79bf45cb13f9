import anndata
import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_atlas


@pytest.fixture
def cells(sigjeff):
    cells = make_atlas()
    cells.layers["counts"], cells.raw = cells.X, cells.copy()
    cells.X = cells.X.log1p()
    cells.write_h5ad("cells.h5ad")
    return cells


def test_from_the_warning_to_the_sums_and_their_search(sigjeff, cells):
    search = "--groupby label --no-report --no-forecast --n-perms 50"
    out = sigjeff(f"run cells.h5ad {search} --out a")[1]
    assert out.startswith("Take care: the samples come in groups by 'donor'")
    assert "--unit 'donor'" in out
    assert "(5 donors) against" in sigjeff(f"run cells.h5ad {search} --unit donor --out b")[1]
    expected = sj.pp.pseudobulk(cells, "donor", layer="counts")
    for flags in ("", "--use-raw --overwrite"):
        assert (
            "10 sums of 1,500" in sigjeff(f"pseudobulk cells.h5ad --unit donor --out s {flags}")[1]
        )
        np.testing.assert_array_equal(anndata.read_h5ad("s/pseudobulk.h5ad").X, expected.X)
    sigjeff(f"run s/pseudobulk.h5ad --counts {search} --out c")
    sigjeff(f"run s/counts.csv --samples s/samples.csv --counts {search} --out d")
    pd.testing.assert_frame_equal(pd.read_csv("c/pairs.csv"), pd.read_csv("d/pairs.csv"))


def test_an_atlas(sigjeff, cells):
    line = "atlas cells.h5ad --groupby label --unit donor --by type --n-perms 300 --out a"
    status, out, err = sigjeff(line)
    assert (status, out.startswith("Of 2 cell types searched, 1 has a significant")) == (0, True)
    assert "For 'NK': Not searched" in err
    assert pd.read_csv("a/overview.csv")["n_donors"].fillna(0).tolist() == [10, 0, 10]
    assert "no column 'donr'" in sigjeff(f"{line.replace('donor', 'donr')} --overwrite")[2]
