#' Compare donors, not cells
#'
#' The cells of one donor resemble each other, so to count each of them gives many false pairs.
#' `sigjeff_pseudobulk()` sums each donor's counts. `sigjeff_atlas()` does that for each cell type,
#' searches each, and writes their reports and an overview. For logged values, give [sigjeff()] a `unit`.
#'
#' @inheritParams sigjeff
#' @param object Cells with raw counts: a Seurat object, a SingleCellExperiment, or anything else that
#'   [sigjeff()] takes.
#' @param unit The column of donors.
#' @param by The column of cell types. `sigjeff_pseudobulk()` takes several columns: add the condition, if
#'   a donor has both.
#' @param min_cells Drop a sum of fewer cells, with a warning.
#' @param folder The folder to write. Open its `index.html`.
#' @param overwrite Replace an earlier result in the folder.
#' @param ... `assay` and `gene_symbols`. `sigjeff_atlas()` also takes `group`, `reference`, `block`,
#'   `min_count`, `min_sd`, and the usual [options][sigjeff_options] of the search.
#' @return `sigjeff_pseudobulk()` gives a SummarizedExperiment of counts, for [sigjeff()]. It has `n_cells`, and
#'   the columns that are constant within every sum. `sigjeff_atlas()` gives the overview, for [top_table()].
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' counts <- matrix(rpois(50 * 400, 3), 50, dimnames = list(paste0("gene", 1:50), paste0("cell", 1:400)))
#' cells <- data.frame(donor = gl(8, 50), condition = gl(2, 200), row.names = colnames(counts))
#' donors <- sigjeff_pseudobulk(counts, "donor", samples = cells)
#' sigjeff(donors, ~condition)
#' @export
sigjeff_pseudobulk <- function(object, unit, by = NULL, samples = NULL, ..., min_cells = 10) {
  need_containers()
  analyse("pseudobulk", object, NULL, samples, named_options(list(..., unit = unit, by = by, min_cells = min_cells)))
}

#' @rdname sigjeff_pseudobulk
#' @export
sigjeff_atlas <- function(object, formula, folder, unit, by = NULL, samples = NULL, ...,
                          min_cells = 10, overwrite = FALSE, progress = TRUE) {
  options <- list(..., path = absolute(folder), unit = unit, by = by, min_cells = min_cells, overwrite = overwrite, progress = progress)
  analyse("atlas", object, as_design(formula, object), samples, named_options(options))
}
