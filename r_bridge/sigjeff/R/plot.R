class_colours <- c("#0072B2", "#D55E00") # apart for the colour-blind too
class_shapes <- c(16, 17)
density_share <- 0.14 # of each axis

#' Plot a pair
#'
#' Shows the samples, the line that best separates the classes, and each gene's densities and own
#' p-value. With blocks or covariates the values are adjusted, as in the statistic. A ring marks a sample
#' with an imputed value. For a trait, the lines are at the quartiles of the fit.
#'
#' @param x A result of [sigjeff()] or [sigjeff_partners()].
#' @param pair A pair's `rank`, or any two genes by name or symbol. By default the first row of
#'   [top_table()].
#' @param col The colours of the reference and the group.
#' @param ... Passed to [graphics::plot.default()], such as `main`.
#' @return The plotted values, invisibly.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' plot(sigjeff(sigjeff_example("golub"), ~leukemia, n_pairs = 10), 6)
#' @export
plot.sigjeff_fit <- function(x, pair = x$table$rank[1], col = NULL, ...) {
  if (is.numeric(pair) && length(pair) != 1) fail("`pair` must be one rank, or the names of two genes.")
  options <- c(list(tool = x$params$tool, pair = pair), options_of(x, "gene_symbols"))
  shown <- ask_engine("points", options, stored = list(fit = x))
  draw_pair(shown, if (is.null(col)) class_colours else rep_len(col, 2), list(...))
  invisible(shown$samples)
}

#' @rdname plot.sigjeff_fit
#' @export
plot.sigjeff_partners <- function(x, pair = 1, col = NULL, ...) {
  if (is.numeric(pair)) {
    if (length(x$options$genes) > 1) fail("A plot has room for two genes. Name them in `pair`.")
    if (length(pair) != 1 || !pair %in% seq_len(nrow(x$table))) {
      fail("`pair` must be from 1 to ", nrow(x$table), ".")
    }
    pair <- c(x$options$genes, x$table$gene[pair])
  }
  plot.sigjeff_fit(x, pair, col, ...)
}

draw_pair <- function(shown, colours, arguments) {
  samples <- shown$samples
  has_classes <- !is.null(shown$classes)
  if (has_classes) {
    kind <- samples$response + 1
    key <- list(legend = shown$classes, col = colours, pch = class_shapes)
  } else {
    ends <- unique(stats::quantile(samples$response, 0:4 / 4, names = FALSE))
    kind <- cut(samples$response, ends, include.lowest = TRUE, dig.lab = 3)
    key <- list(legend = levels(kind), col = grDevices::hcl.colors(nlevels(kind) + 1)[-nlevels(kind) - 1])
    key$pch <- rep(16, nlevels(kind))
  }
  # The densities get a strip above and one to the right, within the plot, so that layouts work.
  with_strip <- function(values) range(values) + c(0, has_classes * 1.3 * density_share * diff(range(values)))
  usual <- list(
    x = samples$x, y = samples$y, xlim = with_strip(samples$x), ylim = with_strip(samples$y),
    xlab = shown$axes[1], ylab = shown$axes[2], bty = "l", las = 1, pch = key$pch[kind],
    col = grDevices::adjustcolor(key$col, 0.8)[kind], cex = if (nrow(samples) > 500) 0.5 else 1
  )
  do.call(graphics::plot.default, utils::modifyList(usual, arguments))
  if (!"main" %in% names(arguments)) graphics::title(shown$title, line = 2, font.main = 1)
  graphics::points(samples[samples$imputed, c("x", "y")], cex = 1.8)
  if (has_classes) draw_densities(samples, colours)
  above_the_plot <- list(x = "bottom", inset = 1, horiz = TRUE, bty = "n", xpd = NA, cex = 0.9)
  do.call(graphics::legend, c(key, above_the_plot))

  area <- graphics::par("usr")
  on.exit(do.call(graphics::clip, as.list(area)))
  graphics::clip(area[1], max(samples$x), area[3], max(samples$y))
  do.call(graphics::segments, c(unname(shown$lines), lty = "dashed"))
}

draw_densities <- function(samples, colours) {
  for (axis in c("x", "y")) {
    along <- samples[[axis]]
    across <- samples[[setdiff(c("x", "y"), axis)]]
    width <- 1.2 * stats::bw.nrd0(along - stats::ave(along, samples$response))
    by_class <- split(along, samples$response)
    curves <- lapply(by_class, stats::density, width, from = min(along), to = max(along))
    tallest <- max(vapply(curves, function(curve) max(curve$y), 0))
    for (k in seq_along(curves)) {
      places <- c(min(along), curves[[k]]$x, max(along))
      heights <- max(across) + diff(range(across)) * density_share * (0.3 + c(0, curves[[k]]$y, 0) / tallest)
      outline <- if (axis == "x") list(x = places, y = heights) else list(x = heights, y = places)
      graphics::polygon(outline, col = grDevices::adjustcolor(colours[k], 0.3), border = colours[k])
    }
  }
}
