# One request to the Python side, and its reply.

fail <- function(...) stop(..., call. = FALSE)
caution <- function(...) warning(..., call. = FALSE)

# `data` is what plain_study() gives, and `stored` names earlier results that the action needs.
ask_engine <- function(action, options = list(), data = NULL, stored = list(), command = NULL) {
  command <- find_engine(command)
  folder <- tempfile("sigjeff")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  inside <- function(name) file.path(folder, name)

  options <- Filter(Negate(is.null), options)
  plain_options <- with_defaults(Map(plain_option, options, names(options)))
  # `sigjeff r-source` loads this code anew for each call, and its users need not have processx.
  stays <- isNamespace(environment(ask_engine))
  request <- list(action = action, options = plain_options, data = data, takes_calls = stays)
  write_file(inside("request"), function(file) write_value(request, file))
  for (name in names(Filter(Negate(is.null), stored))) {
    json <- stored[[name]][["json"]] # a classifier's
    bytes <- if (is.null(json)) stored[[name]]$h5ad else charToRaw(json)
    write_file(inside(paste0(name, if (is.null(json)) ".h5ad" else ".json")), function(file) writeBin(bytes, file))
  }
  serve <- if (stays) serve_and_stay else serve_once
  serve(command, folder, isTRUE(options[["progress"]]))

  reply <- read_file(inside("reply"), read_value)
  for (text in reply$warnings) caution(text)
  if (!is.null(reply$error)) fail(reply$error)
  value <- with_defaults(r_value(reply$value))
  if (file.exists(result <- inside("result.h5ad"))) {
    value$h5ad <- read_file(result, function(file) readBin(file, "raw", file.size(result)))
  }
  value
}

plain_option <- function(value, name) {
  if (length(dim(value)) == 2) {
    frame <- as.data.frame(value, stringsAsFactors = FALSE)
    frame[] <- lapply(frame, function(column) if (is.factor(column)) as.character(column) else column)
    return(plain_frame(frame, plain_names(NULL, nrow(frame))))
  }
  if (!is.atomic(value) || !length(value) || anyNA(value)) {
    fail("`", name, "` cannot be ", strtrim(deparse1(value), 60), ". See ?sigjeff_options.")
  }
  is_label <- name %in% c("group", "reference", "groups") && is.logical(value)
  if (is.factor(value) || is_label) as.character(value) else unname(value)
}

named_options <- function(options) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("Name each option, as in min_sd = 0.5.")
  }
  if (anyDuplicated(names(options))) {
    fail("`", names(options)[duplicated(names(options))][1], "` is given twice. Give it once.")
  }
  options
}

# Python's working directory stays where R's was at the first call.
absolute <- function(path) {
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path)
}
