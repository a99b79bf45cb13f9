#' Example studies
#'
#' `"golub"` has 38 leukaemia samples on microarrays, with the label `leukemia` (Golub and others 1999,
#' from the Bioconductor package multtest). `"pickrell"` and `"montgomery"` are two cohorts of RNA-seq
#' counts with the label `gender` (Pickrell and others 2010, and Montgomery and others 2010, from the
#' package tweeDEseqCountData). They come with the Python side, as do their licences.
#'
#' `"gbm"` has 37 Proneural glioblastomas of TCGA, with the label `idh1` (Verhaak and others 2010, and
#' Ceccarelli and others 2016). Its two files are downloaded once, unless they are in the folder that the
#' environment variable `SIGJEFF_DATA_DIR` names.
#'
#' `"cells"` has the counts of 5,000 cells from five patients' glioblastomas, with the label `condition` and
#' the donors in `patient_id` (Zhao and others 2021, from the package lemur). 
#' `"ovarian"` has 152 patients with `days_to_death` and `vital_status` (Karlan and others 2014, from the
#' package curatedOvarianData). Both are downloaded likewise.
#'
#' @param name The study.
#' @return A SummarizedExperiment.
#' @examplesIf sigjeff_available() && requireNamespace("SummarizedExperiment")
#' sigjeff_example("pickrell")
#' @export
sigjeff_example <- function(name = c("golub", "pickrell", "montgomery", "gbm", "cells", "ovarian")) {
  need_containers()
  name <- switch(name <- match.arg(name), gbm = "gbm_idh1", cells = "glioblastoma_cells", name)
  packed(ask_engine("example", list(name = name)), if (name == "glioblastoma_cells") "cells")
}

need_containers <- function() {
  if (!requireNamespace("SummarizedExperiment", quietly = TRUE)) {
    fail("This needs SummarizedExperiment. Run BiocManager::install(\"SummarizedExperiment\").")
  }
}

# `kind` is "cells" or "bulk", and decides how the counts are later normalised.
packed <- function(parts, kind = NULL) {
  assays <- lapply(parts$assays, function(values) list(x = matrix(values$x, length(parts$genes$names))))
  metadata <- if (is.null(kind)) list() else list(sigjeff_counts = list(value = kind))
  with_defaults(pack(assays, parts$samples, parts$genes, list(items = metadata), NULL))
}
