# What all analyses share: from an object, a formula and options to a result.

# `formula` is NULL only where no label is needed. `fit` is the discovery, if these are new samples.
analyse <- function(action, object, formula, samples, options, fit = NULL) {
  if (any(c("groupby", "covariates") %in% names(options))) {
    fail("Give the label and the covariates as a formula, such as ~ age + sex + condition.")
  }
  normalize <- c(options[["normalize"]], if (!"normalize" %in% names(options)) fit$normalize)
  study <- as_study(object, samples, options[["assay"]], normalize, fit$options$normalize)
  options <- prepared_like(fit, options, study$normalize)
  options[c("assay", "normalize")] <- list(NULL, study$normalize)
  options <- Filter(Negate(is.null), options)

  if (length(symbols <- options[["gene_symbols"]]) > 1) {
    if (length(symbols) != study$values$dim[1]) {
      fail("`gene_symbols` must name a column, or have one symbol for each gene.")
    }
    study$genes <- list(symbol = as.character(symbols))
    options$gene_symbols <- "symbol"
  }
  block <- options[["block"]]
  if (!is.null(block) && !(is.character(block) && length(block) < nrow(study$samples))) {
    fail("`block` must name columns of the samples, as in block = \"patient\".")
  }
  columns <- if (!is.null(formula)) design_columns(formula, study$samples)
  options <- c(options, design_options(columns, options, action))
  data <- with_defaults(plain_study(study, c(columns, sample_columns(study$samples, block))))

  value <- ask_engine(action, options, data, list(fit = fit))
  if (is.null(formula)) {
    return(structure(value, row.names = make.unique(data$samples$names)))
  }
  environment(formula) <- globalenv() # or saving the result would save the caller's variables
  new_result(value, action, formula, options, normalize)
}

design_options <- function(columns, options, action) {
  if (!length(columns)) {
    return(NULL)
  }
  last <- length(columns)
  covariates <- setdiff(names(columns)[-last], options[["block"]]) # a block is adjusted for already
  is_open <- action %in% c("sigjeff", "partners") &&
    !any(c("numeric", "group", "reference") %in% names(options))
  is_trait <- is.numeric(columns[[last]]) && length(unique(stats::na.omit(columns[[last]]))) > 2
  c(
    list(groupby = names(columns)[last]),
    if (length(covariates)) list(covariates = covariates),
    if (is_open && is_trait) list(numeric = TRUE)
  )
}

# The fit's options fill the gaps. Not its `min_samples`, which goes with a cohort's size.
prepared_like <- function(fit, options, normalize) {
  with_fallbacks(options, options_of(fit, c(
    "gene_symbols",
    if (!"impute" %in% names(options)) c("impute", "max_missing"),
    if (identical(normalize, fit$options$normalize)) c("min_count", "zeros")
  )))
}

with_fallbacks <- function(options, fallbacks) {
  c(options, fallbacks[!names(fallbacks) %in% names(options)])
}
