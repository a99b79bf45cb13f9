#' Find the pairs of genes that separate two classes
#'
#' Splits the genes into disjoint pairs, ranks those by how well they separate the classes, and tests
#' whether each second gene adds to the first. The error rates allow for the search.
#'
#' @param object A matrix or data frame with genes in rows, an ExpressionSet, a SummarizedExperiment,
#'   a SingleCellExperiment, a DESeqDataSet, a DGEList, an EList, a Seurat object or tximport's list.
#'   It may be sparse. A data frame's text columns describe the genes, and the first of IDs names them if the
#'   rows have no names. Counts are normalised; see [sigjeff_options].
#' @param formula Such as `~ batch + age + condition`. The last term is the label, and the others are
#'   covariates. Terms are columns of the samples, or functions of them such as `factor(batch)` and
#'   `poly(age, 2)`. Interactions, offsets and random effects are errors. A label of more than two
#'   different numbers is a numeric trait. The default is a DESeqDataSet's own design. The label's
#'   name alone will do too, and keeps the other terms of such a design. So will the labels themselves,
#'   as a factor or a vector with one for each sample. For survival, write
#'   `Surv(months, died) ~ age + stage`, or `~ 1` without covariates. The event may be true and false, 0 and 1,
#'   1 and 2, or words such as living and deceased. Where that is unclear, give its value as `group`.
#' @param samples A data frame with a row for each sample, if `object` lacks the columns. It is matched
#'   by its row names or by a column of names, which may differ as `S1` and `S1.bam` do. Only a
#'   data frame without any names is matched by position.
#' @param ... Further [options][sigjeff_options], such as `min_sd = 0.5` or `n_perms = 5000`.
#' @param group,reference The labels to compare. Of two, the reference is by default the first level.
#'   `reference = "rest"` stands for all other samples.
#' @param block Columns of batches or patients, within which the labels are compared and permuted.
#' @param unit The column of donors, if each gives several cells or samples. Each donor's mean then counts as
#'   one sample, or as two matched ones if the donor has both classes.
#' @param progress Show a bar for each step that takes more than two seconds.
#' @return A `sigjeff_fit`, for [top_table()], [plot()][plot.sigjeff_fit], [sigjeff_report()],
#'   [sigjeff_partners()], [sigjeff_validate()] and [predict()][predict.sigjeff_fit]. It holds the
#'   normalised values, so `saveRDS()` keeps all that those need. `$left_out` lists the genes and
#'   samples that could not be used, `$copies` the genes with the same values, and `$params` the settings.
#'   `$shortlist`, `$forecast` and `$power` say [what new samples will show][sigjeff_forecast].
#'   `$genes` ranks the genes. With `compare = TRUE`, `$sam` has SAM's ranking, and `$comparison` the
#'   cross-validated errors.
#' @references Qiao X, Liu Y, Marron JS (2014). Significance analysis for pairwise variable selection
#'   in classification. \doi{10.4310/SII.2014.v7.n2.a11}
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' fit <- sigjeff(sigjeff_example("golub"), ~leukemia)
#' fit
#' top_table(fit, 3)
#' plot(fit, c("CD79B", "CD3D"))
#' @export
sigjeff <- function(object, formula = NULL, samples = NULL, ...,
                    group = NULL, reference = NULL, block = NULL, unit = NULL, progress = TRUE) {
  options <- list(..., group = group, reference = reference, block = block, unit = unit, progress = progress)
  analyse("sigjeff", object, as_design(formula, object), samples, named_options(options))
}
