#' The table of pairs, in one call
#'
#' Analyses an object as the command `sigjeff run` would, and returns its table of pairs.
#' [sigjeff()] gives a fit instead, which can also be plotted, reported and validated.
#'
#' @inheritParams sigjeff
#' @param object Any object that [sigjeff()] takes and that holds its own sample data. The counts of a
#'   DESeqDataSet or a DGEList are normalised. The other terms of a DESeqDataSet's design are the
#'   covariates, unless you give `covariates` or `block`.
#' @param column The column of the samples that holds the labels.
#' @param assay By default `"logcounts"` if there is one, and else the first assay.
#' @param ... Options of `sigjeff run`, such as `min_sd = 0.5`, `counts = TRUE` or
#'   `covariates = c("age", "sex")`. `candidates` may be a data frame.
#' @param command The path of the `sigjeff` program, if it is not the [usual one][sigjeff_setup].
#' @return A data frame, in the order of `rank`.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' sigjeff_pairs(sigjeff_example("golub"), "leukemia", n_pairs = 3)
#' @export
sigjeff_pairs <- function(object, column, group = NULL, reference = NULL, assay = NULL, ..., command = NULL) {
  options <- list(..., groupby = column, group = group, reference = reference)
  names(options) <- chartr("-", "_", names(options))
  options <- named_options(Filter(Negate(is.null), options))
  options <- without_other_outputs(checked_options(options))
  for (name in intersect(c("candidates", "gene_annotations", "shared_with"), names(Filter(is.character, options)))) {
    if (is.null(dim(options[[name]]))) options[[name]] <- absolute(options[[name]])
  }
  # Unasked, only those objects are normalised that can hold nothing but counts.
  is_open <- is_bulk_counts(with_known_class(object)) && !any(c("counts", "log") %in% names(options))
  options <- with_fallbacks(options, list(normalize = if (is_open) "auto" else "none"))
  study <- as_study(object, NULL, assay, if (isTRUE(options[["counts"]])) "tmm" else options$normalize)
  named <- unlist(options[c("groupby", "block", "covariates", "unit", "event", "fold_by")], use.names = FALSE)
  columns <- sample_columns(study$samples, unique(c(named, grouping_columns(study$samples))))
  if (!any(c("block", "covariates") %in% names(options)) && !is.null(own_design(object))) {
    design <- design_columns(as_design(column, object), study$samples)
    columns <- c(columns, design)
    if (length(design) > 1) options$covariates <- names(design)[-length(design)]
  }
  ask_engine("pairs", c(options, progress = FALSE), with_defaults(plain_study(study, columns)), command = command)
}

without_other_outputs <- function(options) {
  unused <- names(options) %in% c("out", "samples", "overwrite", "top", "report", "progress")
  for (name in names(Filter(Negate(isFALSE), options[unused | names(options) %in% c("compare", "forecast")]))) {
    caution(
      "`", name, "` has no effect here: sigjeff_pairs() only returns the pairs. Use sigjeff() and ",
      "sigjeff_report() of the R package, or `sigjeff run`, for more."
    )
  }
  options[!unused]
}

checked_options <- function(options) {
  lists <- c("methods", "sizes", "protocol", "classifiers", "annotation", "block", "covariates")
  for (name in names(Filter(function(value) is.null(dim(value)), options))) {
    value <- options[[name]]
    if (anyNA(value) || !length(value) || (length(value) > 1 && !name %in% lists)) {
      fail("`", name, "` takes one value, not ", deparse1(value), ".")
    }
  }
  options
}
