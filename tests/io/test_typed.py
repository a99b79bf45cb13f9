"""R's own objects are read by their types, and nothing in them is guessed at."""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sigjeff_bio as sj
from r_bridge._installation import R_FOLDER
from tests.helpers import make_adata, rscript

pytestmark = pytest.mark.r

GENES = ["Length", "Start", "HLA-A", "HLA-A-1", "#5", "Total"]
LABELS = ["NA", "b"] * 5
VALUES = np.sin(np.arange(1, 61) ** 2).reshape(10, 6)
OBJECTS = r"""
suppressMessages(library(SingleCellExperiment))
genes <- c("Length", "Start", "HLA-A", "HLA-A", "#5", "Total")
x <- matrix(sin((1:60)^2), 6, dimnames = list(genes, paste0("s-", 1:10)))
samples <- data.frame(state = rep(c("NA", "b"), 5), dose = 1:10 / 4, row.names = colnames(x))
saveRDS(x, "matrix.rds"); saveRDS(unname(x), "bare.rds"); saveRDS(samples, "samples.rds")
saveRDS(data.frame(symbol = genes, x, check.names = FALSE, row.names = NULL), "frame.rds")
saveRDS(data.frame(entrez = 101:106, x, check.names = FALSE, row.names = NULL), "entrez.rds")
saveRDS(cbind(samples["state"], t(x)), "by_sample.rds")
saveRDS(rbind(state = rep(c("a", "b"), 5), x[5:6, ]), "text.rds")
saveRDS(SummarizedExperiment(list(x), colData = samples), "se.rds")
odd <- SingleCellExperiment(
  list(notes = array("a", dim(x)), counts = unname(x), cube = array(0, c(dim(x), 2))),
  reducedDims = list(names = matrix("a", 10, 2), PCA = t(unname(x))))
rownames(odd) <- replace(genes, 2, NA)
saveRDS(odd, "odd.rds")
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    rscript(OBJECTS, folder=(folder := tmp_path_factory.mktemp("typed")))
    return folder


@pytest.mark.parametrize("name", ["matrix", "frame", "by_sample"])
def test_every_gene_keeps_its_name_and_its_place(folder, name):
    with pytest.warns(sj.SigJEffWarning, match="duplicate gene names 'HLA-A'"):
        adata = sj.read(folder / f"{name}.rds", folder / "samples.rds")
    np.testing.assert_allclose(adata.X, VALUES, rtol=1e-14)
    assert adata.var_names.tolist() == GENES
    assert adata.obs["state"].tolist() == LABELS
    assert adata.obs_names.tolist() == [f"s-{k}" for k in range(1, 11)]


def test_a_matrix_without_names_loses_nothing(folder):
    np.testing.assert_allclose(sj.read(folder / "bare.rds", genes_in="rows").X, VALUES)
    np.testing.assert_allclose(sj.read(folder / "bare.rds", genes_in="columns").X, VALUES.T)
    with pytest.raises(sj.InputError, match="set genes_in"):
        sj.read(folder / "bare.rds")


def test_numeric_ids_that_the_sheet_lacks_name_the_genes(folder):
    adata = sj.read(folder / "entrez.rds", folder / "samples.rds")
    assert adata.var_names.tolist() == [str(k) for k in range(101, 107)]
    np.testing.assert_allclose(adata.X, VALUES)


def test_a_matrix_of_text_is_read_as_text(folder):
    with pytest.warns(sj.SigJEffWarning, match="'Total', which looks like a summary"):
        adata = sj.read(folder / "text.rds")
    assert adata.obs["state"].tolist() == ["a", "b"] * 5
    np.testing.assert_allclose(adata.X, VALUES[:, [4]])


def test_the_odd_parts_of_a_container_cost_only_themselves(folder):
    with pytest.warns(sj.SigJEffWarning) as caught:
        adata = sj.read(folder / "odd.rds")
    assert [str(warning.message).split(": ")[1] for warning in caught] == [
        "1 gene without a name became unnamed_<position>.",
        "'notes', 'cube'.",
        "'names'.",
    ]
    np.testing.assert_allclose(adata.X, VALUES)
    assert (adata.var_names[1], list(adata.obsm)) == ("unnamed_2", ["PCA"])
    with pytest.raises(sj.InputError, match=r"not a matrix of numbers\. Choices: 'counts'"):
        sj.read(folder / "odd.rds", assay="cube")


def test_the_r_function_guesses_nothing_and_ignores_no_option(folder, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    printed = rscript(
        """source(commandArgs(TRUE)[1]); se <- readRDS("se.rds")
        options(OutDec = ",", digits = 3, scipen = -9)
        say <- function(condition) cat(conditionMessage(condition), "\n")
        classes <- withCallingHandlers(
          sigjeff_pairs(se, "state", n_perms = 99, out = "here"), warning = say)
        trait <- sigjeff_pairs(se, "dose", n_perms = 99, numeric = TRUE, min_sd = 0.25)
        tryCatch(sigjeff_pairs(se, "state", layer = c("dose", "state")), error = say)
        tryCatch(sigjeff_pairs(se, "state", seed = 1, seed = 2), error = say)
        stopifnot(getOption("OutDec") == ",")
        write.csv(classes, "classes.csv", row.names = FALSE)
        write.csv(trait, "trait.csv", row.names = FALSE)""",
        R_FOLDER / "sigjeff.R",
        folder=folder,
    )
    for message in ("`out` has no effect", "`layer` takes one value", "`seed` is given twice"):
        assert message in printed
    for name, labels in (("classes", LABELS), ("trait", np.arange(1, 11) / 4)):
        adata = make_adata(VALUES, labels)
        adata.var_names = GENES
        sj.tl.sigjeff(adata, "label", n_perms=99, numeric=name == "trait")
        found = pd.read_csv(folder / f"{name}.csv")
        pd.testing.assert_frame_equal(found, sj.get.pairs(adata), check_dtype=False)
