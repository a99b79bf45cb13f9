"""Where nothing says what a row or column is, a doubtful guess is a warning or a question."""

import pytest

import sigjeff_bio as sj
from tests.io.study import (
    CLS,
    COUNTS,
    GENES,
    GROUPS,
    LOGS,
    SAMPLES,
    SHEET,
    SHEET_TSV,
    assert_study,
    tsv,
)


def with_first(table, name, cells):
    table = table.copy()
    table.insert(0, name, cells)
    return table


@pytest.mark.parametrize(
    ("name", "cells"), [("locus", range(7157, 7177)), ("note", "na"), ("flag", 0), ("gap", "")]
)
def test_ids_and_placeholders_among_counts_are_no_sample(read, name, cells):
    with pytest.warns(sj.SigJEffWarning, match=f"took '{name}' for annotation"):
        adata = read(tsv(with_first(COUNTS, name, cells)), CLS)
    assert_study(adata, COUNTS, column="class")


@pytest.mark.parametrize("name", ["ID", "probe_id", "Entrez_Gene_Id", "Description"])
def test_headings_of_annotation(read, name):
    adata = read(tsv(with_first(COUNTS, name, range(20))), genes_in="rows")
    assert_study(adata, COUNTS, column=None)


def test_labels_in_the_table_show_which_suspects_are_samples(read):
    table = with_first(COUNTS, "locus", range(7157, 7177)).rename(columns={"S12": "control"})
    with pytest.warns(sj.SigJEffWarning, match="'locus', 'control' may hold IDs or placeholders"):
        assert read(tsv(table), genes_in="rows").n_obs == 13
    labelled = tsv(table).replace("\n", "\n" + "\t".join(["group", "", *GROUPS]) + "\n", 1)
    with pytest.warns(sj.SigJEffWarning, match="took 'locus' for annotation"):
        assert_study(read(labelled), COUNTS, list(table)[1:])


def test_a_sample_named_unlike_the_rest_stays(read):
    table = LOGS.rename(columns={"S01": "control"})
    assert_study(read(tsv(table), CLS), samples=list(table), column="class")


def test_the_labels_of_a_cls_file_settle_the_orientation(read):
    assert_study(read(tsv(LOGS.T), CLS), column="class")
    with pytest.raises(sj.InputError, match=r"12 columns and 12 rows .* 12 labels"):
        read(tsv(LOGS[:12]), CLS)


NAMED = LOGS.reset_index()


@pytest.mark.parametrize("heading", [None, "X", "Unnamed: 0", "...1"])
def test_row_numbers_are_no_names(read, heading):
    assert_study(read(tsv(NAMED.rename_axis(heading)), SHEET_TSV))
    assert_study(read(tsv(NAMED.rename_axis(heading).reset_index()), CLS), column="class")


@pytest.mark.parametrize("numbers", [range(3, 63, 3), range(20, 0, -1)])
def test_row_numbers_after_filtering_or_sorting(read, numbers):
    with pytest.warns(sj.SigJEffWarning, match="for row numbers, and the names from 'gene'"):
        assert_study(read(tsv(NAMED.set_axis(numbers)), SHEET_TSV))
    adata = read(tsv(NAMED.set_axis(numbers)), SHEET_TSV, annotations="gene")
    assert_study(adata, genes=[*map(str, numbers)])


def test_large_numbers_are_ids(read):
    with pytest.warns(sj.SigJEffWarning, match="took '7157', .* for IDs"):
        adata = read(tsv(NAMED.set_axis(range(7157, 7177))), SHEET_TSV)
    assert (adata.var_names[0], adata.var["gene"].tolist()) == ("7157", GENES)


def test_row_numbers_and_nothing_better(read):
    with pytest.warns(sj.SigJEffWarning, match="genes are named by row numbers"):
        read(tsv(LOGS.reset_index(drop=True)), SHEET_TSV)


@pytest.mark.parametrize("sheet", [None, CLS, SHEET_TSV], ids=["none", "cls", "sheet"])
@pytest.mark.parametrize("first", ["GENE1", "ACTB", "7157"])
def test_a_first_gene_is_no_header(read, sheet, first):
    table = tsv(with_first(COUNTS, "symbol", GENES).rename({"GENE1": first}), header=False)
    with pytest.raises(sj.InputError, match="no header"):
        read(table, sheet, genes_in="rows")


def test_a_header_that_may_be_short_or_lack_its_last_name(read):
    padded = tsv(SHEET.assign(file=[*"abcdefghijkl"]), index=False).replace("sample\t", "")
    with pytest.warns(sj.SigJEffWarning, match="header was moved one column"):
        assert_study(read(tsv(LOGS), padded.replace("file", "file\t")))


def test_a_first_sample_is_no_header(read):
    with pytest.raises(sj.InputError, match="no header"):
        read(tsv(COUNTS.T, header=False), SHEET_TSV)


def test_samples_may_be_numbered(read):
    ids = [str(k) for k in (17, 4, *range(101, 111))]
    table = COUNTS.set_axis(ids, axis=1)
    for corner in ("gene", "Probe Set ID", None):
        assert_study(read(tsv(table.rename_axis(corner)), CLS), COUNTS, ids, column="class")
    sheet = tsv(SHEET.assign(sample=ids), index=False)
    assert_study(read(tsv(table.rename_axis("m1")), sheet), COUNTS, ids)
    with pytest.warns(sj.SigJEffWarning, match="taken for its header"):
        read(tsv(COUNTS.set_axis(range(len(SAMPLES)), axis=1).rename_axis("lipid")), CLS)
