#' Find marker pairs for every cluster
#'
#' Tests each group against the rest. Each pair gets its signs, as in `CD3D+ CD8B-`, and a gate of two
#' thresholds, with its precision and recall on held-out cells. The error rates hold for each group
#' apart, and treat cells as independent.
#'
#' @inheritParams sigjeff
#' @param formula As for [sigjeff()]. Its last term holds the clusters or cell types.
#' @param groups Test only these groups.
#' @return A `sigjeff_markers`, for [top_table()] and [sigjeff_report()].
#' @examplesIf sigjeff_available()
#' set.seed(1)
#' cells <- data.frame(type = rep(c("A", "B", "AB"), each = 60))
#' counts <- matrix(rpois(40 * 180, 0.5), 40, dimnames = list(paste0("gene", 1:40), NULL))
#' counts[1, ] <- rpois(180, ifelse(cells$type == "B", 0.1, 6))
#' counts[2, ] <- rpois(180, ifelse(cells$type == "A", 0.1, 6))
#' sigjeff_markers(counts, ~type, cells, normalize = "cells")
#' @export
sigjeff_markers <- function(object, formula = NULL, samples = NULL, ...,
                            groups = NULL, block = NULL, progress = TRUE) {
  options <- list(..., groups = groups, block = block, progress = progress)
  analyse("markers", object, as_design(formula, object), samples, named_options(options))
}
