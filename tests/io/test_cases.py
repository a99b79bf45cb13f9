"""Small made-up files, each in the form of a real public one. pandas gives the right values."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import sigjeff_bio as sj
from tests.io.study import CASES, COUNTS, GENES, GROUPS, LOGS, SAMPLES, assert_study

ACCESSIONS = [f"GSM90000{k:02}" for k in range(1, 13)]


def read(folder, *names, **options):
    return sj.read(*(CASES / folder / name for name in names), **options)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (("featurecounts-paths", "counts.txt", "samples.csv"), {"values": COUNTS}),
        (("ids-differ-by-case", "expr.tsv", "samples.csv"), {}),
        (("sheet-transposed", "expr.tsv", "design.csv"), {}),
        (("long-table", "npx.csv"), {}),
        (("txt-with-cls", "expr.txt", "labels.cls"), {"column": "class"}),
        (("cls-txt-suffix", "expr.gct", "labels.cls.txt"), {"column": "class"}),
        (("geo-line-breaks", "series_matrix.txt"), {"samples": ACCESSIONS}),
        (("geo-quote-swallows-row", "series_matrix.txt"), {"samples": ACCESSIONS}),
        (("geo-as-sheet", "expr.tsv", "series_matrix.txt"), {"samples": ACCESSIONS}),
        (
            ("geo-source-ch2", "series_matrix.txt"),
            {"samples": ACCESSIONS, "column": "source_name (ch2)"},
        ),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_read_without_a_word(files, expected):
    assert_study(read(*files), **expected)


def test_annotations_reach_their_places():
    assert read("geo-quote-swallows-row", "series_matrix.txt").obs["title"].tolist() == SAMPLES
    assert list(read("txt-with-cls", "expr.txt", "labels.cls").var) == ["DESCRIPTION"]
    assert list(read("sheet-transposed", "expr.tsv", "design.csv").obs) == ["group", "batch"]
    assert set(read("featurecounts-paths", "counts.txt").var["Length"]) == {152}


def test_a_series_matrix_is_joined_by_title():
    adata = read("label-null", "expr.tsv", "../geo-as-sheet/series_matrix.txt")
    assert_study(adata)
    assert adata.obs["geo_accession"].tolist() == ACCESSIONS


def test_linear_values_get_a_warning():
    adata = read("linear-values-unwarned", "expr.tsv", "samples.csv")
    with pytest.warns(sj.SigJEffWarning, match="do not look log-transformed"):
        sj.tl.sigjeff(adata, "group", n_perms=0)


def test_htseq_summary_rows():
    with pytest.warns(sj.SigJEffWarning, match="left out '__no_feature', '__ambiguous', '__al"):
        assert_study(read("htseq-summary-rows", "expr.tsv", "samples.csv"))


def test_cmap_code_for_missing():
    adata = read("gct-666", "expr.gct")
    assert_study(adata, column=None)
    np.testing.assert_array_equal(adata.obs["dose"], np.repeat([np.nan, 0.1, 1, 10], 3))


def test_null_is_a_genotype():
    labels = read("label-null", "expr.tsv", "samples.csv").obs["group"]
    assert labels.tolist() == ["WT"] * 6 + ["Null"] * 6


def test_maxquant():
    plain = pd.read_csv(CASES / "maxquant/proteinGroups.txt", sep="\t", index_col=0)
    plain = plain.filter(like="LFQ")
    adata = read("maxquant", "proteinGroups.txt", "samples.csv")
    assert_study(adata, plain, list(plain), [f"P{k:05}" for k in range(20)])
    assert adata.var["Gene names"].tolist() == GENES
    assert "read" not in adata.uns


def test_a_sheet_with_a_row_for_each_run():
    with pytest.warns(sj.SigJEffWarning, match="rows differ: 'fastq_1'"):
        adata = read("sheet-row-per-run", "expr.tsv", "samples.csv")
    assert_study(adata)
    assert list(adata.obs) == ["group"]


@pytest.mark.parametrize("name", ["filtered", "filtered/matrix.mtx.gz", "filtered.h5"])
def test_cell_ranger(name):
    adata = read("tenx", name, "samples.csv")
    assert_study(adata, COUNTS)
    assert sparse.issparse(adata.X)
    assert adata.var["gene_ids"].tolist() == [f"ID{gene}" for gene in GENES]


def test_sam_workbook():
    adata = read("sam-excel", "sam.xlsx")
    assert_study(adata, samples=[f"sample_{k}" for k in range(1, 13)], column=None)
    assert adata.obs["class"].tolist() == [1] * 6 + [2] * 6


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (("headerless-counts", "counts.tsv", "labels.cls"), "'GENE1'.* no header. Add a header"),
        (("olink-wide", "npx.xlsx", "samples.csv"), "Olink's wide export.* the long format"),
        (("geo-soft-gds", "GDS0.soft"), "GEO SOFT file.* series matrix"),
        (("geo-as-sheet", "series_matrix.txt"), "give this file as samples"),
    ],
)
def test_refused_with_the_cause(files, message):
    with pytest.raises(sj.InputError, match=message):
        read(*files)


@pytest.mark.r
@pytest.mark.parametrize(
    ("files", "first"),
    [
        (("rds-dgelist-elist", "dge.rds"), 326),
        (("rds-dgelist-elist", "elist.rds"), 8.35),
        (("rds-other-objects", "getgeo.rds"), 8.35),
        (("rds-other-objects", "one.RData"), 8.35),
        (("rds-other-objects", "sparse.rds", "samples.csv"), 8.35),
        (("rds-other-objects", "tximport.rds", "samples.csv"), 326),
        (("rds-other-objects", "seurat.rds"), 326),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_objects_of_r(files, first):
    adata = read(*files)
    assert (adata.obs_names.tolist(), adata.var_names.tolist()) == (SAMPLES, GENES)
    assert adata.obs["group"].tolist() == GROUPS
    assert sparse.issparse(adata.X) == (files[1] in ("sparse.rds", "seurat.rds"))
    # The cases' counts are 2 to the power of their logs.
    expected = LOGS if first == 8.35 else np.round(2**LOGS)
    np.testing.assert_array_equal(adata.to_df().T, expected)
