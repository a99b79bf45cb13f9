# Bioconductor's containers to and from plain vectors and lists.

read_object <- function(path) {
  object <- readRDS(path)
  if (isS4(object)) list(container = object) else list(table = plain_table(object))
}

# A matrix or a data frame, as its columns of numbers and its other columns.
plain_table <- function(object) {
  if (!is.matrix(object) && !is.data.frame(object)) unknown_container(object)
  header <- plain_names(colnames(object), ncol(object))
  # A data frame always has row names, but whole numbers there only count the rows.
  row_names <- if (is.matrix(object)) rownames(object) else attr(object, "row.names")
  if (is.matrix(object) && is.numeric(object)) {
    are_numbers <- rep(TRUE, ncol(object))
    numbers <- object
    others <- list2DF(nrow = nrow(object))
  } else {
    columns <- as.list(as.data.frame(object, stringsAsFactors = FALSE))
    are_numbers <- vapply(columns, function(column) is.numeric(column) && NCOL(column) == 1, TRUE)
    numbers <- matrix(as.double(unlist(columns[are_numbers], use.names = FALSE)), nrow(object))
    others <- structure(columns[!are_numbers], names = header[!are_numbers])
  }
  list(
    numbers = plain_matrix(numbers),
    number_names = header[are_numbers],
    others = plain_frame(others, plain_names(NULL, nrow(object))),
    row_names = if (is.character(row_names)) plain_names(row_names, nrow(object)),
    starts_with_whole_numbers =
      is.data.frame(object) && isTRUE(are_numbers[1]) && isTRUE(all(numbers[, 1] %% 1 == 0))
  )
}

# Positions stand in for absent names, and a missing name is blank.
plain_names <- function(names, count) {
  utf8(if (is.null(names)) seq_len(count) else replace(names, is.na(names), ""))
}

unknown_container <- function(object) {
  stop(
    "Expected an ExpressionSet, a SummarizedExperiment or a SingleCellExperiment, not a ",
    class(object)[1], ". Convert it in R first."
  )
}

home_package <- function(object) as.character(attr(class(object), "package"))

container_parts <- function(object) {
  if (!isS4(object)) unknown_container(object)
  loadNamespace(home_package(object))
  if (!methods::is(object, "ExpressionSet") && !methods::is(object, "SummarizedExperiment")) {
    unknown_container(object)
  }
  parts <- list(gene_names = rownames(object), sample_names = colnames(object), embeddings = list())
  if (methods::is(object, "ExpressionSet")) {
    assay_names <- union("exprs", Biobase::assayDataElementNames(object))
    assays <- lapply(assay_names, Biobase::assayDataElement, object = object)
    parts$samples <- Biobase::pData(object)
    parts$genes <- Biobase::fData(object)
  } else {
    rownames(object) <- NULL # the accessors refuse a missing name
    assays <- as.list(SummarizedExperiment::assays(object, withDimnames = FALSE))
    assay_names <- names(assays)
    parts$samples <- SummarizedExperiment::colData(object)
    parts$genes <- SummarizedExperiment::rowData(object)
  }
  if (methods::is(object, "SingleCellExperiment")) {
    embeddings <- as.list(SingleCellExperiment::reducedDims(object, withDimnames = FALSE))
    parts$embeddings <- named(embeddings, names(embeddings), "embedding")
  }
  if (!length(assays)) stop("The ", class(object)[1], " has no assay. Add its expression matrix.")
  c(parts, list(assays = named(assays, assay_names, "assay")))
}

unpack <- function(object) {
  parts <- container_parts(object)
  list(
    assays = lapply(parts$assays, plain_matrix),
    samples = plain_frame(parts$samples, plain_names(parts$sample_names, nrow(parts$samples))),
    genes = plain_frame(parts$genes, plain_names(parts$gene_names, nrow(parts$genes))),
    embeddings = lapply(parts$embeddings, plain_matrix)
  )
}

named <- function(items, names, stem) {
  if (is.null(names)) names <- rep("", length(items))
  blank <- is.na(names) | !nzchar(names)
  names[blank] <- sprintf("%s_%d", stem, which(blank))
  stats::setNames(items, make.unique(utf8(names)))
}

# NULL if the values are not a matrix of numbers.
plain_matrix <- function(values) {
  if (length(dim(values)) != 2) {
    return(NULL)
  }
  if (methods::is(values, "sparseMatrix")) {
    for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) values <- methods::as(values, class)
    return(list(dim = dim(values), x = values@x, i = values@i, p = values@p))
  }
  values <- as.matrix(values)
  if (is.numeric(values) || is.logical(values)) list(dim = dim(values), x = as.double(values))
}

plain_frame <- function(frame, row_names) {
  columns <- lapply(seq_along(frame), function(k) plain_column(frame[[k]]))
  columns <- named(columns, names(frame), "column")
  nested <- vapply(columns, is.null, logical(1))
  if (any(nested)) {
    warning("Left out columns that hold lists or tables: ", toString(names(columns)[nested]))
  }
  list(names = row_names, columns = columns[!nested])
}

plain_column <- function(values) {
  if (methods::is(values, "Rle")) values <- S4Vectors::decode(values)
  if (is.factor(values)) {
    kind <- if (is.ordered(values)) "ordered" else "factor"
    values <- factor(values, levels(values)) # NA may have been a level
    return(list(kind = kind, values = as.double(values), levels = utf8(levels(values))))
  }
  if (!is.atomic(values) || NCOL(values) > 1) {
    return(NULL)
  }
  if (is.numeric(values) || is.logical(values)) {
    return(list(kind = typeof(values), values = as.double(values)))
  }
  list(kind = "character", values = utf8(values))
}

pack <- function(assays, samples, genes, metadata, path) {
  assays <- lapply(assays, function(parts) {
    values <- parts$x
    if (!is.null(parts$dim)) {
      values <- Matrix::sparseMatrix(parts$i, p = parts$p, x = values, dims = parts$dim, index1 = FALSE)
    }
    dimnames(values) <- list(genes$names, samples$names)
    values
  })
  annotation <- function(parts) {
    S4Vectors::DataFrame(r_frame(parts), row.names = parts$names, check.names = FALSE)
  }
  container <- SummarizedExperiment::SummarizedExperiment(
    assays,
    rowData = annotation(genes), colData = annotation(samples), metadata = r_value(metadata)
  )
  if (!is.null(path)) saveRDS(container, path)
  container
}

r_frame <- function(parts) {
  columns <- lapply(parts$columns, function(column) {
    values <- column$values
    if (is.double(values)) values[is.nan(values)] <- NA
    if (!column$kind %in% c("factor", "ordered")) {
      return(as.vector(values, column$kind))
    }
    factor(values, seq_along(column$levels), column$levels, ordered = column$kind == "ordered")
  })
  list2DF(columns, length(parts$names))
}

r_value <- function(parts) {
  switch(names(parts),
    frame = r_frame(parts$frame),
    items = lapply(parts$items, r_value),
    value = parts$value
  )
}
