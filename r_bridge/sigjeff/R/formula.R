# From a formula to the label and the covariates, as columns.

# A column's name stands for `~ name`, or for a DESeqDataSet its design with that term last.
# The labels themselves stand for `~ label`, which carries them along as a sheet.
as_design <- function(formula, object) {
  if (inherits(formula, "formula")) {
    return(formula)
  }
  if (inherits(formula, "Surv")) {
    sheet <- list2DF(surv_columns(formula, c("time", "event")))
    return(structure(~ Surv(time, event), labels = structure(sheet, by_position = TRUE)))
  }
  if (is.atomic(formula) && length(formula) > 1 && is.null(dim(formula))) {
    # Labels that were made from text, as by sapply(), may have that text for names.
    are_named <- !is.null(names(formula)) && !anyDuplicated(names(formula))
    sheet <- data.frame(label = unname(formula), row.names = if (are_named) names(formula))
    return(structure(~label, labels = structure(sheet, by_position = !are_named)))
  }
  if (!is.null(formula) && !(is.character(formula) && length(formula) == 1)) {
    fail(
      "`formula` must be like ~ batch + condition, a column's name, or a label for each sample. ",
      "A design matrix will not do."
    )
  }
  own <- own_design(object)
  if (is.null(formula)) {
    if (is.null(own)) fail("Say what to compare, with a formula such as ~ batch + condition.")
    return(own)
  }
  with_label(own, as.name(formula))
}

with_label <- function(design, label) {
  others <- if (!is.null(design)) Filter(function(term) !identical(all.vars(term), all.vars(label)), terms_of(design))
  summed <- Reduce(function(left, right) call("+", left, right), c(others, label))
  stats::as.formula(call("~", summed), env = globalenv())
}

label_of <- function(formula) rev(terms_of(formula))[[1]]

own_design <- function(object) {
  object <- with_known_class(object)
  if (!methods::is(object, "DESeqDataSet")) {
    return(NULL)
  }
  if (!inherits(object@design, "formula")) {
    fail("The object's design is a matrix. Give sigjeff() a formula, such as ~ batch + condition.")
  }
  object@design
}

# The terms as expressions, with the label last.
terms_of <- function(formula) {
  refuse <- function(what, remedy) fail("Cannot honour ", what, " in ", deparse1(formula), ". ", remedy)
  used <- all.names(formula)
  if ("." %in% used) refuse("the dot", "Name each column.")
  if (any(c("|", "||", "Error", "strata") %in% used)) {
    refuse("a random effect or stratum", "Give that column to sigjeff() as `block`, or if it holds donors as `unit`.")
  }
  if ("offset" %in% used) refuse("an offset", "Leave it out.")
  parsed <- stats::terms(formula, keep.order = TRUE)
  labels <- attr(parsed, "term.labels")
  if (length(crossed <- labels[attr(parsed, "order") > 1])) {
    refuse(paste("the interaction", crossed[1]), paste(
      "Give sigjeff() a formula without it. To adjust for combinations, use interaction(a, b); for",
      "an effect within one subgroup, subset the samples."
    ))
  }
  c(lapply(labels, str2lang), if (length(formula) == 3) formula[[2]])
}

# A named list of columns, whose last is the label. For survival, the attribute `event` names the one
# before that.
design_columns <- function(formula, samples) {
  terms <- terms_of(formula)
  if (!length(terms)) fail(deparse1(formula), " names no label. Give a formula such as ~ condition.")
  label <- terms[[length(terms)]]
  for (term in terms[-length(terms)]) {
    if (any(all.vars(term) %in% all.vars(label))) {
      fail("Cannot honour ", deparse1(term), ", as it is made from the label. Leave it out.")
    }
  }
  if (!is.null(survival <- survival_columns(label, samples, environment(formula)))) {
    others <- lapply(terms[-length(terms)], term_columns, samples, environment(formula))
    return(structure(c(do.call(c, others), rev(survival)), event = names(survival)[2]))
  }
  columns <- lapply(terms, term_columns, samples, environment(formula))
  if (length(values <- columns[[length(columns)]]) > 1) {
    fail("The last term, ", deparse1(label), ", is the label, and must be one column.")
  }
  # With classes, ~ 0 + group is the same model as ~ group.
  if (!attr(stats::terms(formula), "intercept") && is.numeric(values[[1]])) {
    fail("Cannot honour a numeric label without an intercept. Leave out the 0 or -1.")
  }
  do.call(c, columns)
}

# The time and the event, or NULL if the label is no Surv. A call is taken apart and not run, so that it
# needs no package, and its event may be any text.
survival_columns <- function(label, samples, environment) {
  if (is.name(label) && inherits(values <- samples[[as.character(label)]], "Surv")) {
    return(surv_columns(values, paste0(as.character(label), c("_time", "_event"))))
  }
  if (!is.call(label) || !deparse1(label[[1]]) %in% c("Surv", "survival::Surv")) {
    return(NULL)
  }
  parts <- tryCatch(as.list(match.call(function(time, event) NULL, label))[-1], error = function(condition) NULL)
  if (length(parts) != 2) fail("Cannot honour ", deparse1(label), ". Give one time and one event, as in Surv(months, died).")
  do.call(c, unname(lapply(parts, term_columns, samples, environment)))
}

surv_columns <- function(values, names) {
  if (attr(values, "type") != "right") fail("Only right-censored times can be used, as in Surv(months, died).")
  stats::setNames(list(unclass(values)[, 1], unclass(values)[, 2]), names)
}

term_columns <- function(term, samples, environment) {
  name <- if (is.name(term)) as.character(term) else deparse1(term)
  values <- eval(term, sample_columns(samples, all.vars(term)), environment)
  if (!is.atomic(values) || NROW(values) != nrow(samples)) {
    fail("Cannot honour ", name, ", as it does not give one value for each sample.")
  }
  if (inherits(values, c("Date", "POSIXct", "difftime"))) values <- as.double(values) # as lm does
  if (NCOL(values) == 1) {
    return(stats::setNames(list(if (is.factor(values)) values else as.vector(values)), name))
  }
  stats::setNames(lapply(asplit(values, 2), as.vector), paste0(name, seq_len(ncol(values))))
}

sample_columns <- function(samples, names) {
  if (length(absent <- setdiff(names, colnames(samples)))) {
    known <- if (ncol(samples)) paste("Choices:", toString(colnames(samples))) else "Give `samples`."
    fail("The samples have no column '", absent[1], "'. ", known)
  }
  lapply(stats::setNames(nm = names), function(name) {
    values <- samples[[name]]
    if (methods::is(values, "Rle")) values <- S4Vectors::decode(values)
    if (!is.atomic(values)) fail("'", name, "' is not a plain column.")
    values
  })
}
