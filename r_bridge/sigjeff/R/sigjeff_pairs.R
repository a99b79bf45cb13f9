#' The table of pairs, in one call
#'
#' Runs the command `sigjeff run` on an object, and returns its table of pairs. [sigjeff()] gives a fit
#' instead, which can also be plotted, reported and validated.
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
  candidates <- options[["candidates"]]
  is_table <- length(dim(candidates)) == 2
  if (is_table) options$candidates <- NULL
  options <- without_other_outputs(checked_options(options))
  if (is.character(candidates) && !is_table) options$candidates <- absolute(candidates)

  study <- study_for_flags(object, assay, options)
  options$normalize <- NULL
  if (study$normalize == "tmm") { # by the command, whose flags set the filter
    study$normalize <- "none"
    options$counts <- TRUE
  }
  named <- unlist(options[c("groupby", "block", "covariates", "fold_by")], use.names = FALSE)
  columns <- sample_columns(study$samples, unique(named))
  if (!any(c("block", "covariates") %in% names(options)) && !is.null(own_design(object))) {
    design <- design_columns(as_design(column, object), study$samples)
    columns <- c(columns, design)
    if (length(design) > 1) options$covariates <- names(design)[-length(design)]
  }
  asked <- list(
    flags = with_defaults(as_flags(c(options, report = FALSE, progress = FALSE))),
    candidates = if (is_table) candidates, normalize = study$normalize,
    gene_symbols = options[["gene_symbols"]], mask_var = options[["mask_var"]]
  )
  ask_engine("run", asked, with_defaults(plain_study(study, columns)), command = command)
}

# Unasked, only those objects are normalised that can hold nothing but counts.
study_for_flags <- function(object, assay, options) {
  wants_counts <- isTRUE(options[["counts"]]) && is.null(assay)
  if (wants_counts && "counts" %in% names(any_parts(object)$assays)) assay <- "counts"
  is_open <- is_bulk_counts(object) && !any(c("counts", "log") %in% names(options))
  as_study(object, NULL, assay, c(options[["normalize"]], if (is_open) "auto" else "none")[1])
}

repeatable <- c("annotation", "block", "covariates")

without_other_outputs <- function(options) {
  unused <- names(options) %in% c("out", "samples", "overwrite", "top", "report", "progress")
  for (name in names(Filter(Negate(isFALSE), options[unused | names(options) == "compare"]))) {
    caution(
      "`", name, "` has no effect here: sigjeff_pairs() only returns the pairs. Use sigjeff() and ",
      "sigjeff_report() of the R package, or `sigjeff run`, for more."
    )
  }
  options[!unused]
}

checked_options <- function(options) {
  lists <- c("methods", "sizes", "protocol", "classifiers", repeatable)
  for (name in names(options)) {
    value <- options[[name]]
    if (anyNA(value) || !length(value) || (length(value) > 1 && !name %in% lists)) {
      fail("`", name, "` takes one value, not ", deparse1(value), ".")
    }
  }
  options
}

as_flags <- function(options) {
  unlist(Map(function(name, value) {
    if (is.logical(value) && !name %in% c("group", "reference")) {
      has_opposite <- !name %in% c("all-genes", "use-raw", "compare", "tune", "counts", "log", "impute")
      return(if (value) paste0("--", name) else if (has_opposite) paste0("--no-", name))
    }
    text <- if (is.numeric(value)) sprintf("%.15g", value) else utf8(value)
    paste0("--", name, "=", if (name %in% repeatable) text else paste(text, collapse = ","))
  }, chartr("_", "-", names(options)), options))
}
