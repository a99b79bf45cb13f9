# Bioconductor's containers to and from plain vectors and lists.

# Where an object's package is not installed, is() and the like fail on it, but attr() does not.
class_of <- function(object) class(object)[1]

read_object <- function(path) {
  object <- load_object(path)
  # getGEO() gives a list with an ExpressionSet for each platform.
  if (class_of(object) == "list" && length(object) && all(vapply(object, isS4, TRUE))) {
    object <- only_one(object)
  }
  if (!is.null(parts_reader(object))) {
    return(list(parts = unpack(object)))
  }
  if (identical(home_package(object), "Matrix")) {
    loadNamespace("Matrix")
  } else if (isS4(object)) {
    return(list(container = object))
  }
  list(table = plain_table(object))
}

load_object <- function(path) {
  file <- gzfile(path, "rb") # which also opens R's other compressions, and none
  on.exit(close(file))
  if (!identical(readBin(file, "raw", 2), charToRaw("RD"))) {
    return(readRDS(path))
  }
  workspace <- new.env()
  only_one(mget(load(path, workspace), workspace))
}

only_one <- function(objects) {
  if (length(objects) != 1) {
    stop(
      "It holds ", length(objects), " objects (", toString(names(objects), width = 200),
      "). Save the one to use with saveRDS()."
    )
  }
  objects[[1]]
}

# A matrix or a data frame, as its columns of numbers and its other columns.
plain_table <- function(object) {
  is_frame <- is.data.frame(object)
  if (!is_frame && !is.matrix(object) && !isS4(object)) unknown_container(object)
  header <- plain_names(colnames(object), ncol(object))
  # A data frame always has row names, but whole numbers there only count the rows.
  row_names <- if (is_frame) attr(object, "row.names") else rownames(object)
  if (!is_frame && (isS4(object) || is.numeric(object))) {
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
    others = plain_frame(others, plain_names(row_names, nrow(object))),
    row_names = if (is.character(row_names)) plain_names(row_names, nrow(object)),
    is_frame = is_frame,
    starts_with_whole_numbers =
      is_frame && isTRUE(are_numbers[1]) && isTRUE(all(numbers[, 1] %% 1 == 0))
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

# The function that takes apart an object which needs no package; NULL for any other object.
parts_reader <- function(object) {
  is_tximport <- class_of(object) == "list" && "countsFromAbundance" %in% names(object)
  switch(if (is_tximport) "tximport" else class_of(object),
    DGEList = function(object) list_parts(object, "counts", "samples"),
    EList = ,
    EListRaw = function(object) list_parts(object, "E", "targets"),
    tximport = function(object) list_parts(object, c("counts", "abundance", "length"), "samples"),
    Seurat = seurat_parts
  )
}

# A list of matrices, with the samples in one item and the genes in another.
list_parts <- function(object, assay_names, samples_name) {
  assays <- lapply(stats::setNames(nm = assay_names), function(name) .subset2(object, name))
  values <- assays[[1]]
  if (length(dim(values)) != 2) stop("The object has no matrix `", assay_names[1], "`.")
  described <- function(name, size) {
    frame <- .subset2(object, name)
    if (!is.null(frame) && NROW(frame) != size) {
      stop("`", name, "` has ", NROW(frame), " rows, where the matrix has ", size, ". Subset both alike.")
    }
    if (is.null(frame)) list2DF(nrow = size) else as.data.frame(frame)
  }
  samples <- described(samples_name, ncol(values))
  # These packages go by position, so rows that are named in another order are a mistake.
  is_named <- .row_names_info(samples) > 0 && setequal(rownames(samples), colnames(values))
  if (is_named && any(rownames(samples) != colnames(values))) {
    stop("`", samples_name, "` lists the samples in another order than the matrix. Sort it.")
  }
  list(
    assays = Filter(Negate(is.null), assays), embeddings = list(),
    samples = samples, sample_names = colnames(values),
    genes = described("genes", nrow(values)), gene_names = rownames(values)
  )
}

# The active assay. Its normalised `data` become `logcounts`, as in Seurat's own conversion.
seurat_parts <- function(object) {
  loadNamespace("Matrix")
  active <- attr(object, "active.assay")
  assay <- attr(object, "assays")[[active]]
  if (length(others <- setdiff(names(attr(object, "assays")), active))) {
    warning("Read the default assay, ", active, ", and left out ", toString(others), ".")
  }
  layers <- if (is.null(attr(assay, "layers"))) attributes(assay) else named_layers(assay)
  assays <- list(counts = layers[["counts"]], logcounts = layers[["data"]])
  if (identical(assays$counts, assays$logcounts)) assays$logcounts <- NULL # not yet normalised
  assays <- Filter(function(values) length(dim(values)) == 2 && all(dim(values) > 0), assays)
  if (!length(assays)) stop("The assay ", active, " has no layer `counts` or `data`. Run JoinLayers().")
  names <- dimnames(assays[[length(assays)]])
  assays <- Filter(function(values) identical(unname(dimnames(values)), unname(names)), assays)
  genes <- attr(assay, "meta.features")
  list(
    assays = assays, embeddings = list(),
    samples = attr(object, "meta.data")[match(names[[2]], rownames(attr(object, "meta.data"))), , drop = FALSE],
    genes = if (NROW(genes) == length(names[[1]])) genes else list2DF(nrow = length(names[[1]])),
    gene_names = names[[1]], sample_names = names[[2]]
  )
}

# Seurat 5 keeps the names apart, in tables of which features and cells each layer has.
named_layers <- function(assay) {
  layers <- attr(assay, "layers")
  if (any(grepl("^(counts|data)[.]", names(layers)))) stop("The layers are split. Run JoinLayers().")
  members <- function(slot, layer) {
    map <- attr(assay, slot)
    names <- attr(map, "dimnames")
    names[[1]][.subset(map, TRUE, match(layer, names[[2]]))]
  }
  for (layer in intersect(c("counts", "data"), names(layers))) {
    dimnames(layers[[layer]]) <- list(members("features", layer), members("cells", layer))
  }
  layers
}

unpack <- function(object) {
  reader <- parts_reader(object)
  parts <- if (is.null(reader)) container_parts(object) else reader(object)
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
