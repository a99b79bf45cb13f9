import gzip

import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from tests.helpers import make_adata, make_data

GCT = "#1.2\n2\t3\nName\tDescription\ta\tb\tc\nNA\t7157\t1\t2.5\t3\n007\t1956\t4\t\t6\n"
GCT_13 = (
    "#1.3\n2\t3\t1\t1\nid\tentrez\ta\tb\tc\ndose\tna\t1\t2\t2\n"
    "NA\t7157\t1\t2.5\t3\n007\t1956\t4\tNaN\t6\n"
)
SERIES = (
    '!Series_title\t"A study"\n\n!Sample_title\t"one"\t"two"\t"three"\n'
    '!Sample_characteristics_ch1\t"tissue: liver"\t"age: 40"\t"tissue: lung: left"\n'
    '!Sample_characteristics_ch1\t"age: 31"\t""\t"age: 52"\n'
    '!series_matrix_table_begin\n"ID_REF"\t"a"\t"b"\t"c"\n'
    '"NA"\t1\t2.5\t3\n"007"\t4\tnull\t6\n!series_matrix_table_end\n'
)


def read(folder, table, cls=None):
    (folder / "table.gz").write_bytes(gzip.compress(table.encode()))
    if cls:
        (folder / "labels.cls").write_text(cls)
    return sj.read(folder / "table.gz", cls and folder / "labels.cls")


@pytest.mark.parametrize("text", [GCT, GCT_13, SERIES])
def test_values_and_names(tmp_path, text):
    adata = read(tmp_path, text)
    np.testing.assert_array_equal(adata.X.T, [[1, 2.5, 3], [4, np.nan, 6]])
    assert (adata.var_names.tolist(), adata.obs_names.tolist()) == (["NA", "007"], [*"abc"])


def test_gct_annotations(tmp_path):
    adata = read(tmp_path, GCT_13)
    assert adata.obs["dose"].tolist() == [1, 2, 2]
    assert adata.var["entrez"].tolist() == [7157, 1956]


def test_geo_characteristics_go_by_name_not_by_row(tmp_path):
    obs = read(tmp_path, SERIES).obs
    assert obs["age"].tolist() == [31, 40, 52]
    assert obs["tissue"].dropna().to_dict() == {"a": "liver", "c": "lung: left"}


@pytest.mark.parametrize("labels", ["0 1 1", "WT MUT MUT", "1 2 2"])
def test_cls(tmp_path, labels):
    classes = read(tmp_path, GCT, f"3 2 1\n# WT MUT\n{labels}\n").obs["class"]
    assert classes.tolist() == ["WT", "MUT", "MUT"]
    assert classes.cat.categories.tolist() == ["WT", "MUT"]


def test_cls_that_programs_read_differently_warns(tmp_path):
    with pytest.warns(sj.SigJEffWarning, match="took 0 to mean 'WT'"):
        adata = read(tmp_path, GCT, "3 2 1\n# WT MUT\n1 0 0\n")
    assert adata.obs["class"].tolist() == ["MUT", "WT", "WT"]


def test_numeric_cls(tmp_path):
    assert read(tmp_path, GCT, "#numeric\n#age\n3 4.5 6\n").obs["age"].tolist() == [3, 4.5, 6]


@pytest.mark.parametrize(
    ("table", "cls", "message"),
    [
        (GCT.replace("2\t3\nName", "5\t3\nName"), None, "states 5 genes"),
        (GCT, "2 2 1\n# A B\n0 1\n", "2 labels for 3 samples"),
        (GCT, "3 2 1\n# A B\n0 1 2\n", "do not fit"),
        (SERIES.rsplit("!", 1)[0], None, "cut short"),
        (SERIES.replace('"NA"\t1\t2.5\t3\n"007"\t4\tnull\t6\n', ""), None, "supplementary"),
    ],
)
def test_faults_are_named(tmp_path, table, cls, message):
    with pytest.raises(sj.InputError, match=message):
        read(tmp_path, table, cls)


@pytest.mark.parametrize("kind", ["h5ad", "zarr"])
def test_anndata_files_take_a_sheet(tmp_path, kind):
    adata = make_adata(*make_data())
    getattr(adata, f"write_{kind}")(tmp_path / f"a.{kind}")
    sheet = pd.DataFrame({"id": adata.obs_names, "age": range(24)}).iloc[::-1]
    found = sj.read(tmp_path / f"a.{kind}", sheet)
    assert found.obs["age"].tolist() == [*range(24)]
    assert found.obs["label"].tolist() == adata.obs["label"].tolist()
    np.testing.assert_array_equal(found.X, adata.X)
