# Bioconductor's containers to and from plain vectors and lists.

read_object <- function(path, table_path) {
  object <- readRDS(path)
  if (isS4(object)) {
    return(object)
  }
  if (!is.matrix(object) && !is.data.frame(object)) unknown_container(object)
  table <- as.data.frame(object)
  text <- vapply(table, function(column) !is.numeric(column), logical(1))
  table[!text] <- lapply(table[!text], function(column) sprintf("%.17g", as.double(column)))
  utils::write.table(
    table, table_path,
    sep = "\t", quote = which(text), qmethod = "double", fileEncoding = "UTF-8",
    row.names = .row_names_info(table) > 0
  )
  NULL
}

unknown_container <- function(object) {
  stop(
    "Expected an ExpressionSet, a SummarizedExperiment or a SingleCellExperiment, not a ",
    class(object)[1], ". Convert it in R first."
  )
}

home_package <- function(object) as.character(attr(class(object), "package"))

unpack <- function(object) {
  if (!isS4(object)) unknown_container(object)
  loadNamespace(home_package(object))
  embeddings <- list()
  if (methods::is(object, "ExpressionSet")) {
    assay_names <- union("exprs", Biobase::assayDataElementNames(object))
    assays <- lapply(assay_names, Biobase::assayDataElement, object = object)
    samples <- Biobase::pData(object)
    genes <- Biobase::fData(object)
  } else if (methods::is(object, "SummarizedExperiment")) {
    assays <- as.list(SummarizedExperiment::assays(object))
    assay_names <- names(assays)
    samples <- SummarizedExperiment::colData(object)
    genes <- SummarizedExperiment::rowData(object)
    if (methods::is(object, "SingleCellExperiment")) {
      embeddings <- as.list(SingleCellExperiment::reducedDims(object))
    }
  } else {
    unknown_container(object)
  }
  if (!length(assays)) stop("The ", class(object)[1], " has no assay. Add its expression matrix.")
  list(
    assays = named(lapply(assays, plain_matrix), assay_names, "assay"),
    samples = plain_frame(samples, colnames(assays[[1]])),
    genes = plain_frame(genes, rownames(assays[[1]])),
    embeddings = named(lapply(embeddings, plain_matrix), names(embeddings), "embedding")
  )
}

named <- function(items, names, stem) {
  if (is.null(names)) names <- rep("", length(items))
  blank <- is.na(names) | !nzchar(names)
  names[blank] <- sprintf("%s_%d", stem, which(blank))
  stats::setNames(items, make.unique(utf8(names)))
}

plain_matrix <- function(values) {
  if (methods::is(values, "sparseMatrix")) {
    for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) values <- methods::as(values, class)
    return(list(dim = dim(values), x = values@x, i = values@i, p = values@p))
  }
  values <- as.matrix(values)
  if (!is.numeric(values) && !is.logical(values)) stop("An assay holds text, not numbers.")
  list(dim = dim(values), x = as.double(values))
}

plain_frame <- function(frame, row_names) {
  columns <- lapply(seq_len(ncol(frame)), function(k) plain_column(frame[[k]]))
  columns <- named(columns, colnames(frame), "column")
  nested <- vapply(columns, is.null, logical(1))
  if (any(nested)) {
    warning("Left out columns that hold lists or tables: ", toString(names(columns)[nested]))
  }
  if (is.null(row_names)) row_names <- seq_len(nrow(frame))
  list(names = utf8(ifelse(is.na(row_names), "NA", row_names)), columns = columns[!nested])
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
