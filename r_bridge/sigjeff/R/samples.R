# Puts the rows of a data frame of samples in the order of the values' columns.

# By name wherever both sides have names, and only otherwise by position.
aligned_samples <- function(samples, names, count) {
  if (length(dim(samples)) != 2) fail("`samples` must be a data frame with a row for each sample.")
  samples <- as.data.frame(samples, optional = TRUE)
  has_names <- is.character(attr(samples, "row.names"))
  rows <- if (!anyDuplicated(names)) rows_by_name(samples, names, has_names)
  if (anyNA(rows)) {
    absent <- toString(names[is.na(rows)], width = 120)
    fail("`samples` has no row for ", absent, ". Add those, or drop them from the values.")
  }
  if (!is.null(rows)) {
    if (n_unused <- nrow(samples) - length(rows)) {
      caution("Left out ", n_unused, " of the rows of `samples`, which have no column of numbers.")
    }
    return(samples[rows, , drop = FALSE])
  }
  if (has_names && !is.null(names) && !identical(names, rownames(samples))) {
    fail(
      "The values' columns (", toString(names, width = 40), ") do not match the row names of ",
      "`samples` (", toString(rownames(samples), width = 40), "). Genes must be in rows, and each ",
      "sample needs a name of its own."
    )
  }
  if (nrow(samples) != count) {
    fail("`samples` has ", nrow(samples), " rows for ", count, " columns. Genes must be in rows.")
  }
  if (!is.null(names) && !has_names) {
    caution(
      "No column of `samples` holds the samples' names, so its rows were taken in the order of ",
      "the values' columns."
    )
  }
  samples
}

# From the column that matches most names; NULL if none matches any.
rows_by_name <- function(samples, names, has_names) {
  columns <- with_defaults(lapply(Filter(is.atomic, samples), as.character))
  # Plain row numbers come last, since they can match numbered samples by accident.
  columns <- append(columns, list(rownames(samples)), after = if (has_names) 0 else length(columns))
  columns <- c(columns, lapply(columns, make.names)) # as read.table respells a header
  rows <- lapply(Filter(Negate(anyDuplicated), columns), match, x = names)
  n_found <- vapply(rows, function(found) sum(!is.na(found)), 0)
  if (any(n_found > 0)) rows[[which.max(n_found)]]
}
