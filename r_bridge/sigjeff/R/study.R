# The one input step: from any object to its values and its samples. Python prepares the values.

# `fit` is the discovery, if these are new samples.
as_study <- function(object, samples = NULL, assay = NULL, normalize = NULL, fit = NULL) {
  object <- with_known_class(object)
  parts <- any_parts(object, c(assay, fit$assay$set))
  is_chosen <- !is.null(assay) && !isTRUE(assay %in% parts$sets)
  if (!is_chosen) assay <- usual_assay(names(parts$assays), normalize, fit)
  if (length(assay) != 1 || is.null(parts$assays[assay][[1]])) {
    fail("There is no assay ", deparse1(assay), ". Choices: ", toString(c(names(parts$assays), parts$sets)))
  }
  assay <- names(parts$assays[assay])
  values <- plain_matrix(parts$assays[[assay]])
  if (is.null(values)) {
    fail("The values are not a matrix of numbers. Leave out any text, or choose another assay.")
  }
  if (!is.null(samples)) {
    added <- aligned_samples(samples, parts$sample_names, values$dim[2])
    for (name in names(added)) parts$samples[[name]] <- added[[name]]
  }
  parts[c("samples", "genes")] <- lapply(parts[c("samples", "genes")], without_lists)
  warn_of_unused_parts(object)
  hints <- c(
    counts = assay == "counts", bulk = is_bulk_counts(object), intensities = class_of(object) == "EListRaw",
    cells = class_of(object) == "Seurat" || methods::is(object, "SingleCellExperiment") || is_marked(object, "cells")
  )
  c(parts[c("samples", "genes", "sample_names", "gene_names")], list(
    values = values, hints = names(which(hints)), assay = list(name = assay, set = parts[["set"]], is_chosen = is_chosen)
  ))
}

usual_assay <- function(names, normalize, fit) {
  if (isTRUE(fit$assay$is_chosen) && length(names) > 1 && !fit$assay$name %in% names) {
    fail("The fit was made from the assay \"", fit$assay$name, "\". Set `assay` to one of ", toString(names), ".")
  }
  was_counts <- any(c("normalize_counts_min_count", "log_transform_counts_per_cell") %in% names(fit$params))
  wanted <- c(if (isTRUE(normalize %in% c("tmm", "cells"))) "counts", fit$assay$name, if (was_counts) "counts", "logcounts")
  c(intersect(wanted, names), names)[1]
}

any_parts <- function(object, assay = NULL) {
  if (!is.null(reader <- parts_reader(object, assay))) {
    return(reader(object))
  }
  genes <- list2DF(nrow = NROW(object))
  if (is.data.frame(object)) { # its text describes the genes, and names them if its rows do not
    object <- as.data.frame(object)
    genes <- Filter(Negate(is.numeric), object)
    are_named <- is.character(attr(object, "row.names"))
    object <- as.matrix(Filter(is.numeric, object))
    # Not by a column of classes, such as NanoString's.
    is_varied <- vapply(genes, function(cells) length(unique(cells)) > length(cells) / 2, TRUE)
    if (!are_named && length(genes)) rownames(object) <- as.character(genes[[which.max(is_varied)]])
  }
  if (is.numeric(object) && is.null(dim(object))) object <- as.matrix(object)
  if (!is.matrix(object) && !methods::is(object, "Matrix")) {
    return(container_parts(object))
  }
  list(
    assays = list(values = object), gene_names = rownames(object), sample_names = colnames(object),
    samples = list2DF(nrow = ncol(object)), genes = genes
  )
}

is_bulk_counts <- function(object) {
  class_of(object) == "DGEList" || methods::is(object, "DESeqDataSet") || is_marked(object, "bulk")
}

is_marked <- function(object, kind) {
  isS4(object) && identical(attr(object, "metadata")[["sigjeff_counts"]], kind)
}

# The columns that repeat their values, among which Python looks for donors.
grouping_columns <- function(samples) {
  is_grouping <- function(values) is.atomic(values) && is.null(dim(values)) && anyDuplicated(values, NA) > 0
  names <- colnames(samples)
  Filter(function(name) is_grouping(samples[[name]]), names[grepl("^[^/_][^/]*$", names)])
}

warn_of_unused_parts <- function(object) {
  present <- if (methods::is(object, "DESeqDataSet")) {
    SummarizedExperiment::assayNames(object)
  } else if (class_of(object) %in% c("DGEList", "EList")) {
    names(object)
  }
  unused <- intersect(c("weights", "offset", "normalizationFactors", "avgTxLength"), present)
  if (length(unused)) {
    caution("The object's `", unused[1], "` played no part, as the method has no weights or offsets.")
  }
}

# `columns` are those of the samples that the analysis needs.
plain_study <- function(study, columns) {
  columns <- lapply(columns[!duplicated(names(columns))], function(values) {
    if (NCOL(values) > 1) fail("A label, block or covariate must be one plain column.")
    if (is.numeric(values)) as.double(values) else factor(if (is.factor(values)) values else utf8(values))
  })
  is_annotation <- function(values) is.character(values) || is.factor(values) || is.logical(values)
  genes <- Filter(function(values) is_annotation(values) && is.null(dim(values)), as.list(study$genes))
  list(
    values = study$values, hints = study$hints,
    samples = plain_frame(columns, plain_names(study$sample_names, study$values$dim[2])),
    genes = plain_frame(genes, plain_names(study$gene_names, study$values$dim[1]))
  )
}
