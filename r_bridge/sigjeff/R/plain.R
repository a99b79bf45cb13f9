# R's values as plain vectors and lists, which are all that Python is sent.

# Positions stand in for absent names, and a missing name is blank.
plain_names <- function(names, count) {
  utf8(if (is.null(names)) seq_len(count) else replace(names, is.na(names), ""))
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
