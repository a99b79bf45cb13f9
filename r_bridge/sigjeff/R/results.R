result_classes <- c(
  sigjeff = "sigjeff_fit", partners = "sigjeff_partners", markers = "sigjeff_markers",
  validate = "sigjeff_validation", forecast = "sigjeff_forecast", predict = "sigjeff_performance",
  classifier = "sigjeff_model", recalibrate = "sigjeff_model", atlas = "sigjeff_atlas"
)

# `assay` holds for new samples too. `normalize` is the user's own choice, if there was one.
new_result <- function(value, tool, formula, options, assay = NULL, normalize = NULL) {
  value <- c(value, list(formula = formula, options = options, assay = assay, normalize = normalize))
  structure(value, class = c(result_classes[[tool]], "sigjeff_result"))
}

options_of <- function(result, names) result$options[intersect(names, names(result$options))]

check_result <- function(x) {
  if (!inherits(x, "sigjeff_result")) {
    fail("Expected a result of sigjeff() or its relatives, not a ", class_of(x), ".")
  }
}

#' The table of a result
#'
#' The pairs of a fit come in the order in which to follow them up: those with a significant partner first,
#' and then the others by `rank`. Printing a result gives its findings and the first rows.
#' `as.data.frame()` gives the whole table, and `summary()` the findings with a count of the verdicts.
#'
#' @section The main columns:
#' * `verdict`: `"hidden partner"` if gene 2 adds significantly although it shows nothing alone,
#'   `"both genes count"`, `"partner unproven"` or `"not significant"`.
#' * `qval`: the false discovery rate of the pair, which allows for the search. One strong gene is enough
#'   to make it small.
#' * `qval_gain`: the false discovery rate of the claim that gene 2 adds to gene 1.
#' * `mahalanobis`: the squared distance between the classes. A trait has `r_squared` instead.
#' * `auc`, `auc_1`: the area under the ROC curve of the pair, and of gene 1 alone. In a fit they are
#'   in-sample, and so too high, as the same samples chose the pair.
#' * `hazard_ratio_1`, `hazard_ratio_2`, `concordance`, `concordance_1`: for survival, from the Cox model of
#'   both genes and any covariates. Only the leading pairs have them, and they are in-sample too.
#' * `diff_1`, `diff_2`: each gene's mean in the group minus that in the reference.
#'
#' The manual of sigjeff-bio explains all other columns, which are those of its Python tables.
#'
#' @param x,object A result of [sigjeff()], [sigjeff_partners()], [sigjeff_markers()], [sigjeff_validate()],
#'   [sigjeff_forecast()], [sigjeff_classifier()] or [sigjeff_performance()].
#' @param n The number of rows, or the number for each group of markers or list of a forecast. `Inf` gives all.
#' @param sort_by `"rank"` orders pairs by their rank alone.
#' @param all_columns Give every column, and not only the main ones.
#' @param row.names,optional,... Not used.
#' @return A data frame. `summary()` gives a list of the `findings`, the `verdicts` and any `comparison`.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' fit <- sigjeff(sigjeff_example("golub"), ~leukemia)
#' subset(top_table(fit, Inf), qval_gain <= 0.05)
#' summary(fit)
#' @export
top_table <- function(x, n = 10, sort_by = c("verdict", "rank"), all_columns = FALSE) {
  check_result(x)
  if (!is.numeric(n) || length(n) != 1 || is.na(n) || n < 0) fail("`n` must be a number of rows, or Inf.")
  table <- x$table
  by <- intersect(c("group", "list"), names(table))
  groups <- if (length(by)) match(table[[by]], table[[by]]) else rep(1, nrow(table))
  if (match.arg(sort_by) == "rank" && inherits(x, c("sigjeff_fit", "sigjeff_markers"))) table <- table[order(groups, table$rank), ]
  places <- stats::ave(seq_len(nrow(table)), groups, FUN = seq_along)
  table <- table[places <= n, if (all_columns) TRUE else x$main_columns, drop = FALSE]
  rownames(table) <- NULL
  table
}

#' @rdname top_table
#' @export
print.sigjeff_result <- function(x, n = if (inherits(x, "sigjeff_markers")) 1 else 5, ...) {
  writeLines(c(strwrap(x$summary, exdent = 2), ""))
  table <- top_table(x, n)
  for (symbol in grep("^symbol", names(table), value = TRUE)) {
    gene <- sub("symbol", "gene", symbol)
    table[[gene]] <- ifelse(is.na(table[[symbol]]), table[[gene]], as.character(table[[symbol]]))
    table[[symbol]] <- NULL
  }
  print(table, digits = 3, row.names = FALSE)
  cat("\nShown: ", nrow(table), " of ", nrow(x$table), " rows", if (inherits(x, "sigjeff_fit")) ", with in-sample figures", ". top_table() gives more.\n", sep = "")
  print_comparison(x[["comparison"]])
  invisible(x)
}

#' @rdname top_table
#' @export
as.data.frame.sigjeff_result <- function(x, row.names = NULL, optional = FALSE, ...) {
  top_table(x, Inf, all_columns = TRUE)
}

#' @rdname top_table
#' @export
summary.sigjeff_result <- function(object, ...) {
  counted <- object$table[intersect(c("group", "verdict"), names(object$table))]
  verdicts <- if (!all(is.na(counted[["verdict"]]))) table(lapply(counted, function(x) factor(x, unique(x))))
  parts <- list(findings = object$summary, verdicts = verdicts, comparison = object[["comparison"]])
  structure(parts, class = "summary.sigjeff_result")
}

#' @export
print.summary.sigjeff_result <- function(x, ...) {
  writeLines(strwrap(x$findings, exdent = 2))
  if (!is.null(x$verdicts)) {
    cat("\n")
    print(x$verdicts)
  }
  print_comparison(x$comparison)
  invisible(x)
}

print_comparison <- function(errors) {
  if (!is.null(errors)) {
    cat("\nCross-validated error:\n")
    shown <- c("method", "classifier", "protocol", "n_genes", "error", "error_low", "error_high")
    print(errors[shown], digits = 2, row.names = FALSE)
  }
}
