"""The objects of edgeR, limma and Seurat, as those packages make them, and R's workspaces."""

import numpy as np
import pytest

import sigjeff_bio as sj
from benchmarks.studies import REMOTES
from sigjeff_bio.datasets._files import own_copy
from tests.helpers import rscript
from tests.io.study import CASES, COUNTS, GENES, LOGS, SHEET, assert_study

pytestmark = pytest.mark.r

OBJECTS = r"""
suppressMessages({library(edgeR); library(SeuratObject)})
counts <- as.matrix(read.delim(commandArgs(TRUE)[1], header = FALSE, row.names = 1))
colnames(counts) <- sprintf("S%02d", 1:12)
group <- rep(c("ctl", "case"), each = 6)
dge <- DGEList(rbind(counts, `__no_feature` = 9), group = group, genes = data.frame(length = 1:21))
saveRDS(dge, "dge.rds")
saveRDS(voomed <- voom(dge[1:20, ]), "voom.rds"); write.csv(voomed$E, "voom.csv")
dge$samples <- dge$samples[12:1, ]; saveRDS(dge, "reordered.rds")

seurat <- CreateSeuratObject(counts, meta.data = data.frame(group, row.names = colnames(counts)))
seurat <- SetAssayData(seurat, "data", as.sparse(log1p(counts)))
saveRDS(seurat, "seurat.rds")
# The slots that SeuratObject 5 documents, as Debian 12 has only version 4.
map <- function(names) matrix(TRUE, length(names), 1, dimnames = list(names, "counts"))
assay <- structure(list(), layers = list(counts = as.sparse(unname(counts))),
                   cells = map(colnames(counts)), features = map(rownames(counts)))
attr(seurat, "assays") <- list(RNA = assay); saveRDS(seurat, "seurat5.rds")
names(attr(assay, "layers")) <- "counts.1"
attr(seurat, "assays") <- list(RNA = assay); saveRDS(seurat, "split.rds")

save(counts, group, file = "two.RData"); save(counts, file = "xz.rda", compress = "xz")
frame <- data.frame(gene = rownames(counts), Length = 1:20, counts, row.names = NULL)
saveRDS(frame, "frame.rds")
rownames(frame) <- as.character(2 * 1:20); saveRDS(frame, "numbered.rds")
saveRDS(data.frame(counts, row.names = 7157:7176), "entrez.rds")
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("objects")
    rscript(OBJECTS, CASES / "headerless-counts/counts.tsv", folder=folder)
    return folder


def test_edger_and_limma(folder):
    with pytest.warns(sj.SigJEffWarning, match="left out '__no_feature'"):
        adata = sj.read(folder / "dge.rds")
    assert_study(adata, COUNTS)
    assert adata.var["length"].tolist() == [*range(1, 21)]
    expected = np.loadtxt(folder / "voom.csv", delimiter=",", skiprows=1, usecols=range(1, 13))
    np.testing.assert_allclose(sj.io.from_bioconductor(folder / "voom.rds").X.T, expected)


def test_tximport_has_its_other_matrices():
    adata = sj.read(CASES / "rds-other-objects/tximport.rds", assay="abundance")
    np.testing.assert_allclose(adata.X.T, 2**LOGS, atol=0.05)
    assert set(adata.layers) - {None} == {"counts", "length"}


def test_seurat(folder):
    adata = sj.read(folder / "seurat.rds")
    np.testing.assert_allclose(adata.to_df().T, np.log1p(COUNTS))
    assert_study(sj.read(folder / "seurat.rds", assay="counts"), COUNTS)
    assert_study(sj.read(folder / "seurat5.rds"), COUNTS)


def test_a_workspace_of_one_object(folder):
    assert_study(sj.read(folder / "xz.rda", SHEET), COUNTS)


def test_data_frames_keep_ids_and_row_numbers_out_of_the_values(folder):
    assert_study(sj.read(folder / "frame.rds", genes_in="rows"), COUNTS, column=None)
    assert_study(sj.read(folder / "frame.rds", CASES / "sheet-transposed/design.csv"), COUNTS)
    with pytest.warns(sj.SigJEffWarning, match="for row numbers"):
        assert sj.read(folder / "numbered.rds", SHEET).var_names.tolist() == GENES
    with pytest.warns(sj.SigJEffWarning, match="may be row numbers"):
        assert sj.read(folder / "entrez.rds", SHEET).var_names[0] == "7157"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("two.RData", r"2 objects \(counts, group\)\. Save the one"),
        ("reordered.rds", "another order"),
        ("split.rds", "JoinLayers"),
    ],
)
def test_faults_are_named(folder, name, message):
    with pytest.raises(sj.InputError, match=message):
        sj.read(folder / name)


@pytest.mark.studies
def test_a_real_workspace():
    adata = sj.read(own_copy(REMOTES["pickrell"]))
    assert adata.shape == (69, 52_580)
    assert adata.obs["gender"].value_counts().to_dict() == {"female": 40, "male": 29}
