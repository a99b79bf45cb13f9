# The one input step: from any object to its values, its samples and how to normalise them.

normalizations <- c("auto", "tmm", "cells", "log", "none")
largest_log <- 50 # no log of an expression value is larger
shallow_depth <- 1e5 # reads; droplet cells have far fewer, and bulk samples far more

as_study <- function(object, samples = NULL, assay = NULL, normalize = NULL) {
  if (is.null(normalize)) normalize <- "auto"
  if (length(normalize) != 1 || !normalize %in% normalizations) {
    fail("`normalize` must be one of ", toString(dQuote(normalizations, FALSE)), ".")
  }
  parts <- any_parts(object)
  names <- names(parts$assays)
  if (is.null(assay)) {
    assay <- c(intersect(if (normalize %in% c("tmm", "cells")) "counts" else "logcounts", names), names)[1]
  }
  if (length(assay) != 1 || is.null(parts$assays[assay][[1]])) {
    fail("There is no assay ", deparse1(assay), ". Choices: ", toString(names))
  }
  assay <- names(parts$assays[assay])
  values <- plain_matrix(parts$assays[[assay]])
  if (is.null(values)) fail("The values are not a matrix of numbers. Leave out any text, or choose another assay.")
  if (!is.null(samples)) {
    added <- aligned_samples(samples, parts$sample_names, values$dim[2])
    for (name in names(added)) parts$samples[[name]] <- added[[name]]
  }
  warn_of_unused_parts(object)
  if (normalize == "auto") normalize <- usual_normalization(object, assay, values)
  c(parts[c("samples", "genes", "sample_names", "gene_names")], list(values = values, normalize = normalize))
}

any_parts <- function(object) {
  if (!is.null(reader <- parts_reader(object))) {
    return(reader(object))
  }
  if (is.data.frame(object) || (is.numeric(object) && is.null(dim(object)))) object <- as.matrix(object)
  if (!is.matrix(object) && !methods::is(object, "Matrix")) {
    return(container_parts(object))
  }
  list(
    assays = list(values = object), gene_names = rownames(object), sample_names = colnames(object),
    samples = list2DF(nrow = ncol(object)), genes = list2DF(nrow = nrow(object))
  )
}

# By name wherever both sides have names, and only otherwise by position.
aligned_samples <- function(samples, names, count) {
  if (length(dim(samples)) != 2) fail("`samples` must be a data frame with a row for each sample.")
  samples <- as.data.frame(samples, optional = TRUE)
  has_names <- is.character(attr(samples, "row.names"))
  # Plain row numbers come last, since they can match numbered samples by accident.
  own <- list(rownames(samples))
  texts <- with_defaults(lapply(Filter(is.atomic, samples), as.character))
  ids <- Filter(function(ids) !anyDuplicated(ids) && any(names %in% ids), if (has_names) c(own, texts) else c(texts, own))
  if (length(ids) && !anyDuplicated(names)) {
    rows <- lapply(ids, match, x = names)
    rows <- rows[[which.min(vapply(rows, function(found) sum(is.na(found)), 0))]]
    if (anyNA(rows)) {
      fail("`samples` has no row for ", toString(names[is.na(rows)], width = 120), ". Add those, or drop them from the values.")
    }
    return(samples[rows, , drop = FALSE])
  }
  if (has_names && !is.null(names) && !identical(names, rownames(samples))) {
    fail(
      "The values' columns (", toString(names, width = 40), ") do not match the row names of `samples` (",
      toString(rownames(samples), width = 40), "). Genes must be in rows, and each sample needs a name of its own."
    )
  }
  if (nrow(samples) != count) {
    fail("`samples` has ", nrow(samples), " rows, but the values have ", count, " columns. Genes must be in rows.")
  }
  if (!is.null(names) && !has_names) {
    warning("No column of `samples` holds the samples' names, so its rows were taken in the order of the values' columns.", call. = FALSE)
  }
  samples
}

usual_normalization <- function(object, assay, values) {
  if (class_of(object) == "EListRaw") {
    return("log")
  }
  x <- values$x
  are_counts <- assay == "counts" ||
    isTRUE(length(x) && min(x) >= 0 && max(x) > largest_log && all(x == trunc(x)))
  if (!are_counts) {
    return("none")
  }
  is_bulk <- class_of(object) == "DGEList" || methods::is(object, "DESeqDataSet")
  holds_cells <- class_of(object) == "Seurat" || methods::is(object, "SingleCellExperiment")
  is_shallow <- isTRUE(sum(x > 0) < prod(values$dim) / 2 && sum(x) / values$dim[2] < shallow_depth)
  if (!is_bulk && (holds_cells || is_shallow)) "cells" else "tmm"
}

warn_of_unused_parts <- function(object) {
  present <- if (methods::is(object, "DESeqDataSet")) {
    SummarizedExperiment::assayNames(object)
  } else if (class_of(object) %in% c("DGEList", "EList")) {
    names(object)
  }
  unused <- intersect(c("weights", "offset", "normalizationFactors", "avgTxLength"), present)
  if (length(unused)) {
    warning("The object's `", unused[1], "` played no part, as the method has no weights or offsets.", call. = FALSE)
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
    values = study$values,
    samples = plain_frame(columns, plain_names(study$sample_names, study$values$dim[2])),
    genes = plain_frame(genes, plain_names(study$gene_names, study$values$dim[1]))
  )
}

# Has the engine run `action` on an object. `formula` is NULL only where no label is needed.
analyse <- function(action, object, formula, samples, options, stored = list()) {
  options <- Filter(Negate(is.null), options)
  if (any(c("groupby", "covariates") %in% names(options))) {
    fail("Give the label and the covariates as a formula, such as ~ age + sex + condition.")
  }
  study <- as_study(object, samples, options[["assay"]], options[["normalize"]])
  asked <- options
  asked[c("assay", "normalize")] <- list(NULL, study$normalize)
  if (length(symbols <- options[["gene_symbols"]]) > 1) {
    if (length(symbols) != study$values$dim[1]) fail("`gene_symbols` must name a column, or have one symbol for each gene.")
    study$genes <- list(symbol = as.character(symbols))
    asked$gene_symbols <- "symbol"
  }
  columns <- if (!is.null(formula)) design_columns(formula, study$samples)
  if (length(columns)) {
    label <- columns[[length(columns)]]
    asked$groupby <- names(columns)[length(columns)]
    if (length(columns) > 1) asked$covariates <- names(columns)[-length(columns)]
    is_trait <- is.numeric(label) && length(unique(stats::na.omit(label))) > 2
    is_open <- action %in% c("sigjeff", "partners") && !any(c("numeric", "group", "reference") %in% names(options))
    if (is_trait && is_open) asked$numeric <- TRUE
  }
  if (!is.null(block <- options[["block"]]) && !(is.character(block) && length(block) < nrow(study$samples))) {
    fail("`block` must name columns of the samples, as in block = \"patient\".")
  }
  data <- with_defaults(plain_study(study, c(columns, sample_columns(study$samples, block))))
  value <- ask_engine(action, asked, data, stored)
  if (is.null(formula)) {
    return(structure(value, row.names = make.unique(data$samples$names)))
  }
  environment(formula) <- globalenv() # or saving the result would save the caller's variables
  new_result(value, action, formula, asked, options[["normalize"]])
}
