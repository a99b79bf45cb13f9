# SigJEff from R. Load it with
#
#   source(system2("sigjeff", "r-source", stdout = TRUE))
#
# object     an ExpressionSet, a SummarizedExperiment or a SingleCellExperiment
# column     the column of its sample data that holds the labels
# group, reference
#            the labels to compare; of two, the reference is by default the first level
# assay      its name; by default "logcounts" if there is one, else the first assay
# ...        any other option of `sigjeff run`, such as min_sd = 0.5 or calibrate = FALSE
# command    the path of the sigjeff program, if it is not on the PATH
#
# Returns the pair table as a data.frame, best pair first. A sparse assay needs rpy2 in
# sigjeff's environment; a dense one does not.
sigjeff_pairs <- function(object, column, group = NULL, reference = NULL, assay = NULL, ...,
                          command = Sys.getenv("SIGJEFF_COMMAND", "sigjeff")) {
  if (!nzchar(Sys.which(command))) {
    stop("Cannot find '", command, "'. Install sigjeff-bio, or give its path as `command`.")
  }
  if (methods::is(object, "ExpressionSet")) {
    values <- Biobase::assayDataElement(object, c(assay, "exprs")[1])
    samples <- Biobase::pData(object)
  } else if (methods::is(object, "SummarizedExperiment")) {
    if (is.null(assay) && "logcounts" %in% SummarizedExperiment::assayNames(object)) assay <- "logcounts"
    values <- SummarizedExperiment::assay(object, if (is.null(assay)) 1L else assay)
    samples <- SummarizedExperiment::colData(object)
  } else {
    stop("Expected an ExpressionSet or a SummarizedExperiment, not a ", class(object)[1], ".")
  }
  if (is.null(values)) stop("There is no assay '", assay, "'.")
  options <- list(...)
  if (sum(nzchar(names(options))) < length(options)) stop("Name each option, as in min_sd = 0.5.")
  needed <- unique(c(column, options[["block"]]))
  if (!all(needed %in% colnames(samples))) {
    absent <- setdiff(needed, colnames(samples))
    stop("The samples have no column '", absent[1], "'. Choices: ", toString(colnames(samples)))
  }
  labels <- levels(factor(samples[[column]]))
  if (length(labels) == 2 && is.null(c(group, reference)) && !isTRUE(options[["numeric"]])) {
    reference <- labels[1]
  }

  folder <- tempfile("sigjeff")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  inside <- function(name) file.path(folder, name)
  genes <- if (is.null(rownames(values))) as.character(seq_len(nrow(values))) else rownames(values)
  ids <- sprintf("sample_%d", seq_len(ncol(values)))
  dimnames(values) <- list(make.unique(genes, sep = "-"), ids)
  sheet <- list2DF(c(list(.id = ids), lapply(samples[needed], as.character)))
  utils::write.csv(sheet, inside("samples.csv"), row.names = FALSE)
  if (methods::is(values, "sparseMatrix")) {
    expression <- inside("values.rds")
    saveRDS(SummarizedExperiment::SummarizedExperiment(list(values = values)), expression)
  } else {
    expression <- inside("values.csv")
    digits <- array(sprintf("%.17g", as.double(as.matrix(values))), dim(values), dimnames(values))
    table <- data.frame(gene = rownames(digits), digits)
    utils::write.csv(table, expression, quote = 1, row.names = FALSE)
  }

  options <- c(options, list(groupby = column, group = group, reference = reference))
  options <- c(Filter(Negate(is.null), options), samples = inside("samples.csv"), out = inside("out"))
  flags <- unlist(Map(function(name, value) {
    if (is.logical(value) && !name %in% c("group", "reference")) {
      return(paste0(if (value) "--" else "--no-", name))
    }
    paste0("--", name, "=", if (is.numeric(value)) sprintf("%.15g", value) else as.character(value))
  }, chartr("_", "-", names(options)), options))
  # R puts the system's libraries first, which would load the wrong libpython.
  libraries <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(libraries)) {
    on.exit(Sys.setenv(LD_LIBRARY_PATH = libraries), add = TRUE)
    folders <- strsplit(libraries, ":")[[1]]
    system_folder <- grepl("^(/usr)?/lib(64|/[^/]+-linux-gnu)?/?$", folders)
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!system_folder], collapse = ":"))
  }
  status <- system2(
    command, shQuote(c("run", expression, flags, "--no-report", "--no-progress")),
    stdout = FALSE, stderr = inside("messages")
  )
  messages <- readLines(inside("messages"), encoding = "UTF-8")
  if (status != 0) stop(sub("^Error: ", "", paste(messages, collapse = "\n")), call. = FALSE)
  for (message in messages) warning(sub("^Warning: ", "", message), call. = FALSE)

  text <- c(gene_1 = "character", gene_2 = "character")
  pairs <- utils::read.csv(inside("out/pairs.csv"), colClasses = text, na.strings = "", encoding = "UTF-8")
  # Undo the apostrophe that keeps a spreadsheet from running a name as a formula.
  pairs[names(text)] <- lapply(pairs[names(text)], sub, pattern = "^'", replacement = "")
  pairs$ants <- as.logical(pairs$ants)
  pairs
}
