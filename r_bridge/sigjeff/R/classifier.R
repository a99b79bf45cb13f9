#' A classifier that can be shared
#'
#' `sigjeff_classifier()` makes a model of a fit's top pairs. It repeats the search in folds, which gives
#' the model's error and calibrates its probabilities. The model holds no sample's values or name, and
#' its file is the one that Python and the command read. `sigjeff_recalibrate()` fits its cut-off and
#' slope to another platform, on at least three samples of each class, and better five or more.
#'
#' A model adjusts new samples for the covariates of the fit's formula, if they have those columns. That
#' holds for plain columns and for `factor()` of one, but not for other functions such as `poly()`.
#'
#' @inheritParams sigjeff
#' @param fit A fit from [sigjeff()].
#' @param n_pairs How many of the top pairs to use. The next 20 are kept as spares, for absent genes.
#' @param align `"ranks"` makes a model that reads only the order of a sample's values. It then works on
#'   one sample alone, on any scale of the same platform.
#' @param genes The names of the genes that the new samples will have. The pairs are then found again
#'   among those.
#' @param model A model.
#' @param object The samples of known class, as anything that [sigjeff()] takes.
#' @param formula Their labels, as in `~ condition`. By default they have the name that they had in the fit.
#' @param file The model's JSON file.
#' @param overwrite Replace the file if it exists.
#' @param ... `seed` and `n_jobs`. To recalibrate, `group`, `reference` and the
#'   [options][sigjeff_options] that prepare the values.
#' @return A `sigjeff_model`, for [predict()][predict.sigjeff_fit]. `$performance` has its cross-validated
#'   error, and [top_table()] its weights.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' golub <- sigjeff_example("golub")
#' fit <- sigjeff(golub[, -38], ~leukemia, n_perms = 0, forecast = FALSE)
#' model <- sigjeff_classifier(fit, align = "ranks")
#' file <- sigjeff_save_model(model, tempfile(fileext = ".json"))
#' predict(sigjeff_read_model(file), golub[, 38], prevalence = 0.1)
#' @export
sigjeff_classifier <- function(fit, n_pairs = 10, ..., align = NULL, genes = NULL, progress = TRUE) {
  check_fit(fit)
  options <- list(..., n_pairs = n_pairs, align = align, genes = genes, progress = progress)
  value <- ask_engine("classifier", named_options(c(options, options_of(fit, "gene_symbols"))), stored = list(fit = fit))
  new_result(value, "classifier", fit$formula, list(), fit$assay, fit$normalize)
}

#' @rdname sigjeff_classifier
#' @export
sigjeff_recalibrate <- function(model, object, formula = NULL, samples = NULL, ...) {
  check_model(model)
  analyse("recalibrate", object, true_labels(model, formula), samples, named_options(list(...)), model)
}

#' @rdname sigjeff_classifier
#' @export
sigjeff_save_model <- function(model, file, overwrite = FALSE) {
  check_model(model)
  ask_engine("save_model", list(path = absolute(file), overwrite = overwrite), stored = list(fit = model))
  invisible(file)
}

#' @rdname sigjeff_classifier
#' @export
sigjeff_read_model <- function(file) {
  new_result(ask_engine("model", list(path = absolute(file))), "classifier", NULL, list())
}

check_model <- function(model) {
  if (!inherits(model, "sigjeff_model")) fail("Expected a model from sigjeff_classifier(), not a ", class_of(model), ".")
}
