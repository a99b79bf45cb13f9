#' Plot survival curves
#'
#' Kaplan-Meier curves with the numbers at risk, for a pair's score beside its first gene alone. The samples
#' are split at the median. There is no log-rank p-value, as in the samples that chose the pair it would be
#' far too small.
#'
#' @param x A result of [sigjeff()] or [sigjeff_validate()], for a formula with `Surv()`.
#' @param pair A pair's `rank`, or any two genes by name. For a validation, the pair's row.
#' @return The plotted values, invisibly.
#' @examplesIf sigjeff_available()
#' genes <- matrix(rnorm(20 * 80), 20, dimnames = list(paste0("gene", 1:20), paste0("patient", 1:80)))
#' patients <- data.frame(months = rexp(80, exp(genes[1, ] - genes[2, ])), died = runif(80) < 0.8, row.names = colnames(genes))
#' sigjeff_curves(sigjeff(genes, Surv(months, died) ~ 1, patients, forecast = FALSE))
#' @export
sigjeff_curves <- function(x, pair = 1) {
  if (!inherits(x, c("sigjeff_fit", "sigjeff_validation"))) fail("Expected a fit or a validation, not a ", class_of(x), ".")
  options <- c(list(tool = x$params$tool, pair = pair), options_of(x, "gene_symbols"))
  shown <- ask_engine("curves", options, stored = list(fit = x))
  before <- graphics::par(mfrow = c(1, 2), mar = c(8, 4.1, 3.1, 1.1), bty = "l", las = 1, font.main = 1, cex.main = 1)
  on.exit(graphics::par(before))
  for (panel in shown$panels) {
    at_risk <- panel$at_risk
    halves <- names(at_risk)[-1]
    graphics::plot.default(range(panel$steps$time), 0:1, type = "n", xaxt = "n", xlab = shown$axes[1], ylab = shown$axes[2], main = panel$title)
    graphics::axis(1, at_risk$time)
    graphics::mtext("Number at risk", 1, 4.2, adj = 0, cex = 0.8)
    for (k in 1:2) {
      own <- panel$steps[panel$steps$half == halves[k], ]
      graphics::lines(own$time, own$share, type = "s", col = class_colours[k], lty = k, lwd = 2)
      graphics::points(own$time[own$censored], own$share[own$censored], pch = "|", col = class_colours[k], cex = 0.7)
      graphics::mtext(at_risk[[halves[k]]], 1, 4.2 + k, at = at_risk$time, col = class_colours[k], cex = 0.9)
    }
    graphics::legend("topright", halves, col = class_colours, lty = 1:2, lwd = 2, bty = "n", cex = 0.9)
  }
  invisible(shown$panels)
}
