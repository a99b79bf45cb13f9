# R's objects from the plain vectors and lists that Python sends.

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
