#' Test pairs in a second cohort
#'
#' The pairs, their weights and their directions stay as they were found. The tests say whether each
#' pair holds, and whether its partner still adds. The new samples are taken from the fit's assay, and
#' prepared as the fit's were where they need it.
#'
#' @inheritParams sigjeff
#' @param fit A fit from [sigjeff()]. Or a data frame of pairs, as from a paper, which has no weights
#'   and gets two-sided tests.
#' @param object The new samples, as anything that [sigjeff()] takes.
#' @param formula As for [sigjeff()]. By default the fit's formula, blocks and unit; or, for a DESeqDataSet,
#'   the fit's label with the other terms of the object's own design.
#' @param ... The [options][sigjeff_options] that prepare the values; `block`, `unit` and `unequal_variance`;
#'   and `group` and `reference`, if the labels are spelled otherwise here.
#' @param n_pairs How many of the top pairs to use. By default 20 are tested, and 10 predict.
#' @param pairs Use other pairs than the top ones: `"shortlist"`, `"proven"` for those with a significant
#'   partner, or rows of [top_table()].
#' @param standardize Give each gene the mean and standard deviation that it had in the fit, for data from
#'   another platform. This assumes that both cohorts hold the classes in about the same shares.
#' @return A `sigjeff_validation`, for [top_table()], [plot()][plot.sigjeff_validation] and
#'   [sigjeff_report()].
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' fit <- sigjeff(sigjeff_example("pickrell"), ~gender)
#' new <- sigjeff_example("montgomery")
#' checked <- sigjeff_validate(fit, new, pairs = "shortlist")
#' checked
#' plot(checked)
#' table(predict(fit, new)$label, new$gender)
#' @export
sigjeff_validate <- function(fit, object, formula = NULL, samples = NULL, ...,
                             n_pairs = NULL, pairs = NULL, standardize = FALSE) {
  options <- named_options(list(..., n_pairs = n_pairs, pairs = pairs, standardize = standardize))
  if (!inherits(fit, "sigjeff_fit")) {
    if (!is.data.frame(fit)) fail("`fit` must come from sigjeff(), or be a data frame of pairs.")
    return(analyse("validate", object, as_design(formula, object), samples, c(options, list(found = fit))))
  }
  label <- label_of(fit$formula)
  if (is.null(formula) && is.null(own <- own_design(object))) {
    formula <- fit$formula
    options <- with_fallbacks(options, options_of(fit, c("block", "unit")))
  } else if (is.null(formula) && all(all.vars(label) %in% c(names(object@colData), colnames(samples)))) {
    formula <- with_label(own, label)
  } else if (is.null(formula)) {
    caution(
      "The fit is for ", deparse1(label), ", which the new samples lack, so ", deparse1(label_of(own)),
      " of their own design is tested. If that is meant, give it as `formula`."
    )
  }
  analyse("validate", object, as_design(formula, object), samples, options, fit)
}
