# What sigjeff_pairs() does: hand the data to the sigjeff program, and read its table of pairs.

repeatable <- c("annotation", "block", "covariates")

run_sigjeff <- function(object, assay, options, command) {
  folder <- tempfile("sigjeff")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  inside <- function(name) file.path(folder, name)
  if (length(dim(options[["candidates"]])) == 2) {
    options$candidates <- write_candidates(options$candidates, inside("candidates.csv"))
  }
  options <- checked_options(options)
  # Only the table of pairs comes back, so options for the program's other outputs do nothing.
  unused <- names(options) %in% c("out", "samples", "overwrite", "top", "report", "progress")
  notes <- sprintf(
    "`%s` has no effect here: sigjeff_pairs() only returns the pairs. Use `sigjeff run` for more.",
    names(Filter(Negate(isFALSE), c(options[unused], options[names(options) == "compare"])))
  )
  columns <- unique(unlist(options[c("groupby", "block", "covariates", "fold_by")]))
  wants_counts <- isTRUE(options[["counts"]]) && is.null(assay)
  if (wants_counts && "counts" %in% names(container_parts(object)$assays)) assay <- "counts"
  write_input(object, assay, columns, inside("input.sigjeff-r"))

  flags <- as_flags(c(options[!unused], out = inside("out"), report = FALSE, progress = FALSE))
  status <- system2(
    command, shQuote(c("run", inside("input.sigjeff-r"), flags)),
    stdout = FALSE, stderr = inside("messages")
  )
  messages <- readLines(inside("messages"), encoding = "UTF-8")
  if (status != 0) stop(sub("^Error: ", "", paste(messages, collapse = "\n")), call. = FALSE)
  list(pairs = read_pairs(inside("out/pairs.csv")), warnings = c(notes, sub("^Warning: ", "", messages)))
}

checked_options <- function(options) {
  if (!all(nzchar(names(options)))) stop("Name each option, as in min_sd = 0.5.", call. = FALSE)
  options <- Filter(Negate(is.null), options)
  names(options) <- chartr("-", "_", names(options))
  if (anyDuplicated(names(options))) {
    stop("`", names(options)[duplicated(names(options))][1], "` is given twice. Give it once.", call. = FALSE)
  }
  lists <- c("methods", "sizes", "protocol", "classifiers", repeatable)
  for (name in names(options)) {
    value <- options[[name]]
    if (anyNA(value) || !length(value) || (length(value) > 1 && !name %in% lists)) {
      stop("`", name, "` takes one value, not ", deparse1(value), ".", call. = FALSE)
    }
  }
  options
}

as_flags <- function(options) {
  flags <- unlist(Map(function(name, value) {
    if (is.logical(value) && !name %in% c("group", "reference")) {
      has_opposite <- !name %in% c("all-genes", "use-raw", "compare", "tune", "counts", "log", "impute")
      return(if (value) paste0("--", name) else if (has_opposite) paste0("--no-", name))
    }
    text <- if (is.numeric(value)) sprintf("%.15g", value) else utf8(value)
    paste0("--", name, "=", if (name %in% repeatable) text else paste(text, collapse = ","))
  }, chartr("_", "-", names(options)), options))
  Encoding(flags) <- "unknown" # the bytes then pass as they are, in any locale
  flags
}

# Writes the folder that sigjeff_bio/io/_from_r.py reads. Values keep their types, and all digits.
write_input <- function(object, assay, columns, folder) {
  parts <- container_parts(object)
  if (is.null(assay)) assay <- if ("logcounts" %in% names(parts$assays)) "logcounts" else 1L
  if (length(assay) != 1 || is.null(parts$assays[assay][[1]])) {
    stop("There is no assay ", deparse1(assay), ". Choices: ", toString(names(parts$assays)), call. = FALSE)
  }
  values <- plain_matrix(parts$assays[[assay]])
  if (is.null(values)) stop("That assay is not a matrix of numbers. Choose another.", call. = FALSE)
  if (length(absent <- setdiff(columns, colnames(parts$samples)))) {
    stop("The samples have no column '", absent[1], "'. Choices: ", toString(colnames(parts$samples)), call. = FALSE)
  }

  dir.create(folder)
  put <- function(name, content) {
    file <- file(file.path(folder, name), "wb")
    on.exit(close(file))
    # A full disk is only a warning to R.
    withCallingHandlers(
      writeBin(content, file, endian = "little", useBytes = TRUE),
      warning = function(condition) stop("Cannot write in ", tempdir(), ". Free some space.", call. = FALSE)
    )
  }
  for (name in names(values)) put(name, as.double(values[[name]]))
  put("genes", plain_names(parts$gene_names, values$dim[1]))
  put("samples", make.unique(plain_names(parts$sample_names, values$dim[2])))
  put("columns", utf8(columns))
  for (k in seq_along(columns)) {
    labels <- parts$samples[[columns[k]]]
    if (methods::is(labels, "Rle")) labels <- S4Vectors::decode(labels)
    if (!is.atomic(labels) || NCOL(labels) > 1) stop("'", columns[k], "' is not a plain column.", call. = FALSE)
    if (!is.numeric(labels)) {
      labels <- if (is.factor(labels)) factor(labels) else factor(utf8(labels))
      put(paste0("levels_", k), utf8(levels(labels)))
    }
    put(paste0("column_", k), as.double(labels))
  }
}

write_candidates <- function(pairs, path) {
  pairs <- as.data.frame(pairs)
  if (all(c("gene_1", "gene_2") %in% names(pairs))) pairs <- pairs[c("gene_1", "gene_2")]
  if (ncol(pairs) != 2) stop("`candidates` must have two columns of genes.", call. = FALSE)
  quoted <- lapply(pairs, function(genes) {
    ifelse(is.na(genes), "", paste0('"', gsub('"', '""', utf8(genes), fixed = TRUE), '"'))
  })
  writeLines(c("gene_1,gene_2", paste(quoted[[1]], quoted[[2]], sep = ",")), path, useBytes = TRUE)
  path
}

read_pairs <- function(path) {
  text <- c(gene_1 = "character", gene_2 = "character")
  pairs <- utils::read.csv(path, colClasses = text, na.strings = "", encoding = "UTF-8")
  # Undo the apostrophe that keeps a spreadsheet from running a name as a formula.
  pairs[names(text)] <- lapply(pairs[names(text)], sub, pattern = "^'", replacement = "")
  pairs$ants <- as.logical(pairs$ants)
  pairs
}
