import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import sigjeff_bio as sj
from r_bridge._installation import R_FOLDER
from tests.helpers import assert_expected_pairs, make_adata, make_data, rscript

pytestmark = pytest.mark.r

GENES = ["é", "NA", "=1+1", '"); stop("x', "007"]
CONTAINERS = r"""
suppressMessages({library(Biobase); library(SingleCellExperiment); library(ALL)})
genes <- c("\u00e9", "NA", "=1+1", '"); stop("x', "007")
x <- matrix(sin((1:50)^2), 5, dimnames = list(genes, letters[1:10]))
samples <- data.frame(
  state = factor(rep(c("z", "a/b"), 5), c("z", "unused", "a/b")), n = c(1:9, NA),
  ok = rep(c(TRUE, FALSE), 5), note = c(NA, LETTERS[1:9]), row.names = colnames(x))
saveRDS(ExpressionSet(x, AnnotatedDataFrame(samples)), "eset.rds")
saveRDS(SummarizedExperiment(list(x), colData = samples), "se.rds")
saveRDS(SingleCellExperiment(
  list(counts = x * 2, logcounts = as(x, "TsparseMatrix")), colData = samples,
  reducedDims = list(PCA = t(x)[, 1:2])), "sce.rds")
saveRDS(x, "matrix.rds"); saveRDS(samples, "samples.rds"); saveRDS(list(1), "list.rds")
data(ALL)
saveRDS(ALL[, grepl("^B", ALL$BT) & ALL$mol.biol %in% c("BCR/ABL", "NEG")], "all.rds")
"""
VALUES = np.sin(np.arange(1, 51) ** 2).reshape(10, 5)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    rscript(CONTAINERS, folder=(folder := tmp_path_factory.mktemp("containers")))
    return folder


@pytest.mark.parametrize("name", ["eset", "se", "sce"])
def test_containers_keep_names_and_levels(folder, name):
    adata = sj.read(folder / f"{name}.rds")
    assert sparse.issparse(adata.X) == (name == "sce")
    np.testing.assert_allclose(adata.to_df(), VALUES)
    assert (adata.var_names.tolist(), adata.obs_names.tolist()) == (GENES, [*"abcdefghij"])
    assert adata.obs["state"].cat.categories.tolist() == ["z", "unused", "a/b"]
    assert adata.obs["ok"].tolist() == [True, False] * 5
    assert adata.obs[["n", "note"]].isna().sum().tolist() == [1, 1]
    adata.write_h5ad(folder / "storable.h5ad")


def test_other_assays_and_embeddings(folder):
    adata = sj.io.from_bioconductor(folder / "sce.rds", assay="counts")
    np.testing.assert_allclose(adata.X, 2 * adata.layers["logcounts"].toarray())
    np.testing.assert_allclose(adata.obsm["PCA"], VALUES[:, :2])


def test_plain_matrix_and_data_frame(folder):
    adata = sj.read(folder / "matrix.rds", folder / "samples.rds")
    np.testing.assert_allclose(adata.X, VALUES)
    assert (adata.var_names.tolist(), adata.obs["state"].tolist()) == (GENES, ["z", "a/b"] * 5)


def test_other_objects_are_refused(folder):
    with pytest.raises(sj.InputError, match="not a list"):
        sj.read(folder / "list.rds")
    with pytest.raises(sj.InputError, match="Did you mean 'counts'"):
        sj.read(folder / "sce.rds", assay="count")


def test_the_all_data_give_the_reference_pairs(folder):
    adata = sj.read(folder / "all.rds")
    sj.pp.prescreen(adata)
    sj.tl.sigjeff(adata, "mol.biol", group="BCR/ABL", n_perms=0)
    assert adata.var["prescreened"].sum() == 3032
    assert_expected_pairs(sj.get.pairs(adata), "all_top50.csv")


@pytest.mark.parametrize("storage", [np.asarray, sparse.csc_matrix])
def test_results_reach_r(tmp_path, storage):
    x, y = make_data()
    adata = make_adata(storage(x), pd.Categorical(np.where(y, "é", "z"), ["z", "é"]))
    sj.tl.sigjeff(adata, "label", n_perms=50)
    back = sj.io.from_bioconductor(sj.io.to_bioconductor(adata))
    np.testing.assert_array_equal(back.to_df(), x)
    assert back.obs["label"].equals(adata.obs["label"])
    assert back.var["sigjeff_partner"].isna().sum() == 1

    sj.io.write_rds(adata, tmp_path / "se.rds")
    printed = rscript(
        """suppressMessages(library(SummarizedExperiment)); se <- readRDS("se.rds")
        result <- metadata(se)$sigjeff; top <- result$pairs[1, ]
        cat(top$gene_1, sprintf("%.17g", top$mahalanobis), class(top$ants), result$params$n_perms,
            rowData(se)[top$gene_2, "sigjeff_rank"])""",
        folder=tmp_path,
    )
    top = sj.get.pairs(adata).iloc[0]
    assert printed.split() == [top["gene_1"], f"{top['mahalanobis']:.17g}", "logical", "50", "2"]
    with pytest.raises(sj.InputError, match="overwrite=True"):
        sj.io.write_rds(adata, tmp_path / "se.rds")


def test_the_function_for_r_users(folder, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    printed = rscript(
        """source(commandArgs(TRUE)[1])
        for (name in c("eset", "sce")) {
          object <- readRDS(paste0(name, ".rds"))
          pairs <- sigjeff_pairs(object, "state", n_perms = 99, calibrate = TRUE)
          stopifnot(is.data.frame(pairs), is.logical(pairs$ants))
          write.csv(pairs, paste0(name, ".csv"), row.names = FALSE)
        }
        cat(tryCatch(sigjeff_pairs(readRDS("se.rds"), "state", group = "$(touch hit)"),
                     error = conditionMessage))""",
        R_FOLDER / "sigjeff.R",
        folder=folder,
    )
    assert "No sample has the label '$(touch hit)'" in printed
    assert not (folder / "hit").exists()
    adata = sj.read(folder / "eset.rds")
    sj.tl.sigjeff(adata, "state", n_perms=99)
    for name in ("eset", "sce"):
        text = {"gene_1": str, "gene_2": str}
        found = pd.read_csv(folder / f"{name}.csv", dtype=text, keep_default_na=False)
        pd.testing.assert_frame_equal(found, sj.get.pairs(adata), check_dtype=False)


def test_markers_and_validation_reach_r(tmp_path):
    found, adata = (make_adata(*make_data(seed=seed)) for seed in (0, 1))
    sj.tl.sigjeff(found, "label", n_perms=0)
    sj.tl.validate(adata, "label", found=found, n_pairs=3)
    sj.tl.predict(adata, found=found, n_pairs=3)
    sj.tl.markers(adata, "label", n_pairs=2, n_perms=0)
    sj.io.write_rds(adata, tmp_path / "se.rds")
    printed = rscript(
        """results <- S4Vectors::metadata(readRDS("se.rds"))
        aucs <- sprintf("%.17g", results$validate$pairs$auc)
        cat(aucs, results$markers$pairs$signs, sep = "\\n")""",
        folder=tmp_path,
    ).splitlines()
    assert [*map(float, printed[:3])] == sj.get.validation(adata)["auc"].tolist()
    assert printed[3:] == sj.get.markers(adata)["signs"].tolist()
