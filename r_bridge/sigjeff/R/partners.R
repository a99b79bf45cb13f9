#' Find the best partners of a gene
#'
#' Ranks all other genes by what they add to a gene of your choice, with error rates. The rates hold
#' if you chose the gene without looking at these labels. The column `stand_in` marks the genes that
#' would serve as well as the best one.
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
  question <- c(
    "groupby", "covariates", "block", "unit", "event", "group", "reference", "unequal_variance", "gene_symbols"
  )
  options <- c(options, options_of(object, question), numeric = object$params$numeric)
  value <- ask_engine("partners", options, stored = list(fit = object))
  new_result(value, "partners", object$formula, options)
}
