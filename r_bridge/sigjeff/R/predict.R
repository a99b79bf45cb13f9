#' Classify new samples
#'
#' Scores each sample by linear discriminant analysis of the top pairs' genes. `predict()` never reads
#' the new samples' own labels. `sigjeff_performance()` then compares its result with them, and `plot()`
#' of that draws the ROC curve and shows how often the probabilities came true.
#'
#' @inheritParams sigjeff_validate
#' @param object A model from [sigjeff_classifier()]. Or a fit from [sigjeff()], which gives no probabilities.
#' @param newdata The new samples, as anything that [sigjeff()] takes, or one sample as a named vector.
#' @param samples As for [sigjeff()], if `newdata` lacks the labels or a model's covariates.
#' @param formula The true labels, as in `~ condition`. By default they have the name that they had in the fit.
#' @param prevalence The share of the group in the population of the new samples. By default it is that in the fit.
#' @param x A result of `sigjeff_performance()`.
#' @param ... The [options][sigjeff_options] that prepare the values. By default they are the fit's.
#'   `sigjeff_performance()` also takes those of `predict()`, and `group` and `reference`.
#' @return `predict()` gives a data frame with each sample's `score` and, for two classes, its
#'   `label`. For survival it is a risk score. A model adds the `probability` of the group. A sample that is `unusual` is unlike any of the
#'   fit's, and gets none. `sigjeff_performance()` gives a result for [top_table()], with the accuracy, the
#'   balanced accuracy, and the AUC with its interval. `$predictions` has the samples.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' golub <- sigjeff_example("golub")
#' fit <- sigjeff(golub[, c(TRUE, TRUE, FALSE)], ~leukemia, n_perms = 0, forecast = FALSE)
#' new <- golub[, c(FALSE, FALSE, TRUE)]
#' predict(fit, new[, 1:2])
#' plot(print(sigjeff_performance(sigjeff_classifier(fit), new)))
#' @importFrom stats predict
#' @export
predict.sigjeff_fit <- function(object, newdata, ..., n_pairs = NULL, pairs = NULL, standardize = FALSE) {
  options <- named_options(list(..., n_pairs = n_pairs, pairs = pairs, standardize = standardize))
  analyse("predict", newdata, NULL, NULL, options, object)
}

#' @rdname predict.sigjeff_fit
#' @export
predict.sigjeff_model <- function(object, newdata, samples = NULL, ..., prevalence = NULL, standardize = FALSE) {
  options <- named_options(list(..., prevalence = prevalence, standardize = standardize))
  analyse("predict", newdata, NULL, samples, options, object)
}

#' @rdname predict.sigjeff_fit
#' @export
sigjeff_performance <- function(object, newdata, formula = NULL, samples = NULL, ...) {
  if (!inherits(object, "sigjeff_fit")) check_model(object)
  analyse("predict", newdata, true_labels(object, formula), samples, named_options(list(...)), object)
}

# A formula of the label alone.
true_labels <- function(object, formula) {
  if (is.null(formula)) {
    names <- lapply(c(object$params$groupby, object$params[["event"]]), as.name) # for a model from a file
    own <- if (length(names) > 1) call("Surv", names[[1]], names[[2]]) else names[[1]]
    return(with_label(NULL, if (is.null(object$formula)) own else label_of(object$formula)))
  }
  if (length(terms_of(formula <- as_design(formula, NULL))) > 1) fail("Name only the label, as in ~ condition.")
  formula
}

#' @rdname predict.sigjeff_fit
#' @export
plot.sigjeff_performance <- function(x, ...) {
  if (is.null(x[["roc"]])) fail("The curves are for two classes.")
  figures <- x$table
  group <- x$classes[2]
  before <- graphics::par(mfrow = c(1, 2), pty = "s", bty = "l", las = 1, font.main = 1, cex.main = 1)
  on.exit(graphics::par(before))
  panel <- function(xlab, ylab, main) {
    graphics::plot.default(0:1, 0:1, type = "l", lty = "dotted", xlab = xlab, ylab = ylab, main = main)
  }
  panel(
    paste("Share of", x$classes[1], "called", group), paste("Share of", group, "called", group),
    sprintf("AUC %.2f (%.2f to %.2f)", figures$auc, figures$auc_low, figures$auc_high)
  )
  graphics::lines(x$roc$false, x$roc$true, col = class_colours[1], lwd = 2)
  graphics::points(1 - figures$specificity, figures$sensitivity, pch = 16, col = class_colours[2])
  graphics::legend("bottomright", "the cut-off", pch = 16, col = class_colours[2], bty = "n")
  bins <- x[["calibration"]]
  main <- if (is.null(bins)) "No sample has a probability" else sprintf("Log loss %.2f", figures$log_loss)
  panel(paste("Probability of", group), paste("Share that is", group), main)
  if (!is.null(bins)) {
    graphics::segments(bins$said, bins$low, y1 = bins$high, col = class_colours[1])
    graphics::points(bins$said, bins$seen, pch = 16, col = class_colours[1])
    graphics::text(bins$said, bins$seen, bins$n, pos = ifelse(bins$said < 0.5, 4, 2), cex = 0.8)
  }
  invisible(x)
}
