#' Find the pairs of genes that separate two classes
#'
#' Splits the genes into disjoint pairs, ranks those by how well they separate the classes, and tests
#' whether each second gene adds to the first. The error rates allow for the search.
#'
#' @param object A matrix or data frame with genes in rows, an ExpressionSet, a SummarizedExperiment,
#'   a SingleCellExperiment, a DESeqDataSet, a DGEList, an EList, a Seurat object or tximport's list.
#'   It may be sparse. Counts are normalised; see [sigjeff_options].
#' @param formula Such as `~ batch + age + condition`. The last term is the label, and the others are
#'   covariates. Terms are columns of the samples, or functions of them such as `factor(batch)` and
#'   `poly(age, 2)`. Interactions, offsets and random effects are errors. A label of more than two
#'   different numbers is a numeric trait. The default is a DESeqDataSet's own design. The label's
#'   name alone will do too, and keeps the other terms of such a design.
#' @param samples A data frame with a row for each sample, if `object` lacks the columns. It is matched
#'   by its row names or by a column of names. Without either, it is matched by position.
#' @param ... Further [options][sigjeff_options], such as `min_sd = 0.5` or `n_perms = 5000`.
#' @param group,reference The labels to compare. Of two, the reference is by default the first level.
#'   `reference = "rest"` stands for all other samples.
#' @param block Columns of batches or patients, within which the labels are compared and permuted.
#' @param progress Show a bar for each step that takes more than two seconds.
#' @return A `sigjeff_fit`, for [top_table()], [plot()][plot.sigjeff_fit], [sigjeff_report()],
#'   [sigjeff_partners()], [sigjeff_validate()] and [predict()][predict.sigjeff_fit]. It holds the
#'   normalised values, so `saveRDS()` keeps all that those need. `$left_out` lists the genes and
#'   samples that could not be used, `$copies` the genes with the same values, and `$params` the settings.
#' @references Qiao X, Liu Y, Marron JS (2014). Significance analysis for pairwise variable selection
#'   in classification. \doi{10.4310/SII.2014.v7.n2.a11}
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' fit <- sigjeff(sigjeff_example("golub"), ~leukemia)
#' fit
#' top_table(fit, 3)
#' plot(fit, c("CD79B", "CD3D"))
#' @export
sigjeff <- function(object, formula = NULL, samples = NULL, ...,
                    group = NULL, reference = NULL, block = NULL, progress = TRUE) {
  options <- list(..., group = group, reference = reference, block = block, progress = progress)
  analyse("sigjeff", object, as_design(formula, object), samples, named_options(options))
}

#' Find the best partners of a gene
#'
#' Ranks all other genes by what they add to a gene of your choice, with error rates. The rates hold
#' if you chose the gene without looking at these labels.
#'
#' @inheritParams sigjeff
#' @param object A fit from [sigjeff()], whose data and design are then used, or anything that
#'   [sigjeff()] takes.
#' @param gene A gene's name or symbol. Give two to find the best third.
#' @param ... As for [sigjeff()], such as `group` and `block`. With a fit, only `n_perms`, `seed` and
#'   `n_jobs`.
#' @return A `sigjeff_partners`, for [top_table()] and [plot()][plot.sigjeff_fit].
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' sigjeff_partners(sigjeff_example("golub"), "CD79B", ~leukemia)
#' @export
sigjeff_partners <- function(object, gene, formula = NULL, samples = NULL, ..., progress = TRUE) {
  if (!is.character(gene)) fail("`gene` must be a gene's name, as in sigjeff_partners(fit, \"MPO\").")
  options <- named_options(list(..., genes = gene, progress = progress))
  if (!inherits(object, "sigjeff_fit")) {
    return(analyse("partners", object, as_design(formula, object), samples, options))
  }
  changed <- setdiff(names(options), c("genes", "progress", "n_perms", "seed", "n_jobs"))
  if (length(changed <- c(changed, if (!is.null(formula)) "formula", if (!is.null(samples)) "samples"))) {
    fail("A fit brings its own data and design. To set `", changed[1], "`, pass the data instead.")
  }
  question <- c("groupby", "covariates", "block", "group", "reference", "numeric", "unequal_variance", "gene_symbols")
  options <- c(options, options_of(object, question))
  new_result(ask_engine("partners", options, stored = list(fit = object)), "partners", object$formula, options)
}

#' Find marker pairs for every cluster
#'
#' Tests each group against the rest. Each pair gets its signs, as in `CD3D+ CD8B-`, and a gate of two
#' thresholds, with its precision and recall on held-out cells. The error rates hold for each group
#' apart, and treat cells as independent.
#'
#' @inheritParams sigjeff
#' @param formula As for [sigjeff()]. Its last term holds the clusters or cell types.
#' @param groups Test only these groups.
#' @return A `sigjeff_markers`, for [top_table()] and [sigjeff_report()].
#' @examplesIf sigjeff_available()
#' set.seed(1)
#' cells <- data.frame(type = rep(c("A", "B", "AB"), each = 60))
#' counts <- matrix(rpois(40 * 180, 0.5), 40, dimnames = list(paste0("gene", 1:40), NULL))
#' counts[1, ] <- rpois(180, ifelse(cells$type == "B", 0.1, 6))
#' counts[2, ] <- rpois(180, ifelse(cells$type == "A", 0.1, 6))
#' sigjeff_markers(counts, ~type, cells, normalize = "cells")
#' @export
sigjeff_markers <- function(object, formula = NULL, samples = NULL, ...,
                            groups = NULL, block = NULL, progress = TRUE) {
  options <- list(..., groups = groups, block = block, progress = progress)
  analyse("markers", object, as_design(formula, object), samples, named_options(options))
}

#' Options of the analyses
#'
#' These go in the `...` of [sigjeff()] and its relatives. One that a function does not know is an error.
#'
#' @section Preparing the values:
#' * `assay`: which assay to use. The default is `"logcounts"` if there is one, and else the first.
#'   Seurat's `data` is called `"logcounts"` here.
#' * `normalize`: `"tmm"` gives edgeR's TMM log-CPM, and searches only the expressed genes. It computes
#'   its own factors. `"cells"` scales each cell to 10,000 counts and takes `log1p`, as Seurat does.
#'   `"log"` takes the log2, and `"none"` leaves the values alone. The default, `"auto"`, normalises an
#'   assay called `counts`, or whole numbers that reach beyond 50. It takes them for cells if they are in
#'   a single-cell object, or are mostly zeros with under 100,000 reads a sample. Set `"tmm"` for
#'   pseudobulk in a SingleCellExperiment. Printing a result says what was done.
#' * `min_count`, `min_samples`: with `"tmm"`, a gene is expressed if it has this many reads (10) in
#'   this many samples (a tenth, and at least 3).
#' * `zeros`: with `"log"`, whether a zero is `"measured"`, as in TPM, or `"missing"`, as in most
#'   protein intensities.
#' * `impute`: `TRUE` fills missing values with each feature's median, and `"minimum"` with its lowest
#'   value. Features that lack more than the share `max_missing` (0.3) are dropped.
#' * `min_sd`: search only the genes whose standard deviation is above this.
#' * `gene_symbols`: the genes' column of symbols, or a vector with one for each gene. By default a
#'   column with a usual name is found.
#'
#' @section The search:
#' * `n_perms`: the number of permutations (1,000). `seed` fixes them (0); `set.seed()` plays no part.
#' * `n_jobs`: the number of threads. The result does not depend on it.
#' * `n_pairs`: report only the strongest pairs, or for markers this many for each group (20).
#' * `neighbors`: pair each gene only with this many of its most correlated genes.
#' * `unequal_variance`: use a test that holds also if one class varies more.
#' * `numeric`: whether the label is a numeric trait. Not for markers.
#' * `candidates`: for [sigjeff()], a table of the only pairs to search, chosen without these labels.
#' * `calibrate`, `full_tail`, `pvalue` and `window`: for [sigjeff()], as in Python's `tl.sigjeff`.
#'
#' @name sigjeff_options
NULL
