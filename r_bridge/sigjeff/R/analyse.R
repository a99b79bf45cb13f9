# What all analyses share: from an object, a formula and options to a result.

# `formula` is NULL only where no label is needed. `fit` is the discovery, if these are new samples.
analyse <- function(action, object, formula, samples, options, fit = NULL) {
  if (any(c("groupby", "covariates") %in% names(options))) {
    fail("Give the label and the covariates as a formula, such as ~ age + sex + condition.")
  }
  if ("event" %in% names(options)) fail("Give a survival time in the formula, as in Surv(months, died) ~ age.")
  if (!is.null(labels <- attr(formula, "labels"))) { # they were given in place of a formula
    if (!is.null(samples)) fail("With `samples`, name the labels' column in a formula such as ~ condition.")
    samples <- labels
    attr(formula, "labels") <- NULL
  }
  options <- with_fallbacks(options, options_of(fit, "gene_symbols"))
  # Python repeats any other preparation of the fit's, if the new values need it.
  normalize <- c(options[["normalize"]], intersect(fit$normalize, "none"), "auto")[1]
  sums_cells <- action %in% c("pseudobulk", "atlas") # which take counts, and leave them as they are
  study <- as_study(object, samples, options[["assay"]], if (sums_cells) "tmm" else options[["normalize"]], fit)
  options[c("assay", "normalize")] <- list(NULL, if (!sums_cells) normalize)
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
  options <- c(options, design_options(names(columns), block, attr(columns, "event")))
  if (!is.null(unit <- options[["unit"]]) && !(is.character(unit) && length(unit) == 1)) {
    fail("`unit` must name a column of the samples, as in unit = \"donor\".")
  }
  needed <- c(block, unit, options[["by"]], options[["fold_by"]])
  others <- sample_columns(study$samples, c(needed, if (action != "predict") grouping_columns(study$samples)))
  data <- with_defaults(plain_study(study, c(columns, others, known_covariates(fit, study$samples))))

  value <- ask_engine(action, options, data, list(fit = fit))
  if (action == "pseudobulk") {
    return(packed(value, "bulk"))
  }
  if (is.null(formula)) {
    for (text in value$preparation) message(text)
    return(structure(value$table, row.names = make.unique(data$samples$names)))
  }
  environment(formula) <- globalenv() # or saving the result would save the caller's variables
  new_result(value, action, formula, options, study$assay, if (normalize != "auto") normalize)
}

# Those of a classifier that the new samples have, as they are or within factor(). Their names come from a
# file, and so are never run as code.
known_covariates <- function(fit, samples) {
  terms <- if (inherits(fit, "sigjeff_model")) unlist(fit$params[startsWith(names(fit$params), "covariates")])
  columns <- ifelse(terms %in% colnames(samples), terms, sub("^(as[.])?factor[(](.+)[)]$", "\\2", terms))
  known <- columns %in% colnames(samples)
  stats::setNames(sample_columns(samples, as.character(columns[known])), terms[known])
}

design_options <- function(names, block, event) {
  covariates <- setdiff(names[-length(names)], c(block, event)) # a block is adjusted for already
  c(if (length(names)) list(groupby = names[length(names)]), if (length(covariates)) list(covariates = covariates), event = event)
}

with_fallbacks <- function(options, fallbacks) {
  c(options, fallbacks[!names(fallbacks) %in% names(options)])
}
