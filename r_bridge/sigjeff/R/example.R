#' Example studies
#'
#' `"golub"` has 38 leukaemia samples on microarrays, with the label `leukemia` (Golub and others 1999,
#' from the Bioconductor package multtest). `"pickrell"` and `"montgomery"` are two cohorts of RNA-seq
#' counts with the label `gender` (Pickrell and others 2010, and Montgomery and others 2010, from the
#' package tweeDEseqCountData). They come with the Python side, as do their licences.
#'
#' @param name The study.
#' @return A SummarizedExperiment.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' sigjeff_example("pickrell")
#' @export
sigjeff_example <- function(name = c("golub", "pickrell", "montgomery")) {
  if (!requireNamespace("SummarizedExperiment", quietly = TRUE)) {
    fail("The examples need SummarizedExperiment. Run BiocManager::install(\"SummarizedExperiment\").")
  }
  parts <- ask_engine("example", list(name = match.arg(name)))
  assays <- lapply(parts$assays, function(values) list(x = matrix(values$x, length(parts$genes$names))))
  with_defaults(pack(assays, parts$samples, parts$genes, list(items = list()), NULL))
}
