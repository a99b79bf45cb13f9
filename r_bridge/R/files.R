# The one object in an .rds or .RData file.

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
