#' Write a result as one HTML file
#'
#' The report says what separates best, where a partner matters, and what it would take to confirm that.
#' It works offline, and
#' holds each sample's label, and its values of the genes in its table.
#'
#' @param x A result of [sigjeff()], [sigjeff_markers()] or [sigjeff_validate()].
#' @param file The file to write.
#' @param validation For a fit, what [sigjeff_validate()] made of it. Its outcome then leads.
#' @param n The number of pairs in the table. By default all that are significant, up to 1,000.
#' @param sample_names `FALSE` numbers the samples in the plots.
#' @param overwrite Replace the file if it exists.
#' @param forecast Include the [forecast][sigjeff_forecast], and make one if the fit has none.
#' @return The file's path, invisibly.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' fit <- sigjeff(sigjeff_example("golub"), ~leukemia, n_pairs = 25)
#' file <- sigjeff_report(fit, tempfile(fileext = ".html"))
#' if (interactive()) browseURL(file)
#' @export
sigjeff_report <- function(x, file = "report.html", validation = NULL, n = NULL,
                           sample_names = TRUE, overwrite = FALSE, forecast = TRUE) {
  check_result(x)
  if (inherits(x, "sigjeff_partners")) fail("Partners have no report. Use top_table() and plot().")
  if (is.null(x[["h5ad"]])) fail("This result has no report to write. Print it, or use top_table().")
  if (!is.null(validation) && !(inherits(validation, "sigjeff_validation") && inherits(x, "sigjeff_fit"))) {
    fail("`validation` takes a result of sigjeff_validate(), and goes with a fit from sigjeff().")
  }
  options <- list(path = absolute(file), n = n, sample_names = sample_names, overwrite = overwrite, forecast = forecast)
  if (!inherits(x, "sigjeff_validation")) options <- c(options, options_of(x, "gene_symbols"))
  ask_engine("report", options, stored = list(fit = x, validation = validation))
  invisible(file)
}
